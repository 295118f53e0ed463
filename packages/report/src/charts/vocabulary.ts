import { money } from '@conelq/model';
import type { Axis } from '../drawing/axis.ts';
import { SERIES } from '../drawing/style.ts';
import type { Context } from '../view.ts';

/** The branches, with the paper's names for their G and K. */
export const BRANCHES = [
  { side: 'positive', label: 'x ≥ 0', G: 'Ĝ', K: 'K̂', pen: SERIES[0] },
  { side: 'negative', label: 'x < 0', G: 'Ḡ', K: 'K̄', pen: SERIES[1] },
] as const;

/** A strategy has the same name and pen in every chart. */
export const STRATEGIES = {
  plan: { name: 'Dynamic plan', pen: SERIES[0] },
  constantMix: { name: 'Constant mix', pen: SERIES[1] },
  buyAndHold: { name: 'Buy and hold', pen: SERIES[2] },
  equalWeights: { name: 'Equal weights', pen: SERIES[3] },
} as const;

export const BENCHMARKS = ['constantMix', 'buyAndHold'] as const;
export const BACKTESTED = ['plan', ...BENCHMARKS, 'equalWeights'] as const;

export function timeAxis({ timeUnit = 'in the time unit of the rates' }: Context): Axis {
  return { name: 'Time t', unit: timeUnit, tight: true };
}

/** Writes amounts with the decimals that suit a problem's wealth and target. */
export function amountsFor({ wealth, target }: { wealth: number; target: number }): (amount: number) => string {
  return (amount) => money(amount, Math.max(Math.abs(wealth), Math.abs(target)));
}

export function moneyAxis(name: string, more: Partial<Axis> = {}): Axis {
  return { name, unit: 'money', ...more };
}
