import { ConelqError, type Vector } from '@conelq/model';
import type { Benchmarks, Plan } from '../plan.ts';
import { Planner } from '../planner.ts';
import { following, holding, keepingMix, type Trader } from '../simulation/traders.ts';
import { solvePortfolio } from '../solve.ts';
import { dot, sum } from '../vectors.ts';
import { growthRateFor, grownAt, planProblem, type EstimatedMarket, type SettledTerms } from '../terms.ts';
import type { BacktestRun, BacktestWindow, ByStrategy } from './types.ts';

/** A strategy that cannot reach the target aims this share below its highest mean, to be clear of rounding. */
const BELOW_HIGHEST = 1e-12;

/** A strategy as decided on a window's first date. */
export interface Decision extends Pick<BacktestRun, 'reachable' | 'promised'> {
  readonly trader: Trader;
}

/** The weights of each benchmark for the target, or else for the highest mean that it can have. */
function staticWeights(
  market: EstimatedMarket,
  terms: SettledTerms,
): (name: keyof Benchmarks) => { weights: Vector; reachable: boolean } {
  const byCash = terms.target <= grownAt(terms.rate, terms);
  const growth = byCash ? 0 : Math.exp(growthRateFor(terms) * terms.years);
  const planner = new Planner(planProblem(market, { ...terms, wealth: 1, contribution: 0 }));
  const benchmarksFor = (target: number): Benchmarks => {
    const { benchmarks, benchmarksNote } = planner.compare(target);
    if (benchmarks) return benchmarks;
    throw new ConelqError('OVERFLOW', `${benchmarksNote} Lower the target, or check the prices for a bad row.`);
  };
  const wanted = benchmarksFor(growth);
  return (name) => {
    const first = wanted[name];
    const chosen = first.reachable ? first : benchmarksFor(first.highestTarget * (1 - BELOW_HIGHEST))[name];
    const weights = market.assets.map((asset) => (chosen.reachable ? chosen.holdings[asset] : 0));
    return { weights, reachable: first.reachable };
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

/** The plan; or why there is none, if the target is out of reach or too near the highest for the grid. */
function planFor(market: EstimatedMarket, terms: SettledTerms): Plan | 'UNREACHABLE_TARGET' | 'NO_CONVERGENCE' {
  try {
    return solvePortfolio(planProblem(market, terms));
  } catch (error) {
    const code = error instanceof ConelqError ? error.code : undefined;
    if (code === 'UNREACHABLE_TARGET' || (code === 'NO_CONVERGENCE' && terms.maxLeverage !== 'none')) return code;
    throw error;
  }
}

/**
 * Decides all four strategies from an estimated market. Without a plan, the constant mix stands in for it: as the
 * target rises to the highest, the plan becomes that mix.
 */
export function decide(
  market: EstimatedMarket,
  terms: SettledTerms,
): { decisions: ByStrategy<Decision> } & Pick<BacktestWindow, 'reachable' | 'promisedRisk'> {
  const { rate, contribution, maxLeverage } = terms;
  const weightsOf = staticWeights(market, terms);
  const mix = (weights: Vector): Decision => ({
    trader: keepingMix(weights),
    promised: grownAt(rate * (1 - sum(weights)) + dot(weights, market.drift), terms),
  });
  const fixed = weightsOf('constantMix');
  const bought = weightsOf('buyAndHold');
  const eachAlone = market.drift.map((drift) => grownAt(drift, terms));
  const invested = maxLeverage === 'none' ? 1 : Math.min(maxLeverage, 1);
  const others = {
    constantMix: { reachable: fixed.reachable, ...mix(fixed.weights) },
    buyAndHold: {
      reachable: bought.reachable,
      trader: contribution === 0 ? holding(bought.weights) : saving(bought.weights, contribution),
      promised: (1 - sum(bought.weights)) * grownAt(rate, terms) + dot(bought.weights, eachAlone),
    },
    equalWeights: mix(market.assets.map(() => invested / market.assets.length)),
  };

  const plan = planFor(market, terms);
  if (typeof plan === 'string') {
    const reachable = plan !== 'UNREACHABLE_TARGET';
    return { reachable, decisions: { plan: { ...others.constantMix, reachable }, ...others } };
  }
  const { mean, std, p05 } = plan.terminalWealth;
  const own = { reachable: true, trader: following(plan.control), promised: mean };
  return { reachable: true, promisedRisk: { std, p05 }, decisions: { plan: own, ...others } };
}
