import { ConelqError, requireKnownOptions, type PortfolioProblem } from '@conelq/model';
import { dot } from '@conelq/numerics';
import { requireProgress, withHidden } from '@conelq/solver';
import { solvePortfolio } from '../families.ts';
import { Draws } from '../outlook/draws.ts';
import { prospectIn } from '../outlook/plan.ts';
import { planProblem, settleTerms, type EstimatedMarket, type PlanTerms, type SettledTerms } from '../plan/terms.ts';
import type { Plan } from '../plan/types.ts';
import { outOfReach } from './out-of-reach.ts';
import { termDoubts } from './slips.ts';
import { stresses, type Stress } from './stress.ts';

const MONTH = 1 / 12;

/** The history behind an estimate. */
export interface EstimateBasis {
  /** The number of returns used. */
  readonly observations: number;
  /** Returns in a year. */
  readonly periodsPerYear: number;
  /** The first date used. */
  readonly from: string;
  /** The last date used. */
  readonly to: string;
  /** The column that the returns were in excess of, if any. */
  readonly cash?: string;
}

/** A plan from history, with what an investor should know beside it. Its JSON is that of `conelq plan --json`. */
export interface AdvisedPlan extends Plan {
  /** The terms, with their defaults filled in. */
  readonly settings: SettledTerms;
  /** The history that the plan rests on. */
  readonly estimate: EstimateBasis;
  /** What becomes of the plan if the assets earn half of their estimated return over cash, and none of it. */
  readonly stress: readonly Stress[];
  /** Doubts about the terms and the estimates. That the plan rests on noise comes first. */
  readonly warnings: readonly string[];
  /** The plan without the advice. */
  readonly plan: Plan;
  /** Today's holdings; with nothing to invest today, those after a month's contributions. */
  readonly firstHoldings: { readonly time: number; readonly wealth: number; readonly holdings: readonly number[] };
  /** What those holdings earn a year over cash, for each unit held, and how well the history pins that down. */
  readonly premium?: { readonly value: number; readonly standardError: number };
}

/** Options of `advise`. */
export interface AdviceOptions {
  /** Warnings to list before the plan's own, such as those of the history. */
  readonly warnings?: readonly string[];
  /** Told each of the plan's own warnings before it is solved, so that they are known even if that fails. */
  readonly onWarning?: (warning: string) => void;
  /** The seed of the outlook's draws. The default is 1. */
  readonly seed?: number;
  /** Called with the simulated paths done and their total. */
  readonly onProgress?: (done: number, total: number) => void;
}

function solveTerms(problem: PortfolioProblem, terms: SettledTerms): Plan {
  try {
    return solvePortfolio(problem);
  } catch (error) {
    const details = error instanceof ConelqError && error.code === 'UNREACHABLE_TARGET' ? error.details : {};
    if (details.highestTarget === undefined) throw error;
    throw new ConelqError('UNREACHABLE_TARGET', outOfReach(terms, details.highestTarget), details);
  }
}

function firstHoldingsOf(plan: Plan, { wealth, contribution, years }: SettledTerms): AdvisedPlan['firstHoldings'] {
  const today = plan.control(0, wealth);
  if (wealth > 0 || plan.cashOnly || today.some(Boolean)) return { time: 0, wealth, holdings: today };
  const time = Math.min(MONTH, years);
  return { time, wealth: contribution * time, holdings: plan.control(time, contribution * time) };
}

function premiumOf({ problem }: Plan, held: readonly number[], years: number): AdvisedPlan['premium'] {
  const { drift, covariance, rate } = problem.at(0);
  const size = held.reduce((total, amount) => total + Math.abs(amount), 0);
  const weighted = (values: readonly number[]): number => dot(values, held) / size;
  if (size === 0) return undefined;
  const standardError = Math.sqrt(weighted(covariance.map(weighted)) / years);
  return { value: weighted(drift.map((mu) => mu - rate)), standardError };
}

export const ADVICE_KEYS = ['warnings', 'onWarning', 'seed', 'onProgress'];

/** A market from `estimate`, with the history behind it. */
export type HistoryMarket = EstimatedMarket & EstimateBasis & { readonly warnings?: readonly string[] };

export function basisOf({ observations, periodsPerYear, from, to, cash }: HistoryMarket): EstimateBasis {
  return { observations, periodsPerYear, from, to, ...(cash !== undefined && { cash }) };
}

/** Solves an investor's target, and adds its outlook, a stress table, an error bar and warnings. */
export function advise(market: HistoryMarket, terms: PlanTerms, options: AdviceOptions = {}): AdvisedPlan {
  requireKnownOptions(options, ADVICE_KEYS);
  requireProgress(options);
  const problem = planProblem(market, terms);
  const settings = settleTerms(terms);
  const draws = options.seed === undefined ? undefined : new Draws({ seed: options.seed });
  const doubts = [...termDoubts(settings), ...(market.warnings ?? [])];
  doubts.forEach((doubt) => options.onWarning?.(doubt));
  const plan = solveTerms(problem, settings);
  const { observations, periodsPerYear } = market;
  const firstHoldings = firstHoldingsOf(plan, settings);
  const { outlook, outlookNote } = draws ? prospectIn(plan, { draws }) : plan;
  const noise = outlook?.warning ?? (problem.driftError && outlookNote);
  const advice = {
    outlook,
    outlookNote,
    settings,
    estimate: basisOf(market),
    stress: stresses(plan, options.onProgress),
    warnings: [...(noise ? [noise] : []), ...(options.warnings ?? []), ...doubts],
  };
  const copy = Object.defineProperties(
    {},
    { ...Object.getOwnPropertyDescriptors(plan), ...Object.getOwnPropertyDescriptors(advice) },
  ) as Plan & typeof advice;
  const premium = premiumOf(plan, firstHoldings.holdings, observations / periodsPerYear);
  return withHidden(copy, { plan, firstHoldings, premium });
}
