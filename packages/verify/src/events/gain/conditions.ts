// That a gain is the best one, shown without solving a programme.
import type { Vector } from '@conelq/model';
import { cholesky, inverseForm } from '../../kernels/matrices.ts';
import { dotSize, largest, scaled, withRidge } from '../../kernels/vectors.ts';
import type { ClaimedGain } from '../../numerical/claimed-gain.ts';
import { type Conditions, conditionsAt } from '../../qp/conditions.ts';
import { curvature } from '../../qp/programme.ts';
import { alongRows } from '../../qp/rows.ts';
import type { Objective } from './objective.ts';

/** A slope that is balanced this well belongs to the exact optimum of data that differs in its last bits. */
const ROUNDING = 1e-13;

/** Multipliers to start from, if there are any. A bad guess costs only time. */
export type Guess = () => Vector | undefined;

export interface Optimality extends Conditions {
  readonly claimed: ClaimedGain;
  /** No allowed gain has an objective that is lower by more than this. */
  readonly gap: number;
}

/**
 * The KKT conditions at K, and the duality gap `v'Ω⁻¹v + ν'(d - HK)`, where v is the slope that the multipliers ν leave.
 * With each move at its lower price, Ω is below the objective's curvature everywhere, so the bound holds across kinks.
 */
export function optimalityOf(objective: Objective, K: Vector, guesses: readonly Guess[]): Optimality {
  const claimed = objective.claim(K);
  const { rows, sizeOfSlope } = claimed;
  let conditions: Conditions | undefined;
  for (const guess of guesses) {
    const start = guess()?.map((multiplier) => multiplier / sizeOfSlope);
    const found = conditionsAt(claimed, start);
    if (!conditions || largest(found.left) < largest(conditions.left)) conditions = found;
    if (largest(conditions.left) <= ROUNDING) break;
  }
  conditions ??= conditionsAt(claimed);
  const unused = alongRows(rows, K).map((value, j) => rows[j].limit - value);
  let gap = sizeOfSlope * dotSize(conditions.multipliers, unused);
  if (largest(conditions.left) > ROUNDING) {
    const Omega = objective.extremeCurvature(Math.min).map((row) => scaled(row, 1 / sizeOfSlope));
    const L = cholesky(Omega) ?? cholesky(withRidge(Omega, ROUNDING * (curvature(Omega) || 1 / claimed.size)));
    gap += L ? sizeOfSlope * inverseForm(L, conditions.left) : Infinity;
  }
  return { ...conditions, claimed, gap };
}
