/** `MM'` from the rows of M. Taking them two by two halves the reads from memory. */
export function gram(rows: readonly Float64Array[]): number[][] {
  const last = rows.length - 1;
  const products = rows.map(() => new Array<number>(rows.length).fill(0));
  for (let i = 0; i <= last; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      const [i1, j1] = [Math.min(i + 1, last), Math.min(j + 1, last)];
      const [ac, ad, bc, bd] = fourDots(rows[i], rows[i1], rows[j], rows[j1]);
      products[i][j] = products[j][i] = ac;
      products[i][j1] = products[j1][i] = ad;
      products[i1][j] = products[j][i1] = bc;
      products[i1][j1] = products[j1][i1] = bd;
    }
  }
  return products;
}

function fourDots(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array): number[] {
  let ac = 0;
  let ad = 0;
  let bc = 0;
  let bd = 0;
  for (let k = 0; k < a.length; k++) {
    ac += a[k] * c[k];
    ad += a[k] * d[k];
    bc += b[k] * c[k];
    bd += b[k] * d[k];
  }
  return [ac, ad, bc, bd];
}
