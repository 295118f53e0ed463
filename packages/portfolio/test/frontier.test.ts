import { buildProblem } from '@conelq/model';
import { normalSampler } from '@conelq/numerics';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasOutsideData, outsideData } from '../../../test/support/outside-data.ts';
import { marketToday, traceEfficientCurve } from '../src/efficient/trace.ts';
import { frontier, solvePortfolio } from '../src/index.ts';
import { calmer, dot, errorOf, expectAllFinite, expectClose, planOf, sum, variant } from './problems.ts';

const CASH = 100_000 * Math.exp(0.3);
const SAME_RISK = [0, 1, 2].map(() => [0.04, 0.04, 0.04]);

describe('the frontier', () => {
  it.each(['example2-caps', 'rate-schedule', 'capped-no-borrowing'])('has the plans of %s as its points', (name) => {
    const { points, riskFreeWealth } = frontier(variant(name), { points: 3 });
    expect(points[0]).toMatchObject({ target: riskFreeWealth, std: 0, p05: riskFreeWealth });
    for (const point of points.slice(1)) {
      const { terminalWealth, lambda, benchmarks } = planOf(name, { target: point.target });
      expect(point).toMatchObject({ std: terminalWealth.std, p05: terminalWealth.p05, lambda });
      expect(benchmarks ?? {}).toMatchObject(point.benchmarks ?? {});
    }
  });

  it("has the problem's own target in the middle, from a plan as from its problem", () => {
    const plan = planOf('three-assets');
    expect(frontier(plan)).toEqual(frontier(plan.problem));
    expect(frontier(plan).points[5].target).toBe(190_000);
  });

  it.each(['example2', 'contributions', 'capped-contributions'])('finds the target for a deviation on %s', (name) => {
    const plan = planOf(name);
    const { points } = frontier(plan, { std: [plan.terminalWealth.std, 0] });
    expectClose(points[0].target, plan.problem.target, plan.gridError ? 1e-5 : 1e-12);
    expect(points[1].target).toBe(plan.riskFreeWealth);
  });

  it('refuses a deviation beyond the riskiest capped plan, and says what that is', () => {
    const error = errorOf(() => frontier(variant('capped-no-borrowing'), { std: 130_000 }));
    expect(error.code).toBe('UNREACHABLE_TARGET');
    expect(error.message).toContain(
      Math.floor(100_000 * Math.exp(0.8) * Math.sqrt(Math.expm1(0.289))).toLocaleString('en-US'),
    );
  });

  it.each([
    ['three-assets', 0],
    ['capped-no-borrowing', 0],
    ['capped-no-borrowing', 1e9],
  ])('does not need the target of %s to be sensible: %d', (name, target) => {
    const { points } = frontier(variant(name, { target }), { points: 3 });
    expect(points[2].std).toBeGreaterThan(points[1].std);
    expect(points[1].std).toBeGreaterThan(0);
  });

  it('is one point when nothing beats cash', () => {
    const result = frontier(variant('three-assets', { market: { rate: 0.1 }, target: 1e6 }));
    expect(result.points).toHaveLength(1);
    expect(result.highestTarget).toBe(result.riskFreeWealth);
  });

  it('takes a range or a list, with or without benchmarks', () => {
    const problem = variant('three-assets');
    const range = frontier(problem, { from: 150_000, to: 170_000, points: 3, benchmarks: false });
    expect(range).toEqual(frontier(problem, { targets: [150_000, 160_000, 170_000], benchmarks: false }));
    expect(Object.keys(range.points[0])).not.toContain('benchmarks');
  });

  it('starts a range no lower than cash, and reports its progress', () => {
    const seen: number[][] = [];
    const onProgress = (...counts: number[]) => seen.push(counts);
    const { points } = frontier(variant('three-assets'), { from: 2010, to: 140_000, points: 3, onProgress });
    expect(points.map(({ target }) => target)).toEqual(
      [CASH, (CASH + 140_000) / 2, 140_000].map((x) => expect.closeTo(x)),
    );
    expect(seen.join(' ')).toBe('1,3 2,3 3,3');
  });

  it('refuses the end of a range that is out of reach before it solves any point', () => {
    const onProgress = () => expect.unreachable();
    const error = errorOf(() => frontier(variant('capped-no-borrowing'), { to: 500_000, onProgress }));
    expect(error.message).toMatch(/^The target 500,000 cannot be reached/);
  });

  it('has, like a plan, a caution when it promises almost no risk', () => {
    const [usual, sure] = [{}, { market: calmer(20) }].map((changes) => planOf('three-assets', changes));
    expect([usual.riskNote, frontier(usual).riskNote]).toEqual([undefined, undefined]);
    expect(sure.riskNote).toContain('nearly certain');
    expect(frontier(sure).riskNote).toBe(sure.riskNote);
    expect(planOf('three-assets', { market: calmer(20), target: 1 }).riskNote).toBeUndefined();
  });

  it('blames the constraints when their shares cannot add up', () => {
    expect(errorOf(() => planOf('three-assets', { constraints: { maxShare: 0.1 } })).message).toContain(
      'these limits contradict each other, and allow nothing but cash: constraints.maxShare',
    );
  });

  it.each([
    [{ onProgress: 1 }, 'INVALID_VALUE'],
    [{ point: 3 }, 'UNKNOWN_KEY'],
    [{ points: 1 }, 'INVALID_VALUE'],
    [{ points: 1e9 }, 'INVALID_VALUE'],
    [{ from: NaN }, 'INVALID_VALUE'],
    [{ to: 1 }, 'INVALID_VALUE'],
    [{ targets: [] }, 'INVALID_VALUE'],
    [{ std: -1 }, 'INVALID_VALUE'],
    [{ benchmarks: 'no' }, 'INVALID_VALUE'],
    [{ std: 1, points: 3 }, 'UNSUPPORTED'],
    [null, 'INVALID_VALUE'],
  ])('refuses %j', (options: any, code) => {
    expect(errorOf(() => frontier(variant('three-assets'), options)).code).toBe(code);
  });

  it('refuses what is not a portfolio', () => {
    const lq = buildProblem({ kind: 'lq', horizon: 1, dynamics: { B: [1] }, cost: { R: 1 } });
    for (const source of [lq, {}]) expect(errorOf(() => frontier(source as any)).code).toBe('INVALID_VALUE');
    expect(errorOf(() => frontier(undefined as any)).code).toBe('MISSING_FIELD');
  });
});

describe('benchmarks', () => {
  it.each(['three-assets', 'capped-no-borrowing'])('have the mean, deviation and tail that they state: %s', (name) => {
    const { buyAndHold, constantMix } = planOf(name, { target: 170_000 }).benchmarks as any;
    const { drift, covariance: S } = variant(name).at(0);
    const l21 = S[1][0] / Math.sqrt(S[0][0]);
    const l31 = S[2][0] / Math.sqrt(S[0][0]);
    const l32 = (S[2][1] - l31 * l21) / Math.sqrt(S[1][1] - l21 ** 2);
    const sigma = [
      [Math.sqrt(S[0][0]), 0, 0],
      [l21, Math.sqrt(S[1][1] - l21 ** 2), 0],
      [l31, l32, Math.sqrt(S[2][2] - l31 ** 2 - l32 ** 2)],
    ];
    const [bought, mixed] = [buyAndHold, constantMix].map(({ holdings }) => Object.values<number>(holdings));
    const weights = mixed.map((held) => held / 100_000);
    const loading = [0, 1, 2].map((k) => sum(weights.map((weight, i) => weight * sigma[i][k])));
    const logGrowth = 10 * (0.03 * (1 - sum(weights)) + dot(weights, drift) - dot(loading, loading) / 2);
    const normal = normalSampler(3);
    const outcomes = Array.from({ length: 100_000 }, () => {
      const W = [0, 1, 2].map(() => Math.sqrt(10) * normal());
      const prices = drift.map((mu, i) => Math.exp(10 * (mu - S[i][i] / 2) + dot(sigma[i], W)));
      const cash = (100_000 - sum(bought)) * Math.exp(0.3);
      return [cash + dot(bought, prices), 100_000 * Math.exp(logGrowth + dot(loading, W))];
    });
    [buyAndHold, constantMix].forEach(({ std, p05 }, k) => {
      const wealth = Float64Array.from(outcomes, (pair) => pair[k]).sort();
      expectClose(wealth.reduce((a, b) => a + b) / wealth.length, 170_000, 0.012, std);
      expectClose(Math.sqrt(wealth.reduce((a, b) => a + (b - 170_000) ** 2, 0) / wealth.length), std, 0.02);
      expectClose(wealth[5_000], p05, 0.015, std);
    });
    expect([buyAndHold.p05Method, constantMix.p05Method]).toEqual(['simulated', 'exact']);
  });

  it('obey the cap', () => {
    const { buyAndHold, constantMix } = planOf('capped-no-borrowing', { target: 210_000 }).benchmarks as any;
    for (const { holdings } of [buyAndHold, constantMix]) expectClose(sum(Object.values(holdings)), 100_000, 1e-12);
    expectClose((planOf('capped-no-borrowing').benchmarks as any).constantMix.std, 70_958, 1e-5);
  });

  it('say when a target is out of their reach', () => {
    const { benchmarks } = planOf('capped-no-borrowing', { target: 330_000, constraints: { maxLeverage: 2 } }) as any;
    expect(benchmarks.constantMix.reachable).toBe(true);
    expect(benchmarks.buyAndHold.reachable).toBe(false);
    expectClose(benchmarks.buyAndHold.highestTarget, 200_000 * Math.exp(0.8) - CASH, 1e-12);
  });

  it.each([
    [{ contribution: 1 }, 'contributions'],
    [{ wealth: 0 }, 'positive wealth'],
    [{ market: { rate: { times: [0, 1], values: [0, 0.01] } } }, 'vary with time'],
    [{ market: { drift: [0.0301, 0.03, 0.03] } }, 'double precision'],
    [{ penalty: 1, market: { covariance: SAME_RISK } }, 'singular'],
    [{ penalty: 1, market: { covariance: SAME_RISK }, constraints: { longOnly: false } }, 'singular'],
  ])('are left out, with the reason, for %j', (changes, reason) => {
    const plan = planOf('three-assets', changes);
    expect(plan.benchmarks).toBeUndefined();
    expect(plan.benchmarksNote).toContain(reason);
    expect(frontier(plan).benchmarksNote).toContain(reason);
    expectAllFinite(plan);
  });
});

describe.skipIf(!hasOutsideData)("the OR-Library's published long-only frontiers", () => {
  const numbersIn = (name: string) => readFileSync(outsideData('orlib', name), 'utf8').trim().split(/\s+/).map(Number);

  it.each([1, 2, 5])('market %d', (index) => {
    const [size, ...data] = numbersIn(`port${index}.txt`);
    const drift = Array.from({ length: size }, (_, i) => data[2 * i]);
    const covariance = drift.map(() => drift.map(() => 0));
    for (let k = 2 * size; k < data.length; k += 3) {
      const [i, j] = [data[k] - 1, data[k + 1] - 1];
      covariance[i][j] = covariance[j][i] = data[k + 2] * data[2 * i + 1] * data[2 * j + 1];
    }
    const published = numbersIn(`portef${index}.txt`);
    const points = Array.from({ length: published.length / 2 }, (_, k) => published.slice(2 * k, 2 * k + 2));
    const [rate, horizon] = [0.0005, 52];
    const market = { assets: drift.map((_, i) => `a${i}`), rate, drift, covariance };
    const problem = variant('three-assets', { horizon, wealth: 100, target: 120, market });

    const squaredSharpe = Math.max(...points.map(([mean, variance]) => Math.max(mean - rate, 0) ** 2 / variance));
    const std = (120 - 100 * Math.exp(rate * horizon)) / Math.sqrt(Math.expm1(squaredSharpe * horizon));
    expectClose(solvePortfolio(problem).terminalWealth.std, std, 1e-5);

    // Above the tangency point, constant mix without borrowing is fully invested, and so on the published frontier.
    const capped = variant('three-assets', { horizon, wealth: 100, market, constraints: { maxLeverage: 1 } });
    const curve = traceEfficientCurve(marketToday(capped), 1)!;
    const invested = points.filter(
      ([mean]) => mean - rate > curve.corners[1].drift && mean - rate < curve.highestDrift,
    );
    expect(invested.length).toBeGreaterThan(100);
    for (const [mean, variance] of invested) {
      expectClose(curve.varianceAt(curve.toleranceForDrift(mean - rate)), variance, 1e-5);
    }
  });
});
