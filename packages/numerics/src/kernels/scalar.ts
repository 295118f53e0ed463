/** The kernels in JavaScript. Indices are truncated with `| 0`, which spares V8 an overflow check on each. */
import { type Kernels, RAISE_PIVOTS, rowStart } from './kernels.ts';

/** Finds the leading columns of rows i to i + 3, two at a time so that each load is reused. Returns how many. */
function eliminateFourRows(L: Float64Array, inverses: Float64Array, i: number): number {
  const a = rowStart(i),
    b = rowStart(i + 1),
    c = rowStart(i + 2),
    d = rowStart(i + 3);
  let j = 0;
  for (; j + 2 <= i; j += 2) {
    const p = rowStart(j),
      q = rowStart(j + 1);
    let ap = 0,
      bp = 0,
      cp = 0,
      dp = 0,
      aq = 0,
      bq = 0,
      cq = 0,
      dq = 0;
    for (let k = 0; k < j; k++) {
      const lp = L[(p + k) | 0],
        lq = L[(q + k) | 0];
      const la = L[(a + k) | 0],
        lb = L[(b + k) | 0],
        lc = L[(c + k) | 0],
        ld = L[(d + k) | 0];
      ap += la * lp;
      aq += la * lq;
      bp += lb * lp;
      bq += lb * lq;
      cp += lc * lp;
      cq += lc * lq;
      dp += ld * lp;
      dq += ld * lq;
    }
    const first = inverses[j],
      link = L[q + j],
      second = inverses[j + 1];
    L[a + j + 1] = (L[a + j + 1] - aq - link * (L[a + j] = (L[a + j] - ap) * first)) * second;
    L[b + j + 1] = (L[b + j + 1] - bq - link * (L[b + j] = (L[b + j] - bp) * first)) * second;
    L[c + j + 1] = (L[c + j + 1] - cq - link * (L[c + j] = (L[c + j] - cp) * first)) * second;
    L[d + j + 1] = (L[d + j + 1] - dq - link * (L[d + j] = (L[d + j] - dp) * first)) * second;
  }
  return j;
}

function finishRow(L: Float64Array, inverses: Float64Array, i: number, from: number, dependent: number): void {
  const row = rowStart(i);
  for (let j = from; j <= i; j++) {
    const other = rowStart(j);
    const entry = L[row + j];
    let rest = entry;
    for (let k = 0; k < j; k++) rest -= L[(row + k) | 0] * L[(other + k) | 0];
    L[row + j] = j < i ? rest * inverses[j] : Math.sqrt(pivot(rest, entry, dependent));
  }
  inverses[i] = L[row + i] === 0 && dependent !== RAISE_PIVOTS ? 0 : 1 / L[row + i];
}

function pivot(rest: number, entry: number, dependent: number): number {
  if (dependent === RAISE_PIVOTS) return Math.max(rest, Number.EPSILON * Math.abs(entry));
  return rest > dependent * entry ? rest : 0;
}

function factor(L: Float64Array, inverses: Float64Array, first: number, size: number, dependent: number): void {
  let i = first;
  for (; i + 4 <= size; i += 4) {
    const done = eliminateFourRows(L, inverses, i);
    for (let row = i; row < i + 4; row++) finishRow(L, inverses, row, done, dependent);
  }
  for (; i < size; i++) {
    forward(L, inverses, L, i, rowStart(i));
    finishRow(L, inverses, i, i, dependent);
  }
}

/** Solves `Ly = b` in place for the `count` entries of b from `at`. */
function forward(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number, at = 0): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const p = rowStart(i),
      q = rowStart(i + 1),
      r = rowStart(i + 2),
      s = rowStart(i + 3);
    let yp = b[at + i],
      yq = b[at + i + 1],
      yr = b[at + i + 2],
      ys = b[at + i + 3];
    for (let k = 0; k < i; k++) {
      const known = b[(at + k) | 0];
      yp -= L[(p + k) | 0] * known;
      yq -= L[(q + k) | 0] * known;
      yr -= L[(r + k) | 0] * known;
      ys -= L[(s + k) | 0] * known;
    }
    b[at + i] = yp *= inverses[i];
    b[at + i + 1] = yq = (yq - L[q + i] * yp) * inverses[i + 1];
    b[at + i + 2] = yr = (yr - L[r + i] * yp - L[r + i + 1] * yq) * inverses[i + 2];
    b[at + i + 3] = (ys - L[s + i] * yp - L[s + i + 1] * yq - L[s + i + 2] * yr) * inverses[i + 3];
  }
  for (; i < count; i++) {
    let y = b[at + i];
    for (let k = 0, row = rowStart(i); k < i; k++) y -= L[row + k] * b[at + k];
    b[at + i] = y * inverses[i];
  }
}

function backward(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void {
  let i = count - 4;
  for (; i >= 0; i -= 4) {
    const p = rowStart(i),
      q = rowStart(i + 1),
      r = rowStart(i + 2),
      s = rowStart(i + 3);
    const xs = (b[i + 3] *= inverses[i + 3]);
    const xr = (b[i + 2] = (b[i + 2] - L[s + i + 2] * xs) * inverses[i + 2]);
    const xq = (b[i + 1] = (b[i + 1] - L[s + i + 1] * xs - L[r + i + 1] * xr) * inverses[i + 1]);
    const xp = (b[i] = (b[i] - L[s + i] * xs - L[r + i] * xr - L[q + i] * xq) * inverses[i]);
    for (let k = 0; k < i; k++) {
      b[k] -= L[(p + k) | 0] * xp + L[(q + k) | 0] * xq + (L[(r + k) | 0] * xr + L[(s + k) | 0] * xs);
    }
  }
  for (i += 3; i >= 0; i--) {
    const x = (b[i] *= inverses[i]);
    for (let k = 0, row = rowStart(i); k < i; k++) b[k] -= L[row + k] * x;
  }
}

function solve(L: Float64Array, inverses: Float64Array, b: Float64Array, count: number): void {
  forward(L, inverses, b, count);
  backward(L, inverses, b, count);
}

/** Two rows share each store. */
function addProduct(M: Float64Array, size: number, x: Float64Array, out: Float64Array): void {
  let waiting = -1;
  for (let i = 0; i < size; i++) {
    if (x[i] === 0) continue;
    if (waiting < 0) {
      waiting = i;
      continue;
    }
    const a = (waiting * size) | 0,
      b = (i * size) | 0,
      ofA = x[waiting],
      ofB = x[i];
    for (let j = 0; j < size; j++) out[j] += ofA * M[(a + j) | 0] + ofB * M[(b + j) | 0];
    waiting = -1;
  }
  if (waiting >= 0) for (let j = 0; j < size; j++) out[j] += x[waiting] * M[waiting * size + j];
}

function addProductAtZeros(M: Float64Array, size: number, x: Float64Array, out: Float64Array): void {
  for (let i = 0; i < size; i++) {
    if (x[i] !== 0) continue;
    let sum = 0;
    for (let j = 0, row = (i * size) | 0; j < size; j++) sum += M[(row + j) | 0] * x[j];
    out[i] += sum;
  }
}

/** Taking the rows two by two halves the reads from memory. */
function addGram(P: Float64Array, count: number, width: number, triangle: Float64Array): void {
  for (let i = 0; i < count; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      const a = (i * width) | 0,
        b = (a + width) | 0,
        c = (j * width) | 0,
        d = (c + width) | 0;
      let ac = 0,
        ad = 0,
        bc = 0,
        bd = 0;
      for (let k = 0; k < width; k++) {
        const ofA = P[(a + k) | 0],
          ofB = P[(b + k) | 0],
          ofC = P[(c + k) | 0],
          ofD = P[(d + k) | 0];
        ac += ofA * ofC;
        ad += ofA * ofD;
        bc += ofB * ofC;
        bd += ofB * ofD;
      }
      triangle[rowStart(i) + j] += ac;
      triangle[rowStart(i) + j + 1] += ad;
      triangle[rowStart(i + 1) + j] += bc;
      triangle[rowStart(i + 1) + j + 1] += bd;
    }
  }
}

export const SCALAR: Kernels = { factor, forward, backward, solve, addProduct, addProductAtZeros, addGram };
