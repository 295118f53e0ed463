import { SIDES, STRATEGY_NAMES } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { SERIES } from '../drawing/style.ts';

export const BRANCHES = SIDES.map((branch, i) => ({ ...branch, pen: SERIES[i] }));

/** A strategy has the same name and pen in every chart. */
export const STRATEGIES = Object.fromEntries(
  Object.entries(STRATEGY_NAMES).map(([strategy, name], i) => [strategy, { name, pen: SERIES[i] }]),
);

export function timeAxis(unit = 'in the time unit of the rates'): Axis {
  return { name: 'Time t', unit, tight: true, whole: unit === 'steps' };
}

export function moneyAxis(name: string, more: Partial<Axis> = {}): Axis {
  return { name, ...more };
}
