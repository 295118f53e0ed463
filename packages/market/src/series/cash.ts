import { quote, short } from '@conelq/model';
import { option } from '../reading/option-name.ts';
import { fileError } from '../reading/source.ts';
import type { Asset } from './assets.ts';
import type { Joined } from './join.ts';
import { mean, median, SIGMA_PER_MEDIAN, steps } from './statistics.ts';
import type { Track } from './track.ts';

/** The history's own risk-free return, over the same periods as the assets' returns. */
export interface Cash {
  readonly name: string;
  readonly returns: readonly number[];
}

/** The value of a deposit or of a fund of bills is less volatile than this. A rate that is taken for one is more. */
export const DEPOSIT_VOLATILITY = 0.05;

/** Positive numbers pass for prices, which a column of yields or of returns that are never negative is not. */
export function refuseRateAsPrice({ panel }: Asset, { name, kind, levels, frequency }: Track): void {
  if (kind !== 'prices' || panel.source.options.values) return;
  const moves = steps(levels);
  const centre = median(moves);
  const scatter = mean(moves.map((move) => Math.abs(move - centre)));
  if (!(SIGMA_PER_MEDIAN * scatter * Math.sqrt(frequency?.perYear ?? 1) > DEPOSIT_VOLATILITY)) return;
  const cause = `the cash column ${quote(name)} moves too much to be the value of a deposit`;
  const remedy =
    `If it holds each period's return, give it in a file with no prices, and set ${option('values')} to returns or ` +
    'percent for that file. If it holds a yearly yield, first divide it by the periods in a year.';
  throw fileError(panel.source, 'AMBIGUOUS_DATA', `${cause}. ${remedy}`);
}

/** A row for each period: each of the first `assets` tracks' log return, less that of cash if there is any. */
export function returnRows({ returns, ends }: Joined, assets: number, cash?: Cash): number[][] {
  const own = returns.slice(0, assets);
  return ends.map((_, k) => own.map((changes) => changes[k] - (cash?.returns[k] ?? 0)));
}

/** What cash earned, as in `4.3% a year`. */
export function describeRate({ returns }: Cash, periodsPerYear: number): string {
  return `${short(100 * periodsPerYear * mean(returns), 2)}% a year`;
}
