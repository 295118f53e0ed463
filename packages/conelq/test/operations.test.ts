import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as api from '../src/index.ts';
import { estimate, readHistory } from '../src/market.ts';
import { summary } from '../src/report.ts';

const example = (name) => readFileSync(new URL(`../../../examples/${name}`, import.meta.url));
const solved = async (name) => api.solve(await api.parseProblem(example(name)));
const history = await readHistory([{ name: 'prices.csv', bytes: example('prices.csv') }]);
const market = estimate(history);

const EXAMPLES = {
  finite: 'example1.yaml',
  stationary: 'example1-stationary.yaml',
  cone: 'example2.yaml',
  capped: 'three-assets.yaml',
};

describe.each(Object.entries(EXAMPLES))('a %s solution', (family, name) => {
  test('has its tag outside its JSON, and works inside a proxy', async () => {
    const solution = await solved(name);
    const proxy = new Proxy(solution, {});
    expect([solution.family, solution.problem.family]).toEqual([family, family]);
    expect(Object.keys(solution)).not.toContain('family');
    expect(api.simulate(proxy, { paths: 50 })).toEqual(api.simulate(solution, { paths: 50 }));
    expect(api.saveSolution(proxy)).toEqual(api.saveSolution(solution));
    expect(summary(proxy)).toEqual(summary(solution));
    if (proxy.kind === 'portfolio') expect(api.frontier(proxy, { points: 2 }).points).toHaveLength(2);
  });
});

test('a simulation whose blocks are run apart is the same as one run whole', async () => {
  const options = { paths: 9_000, seed: 4 };
  const [here, there] = [await solved('example1.yaml'), await solved('example1.yaml')];
  const [collector, runner] = [here, there].map((solution) => api.prepareSimulation(solution, options));
  expect(collector.blocks).toBeGreaterThan(1);
  expect(() => collector.result()).toThrow(/number of blocks/);
  for (let index = 0; index < runner.blocks; index++) collector.add(structuredClone(runner.block(index)));
  expect(collector.result()).toEqual(api.simulate(here, options));
});

test('a backtest whose windows are run apart is the same as one run whole', () => {
  const options = { wealth: 100, target: 110, years: 2, step: 6, maxLeverage: 'none' } as const;
  const [collector, runner] = [0, 1].map(() => api.prepareBacktest(structuredClone(history), options));
  const runs = [2, 1, 0].map((index) => structuredClone(runner.block(index)));
  expect(() => collector.result()).toThrow(/number of blocks/);
  for (const run of runs.reverse()) collector.add(run);
  expect(collector.result()).toEqual(api.backtest(history, options));
});

test('a frontier that is asked for twice is not shared between the callers', async () => {
  const plan = await solved('example2.yaml');
  const first = api.frontier(plan, { points: 3 });
  first.points.pop();
  expect(api.frontier(plan, { points: 3 }).points).toHaveLength(3);
});

describe('advice', () => {
  test('gives a library user the stress table, the error bar and the warnings', () => {
    const advised = api.advise(market, { wealth: 100, target: 130, years: 5 }, { warnings: ['First.'] });
    expect(advised.stress.map(({ premiumScale }) => premiumScale)).toEqual([0.5, 0]);
    expect(advised.stress[1].terminalWealth.mean).toBeLessThan(105);
    expect(advised.premium.standardError).toBeGreaterThan(0);
    expect(advised.warnings.slice(0, 2)).toEqual([advised.outlook.warning, 'First.']);
    expect(advised.control(1, 100)).toEqual(advised.plan.control(1, 100));
    expect(api.advise(market, { wealth: 100, target: 130, years: 5, rate: 0.5 }).warnings[0]).toMatch(/percent sign/);
  });

  test('says what would bring a target within reach', () => {
    expect(() => api.advise(market, { wealth: 100, target: 900, years: 5 })).toThrow(/give --years \d+ or more/);
  });
});
