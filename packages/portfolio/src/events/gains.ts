import { ConelqError, type EventsPlanProblem, type Vector } from '@conelq/model';
import { bindingOf, branchOf, byRegime, finitePolicy, gainAt, requireRegime } from '@conelq/solver';
import type { Binding, FinitePolicy, OptimalGain, Sample } from '@conelq/solver';
import type { CashAccount } from '../plan/cash.ts';
import { keepingLast, once } from '../plan/lazy.ts';
import { gapSystem } from './system.ts';

export function tooGood(field: string): ConelqError {
  const cause = "The market's return is so high for its risk that the variance is below the range of double precision.";
  const remedy = 'Check the returns and their time unit, or shorten the horizon.';
  return new ConelqError('OVERFLOW', `${cause} ${remedy}`, { field });
}

function solveGap(problem: EventsPlanProblem, cash: CashAccount): FinitePolicy {
  try {
    return finitePolicy(gapSystem(problem, cash));
  } catch (error) {
    const isOutOfRange = error instanceof ConelqError && error.code === 'OVERFLOW' && 'time' in error.details;
    throw isOutOfRange ? tooGood('market') : error;
  }
}

/** G and K of `u = |z|·K` in each regime, which are the same for every target. Nothing is solved until it is read. */
export interface RegimeGains {
  policy(): FinitePolicy;
  at(t: number): Sample;
  K(t: number, side: 'positive' | 'negative', regime?: string): number[];
  /** Those that bind below the safe wealth. */
  binding(): Binding[];
}

export function regimeGains(problem: EventsPlanProblem, cash: CashAccount): RegimeGains {
  const { regimes, horizon, time, assets } = problem;
  const policy = once(() => solveGap(problem, cash));
  // A fresh reader each time makes a gain the same to the last bit, whatever was read before.
  const readers = Array.from({ length: 2 * regimes.length }, (_, branch) =>
    keepingLast((t): Vector => {
      return time === 'discrete' && t === horizon ? assets.map(() => 0) : policy().follow(branch)(t).K;
    }),
  );

  /** The solver's G is that of z/ρ. */
  function gainOfZ(branch: number, t: number): OptimalGain {
    const gain = gainAt(policy(), branch, t);
    const unit = cash.discount(t) ** 2;
    return {
      G: gain.G / unit,
      K: gain.K,
      get multipliers() {
        return gain.multipliers.map((multiplier) => multiplier / unit);
      },
    };
  }

  return {
    policy,
    at: (t) => ({ t, ...byRegime(problem, (branch) => gainOfZ(branch, t)) }),
    K: (t, side, regime) => [...readers[branchOf(requireRegime(problem, regime), side === 'positive' ? 1 : -1)](t)],
    binding: () => regimes.flatMap((_, regime) => bindingOf(policy(), branchOf(regime, -1))),
  };
}
