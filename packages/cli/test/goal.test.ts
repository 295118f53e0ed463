import { join } from 'node:path';
import { expect, it } from 'vitest';
import { conelq, scratchFolder } from '../../../test/support/command.ts';

const TERMS = 'examples/prices.csv --wealth 100_000 --goal 115_000 --years 4 --rebalance yearly'.split(' ');

it('plan --goal takes the sounder estimators, and saves a plan that policy and solve open', () => {
  const [saved, problem] = ['plan.json', 'problem.yaml'].map((name) => join(scratchFolder(), name));
  const limits = ['--payment', '2=-5_000', '--max-weight', 'Bonds=20%', '--inflation', '1%', '--expect', 'Gold=2%'];
  const { json } = conelq('plan', ...TERMS, ...limits, '--json', '--out', saved, '--save-problem', problem);
  const named = conelq('plan', ...TERMS, ...limits, '--json', '--drift', 'prior', '--covariance', 'correlation');
  expect(named.json).toEqual(json);
  expect(json).toMatchObject({ lambda: 115_000, measure: 'shortfall', outlook: { chance: expect.any(Number) } });
  expect(json.holdings.Bonds).toBeLessThan(20_000.001);
  expect(conelq('policy', saved, '--time', '0', '--wealth', '100_000', '--json').json.holdings).toEqual(json.holdings);
  expect(conelq('solve', problem, '--json').json.goal).toEqual(json.goal);
});

it.each([
  [['--payment', '8=-40_000'], 'The time of a --payment must be a time from 0 to the horizon'],
  [['--max-weight', 'Stock=50%'], '--max-weight names the unknown asset "Stock"'],
  [['--expect', 'Stocks=7'], '--expect for Stocks must be between'],
])('plan --goal names the flag that is wrong in %j', (flags, message) => {
  expect(conelq('plan', ...TERMS, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
