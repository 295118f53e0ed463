import { QuadraticProgram } from '@conelq/numerics';
import { expect, it } from 'vitest';
import { rowOf } from '../../numerics/test/known-optimum.ts';
import { qpFailures } from '../src/index.ts';
import { errorOf } from './support.ts';

const IDENTITY = [
  [1, 0],
  [0, 1],
];

it('names a zero row that can never hold', () => {
  const names = [{ label: '0 ≤ -|x|', field: 'constraints.H[0]' }];
  const error = errorOf(() => new QuadraticProgram(IDENTITY, [rowOf([0, 0], -1)], qpFailures(names)).minimise([1, 1]));
  expect(error).toMatchObject({ code: 'INFEASIBLE', details: { conflict: ['0 ≤ -|x|'] } });
  expect(error.message).toContain('0 ≤ -|x| (constraints.H[0]) can never hold');
});
