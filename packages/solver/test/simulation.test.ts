import { parseProblem, type LqProblem } from '@conelq/model';
import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { choleskyRows, normalSampler } from '@conelq/numerics';
import { lqExperiment, runBlock } from '../src/index.ts';
import { solveLq } from './support.ts';
import { Outcomes, Tally } from '../src/simulation/statistics.ts';

const solved = async (file: object) => solveLq((await parseProblem(file)) as LqProblem);
const simulated = async (file: object, options = {}) => lqExperiment(await solved(file), options).run();

/** The state is a martingale whose logarithm has the given variance at the horizon, and the cost is its square. */
const lognormal = (variance: number) => ({
  kind: 'lq',
  horizon: 1,
  dynamics: { B: [0], C: [Math.sqrt(variance)], D: [[0]] },
  cost: { R: 1, qT: 1 },
});

function expectWithinErrors(figures: any, exact: Record<string, number>) {
  for (const [key, value] of Object.entries(exact)) {
    const allowed = 4 * figures.standardErrors[key] + 1e-8 * Math.abs(value);
    expect(Math.abs(figures[key] - value), key).toBeLessThanOrEqual(allowed);
  }
}

describe('random draws', () => {
  const draws = (seed: number, stream: number, length: number) => Array.from({ length }, normalSampler(seed, stream));
  const mean = (values: number[]) => values.reduce((total, value) => total + value, 0) / values.length;

  it('have the moments of a standard normal', () => {
    const sample = draws(1, 0, 200_000);
    const [exact, variances] = [
      [0, 1, 0, 3],
      [1, 2, 15, 96],
    ];
    exact.forEach((moment, k) => {
      const found = mean(sample.map((z) => z ** (k + 1)));
      expect(Math.abs(found - moment)).toBeLessThan(4 * Math.sqrt(variances[k] / sample.length));
    });
  });

  it.each([
    ['seeds', (k: number) => draws(k, 0, 1)[0]],
    ['streams', (k: number) => draws(1, k, 1)[0]],
    ['seeds above 32 bits', (k: number) => draws(k * 2 ** 32, 0, 1)[0]],
  ])('start independently for neighbouring %s', (_, first) => {
    const firsts = Array.from({ length: 10_000 }, (_, k) => first(k));
    expect(Math.abs(mean(firsts))).toBeLessThan(0.04);
    expect(Math.abs(mean(firsts.map((z) => z * z)) - 1)).toBeLessThan(0.06);
    expect(Math.abs(mean(firsts.slice(1).map((z, k) => z * firsts[k])))).toBeLessThan(0.04);
  });

  it('can be given a singular covariance', () => {
    const rows = choleskyRows([
      [4, 4, 2],
      [4, 4, 2],
      [2, 2, 10],
    ]);
    expect(rows.map((row) => [...row])).toEqual([[2], [2, 0], [1, 0, 3]]);
  });
});

describe('the figures of a sample', () => {
  const outcomes = new Outcomes(Float64Array.from({ length: 101 }, (_, k) => 100 - k));

  it('are those worked out by hand for 0, 1, ..., 100', () => {
    const { mean, std, median, p05, p95 } = outcomes.spread();
    const deviation = Math.sqrt((101 * 102) / 12);
    expect(mean[0]).toBeCloseTo(50, 12);
    expect(mean[1]).toBeCloseTo(deviation / Math.sqrt(101), 12);
    expect(std[0]).toBeCloseTo(deviation, 12);
    expect([p05[0], median[0], p95[0]]).toEqual([5, 50, 95]);
    expect(outcomes.expectedShortfall(0.05)[0]).toBeCloseTo(5 - 15 / 101 / 0.05, 12);
    expect(outcomes.probabilityBelow(10)[0]).toBe(10 / 101);
    expect(outcomes.histogram([0, 10, 30])).toEqual([10 / 101, 30 / 101 - 10 / 101]);
  });

  it('are the same from a running tally', () => {
    const tally = new Tally();
    [outcomes.sorted.subarray(0, 7), outcomes.sorted.subarray(7)].forEach((part) => tally.add(part));
    tally.mean().forEach((figure, i) => expect(figure).toBeCloseTo(outcomes.spread().mean[i], 12));
  });

  it('do not overflow where only the squares would', () => {
    expect(new Outcomes(Float64Array.of(-1e200, 1e200)).spread().std[0] / 1e200).toBeCloseTo(Math.SQRT2, 12);
  });
});

describe('a simulated linear-quadratic problem', () => {
  describe.each([1, -2])('from x0 = %d', (x0) => {
    it.each(['example1-finite', 'schedules', 'expressions', 'example1-stationary'])(
      'has the cost and final state of the theory for %s',
      async (name) => {
        const solution = await solved(caseFile(name));
        const { cost, terminalState, exact, warnings } = lqExperiment(solution, { x0, paths: 20_000, steps: 7 }).run();
        expect(exact.value).toBe(solution.costToGo(0, x0));
        expectWithinErrors(cost, { mean: exact.cost });
        const { std, ...others } = exact.terminalState;
        expectWithinErrors(terminalState, warnings.join().includes('the final state') ? others : { std, ...others });
      },
    );
  });

  it('has exactly the optimal cost when there is no noise', async () => {
    const file = { ...caseFile('example1-finite'), dynamics: { A: 0.2, B: [-5, -10, 20] } };
    const { cost, exact, warnings } = await simulated(file, { paths: 2, steps: 3 });
    expect(cost.mean / exact.value).toBeCloseTo(1, 8);
    expect(cost.std).toBe(0);
    expect(warnings.join()).not.toContain('tail');
  });

  it('covers 99.9% of a stationary cost by default', async () => {
    const { exact } = await simulated(caseFile('example1-stationary'), { paths: 2 });
    expect(exact.cost / exact.value).toBeCloseTo(0.999, 12);
  });

  it('lists paths whose controls are the policy at their states', async () => {
    const solution = await solved(caseFile('schedules'));
    const { samplePaths, times } = lqExperiment(solution, { paths: 10, steps: 20, x0: -1, samplePaths: 3 }).run();
    expect(samplePaths).toHaveLength(3);
    for (const { state, control } of samplePaths) {
      expect(state[0]).toBe(-1);
      times.forEach((t, k) =>
        solution.control(t, state[k]).forEach((u, i) => expect(control[k][i]).toBeCloseTo(u, 12)),
      );
    }
  });

  it('stays at a state of zero', async () => {
    const { cost, terminalState, warnings } = await simulated(caseFile('example1-finite'), { x0: 0, paths: 5 });
    expect([cost.mean, cost.std, terminalState.mean, warnings]).toEqual([0, 0, 0, []]);
  });

  it('depends on the seed alone, and not on the order in which blocks are run', async () => {
    const solution = await solved(caseFile('example1-finite'));
    const experiment = lqExperiment(solution, { paths: 6_000, seed: 7 });
    const { layout, model, blocks } = experiment;
    const backwards = Array.from({ length: blocks }, (_, k) => runBlock(layout, model.walk, blocks - 1 - k));
    const collector = experiment.collector();
    backwards.reverse().forEach((block) => collector.add(block));
    expect(blocks).toBeGreaterThan(2);
    expect(collector.result()).toEqual(experiment.run());
    expect(lqExperiment(solution, { paths: 6_000, seed: 8 }).run().cost.mean).not.toBe(collector.result().cost.mean);
  });

  it('keeps whole paths for a bounded number of paths and times', async () => {
    const solution = await solved(caseFile('example1-finite'));
    const { layout, model, blocks } = lqExperiment(solution, { paths: 1_000_000, steps: 2_000 });
    const [first, last] = [0, blocks - 1].map((index) => runBlock(layout, model.walk, index));
    expect(first.series[0]).toHaveLength(251 * first.size);
    expect(last.series[0]).toHaveLength(0);
  });

  it('reports its progress, and stops when the listener throws', async () => {
    const experiment = lqExperiment(await solved(lognormal(0.1)), { paths: 9_000, steps: 1 });
    const seen: number[][] = [];
    experiment.run((done, total) => seen.push([done, total]));
    expect(seen).toEqual([4_096, 8_192, 9_000].map((done) => [done, 9_000]));
    expect(() => experiment.run(() => expect.unreachable('stop'))).toThrow('stop');
  });

  it.each([0.25, 1, 2, 4, 25])('is right or warns of the tail when log x has the variance %d', async (variance) => {
    const solution = await solved(lognormal(variance));
    const runs = Array.from({ length: 30 }, (_, seed) => lqExperiment(solution, { seed, steps: 1 }).run());
    const trusted = runs.filter(({ warnings }) => !warnings.join().includes('the final state'));
    for (const { terminalState } of trusted) {
      expectWithinErrors(terminalState, { mean: 1, std: Math.sqrt(Math.expm1(variance)) });
    }
    expect(trusted.length > 20).toBe(variance <= 1);
  });

  it('warns when the steps are too long to show the spread of the cost', async () => {
    const warningsWith = async (steps?: number) =>
      (await simulated(caseFile('example1-finite'), { paths: 1_000, steps })).warnings;
    expect(await warningsWith(2)).toEqual([expect.stringContaining('changes much within one step')]);
    expect(await warningsWith()).toEqual([]);
  });

  it.each([
    ['example1-finite', { paths: 1 }, 'INVALID_VALUE'],
    ['example1-finite', { paths: 1e8 }, 'LIMIT_EXCEEDED'],
    ['example1-finite', { steps: 2.5 }, 'INVALID_VALUE'],
    ['example1-finite', { seed: 0.5 }, 'INVALID_VALUE'],
    ['example1-finite', { path: 10 }, 'UNKNOWN_KEY'],
    ['example1-finite', { time: 1 }, 'UNSUPPORTED'],
    ['example1-finite', { x0: 1e200 }, 'OVERFLOW'],
    ['one-branch-only', { x0: 1 }, 'NO_STATIONARY_SOLUTION'],
  ])('refuses %s with %j', async (name, options, code) => {
    await expect(simulated(caseFile(name), { paths: 2, ...options })).rejects.toMatchObject({ code });
  });
});

it.each([
  [1, 'finite'],
  ['infinite', 'stationary'],
])('simulates a proxy of a solution with the horizon %s, and refuses a copy', async (horizon, family) => {
  const solution = await solved({ kind: 'lq', horizon, dynamics: { B: [1], D: [[0.3]] }, cost: { R: 1, q: 1 } });
  const run = (given: any) => lqExperiment(given, { paths: 20 }).run();
  expect(run(new Proxy(solution, {}))).toEqual(run(solution));
  expect(solution.family).toBe(family);
  expect(JSON.stringify(solution)).not.toMatch(/family|internals/);
  expect(() => run({ ...solution, problem: solution.problem })).toThrow(/not a copy/);
});
