import { ConelqError, type PortfolioProblem, type Vector } from '@conelq/model';
import { dot, sum } from '@conelq/numerics';
import { termDoubts } from '../advice/slips.ts';
import { staticChoice, type StaticChoice } from '../benchmarks/benchmarks.ts';
import { solvePortfolio } from '../families.ts';
import type { Draws } from '../outlook/draws.ts';
import { prospectIn, prospectOf, type OutlookSetting } from '../outlook/plan.ts';
import { constantMixPolicy } from '../outlook/walk.ts';
import type { Plan } from '../plan/types.ts';
import { following, holding, keepingMix, type Trader } from '../simulation/traders.ts';
import {
  growthRateFor,
  grownAt,
  planProblem,
  realRate,
  settleTerms,
  type EstimatedMarket,
  type PlanTerms,
  type SettledTerms,
} from '../plan/terms.ts';
import type { Calendar } from './calendar.ts';
import { windowOutlook } from './calibration.ts';
import type { Course } from './replay.ts';
import { targetWarnings } from './summary.ts';
import type { BacktestRun, BacktestWindow, ByStrategy, StrategyName } from './types.ts';

/** How near the target buy and hold must expect to end, as a share of it, and how often its aim may be corrected. */
const AIM = { tolerance: 1e-8, rounds: 20 };

/** A strategy as decided on a window's first date. */
export interface Decision extends Pick<BacktestRun, 'reachable' | 'promised'> {
  readonly trader: Trader;
}

/** All that is decided and promised on a window's first date. */
export interface Decided<Name extends string = StrategyName>
  extends Pick<BacktestWindow, 'reachable' | 'promisedRisk' | 'outlook'>, Pick<Course, 'flows'> {
  readonly decisions: ByStrategy<Decision, Name>;
}

/** What a backtest does in its own way for a target and for a goal. */
export interface Aim<Name extends string, Terms extends SettledTerms> {
  /** The terms as they were asked for. The methods get them with the horizon rounded to whole periods. */
  readonly terms: Terms;
  decide(market: EstimatedMarket, terms: Terms, calendar: Calendar, draws: Draws): Decided<Name>;
  warnings(terms: Terms, windows: readonly BacktestWindow<Name>[]): string[];
}

/** `staticChoice`, with the remedy for a market whose variance overflows. */
function choiceOf(problem: PortfolioProblem): StaticChoice {
  const choose = staticChoice(problem);
  return (name, growth) => {
    try {
      return choose(name, growth);
    } catch (error) {
      if (!(error instanceof ConelqError)) throw error;
      const remedy = 'Lower the target, or check the prices for a bad row.';
      throw new ConelqError('OVERFLOW', `Benchmarks cannot be computed: ${error.message} ${remedy}`);
    }
  };
}

/** Buy and hold that spreads each contribution, or withdrawal, in the first date's proportions. */
function saving(weights: Vector, contribution: number): Trader {
  let previous = 0;
  return (account, t) => {
    const fresh = t === 0 ? account.wealth : contribution * (t - previous);
    previous = t;
    const wanted = weights.map((weight, i) => account.held[i] + fresh * weight);
    account.trade(wanted.map((amount, i) => (amount * weights[i] > 0 ? amount : 0)));
  };
}

/** Later contributions have less time to compound, so the growth of the first purchase is corrected for them. */
function buyAndHold(drifts: Vector, terms: SettledTerms, choose: StaticChoice, growth: number): Decision {
  const { years, target, contribution } = terms;
  const rate = realRate(terms);
  const [cash, cashGrowth] = [grownAt(rate, terms), Math.exp(rate * years)];
  const gains = drifts.map((drift) => grownAt(drift, terms) - cash);
  for (let round = 0, aim = growth; ; round++) {
    const { weights, reachable } = choose('buyAndHold', aim);
    const gain = dot(weights, gains);
    const miss = cash + gain - target;
    const done = Math.abs(miss) <= AIM.tolerance * target || (!reachable && miss < 0) || gain <= 0;
    if (done || round === AIM.rounds) {
      const trader = contribution === 0 ? holding(weights) : saving(weights, contribution);
      return { reachable: reachable || miss >= 0, promised: cash + gain, trader };
    }
    aim = cashGrowth + ((aim - cashGrowth) * (target - cash)) / gain;
  }
}

/** The plan; or why there is none, if the target is out of reach or too near the highest for the grid. */
function planFor(problem: PortfolioProblem): Plan | 'UNREACHABLE_TARGET' | 'NO_CONVERGENCE' {
  try {
    return solvePortfolio(problem);
  } catch (error) {
    const code = error instanceof ConelqError ? error.code : undefined;
    if (code === 'UNREACHABLE_TARGET' || (code === 'NO_CONVERGENCE' && problem.maxLeverage !== undefined)) return code;
    throw error;
  }
}

/**
 * Decides all four strategies from an estimated market. Without a plan, the constant mix stands in for it: as the
 * target rises to the highest, the plan becomes that mix.
 */
function decide(market: EstimatedMarket, terms: SettledTerms, setting: OutlookSetting): Decided {
  const { target, years, maxLeverage } = terms;
  const problem = planProblem(market, terms);
  const { rate, drift } = problem.at(0);
  const choose = choiceOf(problem);
  const growth = target <= grownAt(rate, terms) ? 0 : Math.exp(growthRateFor(terms) * years);
  const mix = (weights: Vector): Decision => ({
    trader: keepingMix(weights),
    promised: grownAt(rate * (1 - sum(weights)) + dot(weights, drift), terms),
  });
  const fixed = choose('constantMix', growth);
  const invested = maxLeverage === 'none' ? 1 : Math.min(maxLeverage, 1);
  const others = {
    constantMix: { reachable: fixed.reachable, ...mix(fixed.weights) },
    buyAndHold: buyAndHold(drift, terms, choose, growth),
    equalWeights: mix(market.assets.map(() => invested / market.assets.length)),
  };

  const plan = planFor(problem);
  if (typeof plan === 'string') {
    const reachable = plan !== 'UNREACHABLE_TARGET';
    const { outlook } = prospectOf(
      problem,
      { target, onDates: () => constantMixPolicy(fixed.weights, 'cash') },
      setting,
    );
    return {
      reachable,
      ...windowOutlook(outlook),
      decisions: { plan: { ...others.constantMix, reachable }, ...others },
    };
  }
  const { mean, std, p05 } = plan.terminalWealth;
  const own = { reachable: true, trader: following(plan.control), promised: mean };
  const { outlook } = prospectIn(plan, setting);
  return {
    reachable: true,
    promisedRisk: { std, p05 },
    ...windowOutlook(outlook),
    decisions: { plan: own, ...others },
  };
}

export function targetAim(asked: PlanTerms): Aim<StrategyName, SettledTerms> {
  return {
    terms: settleTerms(asked),
    decide: (market, terms, { trades }, draws) => decide(market, terms, { draws, dates: trades.size, alone: true }),
    warnings: (terms, windows) => [...termDoubts(terms), ...targetWarnings(windows)],
  };
}
