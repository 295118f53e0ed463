/**
 * Solves `Ax = b` by Gaussian elimination with partial pivoting. `system` holds each row of A followed by its entry of
 * b, and x takes the place of b. A singular A leaves numbers that are not finite.
 */
export function solveInPlace(system: Float64Array, size: number): void {
  const width = size + 1;
  const end = size * width;
  for (let p = 0, top = 0; p < size; p++, top += width) {
    let best = top;
    for (let row = top + width, most = Math.abs(system[top + p]); row < end; row += width) {
      if (!(Math.abs(system[(row + p) | 0]) > most)) continue;
      best = row;
      most = Math.abs(system[row + p]);
    }
    const inverse = 1 / system[best + p];
    for (let j = width - 1; j >= p; j--) {
      const entry = system[best + j];
      system[best + j] = system[top + j];
      system[top + j] = entry * inverse;
    }
    for (let row = top + width; row < end; row += width) {
      const factor = system[row + p];
      for (let j = p + 1; j < width; j++) system[(row + j) | 0] -= factor * system[(top + j) | 0];
    }
  }
  for (let p = size - 1; p > 0; p--) {
    const x = system[p * width + size];
    for (let row = 0; row < p * width; row += width) system[row + size] -= system[row + p] * x;
  }
}
