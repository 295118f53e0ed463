import { buildProblem, type PortfolioProblem } from '@conelq/model';
import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { FAMILY_NAMES, familyExpected, familyFile } from '../../../test/support/family.ts';
import { frontier, planExperiment, solvePortfolio } from '../src/index.ts';
import { calmer, dot, errorOf, expectAllFinite, expectClose, sum } from './problems.ts';

const planned = (file: object, options?: object) => solvePortfolio(buildProblem(file) as PortfolioProblem, options);
const withMarket = (file: any, market: object) => ({ ...file, market: { ...file.market, ...market } });
const TWINS = { regimes: { one: { switchTo: { two: 0.7 } }, two: { switchTo: { one: 3 } } } };
const STEPS = familyFile('discrete-long-only');

describe('the reference cases of the family', () => {
  it.each(FAMILY_NAMES.filter((name) => familyFile(name).kind === 'portfolio'))('%s', (name) => {
    const plan = planned(familyFile(name));
    const { lambda, holdings = {}, terminalWealth } = familyExpected(name);
    const { mean, std } = terminalWealth;
    expectClose(plan.lambda, lambda, 1e-7, mean);
    for (const asset of Object.keys(holdings)) expectClose(plan.holdings[asset], holdings[asset], 1e-7, mean);
    expectClose(plan.terminalWealth.mean, mean, 1e-7);
    expectClose(plan.terminalWealth.std, std, 1e-7);
  });
});

describe('a plan with events', () => {
  it.each(['example2', 'contributions', 'rate-schedule'])('in identical regimes is the plain plan: %s', (name) => {
    const file = caseFile(name);
    const [plain, twins] = [planned(file), planned(withMarket(file, TWINS))];
    const t = 0.4 * file.horizon;
    expectClose(twins.lambda, plain.lambda, 1e-8);
    expectClose(twins.terminalWealth.std, plain.terminalWealth.std, 1e-7);
    expectClose(twins.expectedPenalty, plain.expectedPenalty, 1e-7);
    expectClose(twins.wealthAt(t).mean, plain.wealthAt(t).mean, 1e-8);
    expectClose(twins.wealthAt(t).std, plain.wealthAt(t).std, 1e-7);
    expectClose(twins.at(t).negative.G, plain.at(t).negative.G, 1e-8);
    for (const wealth of [file.wealth, 2 * plain.lambda]) {
      const held = twins.control(t, wealth, 'two');
      plain.control(t, wealth).forEach((amount, i) => expectClose(held[i], amount, 1e-7, file.target));
    }
  });

  it.each([1, 10])(
    'has simulated tails within their errors, when squared Sharpe ratios are %i times the usual',
    (factor) => {
      const file = withMarket(caseFile('three-assets'), calmer(factor));
      const [exact, plan] = [planned(file), planned(withMarket(file, { jumps: [{ rate: 0, returns: [-0.5, 0, 0] }] }))];
      expectClose(plan.terminalWealth.std, exact.terminalWealth.std, 1e-8);
      expect(plan.tails).toMatchObject({ method: 'simulated', paths: 20_000, seed: 1 });
      for (const [key, error] of Object.entries<number>(plan.tails!.standardErrors)) {
        const unseen = key.startsWith('probability') ? 1 / plan.tails!.paths : 0;
        expectClose(plan.terminalWealth[key], exact.terminalWealth[key], 4, error + unseen);
      }
    },
  );

  it('in discrete time has the mean, variance and penalty of its whole tree of scenarios', () => {
    const [rates, paid] = [
      [0.02, 0.05, 0.01],
      [5, -3, 8],
    ];
    const schedule = (values: number[]) => ({ times: [0, 1, 2], values });
    const terms = { horizon: 3, target: 140, contribution: schedule(paid), penalty: 0.002 };
    const plan = planned(withMarket({ ...STEPS, ...terms }, { rate: schedule(rates) }));
    let leaves = [{ chance: 1, wealth: 100, penalty: 0 }];
    for (let k = 0; k < 3; k++) {
      leaves = leaves.flatMap(({ chance, wealth, penalty }) => {
        const held = plan.control(k, wealth);
        return STEPS.market.scenarios.map(({ probability, returns }: any) => ({
          chance: chance * probability,
          wealth: (wealth - sum(held)) * Math.exp(rates[k]) + sum(held) + dot(held, returns) + paid[k],
          penalty: penalty + 0.002 * dot(held, held),
        }));
      });
      expectClose(plan.wealthAt(k + 1).mean, sum(leaves.map(({ chance, wealth }) => chance * wealth)), 1e-12);
    }
    expectClose(plan.terminalWealth.mean, 140, 0);
    expectClose(
      plan.terminalWealth.std ** 2,
      sum(leaves.map(({ chance, wealth }) => chance * (wealth - 140) ** 2)),
      1e-10,
    );
    expectClose(plan.expectedPenalty, sum(leaves.map(({ chance, penalty }) => chance * penalty)), 1e-10);
  });

  it.each(['crashes', 'sepp-long-only', 'discrete-long-only'])(
    'ends as the theory says on simulated prices: %s',
    (name) => {
      const plan = planned(familyFile(name));
      const { terminalWealth: end } = planExperiment(plan, { paths: 4_000 }).run();
      for (const key of ['mean', 'std', 'median'] as const) {
        expectClose(end[key], plan.terminalWealth[key], 4, end.standardErrors[key]);
      }
    },
  );

  it.each([caseFile('three-assets'), STEPS])(
    'for a given λ is the plan whose target is its mean',
    ({ target, ...file }) => {
      const byTarget = planned({ ...file, target });
      const byLambda = planned({ ...file, lambda: byTarget.lambda });
      expectClose(byLambda.terminalWealth.mean, target, 1e-12);
      expectClose(byLambda.terminalWealth.std, byTarget.terminalWealth.std, 1e-12);
      expectClose(planExperiment(byLambda, { paths: 2 }).run().target, target, 1e-12);
      expect(planned({ ...file, lambda: file.wealth }).cashOnly).toBe(true);
    },
  );

  it('with many scenarios meets its own equation where one side of the safe wealth costs far more', () => {
    const scenarios = Array.from({ length: 60 }, (_, j) => ({
      returns: [0.12 + 0.2 * Math.sin(j), 0.08 + (j === 0 ? 0.9 : 0.1 * Math.cos(3 * j))],
    }));
    const plan = planned({ ...STEPS, horizon: 80, target: 1_000, market: { rate: 0, scenarios } });
    const [now, later] = [plan.at(0), plan.at(1)];
    const costOf = (sign: number, K: readonly number[]) =>
      sum(
        scenarios
          .map(({ returns }) => sign + dot(returns, K))
          .map((y) => later[y < 0 ? 'negative' : 'positive'].G * y * y),
      ) / 60;
    expect(later.positive.G / later.negative.G).toBeGreaterThan(1e8);
    for (const [sign, { G, K }] of [
      [1, now.positive],
      [-1, now.negative],
    ] as const) {
      expectClose(costOf(sign, K), G, 1e-9);
      for (let turn = 0; turn < 16; turn++) {
        const nudged = K.map((gain, i) => Math.max(gain + 1e-4 * Math.sin(turn + 1.5 * i), 0));
        expect(costOf(sign, nudged)).toBeGreaterThan(G * (1 - 1e-12));
      }
    }
  });

  it('has a frontier on which the deviation is in proportion to the gain over cash', () => {
    const plan = planned(STEPS);
    const { points, riskFreeWealth, p05Method } = frontier(plan, { points: 5 });
    const slope = plan.terminalWealth.std / (160 - riskFreeWealth);
    expect(p05Method).toBe('simulated');
    for (const { target, std } of points) expectClose(std, slope * (target - riskFreeWealth), 1e-12, 160);
    expectClose(frontier(plan, { std: plan.terminalWealth.std }).points[0].target, 160, 1e-12);
  });

  it('has an outlook that error in the drifts makes worse, or else says that it takes them as known', () => {
    const [tiny, wide] = [1e-12, 0.05 ** 2].map((driftError) => planned(withMarket(STEPS, { driftError })));
    const { p05, standardErrors } = tiny.outlook!.terminalWealth;
    expectClose(p05, tiny.terminalWealth.p05, 4, standardErrors.p05 + tiny.tails!.standardErrors.p05);
    expect(wide.outlook!.terminalWealth.expectedShortfall05).toBeLessThan(tiny.terminalWealth.expectedShortfall05 - 10);
    expect(frontier(wide, { targets: [160] }).points[0].outlook!.chance).toBe(wide.outlook!.chance);
    const unclear = withMarket(familyFile('sepp'), { driftError: 1e-4, outlook: { drift: [0.03] } });
    expect(errorOf(() => planned(unclear)).details.field).toBe('market.outlook');
    expect(planned(STEPS).outlookNote).toContain('take the drifts as known');
  });

  it('holds only cash when that is enough, and is refused when nothing beats cash', () => {
    const idle = planned(withMarket({ ...STEPS, target: 110 }, { driftError: 0.01 }));
    expect(idle).toMatchObject({ cashOnly: true, terminalWealth: { std: 0 }, outlook: { chance: 1 } });
    expectAllFinite([idle, planExperiment(idle, { paths: 2 }).run()]);
    expect(errorOf(() => planned(withMarket({ ...STEPS, target: 1e4 }, { rate: 0.3 }))).code).toBe(
      'UNREACHABLE_TARGET',
    );
  });

  it('refuses a time between steps, other trading dates and an unknown regime', () => {
    const plan = planned(STEPS);
    expect(errorOf(() => plan.control(0.5, 100)).message).toContain('whole number');
    expect(errorOf(() => planned(STEPS, { at: [1.5] })).details.field).toBe('at[0]');
    expect(errorOf(() => planExperiment(plan, { rebalance: 120 })).details.field).toBe('rebalance');
    expect(errorOf(() => planned(familyFile('sepp')).control(0, 100, 'stres')).message).toContain('stress');
  });
});
