import type { Interval, ON_INTERVALS } from './interval.ts';

export type Operation = keyof typeof ON_INTERVALS;

/** A node of an expression's tree. */
export interface Term {
  /** None for a number, and for t itself. */
  readonly operation?: Operation;
  readonly operands: readonly Term[];
  readonly mentionsTime: boolean;
  at(t: number): number;
  over(span: Interval): Interval;
}

export const TIME: Term = { operands: [], mentionsTime: true, at: (t) => t, over: (span) => span };

export function numberTerm(value: number): Term {
  const point: Interval = [value, value];
  return { operands: [], mentionsTime: false, at: () => value, over: () => point };
}
