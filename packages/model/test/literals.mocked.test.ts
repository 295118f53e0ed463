import { expect, it, vi } from 'vitest';
import { parseProblem } from '../src/index.ts';

const loaded = vi.hoisted(() => vi.fn());
vi.mock('../src/coefficient/parser.ts', (original) => (loaded(), original()));

const rateOf = async (rate: string) => {
  const market = { rate, drift: [0.1], covariance: [[0.04]] };
  const problem: any = await parseProblem({ kind: 'portfolio', horizon: 1, wealth: 1, target: 2, market });
  return problem.at(0).rate;
};

it('reads a lone number or percentage as the parser would, without loading it', async () => {
  const texts = ['0.25%', '-1.1 %', '+.7%', ' 3.%', '0.03', '1E-2'];
  const rates = await Promise.all(texts.map(rateOf));
  expect(rates).toEqual([0.0025, -0.011, 0.007, 0.03, 0.03, 0.01]);
  expect(loaded).not.toHaveBeenCalled();
  for (const [i, text] of texts.entries()) expect(await rateOf(`(${text})`)).toBe(rates[i]);
  expect(loaded).toHaveBeenCalled();
});
