import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { gram } from '../src/index.ts';
import { RAISE_PIVOTS, rowStart } from '../src/kernels/kernels.ts';
import { SCALAR } from '../src/kernels/scalar.ts';
import { SimdMemory } from '../src/kernels/simd.ts';
import { SMALLEST_SIMD_ORDER, workspace } from '../src/kernels/workspace.ts';
import { dot, randomSource, times } from './known-optimum.ts';
import { expectGain } from './support.ts';

/** Every remainder of the kernels' pairs, fours and blocks of sixteen. */
const SIZES = [...times(21, (i) => i + 1), 31, 32, 33, 34, 67];

/** Runs `action` on each set of kernels, with arrays that start as `contents`, and compares what it returns. */
function expectSame(size, contents, action) {
  const memory = new SimdMemory(20_000, size);
  const resident = contents.map((values) => memory.allocate(values.length));
  contents.forEach((values, i) => resident[i].set(values));
  const [simd, scalar] = [
    action(memory, ...resident),
    action(SCALAR, ...contents.map((values) => Float64Array.from(values))),
  ];
  expectGain([...simd], [...scalar], 1e-12);
  return simd;
}

function triangleOf(M) {
  const triangle = new Float64Array(rowStart(M.length));
  M.forEach((row, i) => triangle.set(row.slice(0, i + 1), rowStart(i)));
  return triangle;
}

describe.each(SIZES)('the SIMD and the scalar kernels, at order %s,', (size) => {
  const { normal, chance } = randomSource(size);
  const rows = times(size, () => times(2 * size + 4, normal));
  const productsOf = (list) => list.map((a) => list.map((b) => dot(a, b)));
  const M = productsOf(rows);
  const b = times(size, () => (chance(0.3) ? 0 : normal()));
  const zeros = b.map(() => 0);

  it('factor in two parts, and solve', () => {
    for (const first of [0, 1, 2, 7].filter((first) => first < size)) {
      const x = expectSame(size, [triangleOf(M), zeros], (kernels, L, inverses) => {
        kernels.factor(L, inverses, 0, first, RAISE_PIVOTS);
        kernels.factor(L, inverses, first, size, RAISE_PIVOTS);
        const [x, y, z] = times(3, () => Float64Array.from(b));
        kernels.solve(L, inverses, x, size);
        kernels.forward(L, inverses, y, size - 1);
        kernels.backward(L, inverses, z, size - 1);
        return [...x, ...y, ...z, ...L];
      });
      expectGain(
        M.map((row) => dot(row, x)),
        b,
        1e-12,
      );
    }
  });

  it('drop the same dependent rows', () => {
    const repeated = triangleOf(productsOf(rows.map((row, i) => (i % 5 === 3 ? rows[i - 2] : row))));
    const inverses = expectSame(size, [repeated, zeros], (kernels, L, inverses) => {
      kernels.factor(L, inverses, 0, size, 1e-10);
      return inverses;
    });
    expect([...inverses].map((inverse) => inverse === 0)).toEqual(times(size, (i) => i % 5 === 3));
  });

  it('multiply at the zeros alone', () => {
    const product = expectSame(size, [M.flat()], (kernels, entries) => {
      const out = new Float64Array(size);
      kernels.addProductAtZeros(entries, size, Float64Array.from(b), out);
      return out;
    });
    expectGain(
      [...product],
      M.map((row, i) => (b[i] === 0 ? dot(row, b) : 0)),
      1e-12,
    );
  });

  it('multiply', () => {
    const product = expectSame(size, [M.flat()], (kernels, entries) => {
      const out = Float64Array.from(b);
      kernels.addProduct(entries, size, Float64Array.from(b), out);
      return out;
    });
    expectGain(
      [...product],
      M.map((row, i) => b[i] + dot(row, b)),
      1e-13,
    );
    const count = 4 * Math.ceil(size / 4);
    expectSame(size, [times(6 * count, normal), times(rowStart(count), normal)], (kernels, P, triangle) => {
      kernels.addGram(P, count, 6, triangle);
      return triangle;
    });
  });
});

it('forms the product of long rows in several panels', () => {
  const { normal } = randomSource(1);
  const rows = times(13, () => times(1201, normal));
  expectGain(
    gram(rows.map((row) => Float64Array.from(row))).flat(),
    rows.flatMap((a) => rows.map((b) => dot(a, b))),
    1e-14,
  );
});

it.each([SMALLEST_SIMD_ORDER, 500])('takes the SIMD kernels by default at order %s', (order) => {
  expect(workspace(order, [order * order]).kernels).toBeInstanceOf(SimdMemory);
});

it('falls back to JavaScript on a host without WebAssembly', () => {
  const program = `
    const { Cholesky } = await import('${new URL('../src/index.ts', import.meta.url)}');
    delete globalThis.WebAssembly;
    const b = new Float64Array(40).fill(41);
    new Cholesky(40).load(40, (i, j) => (i === j ? 2 : 1)).solve(b);
    console.log(JSON.stringify([...b]));`;
  const flags = ['--import', new URL('../../../test/runner/register.js', import.meta.url).href, '--input-type=module'];
  const output = execFileSync(process.execPath, [...flags, '-e', program], { encoding: 'utf8' });
  expectGain(
    JSON.parse(output),
    times(40, () => 1),
    1e-13,
  );
});
