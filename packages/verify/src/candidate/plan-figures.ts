import type { PortfolioProblem, Vector } from '@conelq/model';
import { once } from '../kernels/memo.ts';
import { largest, sum } from '../kernels/vectors.ts';
import { cashSuffices } from '../plans/plan-trial.ts';
import { moneyScale, savingsOf } from '../plans/savings.ts';
import { buyAndHold, constantMix, type StaticStrategy } from '../plans/static-strategies.ts';
import { figureSize, TERMINAL_FIGURES } from '../plans/wealth-law.ts';
import { Inconclusive } from '../run/check.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { flag, group, label, NO_SECOND_OPINION, number, type Reader, type Remark, samples, vector } from './figures.ts';
import { cashPlan, type uncappedPlan } from './reference-plan.ts';

/** The keys of a plan, recomputed from the problem's data. `risky` is asked unless cash suffices. */
export function planFigures(problem: PortfolioProblem, risky: typeof uncappedPlan): Reader {
  const { assets, horizon, wealth } = problem;
  const savings = savingsOf(problem);
  const money = moneyScale(problem, savings);
  const plan = once(() => (cashSuffices(problem, savings) ? cashPlan : risky)(problem, savings));
  const figure = (name: (typeof TERMINAL_FIGURES)[number], compute: () => number, remark?: Remark): Reader =>
    number(() => {
      const value = compute();
      return { value, size: figureSize(name, value, money) };
    }, remark);
  const holdings = (compute: () => Vector): Reader =>
    vector(assets, () => {
      const value = compute();
      return { value, size: Math.max(largest(value), CANCELLATION_FLOOR * money) };
    });
  const benchmark = (find: (problem: PortfolioProblem) => StaticStrategy): Reader => {
    const best = once(() => {
      if (problem.variation === 'none' && problem.at(0).contribution === 0 && wealth > 0) return find(problem);
      throw new Inconclusive('Benchmarks need a constant market, a positive wealth and no contributions.');
    });
    return group({
      reachable: flag(() => best().std < Infinity),
      std: figure('std', () => best().std),
      holdings: holdings(() => best().holdings),
      highestTarget: NO_SECOND_OPINION,
    });
  };
  const today = (): Vector => plan().control(0, wealth);
  const penalty = number(() => {
    const { expectedPenalty: value, terminalWealth } = plan();
    return { value, size: Math.max(value, CANCELLATION_FLOOR * terminalWealth.std * money) };
  });
  return group({
    kind: label('portfolio'),
    horizon: label(horizon),
    assets: label(assets),
    lambda: figure(
      'mean',
      () => plan().lambda,
      (claimed) => plan().consequence?.(claimed),
    ),
    holdings: holdings(today),
    cash: figure('mean', () => wealth - sum(today())),
    cashOnly: flag(() => cashSuffices(problem, savings)),
    riskFreeWealth: figure('mean', () => savings.riskFreeWealth),
    expectedPenalty: penalty,
    terminalWealth: group(
      Object.fromEntries(TERMINAL_FIGURES.map((name) => [name, figure(name, () => plan().terminalWealth[name])])),
    ),
    benchmarks: group({ buyAndHold: benchmark(buyAndHold), constantMix: benchmark(constantMix) }),
    samples: samples(horizon, (t) => ({
      mean: figure('mean', () => plan().wealthAt(t).mean),
      std: figure('std', () => plan().wealthAt(t).std),
      holdings: holdings(() => plan().control(t, plan().wealthAt(t).mean)),
    })),
  });
}
