import { ConelqError, requireNumber, type GoalProblem } from '@conelq/model';
import { sum } from '@conelq/numerics';
import { requireTime, sampleTimes, withHidden, type SolveOptions } from '@conelq/solver';
import { Draws } from '../../outlook/draws.ts';
import { NO_OUTLOOK } from '../../outlook/notes.ts';
import { byAsset } from '../../plan/by-asset.ts';
import { once } from '../../plan/lazy.ts';
import type { TerminalWealth, WealthDistribution } from '../../plan/types.ts';
import { checked, holdable } from '../../wealth/checked.ts';
import { savingCurve } from '../explore/saving-curve.ts';
import { nearGoalLevel } from '../paths/figures.ts';
import { goalOutlook } from '../paths/outlook.ts';
import { figuresOf, lawAt } from '../scheme/law.ts';
import { evolvePolicy, policyOn } from '../scheme/solution.ts';
import { cashOutcome, ledgerOf, type Ledger } from '../strategy/ledger.ts';
import { requireSafeFloor } from '../strategy/limits.ts';
import { menuOf } from '../strategy/menu.ts';
import { holdingsOf, positionAt } from '../strategy/strategy.ts';
import type { GoalPlan } from '../types.ts';
import { benchmarksOf, bestRivals } from './benchmarks.ts';
import { gridErrorOf } from './grid-error.ts';
import { verdictOf } from './notes.ts';
import type { Workings } from './workings.ts';

/** Cash that is this small a share of the wealth is rounding. */
const NO_CASH = 1e-13;

function summarise(law: WealthDistribution, { paidIn, goal }: Ledger, chance: number): TerminalWealth {
  return Object.freeze({
    mean: law.mean,
    std: law.std,
    median: law.quantile(0.5),
    p05: law.quantile(0.05),
    p95: law.quantile(0.95),
    expectedShortfall05: law.expectedShortfall(0.05),
    probabilityBelowTarget: 1 - chance,
    probabilityOfLoss: law.probabilityBelow(paidIn),
    probabilityBelowZero: goal === 0 ? 1 - chance : law.probabilityBelow(0),
  });
}

function refuseGains(): never {
  throw new ConelqError('UNSUPPORTED', 'A goal plan has no G and K. Use holdingsAt(t, wealth) for its policy.');
}

/** The policy with the least `E[(goal - x(T))₊^p]`. A `menu` that is given must be the problem's own. */
export function goalPlan(problem: GoalProblem, options: SolveOptions = {}, menu = menuOf(problem)): GoalPlan {
  const { horizon, assets, measure, rebalance, family } = problem;
  const sampled = sampleTimes(options, horizon);
  const ledger = ledgerOf(problem);
  requireSafeFloor(problem, ledger);
  const policy = policyOn(ledger, menu, measure, 'fine');
  const evolution = evolvePolicy(ledger, policy, true);
  const goal = figuresOf(ledger, evolution);
  const law = (t: number): WealthDistribution => lawAt(ledger, evolution, t);
  const end = law(horizon);
  const nearChance = Math.max(1 - end.probabilityBelow(nearGoalLevel(ledger)), goal.chance);
  const { graveNotes, ...verdict } = verdictOf({ problem, ledger, menu, goal, nearChance, lawAt: law });

  const point = (t: number, x: number): [number, number] => [requireTime(t, horizon), requireNumber('wealth', x)];
  const control = (t: number, x: number): number[] => holdable(holdingsOf(ledger, policy, ...point(t, x)), x);
  const holdingsAt: GoalPlan['holdingsAt'] = (t, x) => byAsset(assets, control(t, x));
  const mixAt: GoalPlan['mixAt'] = (t, x) => {
    const { place } = positionAt(ledger, policy, ...point(t, x));
    return x > 0 ? menu.names?.[place] : undefined;
  };
  const startingWealth = problem.wealth + ledger.flows[0];
  const today = control(0, startingWealth);
  const left = startingWealth - sum(today);
  const mix = mixAt(0, startingWealth);
  const samples = sampled?.map((t) => {
    const { mean, std } = law(t);
    return { t, mean, std, holdings: holdingsAt(t, mean) };
  });

  const rivals = once(() => bestRivals(ledger, menu, measure));
  const benchmarks = once(() => benchmarksOf(problem, ledger, menu, rivals()));
  const subject = { problem, ledger, policy, promised: nearChance, rivals };
  const outlookWith = (draws: Draws): GoalPlan['outlook'] => problem.driftError && goalOutlook(subject, draws);
  const outlook = once(() => outlookWith(new Draws()));
  const workings: Workings = { ledger, policy, rivals, outlookWith };
  const plan: GoalPlan = withHidden(
    {
      kind: 'portfolio' as const,
      horizon,
      assets,
      measure,
      rebalance,
      ...verdict,
      goal,
      nearChance,
      lambda: problem.goal,
      startingWealth,
      ...(mix !== undefined && { mix }),
      holdings: byAsset(assets, today),
      cash: Math.abs(left) <= NO_CASH * startingWealth ? 0 : left,
      cashOnly: verdict.status === 'secured',
      riskFreeWealth: cashOutcome(ledger),
      expectedPenalty: 0,
      terminalWealth: summarise(end, ledger, goal.chance),
      ...(ledger.floor && { probabilityBelowFloor: evolution.belowFloor }),
      gridError: gridErrorOf(problem, ledger, policy, evolution),
      ...(samples && { samples }),
      ...(!problem.driftError && { outlookNote: NO_OUTLOOK }),
      get outlook() {
        return outlook();
      },
      get benchmarks() {
        return benchmarks();
      },
    },
    {
      family,
      problem,
      workings,
      graveNotes,
      times: ledger.times,
      flows: ledger.flows,
      control,
      holdingsAt,
      mixAt,
      wealthAt: (t: number) => checked(law(requireTime(t, horizon))),
      safeWealth: (t: number) => ledger.safeWealth(requireTime(t, horizon)),
      savingCurve: once(() => savingCurve(plan, ledger, menu)),
      at: refuseGains,
      gainAt: refuseGains,
    },
  );
  return plan;
}
