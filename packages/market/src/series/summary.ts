import { count, listNames, short } from '@conelq/model';
import { isoDate, type Day } from '../cells/calendar.ts';
import type { ValueKind } from '../history.ts';
import { describeRate, type Cash } from './cash.ts';
import type { Joined } from './join.ts';
import type { Track } from './track.ts';

const KIND_NAMES: Record<ValueKind, string> = {
  prices: 'prices',
  returns: 'decimal returns',
  percent: 'percent returns',
  gross: 'gross returns',
  log: 'log returns',
};

/** One line on what was understood. `offered` are the files' dates within the window that was asked for. */
export function summarise(
  tracks: readonly Track[],
  joined: Joined,
  periodsPerYear: number,
  offered: readonly Day[],
  notes: Iterable<string>,
  cash?: Cash,
): string {
  const { frequency, starts, ends, keyOf } = joined;
  const kinds = new Set(tracks.map(({ kind }) => kind));
  const dates = kinds.has('prices') ? [...starts, ...ends] : ends;
  const used = new Set(dates.map(keyOf));
  const dropped = new Set(offered.map(keyOf).filter((key) => !used.has(key))).size;
  const details = listNames([...notes]);
  const assets = tracks.map(({ name }) => name).filter((name) => name !== cash?.name);
  const excess = cash ? ` in excess of ${cash.name} (${describeRate(cash, periodsPerYear)})` : '';
  return [
    `${count(assets.length, 'asset')} (${listNames(assets)})${excess}`,
    `${frequency.name} ${[...kinds].map((kind) => KIND_NAMES[kind]).join(' and ')}${details && ` (${details})`}`,
    `${isoDate(dates[0])} to ${isoDate(ends[ends.length - 1])}`,
    `${count(ends.length, 'return')} at ${short(periodsPerYear, 4)} a year`,
    dropped > 0 ? `${count(dropped, 'row')} dropped for missing values` : 'no rows dropped',
  ].join('; ');
}
