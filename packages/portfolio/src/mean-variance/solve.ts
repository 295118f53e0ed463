import { ConelqError, requireNumber, unexpected } from '@conelq/model';
import { sum } from '@conelq/numerics';
import { requireTime, sampleTimes, withHidden, type SolveOptions } from '@conelq/solver';
import { prospectOf, type OutlookSetting, type Prospect } from '../outlook/plan.ts';
import { byAsset } from '../plan/by-asset.ts';
import { once } from '../plan/lazy.ts';
import type { Plan, TerminalWealth } from '../plan/types.ts';
import type { Planner } from './planner.ts';
import { riskNoteOf } from './risk-note.ts';
import type { WealthLaw } from './strategy.ts';
import { certainWealth } from '../wealth/certain.ts';
import { checked, holdable } from '../wealth/checked.ts';

function summarise(law: WealthLaw, paidIn: number): TerminalWealth {
  return {
    mean: law.mean,
    std: law.std,
    median: law.quantile(0.5),
    p05: law.quantile(0.05),
    p95: law.quantile(0.95),
    expectedShortfall05: law.expectedShortfall(0.05),
    probabilityBelowTarget: law.probabilityBelowMean,
    probabilityOfLoss: law.probabilityBelow(paidIn),
    probabilityBelowZero: law.probabilityBelow(0),
  };
}

const SIMULATED = [
  ...(['median', 'p05', 'p95', 'expectedShortfall05'] as const),
  ...(['probabilityBelowTarget', 'probabilityOfLoss', 'probabilityBelowZero'] as const),
];

/** The same figures, of which those that take a simulation are found when one is first read. */
function summariseLater(law: WealthLaw, paidIn: number): TerminalWealth {
  const figures = once(() => summarise(law, paidIn));
  const getters = SIMULATED.map((key) => [key, { enumerable: true, get: () => figures()[key] }]);
  return Object.defineProperties({ mean: law.mean, std: law.std }, Object.fromEntries(getters)) as TerminalWealth;
}

/** The wealth that a plan's chances are measured against: its target, or its mean if λ was given in place of one. */
export function aimOf({ problem, terminalWealth }: Pick<Plan, 'problem' | 'terminalWealth'>): number {
  return problem.lambda === undefined ? problem.target : terminalWealth.mean;
}

function refuseGains(): never {
  const message = 'A plan under a cap on leverage has no G and K. Use holdingsAt(t, wealth) for its policy.';
  throw new ConelqError('UNSUPPORTED', message);
}

/** The policy with the least `Var[x(T)] + E∫u'Ru dt` among those with `E[x(T)] = target`. */
export function planOf(planner: Planner, options: SolveOptions): Plan {
  const { problem, cash } = planner;
  const { horizon, assets, wealth, target, family } = problem;
  const times = sampleTimes(options, horizon);
  const { gains, requirePoint, setting: marketSetting } = planner.method;
  times?.forEach((t, i) => requirePoint?.(t, undefined, `at[${i}]`));
  const strategy = planner.own();
  const cashOnly = planner.cashMeets(target);
  const comparison = once(() => planner.compare(strategy.target));
  const binding = once(() => gains && (cashOnly ? [] : gains.binding()));

  const timeOf = (t: number, regime?: string): number => {
    requirePoint?.(t, regime);
    return requireTime(t, horizon);
  };
  const control: Plan['control'] = (t, x, regime) =>
    holdable(strategy.control(timeOf(t, regime), requireNumber('wealth', x), regime), x);
  const holdingsAt: Plan['holdingsAt'] = (t, x, regime) => byAsset(assets, control(t, x, regime));
  const lawAt = (t: number): WealthLaw => (t === 0 ? certainWealth(wealth) : strategy.wealthAt(t));
  const today = control(0, wealth);
  const end = lawAt(horizon);
  const terminalWealth = Object.freeze((end.tails ? summariseLater : summarise)(end, cash.paidIn));
  const aim = aimOf({ problem, terminalWealth });
  const prospectWith = (setting?: OutlookSetting): Prospect => {
    const { onDates, prospect } = strategy;
    const benchmarks = setting?.alone || !problem.driftError ? undefined : comparison().benchmarks;
    return prospectOf(problem, { target: aim, terminalWealth, benchmarks, onDates, prospect }, setting);
  };
  const prospect = once(() => prospectWith());
  const samples = times?.map((t) => {
    const { mean, std } = lawAt(t);
    return { t, mean, std, holdings: holdingsAt(t, mean) };
  });

  return withHidden(
    {
      kind: 'portfolio' as const,
      horizon,
      assets,
      lambda: strategy.lambda,
      holdings: byAsset(assets, today),
      cash: wealth - sum(today),
      cashOnly,
      riskFreeWealth: cash.riskFreeWealth,
      expectedPenalty: strategy.expectedPenalty,
      terminalWealth,
      ...(end.tails && { tails: end.tails(cash.paidIn) }),
      ...marketSetting?.(holdingsAt),
      get riskNote() {
        return cashOnly ? undefined : riskNoteOf(end).riskNote;
      },
      ...(strategy.gridError && { gridError: strategy.gridError }),
      ...(samples && { samples }),
      get outlook() {
        return prospect().outlook;
      },
      get outlookNote() {
        return prospect().outlookNote;
      },
      get benchmarks() {
        return comparison().benchmarks;
      },
      get benchmarksNote() {
        return comparison().benchmarksNote;
      },
      get binding() {
        return binding();
      },
    },
    {
      family,
      problem,
      planner,
      prospectWith,
      control,
      holdingsAt,
      wealthAt: (t: number) => checked(lawAt(timeOf(t))),
      safeWealth: (t: number) => cash.discount(timeOf(t)) * (strategy.lambda - cash.pending(t)),
      at: (t: number) => (gains ?? refuseGains()).at(timeOf(t)),
      gainAt(t: number, side: 'positive' | 'negative', regime?: string) {
        if (!gains) refuseGains();
        if (side !== 'positive' && side !== 'negative') throw unexpected('side', 'positive or negative', side);
        return gains.K(timeOf(t, regime), side, regime);
      },
    },
  );
}
