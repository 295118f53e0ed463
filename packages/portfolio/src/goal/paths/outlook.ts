import { chance, type GoalProblem } from '@conelq/model';
import { evenGrid, withHidden } from '@conelq/solver';
import type { Draws } from '../../outlook/draws.ts';
import { outlookOf, strategyOutlook } from '../../outlook/figures.ts';
import { RIVALS, type Rival, type RivalName } from '../plan/benchmarks.ts';
import type { Ledger } from '../strategy/ledger.ts';
import type { Strategy } from '../strategy/strategy.ts';
import type { GoalFigures, GoalOutlook, GoalStrategyOutlook } from '../types.ts';
import { nearGoalLevel, sampledFigures, shareBelow } from './figures.ts';
import { DrawnMenu } from './follow.ts';

/** Wealth on the way is kept at the ends of at most this many stretches. */
const RECORDED_STRETCHES = 30;
/** A plan on estimates of its own rests on noise if its outlook has this much less chance than the model. */
const FAR = 0.15;

function wealthOn(ledger: Ledger, date: number, gaps: Float64Array): Float64Array {
  const t = ledger.times[date];
  const [safe, worth] = [ledger.safeWealth(t), ledger.worth(t)];
  return gaps.map((gap) => safe + worth * gap);
}

export function figuresOn({ floor }: GoalProblem, ledger: Ledger, gaps: Float64Array): GoalStrategyOutlook {
  const ends = wealthOn(ledger, ledger.safe.length, gaps);
  const shared = strategyOutlook(ends, { target: ledger.goal, paidIn: ledger.paidIn });
  const figures = {
    ...shared,
    ...sampledFigures(ledger, ends),
    ...(floor !== undefined && { probabilityBelowFloor: shareBelow(ledger, ends, floor) }),
    nearChance: 1 - shareBelow(ledger, ends, nearGoalLevel(ledger)),
  };
  return withHidden(figures, { outcomes: shared.outcomes });
}

/** A strategy's three figures under estimation error, and no more. */
export function outlookFigures(drawn: DrawnMenu, ledger: Ledger, strategy: Strategy): GoalFigures {
  const ends = wealthOn(ledger, ledger.safe.length, drawn.follow(ledger, strategy));
  const { chance, shortfall, rmsShortfall } = sampledFigures(ledger, ends);
  return { chance, shortfall, rmsShortfall };
}

function noiseWarning({ outlookMarket }: GoalProblem, promised: number, likely: number): { warning?: string } {
  if (!outlookMarket || promised - likely < FAR) return {};
  return {
    warning:
      `This plan rests on noise in its estimates. If they were exact, its chance of ending within 1% of the goal ` +
      `or above would be ${chance(promised)}; allowing for their error it is ${chance(likely)}. For a sounder plan use --drift prior --covariance ` +
      'correlation (in a problem file, drift and covariance under market.history).',
  };
}

/** What an outlook is drawn for. */
export interface Subject {
  readonly problem: GoalProblem;
  readonly ledger: Ledger;
  readonly policy: Strategy;
  /** The policy's chance in the model of ending near the goal or above it. */
  readonly promised: number;
  /** The benchmarks, which are sought only if the outlook's are read. */
  rivals(): Record<RivalName, Rival>;
}

/** A plan and its benchmarks on the same shocks, in markets whose drift is drawn once for each path. */
export function goalOutlook({ problem, ledger, policy, promised, rivals }: Subject, draws: Draws): GoalOutlook {
  const dates = ledger.safe.length;
  const recorded = new Set(evenGrid(dates, Math.min(dates, RECORDED_STRETCHES)).map(Math.round));
  const onTheWay: { time: number; wealth: Float64Array }[] = [];
  const gaps = new DrawnMenu(problem, policy.menu, draws).follow(ledger, policy, (date, now) => {
    if (recorded.has(date)) onTheWay.push({ time: ledger.times[date], wealth: wealthOn(ledger, date, now) });
  });
  const figures = figuresOn(problem, ledger, gaps);
  const [constant, glide] = RIVALS.map((name) => rivals()[name].strategy);
  const outlookOfRival = (strategy: Strategy): GoalStrategyOutlook =>
    figuresOn(problem, ledger, new DrawnMenu(problem, strategy.menu, draws).follow(ledger, strategy));
  const constantMix = outlookOfRival(constant);
  return outlookOf(figures, { onTheWay }, draws, {
    ...figures,
    rebalance: dates,
    ...noiseWarning(problem, promised, figures.nearChance),
    benchmarks: { constantMix, glidePath: glide === constant ? constantMix : outlookOfRival(glide) },
  });
}
