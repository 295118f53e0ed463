import { portfolio } from '@conelq/model';
import { describe, expect, it } from 'vitest';
import { solvePortfolio } from '../src/index.ts';
import { calmer, dot, errorOf, expectAllFinite, expectClose, planOf, quadratic, sum, variant } from './problems.ts';

/** One asset with volatility 0.2, for which everything has a closed form. */
function single({ sharpe = 0.3, rate = 0, horizon = 10, wealth = 100, target = 200, contribution = 0 }) {
  const market = { rate, assets: ['A'], drift: [rate + 0.2 * sharpe], covariance: [[0.04]] };
  return planOf('three-assets', { horizon, wealth, target, contribution, market });
}

describe('a plan without a cap', () => {
  it.each(['example2', 'example2-caps', 'rate-schedule', 'contributions'])('meets both identities on %s', (name) => {
    const plan = planOf(name);
    const { target } = plan.problem;
    const discount =
      (planOf(name, { target: 2 * target }).safeWealth(0) - plan.safeWealth(0)) /
      (planOf(name, { target: 2 * target }).lambda - plan.lambda);
    const share = plan.at(0).negative.G * discount ** 2;
    const cost = plan.terminalWealth.std ** 2 + plan.expectedPenalty;
    expectClose(cost, (share / (1 - share)) * (target - plan.riskFreeWealth) ** 2, 1e-7);
    expectClose(plan.lambda - target, share * (plan.lambda - plan.riskFreeWealth), 1e-7);
  });

  it('has moments that follow the dynamics of wealth under its own policy, with withdrawals', () => {
    const plan = planOf('rate-schedule', { contribution: { times: [0, 4], values: [5000, -9000] }, penalty: 1e-3 });
    for (const t of [1, 3.5, 5, 8]) {
      const { rate, drift, covariance, contribution } = plan.problem.at(t);
      const [before, now, after] = [t - 1e-4, t, t + 1e-4].map((time) => plan.wealthAt(time));
      const premium = drift.map((mu) => mu - rate);
      const held = plan.control(t, now.mean);
      expectClose((after.mean - before.mean) / 2e-4, rate * now.mean + contribution + dot(premium, held), 1e-5, 1e4);
      const { K } = plan.at(t).negative;
      const noise = quadratic(covariance, K) * now.std ** 2 + quadratic(covariance, held);
      const rise = (after.std ** 2 - before.std ** 2) / 2e-4;
      expectClose(rise, 2 * (rate - dot(premium, K)) * now.std ** 2 + noise, 1e-5, noise);
    }
  });

  it('has quantiles, chances and shortfalls that agree', () => {
    const law = planOf('contributions').wealthAt(4);
    for (const p of [1e-9, 0.05, 0.5, 0.99]) expectClose(law.probabilityBelow(law.quantile(p)), p, 1e-9);
    const slices = Array.from({ length: 20_000 }, (_, i) => law.quantile((0.3 * (i + 0.5)) / 20_000));
    expectClose(law.expectedShortfall(0.3), sum(slices) / slices.length, 1e-4);
    expect(law.probabilityBelow(1e9)).toBe(1);
  });

  it('is certain of wealth today', () => {
    const law = planOf('three-assets').wealthAt(0);
    expect([law.mean, law.std, law.quantile(0.1), law.probabilityBelow(100_000)]).toEqual([100_000, 0, 100_000, 0]);
  });

  it('sheds a surplus with the positive branch, where the cone allows it', () => {
    const free = planOf('three-assets', { constraints: { longOnly: false } });
    const [below, above] = [-1000, 1000].map((z) => free.control(2, free.safeWealth(2) + z));
    above.forEach((held, i) => expectClose(held, -below[i], 1e-9));
    const long = planOf('three-assets');
    expect(long.control(2, long.safeWealth(2) + 1000)).toEqual([0, 0, 0]);
  });

  it('takes coefficients that are functions of time', () => {
    const problem = portfolio()
      .assets('A')
      .market({ rate: (t) => 0.01 * t, drift: (t) => [0.03 * t], covariance: [[0.04]] })
      .wealth(100)
      .target(150)
      .horizon(4)
      .build();
    // ∫r = 0.08, and ∫θ² = ∫(0.1t)² = 0.64/3.
    const std = (150 - 100 * Math.exp(0.08)) / Math.sqrt(Math.expm1(0.64 / 3));
    expectClose(solvePortfolio(problem).terminalWealth.std, std, 1e-9);
  });

  it.each([
    { sharpe: 1e-8 },
    { sharpe: 1e-4, rate: 0 },
    { sharpe: 3 },
    { sharpe: 10 },
    { horizon: 1e-9 },
    { horizon: 2000, rate: 0.001, target: 1000 },
    { rate: -0.02 },
    { wealth: 0, contribution: 10 },
    { wealth: -50 },
    { wealth: 0 },
    { wealth: 1e-100, target: 3e-100 },
  ])('keeps its digits with %o', (input: any) => {
    const plan = single(input);
    const { sharpe = 0.3, horizon = 10 } = input;
    const excess = plan.problem.target - plan.riskFreeWealth;
    const rest = -Math.expm1(-(sharpe ** 2) * horizon);
    expectClose(plan.terminalWealth.std, (excess * Math.exp(-(sharpe ** 2) * horizon * 0.5)) / Math.sqrt(rest), 1e-8);
    expectClose(plan.lambda, plan.riskFreeWealth + excess / rest, 1e-8);
    expectAllFinite(plan);
  });

  it('is normal in the limit of a small Sharpe ratio', () => {
    const { mean, std, median, p05, expectedShortfall05 } = single({ sharpe: 1e-10 }).terminalWealth;
    expectClose(median, mean, 1e-8, std);
    expectClose((mean - p05) / std, 1.644853627, 1e-8);
    expectClose((mean - expectedShortfall05) / std, 2.062712808, 1e-8);
  });

  it('is riskless to double precision when G underflows', () => {
    const plan = planOf('three-assets', { market: calmer(1e4) });
    expect(plan.terminalWealth).toMatchObject({ mean: 190_000, std: 0, p05: 190_000, probabilityOfLoss: 0 });
    expectAllFinite(plan);
  });

  it.each([190_000, 50_000])('gives its gains without G, for the target %d', (target) => {
    const [usual, calm] = [planOf('three-assets', { target }), planOf('three-assets', { target, market: calmer(1e4) })];
    for (const side of ['positive', 'negative'] as const) {
      expect(usual.gainAt(3, side)).toEqual(usual.at(3)[side].K);
    }
    expect(errorOf(() => calm.at(0)).code).toBe('OVERFLOW');
    expectClose(sum(calm.gainAt(0, 'negative')), 1e4 * sum(usual.gainAt(0, 'negative')), 1e-9);
  });

  it('names an overflow of interest', () => {
    expect(errorOf(() => single({ rate: 3, horizon: 400 })).code).toBe('OVERFLOW');
  });
});

describe('targets', () => {
  it.each([50_000, 100_000 * Math.exp(0.3)])('holds only cash for %d', (target) => {
    const plan = planOf('three-assets', { target });
    expect(plan).toMatchObject({ cashOnly: true, cash: 100_000, holdings: { Stocks: 0, Property: 0, Bonds: 0 } });
    expectClose(plan.terminalWealth.mean, 100_000 * Math.exp(0.3), 1e-14);
    expect(plan.terminalWealth).toMatchObject({ std: 0, probabilityBelowTarget: 0, probabilityOfLoss: 0 });
    expect(plan.control(5, 10)).toEqual([0, 0, 0]);
  });

  it('sees no loss in cash at a rate of zero', () => {
    const contribution = { times: [0, 3.3], values: [0.1, 0.7] };
    const plan = planOf('three-assets', { wealth: 0.3, target: 0, contribution, market: { rate: 0 } });
    expect(plan.terminalWealth.probabilityOfLoss).toBe(0);
  });

  it.each([
    { market: { rate: 0.08 } },
    { market: { drift: [0.07, 0.07, 0.07] }, constraints: { longOnly: false, marketNeutral: true } },
    { constraints: { maxShare: 0.2 } },
  ])('refuses more than cash when no allowed holding beats it: %j', (changes) => {
    const error = errorOf(() => planOf('three-assets', { ...changes, target: 300_000 }));
    expect(error.code).toBe('UNREACHABLE_TARGET');
    expectClose(error.details.highestTarget, 100_000 * Math.exp(10 * ((changes.market as any)?.rate ?? 0.03)), 1e-14);
  });

  it('reaches a target when holdings beat cash for only part of the time', () => {
    const plan = planOf('three-assets', { market: { rate: { times: [0, 9], values: [0.09, 0.03] } }, target: 260_000 });
    expect(plan.cash).toBe(100_000);
    expect(plan.wealthAt(8).std).toBe(0);
    expect(plan.terminalWealth.std).toBeGreaterThan(0);
  });
});

describe('the plan as an object', () => {
  it('has only results in its JSON', () => {
    const keys = Object.keys(JSON.parse(JSON.stringify(solvePortfolio(variant('three-assets'), { at: [0, 5] }))));
    expect(keys.join(' ')).toBe(
      'kind horizon assets lambda holdings cash cashOnly riskFreeWealth expectedPenalty terminalWealth samples outlookNote benchmarks binding',
    );
  });

  it('keeps any name as a key', () => {
    const plan = planOf('three-assets', { market: { assets: ['__proto__', 'constructor', 'x'] } });
    expect(Object.keys(plan.holdings)).toEqual(['__proto__', 'constructor', 'x']);
  });

  it.each(['three-assets', 'capped-no-borrowing'])('refuses bad arguments on %s', (name) => {
    const plan = planOf(name);
    const calls = [
      () => plan.control(-1, 1),
      () => plan.control(1, NaN),
      () => plan.holdingsAt(11, 1),
      () => plan.safeWealth(NaN),
      () => plan.wealthAt(Infinity),
      () => plan.wealthAt(1).quantile(1),
      () => plan.wealthAt(1).expectedShortfall(0),
      () => plan.wealthAt(1).probabilityBelow(NaN),
      () => solvePortfolio(plan.problem, { at: [12] }),
    ];
    for (const call of calls) expect(errorOf(call).code).toBe('INVALID_VALUE');
  });
});
