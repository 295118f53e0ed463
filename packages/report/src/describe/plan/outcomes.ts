import { chance, short } from '@conelq/model';
import type { Plan, PlanSimulation, TerminalWealth } from '@conelq/portfolio';
import type { Amount } from '../../document/words.ts';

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
const KEY_OUTCOMES = OUTCOMES.filter(([key]) =>
  ['std', 'p05', 'probabilityBelowTarget', 'probabilityOfLoss'].includes(key),
);

export const TAKEN_AS_KNOWN =
  'These figures take the drift and covariance as known. Estimates from history are not forecasts.';

export function outcomeText(key: string, value: number, amount: Amount): string {
  if (key.startsWith('probability')) return chance(value);
  // Rounding must not turn a small risk into none.
  return key === 'std' && value > 0 && amount(value) === amount(0) ? short(value, 2) : amount(value);
}

/** Figures with their names: by default the few that open a page. */
export function namedOutcomes(
  end: TerminalWealth,
  amount: Amount,
  outcomes: typeof OUTCOMES = KEY_OUTCOMES,
): [string, string][] {
  return outcomes.map(([key, name]) => [name, outcomeText(key, end[key], amount)]);
}

export function pathsTitle({ benchmarks }: Plan | PlanSimulation): string {
  return benchmarks ? 'The plan and its benchmarks on the same prices' : 'The plan on one path of prices';
}
