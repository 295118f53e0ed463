import { justBefore, type Timeline } from '@conelq/model';

/** A finite horizon, and how data varies over it. */
export interface Period extends Pick<Timeline<unknown>, 'variation' | 'breaks'> {
  /** The final time T. */
  readonly horizon: number;
}

/** The times from one break to the next. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** The stretches of a period, earliest first. */
export function stretchesOf({ horizon, breaks }: Period): Stretch[] {
  return [0, ...breaks].map((start, i) => ({ start, end: breaks[i] ?? horizon }));
}

/** The time nearest to t at which right-continuous data belongs to the stretch. */
export function within({ start, end }: Stretch, t: number): number {
  return Math.max(start, Math.min(t, justBefore(end)));
}

const MOST_LOOKS = 256;
const FEWEST_LOOKS = 8;
const LOOKING_BUDGET = 40_000;

/**
 * The longest step over arbitrary functions of t. They can hide a narrow feature between any two samples, so they are
 * sampled as densely as is cheap for that many controls.
 */
export function longestStep({ horizon, variation }: Period, controls: number): number {
  if (variation !== 'continuous') return horizon;
  return horizon / Math.max(FEWEST_LOOKS, Math.min(MOST_LOOKS, LOOKING_BUDGET / controls ** 2));
}
