import { describe, expect, it } from 'vitest';
import { advise, planProblem, walkForward, type GoalBacktest } from '../../src/index.ts';
import { errorOf, expectAllFinite, expectClose } from '../problems.ts';

const MARKET = {
  assets: ['A'],
  drift: [0.07],
  covariance: [[0.0225]],
  driftError: [[0.0002]],
  ...{ observations: 30, periodsPerYear: 1, from: '1990-12-31', to: '2020-12-31', warnings: [] },
};
const SAVER = {
  wealth: 20_000,
  contribution: 6_000,
  goal: 100_000,
  years: 8,
  rate: 0.01,
  rebalance: 'yearly',
} as const;
const RETIREE = { ...SAVER, wealth: 100_000, contribution: -12_000, goal: 0 };

const chanceOf = (terms: any) => advise(MARKET, terms).outlook!.chance;

describe('terms for a goal', () => {
  it('neither borrow nor sell short, trade monthly and seek the least shortfall', () => {
    const problem = planProblem(MARKET, { wealth: 1, goal: 2, years: 10 });
    expect(problem).toMatchObject({ family: 'goal', maxLeverage: 1, rebalance: 120, measure: 'shortfall' });
    expect(problem.constraints.map(({ label }) => label)).toEqual(['A ≥ 0']);
  });

  it.each([
    [{ target: 5 }, /goal or a target, not both/],
    [{ goal: undefined, target: 5, floor: 1 }, /^floor is for a plan with a goal/],
    [{ maxLeverage: 'none' }, /^maxLeverage cannot be none/],
    [{ chance: 0.9 }, /^chance goes with find/],
    [{ find: 'wealth', chance: 90 }, /^chance .*90% is 0\.9/],
    [{ find: 'luck' }, /^find /],
    [{ payments: [{ time: 9, amount: 1 }] }, /^payments\[0\]\.time/],
  ])('refuse %j', (changes, message) => {
    expect(errorOf(() => chanceOf({ ...SAVER, ...changes })).message).toMatch(message);
  });
});

describe('find', () => {
  it('says what a fee does, which a plan that has it in its inflation is spared', () => {
    const { found } = advise(MARKET, { ...SAVER, find: 'contribution', chance: 1 });
    const { fee, chance, shortfall } = found!.withFee;
    expect(chance).toBeLessThan(0.5);
    // With no premium to bet on, the plan stays in cash, and the fee takes a known sum.
    const flat = advise({ ...MARKET, drift: [0.01] }, { ...SAVER, find: 'contribution', chance: 1 }).found!;
    const end = (rate: number) =>
      Array.from({ length: 8 }).reduce<number>((wealth) => (wealth + flat.value) * Math.exp(rate), SAVER.wealth);
    expectClose(flat.withFee.shortfall, SAVER.goal - end(0.01 - fee), 1e-9);
    expect(shortfall).toBeLessThan(flat.withFee.shortfall);
    const paying = advise(MARKET, { ...SAVER, inflation: fee, find: 'contribution', chance: 1 }).found!;
    expectClose(end(0.01 - fee) + (paying.value - flat.value) * 8.3, SAVER.goal, 1e-4);
  });

  it('says that no horizon before the last payment was tried', () => {
    const terms = { ...RETIREE, years: undefined, payments: [{ time: 30, amount: 1 }], find: 'years' } as const;
    expect(errorOf(() => advise(MARKET, terms)).message).toMatch(/^No horizon from 30 up to 100 .*spend less\. To try/);
  });

  it.each([
    ['contribution', SAVER, 0.98],
    ['contribution', RETIREE, 1.02],
    ['wealth', SAVER, 0.98],
    ['goal', SAVER, 1.02],
  ] as const)('gives the %s with the chance, where a little more ambition lacks it', (find, terms, factor) => {
    const { found, outlook, settings } = advise(MARKET, { ...terms, [find]: undefined, find, chance: 0.8 });
    expect(found).toMatchObject({ term: find, value: settings[find], chance: outlook!.chance });
    expectClose(found!.chance, 0.801, 0.001 + 1e-12, 1);
    expect(chanceOf({ ...terms, [find]: found!.value * factor })).toBeLessThan(0.8);
  });

  it.each([
    ['least', SAVER, -1],
    ['most', RETIREE, 1],
  ])('gives the %s years', (bound, terms, further) => {
    const { found } = advise(MARKET, { ...terms, find: 'years', chance: 0.8 });
    expect(found!.bound).toBe(bound);
    expect(found!.chance).toBeGreaterThanOrEqual(0.8);
    expect(chanceOf({ ...terms, years: found!.value + further })).toBeLessThan(0.8);
  });

  it('gives what cash needs for certainty', () => {
    const { found, status } = advise(MARKET, { ...SAVER, rate: 0, find: 'contribution', chance: 1 });
    expect(found!.value).toBe(10_000);
    expect(status).toBe('secured');
  });

  it('stops at no wealth, and at what the floor needs', () => {
    expect(advise(MARKET, { ...SAVER, goal: 30_000, find: 'wealth' }).found).toMatchObject({ value: 0, chance: 1 });
    const { found } = advise(MARKET, { ...SAVER, rate: 0, floor: 124_000, find: 'contribution' });
    expect(found!.value).toBe(13_000);
  });

  it('gives the best chance when no value has the wanted one', () => {
    const terms = { ...RETIREE, contribution: -17_000 };
    const { code, details, message } = errorOf(() => advise(MARKET, { ...terms, find: 'goal' }));
    expect([code, details.bestChance]).toEqual(['UNREACHABLE_TARGET', chanceOf(terms)]);
    expect(message).toMatch(/^No goal gives a chance of 90%\. The best chance is \d/);
  });
});

describe('the backtest of a goal', () => {
  const dateOf = (k: number) => `${2000 + k}-12-31`;

  /** Three flat years to estimate from, and then the given growth in each period. */
  function walk(growth: number[], options: any, periodsPerYear = 1) {
    const returns = [...Array(3 * periodsPerYear).fill(1), ...growth].map((factor) => [Math.log(factor)]);
    const [startDates, dates] = [0, 1].map((shift) => returns.map((_, k) => dateOf(k + shift)));
    const history = { assets: ['A'], returns, startDates, dates, periodsPerYear };
    return walkForward(history, { window: 3, ...options }, () => MARKET) as GoalBacktest;
  }

  it("follows the plan's policy, with each date's flows first", () => {
    const terms = { wealth: 100, contribution: 10, payments: [{ time: 1, amount: -30 }], goal: 96, years: 2 };
    const backtest = walk([0.9, 1.2], terms);
    const plan = advise(MARKET, { ...terms, rebalance: 2 });
    const later = 110 - 0.1 * plan.holdings.A - 20;
    const { strategies, outlook } = backtest.windows[0];
    expectClose(strategies.plan.realised, later + 0.2 * plan.control(1, later)[0], 1e-9);
    expectClose(strategies.equalWeights.realised, (110 * 0.9 - 20) * 1.2, 1e-12);
    expectClose(strategies.equalWeights.maxDrawdown, 0.1, 1e-12);
    expectClose(outlook!.chance, plan.outlook!.chance, 0.02, 1);
    expectClose(outlook!.nearChance!, plan.outlook!.nearChance, 0.02, 1);
    expect(Object.keys(backtest.summary)).toEqual(['plan', 'constantMix', 'glidePath', 'equalWeights']);
    expectAllFinite(backtest);
  });

  it('ends where cash was promised to, though the real dates are uneven', () => {
    const terms = { wealth: 100, contribution: -20, goal: 0, years: 1, rate: 0.1, rebalance: 3 };
    const { realised, promised, ruined } = walk(Array(7).fill(0.9), terms, 7).windows[0].strategies.plan;
    expectClose(realised, promised, 1e-12);
    expect(ruined).toBe(false);
  });

  it('trades daily on every date of a history that holidays have thinned', () => {
    const terms = { wealth: 100, goal: 90, years: 0.1, rebalance: 'daily' };
    expect(walk(Array(22).fill(1), terms, 223).settings.rebalance).toBe(22);
  });

  it('says where the money ran out', () => {
    const { summary, warnings } = walk([0.5, 1], { wealth: 100, contribution: -80, goal: 0, years: 2 });
    expect(summary.plan).toMatchObject({ targetMet: 0, ruined: 1 });
    expect(warnings.join()).toMatch(/hopeless.*ran out of money/);
  });
});
