import { ConelqError, type EventsPlanProblem, type PortfolioProblem, type Vector } from '@conelq/model';
import { branchOf, finitePolicy, momentsOf, type FinitePolicy } from '@conelq/solver';
import type { Method, Strategies, Strategy, WealthLaw } from '../mean-variance/strategy.ts';
import type { CashAccount } from '../plan/cash.ts';
import { keepingLast, once } from '../plan/lazy.ts';
import { certainWealth } from '../wealth/certain.ts';
import { firstBranch, sampleGap, type GapSample } from './gap.ts';
import { gapSystem, hasPenalty } from './system.ts';

/** A smaller `1 - Gρ²`, which is about a squared Sharpe ratio times the horizon, has too few right digits to divide by. */
const NO_PREMIUM = 1e-11;

const NO_BENCHMARKS = 'Benchmarks need a market without regimes, jumps or scenarios.';
const OBSTACLE =
  'no allowed holding is expected to earn more than the risk-free rate in any regime that the market can reach';

/** The work that the plans of all targets share. */
export interface Shared {
  policy(): FinitePolicy;
  /** One branch's gain, which is the same to the last bit whatever was read before. */
  gain(branch: number, t: number): Vector;
  /** The gap at the horizon. */
  sample(): GapSample;
}

function tooGood(field: string): ConelqError {
  const cause = "The market's return is so high for its risk that the variance is below the range of double precision.";
  return new ConelqError('OVERFLOW', `${cause} Check the returns and their time unit, or shorten the horizon.`, {
    field,
  });
}

function solveGap(problem: EventsPlanProblem, cash: CashAccount): FinitePolicy {
  try {
    return finitePolicy(gapSystem(problem, cash));
  } catch (error) {
    throw error instanceof ConelqError && error.code === 'OVERFLOW' && 'time' in error.details
      ? tooGood('market')
      : error;
  }
}

/** The law of `safe + scale·gap`. The mean and the deviation are exact, and all the rest is simulated when first read. */
function lawOf(
  safe: number,
  scale: number,
  exact: Pick<WealthLaw, 'mean' | 'std'>,
  meanGap: number,
  sample: () => GapSample,
): WealthLaw {
  return {
    ...exact,
    quantile: (probability) => safe + scale * sample().ends.quantile(probability)[0],
    expectedShortfall: (probability) => safe + scale * sample().ends.expectedShortfall(probability)[0],
    probabilityBelow: (level) => sample().ends.probabilityBelow((level - safe) / scale)[0],
    get probabilityBelowMean() {
      return sample().ends.probabilityBelow(meanGap)[0];
    },
  };
}

/** The plans in a market with regimes, jumps or scenarios. One solve and one simulation serve every target. */
export function eventsMethod(given: PortfolioProblem, cash: CashAccount): ReturnType<Method> & { shared: Shared } {
  const problem = given as EventsPlanProblem;
  const { horizon, start, regimes, assets, time } = problem;
  const policy = once(() => solveGap(problem, cash));
  const sample = once(() => sampleGap(policy(), horizon));
  const earlier = keepingLast((t) => once(() => sampleGap(policy(), t)));
  const moments = once(() => momentsOf(policy(), firstBranch(policy()), horizon));
  const readers = Array.from({ length: 2 * regimes.length }, (_, branch) =>
    keepingLast((t) => (time === 'discrete' && t === horizon ? assets.map(() => 0) : policy().follow(branch)(t).K)),
  );
  const gain: Shared['gain'] = (branch, t) => readers[branch](t);

  /** From a gap of -1, the gap at the horizon has the mean `-left`, and `left` is its second moment plus the penalty. */
  const terminal = once(() => {
    const left = policy().G(0)[firstBranch(policy())];
    const penalty = hasPenalty(problem) ? moments()(horizon).runningCost : 0;
    return { left, penalty, std: Math.sqrt(Math.max(left * (1 - left) - penalty, 0)) };
  });

  function strategy(target: number, headroom: number): Strategy {
    const lambda = cash.riskFreeWealth + headroom;
    const { left, penalty, std } = terminal();
    const safeWealth = (t: number): number => cash.discount(t) * (lambda - cash.pending(t));
    return {
      target,
      lambda,
      expectedPenalty: headroom * (headroom * penalty),
      control(t, wealth, regime) {
        const z = wealth - safeWealth(t);
        const place = regime === undefined ? start : regimes.findIndex(({ name }) => name === regime);
        return gain(branchOf(place, z), t).map((entry) => Math.abs(z) * entry);
      },
      wealthAt(t) {
        if (t === horizon) {
          return std === 0
            ? certainWealth(target)
            : lawOf(lambda, headroom, { mean: target, std: headroom * std }, -left, sample);
        }
        const [safe, scale, gap] = [safeWealth(t), headroom * cash.discount(t), moments()(t)];
        return lawOf(safe, scale, { mean: safe + scale * gap.mean, std: scale * gap.std }, gap.mean, earlier(t));
      },
    };
  }

  const strategies: Strategies = {
    highestTarget: () => (1 - terminal().left > NO_PREMIUM ? Infinity : cash.riskFreeWealth),
    forTarget: (target) => strategy(target, (target - cash.riskFreeWealth) / (1 - terminal().left)),
    forLambda(lambda) {
      const headroom = lambda - cash.riskFreeWealth;
      return { ...strategy(cash.riskFreeWealth + headroom * (1 - terminal().left), headroom), lambda };
    },
    forStd(std) {
      const headroom = std / terminal().std;
      if (!Number.isFinite(headroom)) throw tooGood('std');
      return strategy(cash.riskFreeWealth + headroom * (1 - terminal().left), headroom);
    },
  };
  return {
    strategies: () => strategies,
    obstacle: regimes.length > 1 ? OBSTACLE : undefined,
    benchmarksNote: NO_BENCHMARKS,
    shared: { policy, gain, sample },
  };
}
