import { chance, short } from '@conelq/model';
import type { TerminalWealth } from '@conelq/portfolio';

/** The figures of terminal wealth, in the order of a table. */
export const OUTCOMES: readonly (readonly [key: keyof TerminalWealth, name: string])[] = [
  ['mean', 'Mean'],
  ['std', 'Standard deviation'],
  ['median', 'Median'],
  ['p05', '5% quantile'],
  ['p95', '95% quantile'],
  ['expectedShortfall05', 'Mean of the worst 5%'],
  ['probabilityBelowTarget', 'Chance of missing the target'],
  ['probabilityOfLoss', 'Chance of losing money'],
  ['probabilityBelowZero', 'Chance of ending in debt'],
];

export const TAKEN_AS_KNOWN =
  'These figures take the drift and covariance as known. Estimates from history are not forecasts.';

export function outcomeText(key: keyof TerminalWealth, value: number, amount: (value: number) => string): string {
  if (key.startsWith('probability')) return chance(value);
  // Rounding must not turn a small risk into none.
  return key === 'std' && value > 0 && amount(value) === amount(0) ? short(value, 2) : amount(value);
}

/** The few figures that open a page. */
export function keyOutcomes(end: TerminalWealth, amount: (value: number) => string): [string, string][] {
  const keys = ['std', 'p05', 'probabilityBelowTarget', 'probabilityOfLoss'];
  return OUTCOMES.filter(([key]) => keys.includes(key)).map(([key, name]) => [
    name,
    outcomeText(key, end[key], amount),
  ]);
}
