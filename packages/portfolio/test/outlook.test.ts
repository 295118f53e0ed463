import { choleskyRows, correlate, normalSampler } from '@conelq/numerics';
import { describe, expect, it } from 'vitest';
import { frontier, planExperiment, type Plan } from '../src/index.ts';
import { calmer, expectAllFinite, planOf, sum } from './problems.ts';

const ERROR = [
  [0.0009, 0.0004, 0],
  [0.0004, 0.0006, 0.0001],
  [0, 0.0001, 0.0001],
];
const SHORT = { horizon: 3, target: 118_000 };
const doubted = (changes: any = {}) =>
  planOf('three-assets', { ...SHORT, ...changes, market: { driftError: ERROR, ...changes.market } });
const capped = doubted({ constraints: { maxLeverage: 1 } });

type Rule = (t: number, wealth: number, held: number[]) => readonly number[];

/** Terminal wealth when each path draws its own drifts and then every price, which the outlook never does. */
function onEveryPrice({ problem }: Plan, rule: Rule, dates: number, paths = 3_000) {
  const step = problem.horizon / dates;
  const { covariance } = problem.outlookMarket ?? problem.at(0);
  const [risk, doubt] = [covariance, ERROR].map((matrix) => choleskyRows(matrix));
  const normal = normalSampler(99);
  function draw(factor: Float64Array[]) {
    const values = Float64Array.from(ERROR, () => normal());
    correlate(factor, values);
    return values;
  }
  const errors = Array.from({ length: paths }, () => draw(doubt));
  const wealth = errors.map(() => problem.wealth);
  const held = errors.map((): number[] => []);
  for (let k = 0; k < dates; k++) {
    const { rate, contribution, drift: own } = problem.at((k + 0.5) * step);
    const drift = problem.outlookMarket?.drift ?? own;
    errors.forEach((error, path) => {
      const [bought, shocks] = [rule(k * step, wealth[path], held[path]), draw(risk)];
      const growth = (i: number) => (drift[i] + error[i] - covariance[i][i] / 2) * step + Math.sqrt(step) * shocks[i];
      held[path] = bought.map((amount, i) => amount * Math.exp(growth(i)));
      const cash = (wealth[path] - sum(bought)) * Math.exp(rate * step);
      wealth[path] = sum(held[path]) + cash + (contribution * Math.expm1(rate * step)) / rate;
    });
  }
  return wealth;
}

/** Each quantile has its share of `ends` below it, within four binomial deviations of the two samples. */
function expectSameLaw({ terminalWealth }: any, ends: number[]) {
  for (const [key, p] of Object.entries({ p05: 0.05, p25: 0.25, median: 0.5, p95: 0.95 })) {
    const share = ends.filter((end) => end < terminalWealth[key]).length / ends.length;
    expect(Math.abs(share - p), key).toBeLessThan(4 * Math.sqrt(p * (1 - p) * (1 / ends.length + 1 / 10_000)));
  }
}

describe('the outlook', () => {
  it.each<[string, any]>([
    ['short sales', { constraints: { longOnly: false } }],
    ['a cap and contributions', { target: 132_000, contribution: 4_000, constraints: { maxLeverage: 1 } }],
    ['a market of its own', { market: { outlook: { drift: [0.04, 0.05, 0.03] } } }],
    [
      'drifts that change',
      {
        market: {
          drift: {
            times: [0, 1],
            values: [
              [0.12, 0.04, 0.03],
              [0.04, 0.09, 0.04],
            ],
          },
        },
      },
    ],
  ])('agrees with a simulation of every price, with %s', (_, changes) => {
    const plan = doubted(changes);
    expect(plan.outlook!.rebalance).toBe(36);
    expectSameLaw(plan.outlook, onEveryPrice(plan, plan.control, 36));
  });

  it('does so for the benchmarks', () => {
    const { benchmarks, assets, outlook }: any = capped;
    const [mix, bought] = ['constantMix', 'buyAndHold'].map((name) =>
      assets.map((asset) => benchmarks[name].holdings[asset]),
    );
    expectSameLaw(
      outlook.benchmarks.constantMix,
      onEveryPrice(capped, (_, x) => mix.map((u) => (u * x) / 100_000), 36),
    );
    expectSameLaw(
      outlook.benchmarks.buyAndHold,
      onEveryPrice(capped, (t, _, held) => (t === 0 ? bought : held), 3),
    );
  });

  it("has the model's mean when the drifts have no error, and a worse bad case when they have", () => {
    const { outlook, terminalWealth } = doubted({ market: { driftError: 0 }, constraints: { maxLeverage: 1 } });
    const { mean, p05, standardErrors } = outlook!.terminalWealth;
    expect(Math.abs(mean - terminalWealth.mean)).toBeLessThan(4 * standardErrors.mean);
    expect(outlook!.warning).toBeUndefined();
    expect(capped.outlook!.terminalWealth.p05).toBeLessThan(p05);
  });

  it('is seeded, and its figures are those of its outcomes', () => {
    const outlook = capped.outlook!;
    expect(doubted({ constraints: { maxLeverage: 1 } }).outlook).toEqual(outlook);
    expect(outlook.chance).toBeCloseTo(
      outlook.outcomes().filter((end) => end >= SHORT.target).length / outlook.paths,
      12,
    );
    expect(outlook.bands().median.at(-1)).toBe(outlook.terminalWealth.median);
    expectAllFinite(outlook);
  });

  it('says that a plan which overshoots further on each date runs away, and names no cap that it cannot have', () => {
    const { outlook } = doubted({ constraints: { longOnly: false }, market: calmer(600) });
    expect(outlook!.warning).toMatch(/gains and debts run away.*--max-leverage 1/);
    const penalised = doubted({ penalty: 1e-4, market: { outlook: { drift: [0, 0, 0] } } });
    expect(penalised.outlook!.warning).toMatch(/use --drift prior --covariance correlation, or lower the target/);
  });

  it('is certain of a target that cash meets exactly', () => {
    const { outlook } = doubted({ target: 100_000 * Math.exp(0.03 * 3) });
    expect(outlook!.chance).toBe(1);
  });

  it('needs a driftError, and says so in a plan, a frontier and a simulation', () => {
    const plan = planOf('three-assets');
    for (const result of [plan, frontier(plan, { points: 2 }), planExperiment(plan, { paths: 2 }).run()]) {
      expect(result.outlookNote).toMatch(/take the drifts as known.*market\.driftError/);
      expect(JSON.stringify(result)).not.toContain('"outlook"');
    }
  });

  it("is the plan's own at its point of a frontier, and in its simulation", () => {
    const { chance, terminalWealth } = capped.outlook!;
    const [{ outlook }] = frontier(capped, { targets: [SHORT.target], benchmarks: false }).points;
    expect(outlook!.chance).toBeCloseTo(chance, 2);
    expect(Math.abs(outlook!.terminalWealth!.p05 - terminalWealth.p05)).toBeLessThan(
      2 * terminalWealth.standardErrors.p05,
    );
    expect(planExperiment(capped, { paths: 2 }).run().outlook).toBe(capped.outlook);
    expect(frontier(capped, { targets: [SHORT.target], outlook: false }).points[0].outlook).toBeUndefined();
  });
});
