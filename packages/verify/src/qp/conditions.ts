import type { Row, Vector } from '@conelq/model';
import { largest } from '../kernels/vectors.ts';
import { type Balance, balance } from './multipliers.ts';
import { excesses, lengthOf, violations } from './rows.ts';

/**
 * Rows with less relative slack than the first may carry a multiplier. If they leave the slope unbalanced, so may those
 * within the second, and complementary slackness then judges their slack.
 */
const TIGHT = [1e-11, 1e-3];
/** A slope that is balanced this well is not improved on with further rows. */
const GOOD_ENOUGH = 1e-12;

/** A point that is said to minimise a convex function over the rows. */
export interface Claimed {
  readonly x: Vector;
  /** The size against which errors in x are judged. */
  readonly size: number;
  /** Half the function's gradient at x, relative to the size of its terms. */
  readonly slope: Vector;
  readonly rows: readonly Row[];
}

/** The KKT conditions at a point, with multipliers on the scale of its slope. */
export interface Conditions extends Balance {
  /** By how much the point breaks each row. */
  readonly violations: Vector;
  /** Each multiplier times its row's slack. */
  readonly slackness: Vector;
  /** The rows that were allowed a multiplier. */
  readonly tight: readonly number[];
}

/** Each multiplier times its row's slack, on the scale of the slope. */
export function slackness({ x, size, rows }: Claimed, multipliers: Vector): number[] {
  return excesses(rows, x, size).map((excess, j) => (multipliers[j] * lengthOf(rows[j]) * excess) / 2);
}

/** Measures the KKT conditions, with the best multipliers that the rows which bind can have. */
export function conditionsAt(claimed: Claimed, hint?: Vector): Conditions {
  const { x, size, slope, rows } = claimed;
  const over = excesses(rows, x, size);
  const within = (slack: number): number[] => [...rows.keys()].filter((j) => rows[j].equality || over[j] >= -slack);
  let tight = within(TIGHT[0]);
  let best = balance(slope, rows, tight, hint);
  if (largest(best.left) > GOOD_ENOUGH) {
    tight = within(TIGHT[1]);
    best = balance(slope, rows, tight, best.multipliers);
  }
  return { ...best, tight, violations: violations(rows, x, size), slackness: slackness(claimed, best.multipliers) };
}

/** The worst of the conditions. */
export function worstCondition({ left, violations, slackness }: Conditions): number {
  return Math.max(largest(left), largest(violations), largest(slackness));
}
