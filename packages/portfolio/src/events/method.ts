import { fieldError, type EventsPlanProblem, type PortfolioProblem } from '@conelq/model';
import { momentsOf, requireMoment, requireRegime } from '@conelq/solver';
import type { Method, Strategies, Strategy } from '../mean-variance/strategy.ts';
import type { CashAccount } from '../plan/cash.ts';
import { keepingLast, once } from '../plan/lazy.ts';
import type { Plan } from '../plan/types.ts';
import { certainWealth } from '../wealth/certain.ts';
import { regimeGains, tooGood, type RegimeGains } from './gains.ts';
import { firstBranch, sampleGap } from './gap.ts';
import { simulatedLaw, type Gap, type Scaling } from './law.ts';
import { outlooksOf } from './outlook.ts';
import { hasPenalty } from './system.ts';

/** A smaller `1 - Gρ²`, which is about a squared Sharpe ratio times the horizon, has too few right digits to divide by. */
const NO_PREMIUM = 1e-11;

const NO_BENCHMARKS = 'Benchmarks need a market without regimes, jumps or scenarios.';
const OBSTACLE =
  'no allowed holding is expected to earn more than the risk-free rate in any regime that the market can reach';

function settingOf(
  problem: EventsPlanProblem,
  gains: RegimeGains,
  holdingsAt: Plan['holdingsAt'],
): Pick<Plan, 'time' | 'regime' | 'regimes'> {
  const { time, regimes, start, wealth } = problem;
  const steps = time === 'discrete' ? { time } : {};
  if (!regimes[start].name) return steps;
  const today = Object.entries(gains.at(0).regimes ?? {}).map(([name, { positive, negative }]) => {
    const [above, below] = [positive, negative].map(({ G, K }) => ({ G, K }));
    return [name, { positive: above, negative: below, holdings: holdingsAt(0, wealth, name) }] as const;
  });
  return { ...steps, regime: regimes[start].name, regimes: Object.fromEntries(today) };
}

/** The plans in a market with regimes, jumps or scenarios. One solve and one simulation serve every target. */
export function eventsMethod(given: PortfolioProblem, cash: CashAccount): ReturnType<Method> & { gains: RegimeGains } {
  const problem = given as EventsPlanProblem;
  const { horizon, regimes } = problem;
  if (regimes.length > 1 && problem.outlookMarket) {
    const remedy = 'Leave it out: with market.driftError alone, the outlook draws from the regimes.';
    throw fieldError('UNSUPPORTED', 'market.outlook', `states one market, and this problem has regimes. ${remedy}`);
  }
  const gains = regimeGains(problem, cash);
  const { policy } = gains;
  const moments = once(() => momentsOf(policy(), firstBranch(policy()), horizon));

  /** From a gap of -1, the gap at the horizon has the mean `-left`, and `left` is its second moment plus the penalty. */
  const terminal = once(() => {
    const left = policy().G(0)[firstBranch(policy())];
    const penalty = hasPenalty(problem) ? moments()(horizon).runningCost : 0;
    const std = Math.sqrt(Math.max(left * (1 - left) - penalty, 0));
    return { closed: 1 - left, penalty, mean: -left, std, sample: once(() => sampleGap(policy(), horizon)) };
  });
  const earlier = keepingLast((t): Gap => ({ ...moments()(t), sample: once(() => sampleGap(policy(), t)) }));

  const outlookWith = outlooksOf(() => ({ problem, cash, policy: policy() }));

  function strategy(target: number, headroom: number, lambda = cash.riskFreeWealth + headroom): Strategy {
    const scalingAt = (t: number): Scaling => {
      return { safe: cash.discount(t) * (lambda - cash.pending(t)), scale: cash.discount(t) * headroom };
    };
    const wealthAt: Strategy['wealthAt'] = (t) => {
      const [gap, mean] = t === horizon ? [terminal(), target] : [earlier(t), undefined];
      const law = simulatedLaw(scalingAt, t, gap, mean);
      return law.std === 0 ? certainWealth(law.mean) : law;
    };
    return {
      target,
      lambda,
      expectedPenalty: headroom * (headroom * terminal().penalty),
      control(t, wealth, regime) {
        const z = wealth - scalingAt(t).safe;
        return gains.K(t, z > 0 ? 'positive' : 'negative', regime).map((gain) => Math.abs(z) * gain + 0);
      },
      wealthAt,
      prospect: outlookWith(headroom),
    };
  }

  const withHeadroom = (headroom: number, lambda?: number): Strategy =>
    strategy(cash.riskFreeWealth + headroom * terminal().closed, headroom, lambda);
  const strategies: Strategies = {
    highestTarget: () => (terminal().closed > NO_PREMIUM ? Infinity : cash.riskFreeWealth),
    forTarget: (target) => strategy(target, (target - cash.riskFreeWealth) / terminal().closed),
    forLambda: (lambda) => withHeadroom(lambda - cash.riskFreeWealth, lambda),
    forStd(std) {
      if (!Number.isFinite(std / terminal().std)) throw tooGood('std');
      return withHeadroom(std / terminal().std);
    },
  };
  return {
    strategies: () => strategies,
    gains,
    inCash: { onDates: undefined, prospect: outlooksOf(() => ({ problem, cash }))(0) },
    obstacle: regimes.length > 1 ? OBSTACLE : undefined,
    benchmarksNote: NO_BENCHMARKS,
    requirePoint(t, regime, field) {
      requireMoment(problem, t, field);
      requireRegime(problem, regime);
    },
    setting: (holdingsAt) => settingOf(problem, gains, holdingsAt),
  };
}
