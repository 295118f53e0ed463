import { ConelqError, type PortfolioProblem } from '@conelq/model';
import { solveBranch, type BranchProblem, type FiniteBranch } from '@conelq/solver';
import type { CashAccount } from '../plan/cash.ts';
import { keepingLast, once } from '../plan/lazy.ts';
import type { Method, Strategies, Strategy } from '../mean-variance/strategy.ts';
import { logSpread, reflectedLognormal } from '../wealth/lognormal.ts';

/** A smaller ∫b'K, which is a squared Sharpe ratio times the horizon, is rounding in a gain that is really zero. */
const NO_PREMIUM = 1e-24;

/** `z = x + P(t) - λρ(t)` follows `dz = (rz + b'u)dt + u'σ dW`, at the cost `E[z(T)² + ∫u'Ru dt]`. */
function toLq(problem: PortfolioProblem): BranchProblem {
  const dataAt: BranchProblem['at'] = (t) => {
    const data = problem.at(t);
    const { rate, drift, covariance, rows } = data;
    return { A: rate, B: drift.map((mu) => mu - rate), DD: covariance, R: data.diagonalPenalty ?? data.penalty, rows };
  };
  const { horizon, variation, sampled, breaks, constraints } = problem;
  const timeline = problem.constantMarket
    ? { variation: 'none' as const, breaks: [], at: once(() => dataAt(0)) }
    : { variation, sampled, breaks, at: dataAt };
  return { ...timeline, horizon, constraints, qT: 1 };
}

/** Integrals from 0 to t along the branch z < 0, on which every plan stays. */
interface Exposure {
  /** v = ∫K'ΣK, the variance of log|z|. */
  variance(t: number): number;
  /** ∫K'RK/G. */
  penalty(t: number): number;
  /** ∫b'K, the rate at which E|z|/ρ decays. Over the whole horizon it is `-log(G(0)ρ(0)²)`. */
  premium(t: number): number;
}

function exposureOf(branch: FiniteBranch): Exposure {
  const variance = keepingLast(branch.integral((rates) => rates.variance));
  const penalty = keepingLast(branch.integral(({ cost }, G) => cost / G));
  // On a cone, b'K = K'ΣK + K'RK/G at the optimum. In that form no term is negative, so nothing cancels.
  return { variance, penalty, premium: (t) => variance(t) + penalty(t) };
}

/** The plans without a cap on leverage. K does not depend on the target, so one Riccati solve serves them all. */
export function coneMethod(problem: PortfolioProblem, cash: CashAccount): ReturnType<Method> {
  const { horizon } = problem;
  const lq = toLq(problem);
  const negative = once(() => solveBranch(lq, -1));
  const positive = once(() => solveBranch(lq, 1));
  const exposure = once(() => exposureOf(negative()));
  const [gainBelow, gainAbove] = [negative, positive].map((branch) => keepingLast((t) => branch().K(t)));

  function strategy(target: number, excess: number): Strategy {
    const { variance, penalty, premium } = exposure();
    // λ - riskFreeWealth = excess/(1 - Gρ²).
    const headroom = excess / -Math.expm1(-premium(horizon));
    const lambda = cash.riskFreeWealth + headroom;
    const logGap = (t: number): number => Math.log(headroom) - premium(t);
    const safeWealth = keepingLast((t) => cash.discount(t) * (lambda - cash.pending(t)));
    return {
      target,
      lambda,
      // G·z0² less E[z(T)²].
      expectedPenalty: headroom * Math.exp(logGap(horizon)) * -Math.expm1(-penalty(horizon)),
      control(t, wealth) {
        const z = wealth - safeWealth(t);
        const size = Math.abs(z);
        return (z > 0 ? gainAbove : gainBelow)(t).map((gain) => size * gain);
      },
      onDates(times) {
        // In a constant market with no penalty, K is the same on every date.
        const dates =
          problem.constantMarket && !problem.at(0).penalty.some((row, i) => row[i] > 0) ? [0] : times.slice(0, -1);
        const safe = times.map(safeWealth);
        return {
          mixes: dates.flatMap((t) => [gainBelow(t), gainAbove(t)]),
          keeps: 'cash',
          choose(date, wealth, position) {
            const z = wealth - safe[date];
            position.mix = 2 * Math.min(date, dates.length - 1) + Number(z > 0);
            position.blend = 0;
            position.amount = Math.abs(z);
          },
        };
      },
      wealthAt(t) {
        const discount = cash.discount(t);
        const gained = -headroom * Math.expm1(-premium(t));
        const mean = t === horizon ? target : discount * (cash.riskFreeWealth - cash.pending(t) + gained);
        return reflectedLognormal(mean, logGap(t) + Math.log(discount), variance(t));
      },
    };
  }

  const strategies: Strategies = {
    highestTarget: () => (exposure().premium(horizon) > NO_PREMIUM ? Infinity : cash.riskFreeWealth),
    forTarget: (target) => strategy(target, target - cash.riskFreeWealth),
    forLambda(lambda) {
      const excess = (lambda - cash.riskFreeWealth) * -Math.expm1(-exposure().premium(horizon));
      return { ...strategy(cash.riskFreeWealth + excess, excess), lambda };
    },
    forStd(std) {
      // std = excess·√(e^v - 1)/(e^premium - 1).
      const { variance, premium } = exposure();
      const excess = std * Math.exp(2 * logSpread(premium(horizon)) - logSpread(variance(horizon)));
      if (Number.isFinite(excess)) return strategy(cash.riskFreeWealth + excess, excess);
      throw new ConelqError(
        'OVERFLOW',
        "The target for this standard deviation is outside the range of double precision, because the market's " +
          'Sharpe ratio is so high. Check the drifts and the covariance.',
        { field: 'std' },
      );
    },
  };
  return {
    strategies: () => strategies,
    gains: {
      at: (t) => ({ t, positive: positive().at(t), negative: negative().at(t) }),
      K: (t, side) => (side === 'positive' ? positive : negative)().K(t),
      binding: () => negative().binding(),
    },
  };
}
