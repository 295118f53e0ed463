import { ConelqError, exactMoney, moneyBelow, type PortfolioProblem } from '@conelq/model';
import { intervalOf, largest, shareOf } from '@conelq/numerics';
import type { CashAccount } from '../plan/cash.ts';
import type { EfficientCurve } from '../efficient/curve.ts';
import { marketToday, traceEfficientCurve } from '../efficient/trace.ts';
import { keepingLast, once } from '../plan/lazy.ts';
import type { Method, Strategies, Strategy } from '../mean-variance/strategy.ts';
import { logSpread } from '../wealth/lognormal.ts';
import { boldestPlan } from './boldest.ts';
import type { Motion } from './early-law.ts';
import { cappedLaw } from './law.ts';
import type { CappedMarket } from './market.ts';
import { tabulatePolicy } from './policy.ts';
import { ACCURACY, refine, type Goal, type Refined } from './refine.ts';

/** The most that one of today's holdings moves, in the units of y, when the risk budget moves by its own error. */
function holdingsError({ curve, pending }: CappedMarket, { limit, error }: Refined): number {
  const own = 1 - pending(0);
  if (own <= 0) return 0;
  const holdings = (shift: number): number[] => curve.holdingsAt(Math.max(limit.budget + shift, 0) / own, own);
  const today = holdings(0);
  return largest([-error.budget, error.budget].flatMap((shift) => holdings(shift).map((held, i) => held - today[i])));
}

/** Turns the chains, in which y starts at 1, into a policy and laws in money. */
function toStrategy(market: CappedMarket, cash: CashAccount, refined: Refined, target: number): Strategy {
  const { limit, error } = refined;
  const unit = cash.riskFreeWealth;
  const termsAt = keepingLast((t) => ({ worth: unit * cash.discount(t), pending: market.pending(t) }));
  const policy = tabulatePolicy(market, refined);
  const { curve } = market;
  const toleranceAt = (t: number, wealth: number): number => {
    const { worth, pending } = termsAt(t);
    const own = wealth / worth;
    const gain = own + pending - 1;
    return own <= 0 || gain >= limit.headroom ? 0 : policy(t, own, gain);
  };
  const motion: Motion = {
    pending: market.pending,
    mix(t, own) {
      const tolerance = toleranceAt(t, own * termsAt(t).worth);
      return tolerance > 0 ? [curve.driftAt(tolerance), curve.varianceAt(tolerance)] : [0, 0];
    },
  };
  return {
    target,
    lambda: unit * (1 + limit.headroom),
    expectedPenalty: 0,
    gridError: Object.freeze({
      lambda: unit * error.headroom,
      std: unit * error.std,
      holdings: termsAt(0).worth * holdingsError(market, refined),
    }),
    control(t, wealth) {
      const tolerance = toleranceAt(t, wealth);
      return curve.holdingsAt(tolerance, tolerance > 0 ? wealth : 0);
    },
    onDates: (times) => ({
      mixes: curve.corners.map(({ weights }) => weights),
      keeps: 'cash',
      choose(date, wealth, position) {
        const tolerance = toleranceAt(times[date], wealth);
        const k = (position.mix = intervalOf(curve.starts, tolerance));
        position.blend = k + 1 < curve.corners.length ? shareOf(curve.starts, k, tolerance) : 0;
        position.amount = tolerance > 0 ? wealth : 0;
      },
    }),
    wealthAt(t) {
      const { worth, pending } = termsAt(t);
      const isSaving = market.pending(0) > 0 && t < market.horizon;
      const law = cappedLaw(refined, t, worth, pending, isSaving ? motion : undefined);
      return t === market.horizon ? { ...law, mean: target } : law;
    },
  };
}

/** The plans under a cap on leverage, given the efficient portfolios under that cap and some money to invest. */
function cappedStrategies(problem: PortfolioProblem, cash: CashAccount, curve: EfficientCurve): Strategies {
  const unit = cash.riskFreeWealth;
  const market: CappedMarket = { horizon: problem.horizon, curve, pending: (t) => cash.pending(t) / unit };
  const boldest = boldestPlan(problem, curve.corners[curve.corners.length - 1]);
  const premium = curve.squaredSharpe * problem.horizon;

  function meet(goal: Goal, field: string, value: number, headroom: number): Refined {
    const refined = refine(market, goal, headroom);
    if (refined) return refined;
    throw new ConelqError(
      'NO_CONVERGENCE',
      `The plan with the ${field} ${exactMoney(value)} cannot be computed to within ${100 * ACCURACY}% under ` +
        `constraints.maxLeverage. That happens very near the highest reachable target, here ${moneyBelow(boldest.mean)}, ` +
        `and with an extreme cap or Sharpe ratio. Lower the ${field}, or lower or remove the cap.`,
      { field },
    );
  }

  return {
    highestTarget: () => boldest.mean,
    forTarget(target) {
      const wanted = (target - unit) / unit;
      const most = (boldest.mean - unit) / unit;
      // The log-odds of the gain against the most there is to gain is nearly linear in log(λ - 1).
      const odds = (gain: number): number => (gain < most ? Math.log(gain) - Math.log1p(-gain / most) : Infinity);
      const goal: Goal = (chain) => odds(chain.meanGain) - odds(wanted);
      // Without the cap, λ would be this much above the start. The cap only raises it.
      return toStrategy(market, cash, meet(goal, 'target', target, wanted / -Math.expm1(-premium)), target);
    },
    forStd(std) {
      if (std >= boldest.std()) {
        throw new ConelqError(
          'UNREACHABLE_TARGET',
          `No efficient plan has a standard deviation of ${exactMoney(std)} under constraints.maxLeverage. The riskiest has ` +
            `${moneyBelow(boldest.std())}, with an expected wealth of ${moneyBelow(boldest.mean)}. Ask for less, or raise the cap.`,
          { field: 'std', highestTarget: boldest.mean },
        );
      }
      const goal: Goal = (chain) => Math.log((unit * chain.terminalStd()) / std);
      const uncapped = (std / unit) * Math.exp(premium - logSpread(premium));
      const refined = meet(goal, 'std', std, Math.min(uncapped, 1));
      return toStrategy(market, cash, refined, unit * (1 + refined.limit.meanGain));
    },
  };
}

export function cappedMethod(problem: PortfolioProblem, cash: CashAccount): ReturnType<Method> {
  const curve = once(() => traceEfficientCurve(marketToday(problem), problem.maxLeverage as number));
  const empty = cash.riskFreeWealth <= 0;
  return {
    curve,
    strategies: once(() => {
      const efficient = empty ? undefined : curve();
      return efficient && cappedStrategies(problem, cash, efficient);
    }),
    inCash: { gridError: Object.freeze({ lambda: 0, std: 0, holdings: 0 }) },
    ...(empty && { obstacle: 'with no wealth and no contributions, the cap on leverage allows no holdings' }),
  };
}
