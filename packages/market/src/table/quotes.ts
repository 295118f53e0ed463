import { spell } from '../cells/number.ts';
import { median, share, steps, typicalMove } from '../series/statistics.ts';
import { sampleNumbers, type Column } from './columns.ts';
import { isTotalReturnIndex } from './companions.ts';
import type { Table } from './tables.ts';
import { isTotalReturnHeader, VALUE_FIELDS } from './vocabulary.ts';

/** A table of quotes for one asset seldom has more columns than the first figure; if it has, its bar comes first. */
const MOST_QUOTE_COLUMNS = 16;
const BAR_COLUMNS = 6;
const SAMPLE_ROWS = 250;
const FEWEST_ROWS = 4;
/** Real files have a few bad bars, so a close need lie between low and high on only this share of rows. */
const INSIDE = 0.9;
/** The least share of rows on which a close changes halves of its bar. A third asset between two others stays put. */
const LEAST_MOVEMENT = 0.2;
/** The height of a bar typically changes by at least this share of itself. */
const LEAST_CHANGE = 0.15;
/** The high is typically less than this multiple of the low. */
const WIDEST_BAR = 1.5;
/** It takes this many rows to tell an open and a close from two assets that happen to cross. */
const FEWEST_PAIR_ROWS = 40;
/** They change places on at least this share of rows; by chance alone it would be half. */
const CROSSING = 0.35;
/** Volume is a whole number above the first figure, and typically changes by more than the second in logarithm. */
const LEAST_VOLUME = 1_000;
const VOLUME_CHANGE = 0.12;
/** Yearly prices change as much. A volume is also this many times as wild, or as large, as some other column. */
const UNLIKE_A_PRICE = { change: 2.5, size: 100 };

/** What the pages of funds list beside a net asset value. */
const FIGURES =
  /change|chg|%|(div\w*|\d.?day|sec).?yield|premium|discount|outstanding|net.?assets|\baum\b|repurchase|(sale|offer|bid|ask|redemption).?price|^(bid|ask)$/i;

const LEVEL = /^(index|level|value|kursindex|pi)$/i;

/** Columns by the asset that their headers name, in order of appearance. */
export function byOwner(columns: readonly Column[]): Map<string, Column[]> {
  const groups = new Map<string, Column[]>();
  for (const column of columns) groups.set(column.owner, [...(groups.get(column.owner) ?? []), column]);
  return groups;
}

/** Whether headers describe open, close and so on. LOW and OPEN are also tickers, and High Yield is an asset. */
export function hasQuoteHeaders(columns: readonly Column[]): boolean {
  const known = columns.filter(({ field }) => field);
  const bare = known.filter(({ owner }) => !owner);
  const hasClose = bare.some(({ field }) => field === 'close' || field === 'adjusted');
  if (columns.length > 1 && hasClose) return true;
  return [...byOwner(known).values()].some((group) => {
    const fields = new Set(group.map(({ field }) => field));
    if (fields.has('high') !== fields.has('low')) fields.delete(fields.has('low') ? 'low' : 'high');
    const hasValue = VALUE_FIELDS.some((field) => fields.has(field));
    const mostly = known.length >= columns.length / 2;
    if (fields.size >= 3) return hasValue || mostly;
    return fields.size === 2 && mostly && (hasValue || fields.has('volume'));
  });
}

/** Whether one column is headed as the price, and the others are figures about it that are no assets. */
export function isPriceAmongFigures(columns: readonly Column[]): boolean {
  const prices = columns.filter(({ field, owner, header }) => (field === 'last' && !owner) || LEVEL.test(header));
  const others = columns.filter((column) => column !== prices[0]);
  if (prices.length !== 1 || others.length === 0 || sampleNumbers(prices[0]).some((value) => value <= 0)) return false;
  if (!prices[0].field) return others.length === 1 && !others[0].owner && isTotalReturnIndex(others[0]);
  // NAV is also a ticker, and tickers stand among their like.
  if (/^(nav|net.?asset)/i.test(prices[0].header) && !others.some(({ header }) => /^[A-Z.]{1,5}$/.test(header)))
    return true;
  return others.every(
    (column) =>
      FIGURES.test(column.header) ||
      /^units$/i.test(column.header) ||
      (!column.owner && (column.field === 'volume' || column.field === 'other')) ||
      isTotalReturnHeader(column.header) ||
      sampleNumbers(column).some((value) => value < 0),
  );
}

/** Whether headers may be those of quotes, though they do not settle it: Price among others, or only Bid and Ask. */
export function hintsAtQuotes(columns: readonly Column[]): boolean {
  const bare = columns.flatMap(({ field, owner }) => (field && !owner ? [field] : []));
  if (columns.length === 1) return ['volume', 'payout', 'split', 'other'].includes(bare[0]);
  return bare.length === columns.length || (columns.length <= MOST_QUOTE_COLUMNS && bare.includes('last'));
}

/** Whether the numbers themselves include a high, a low and a close, an open and a close, or a volume. */
export function hasQuoteNumbers({ grid, rows }: Table, all: readonly Column[]): boolean {
  if (all.length < 2) return false;
  const columns = all.length > MOST_QUOTE_COLUMNS ? all.slice(0, BAR_COLUMNS) : all;
  const spellings = rows
    .slice(0, SAMPLE_ROWS)
    .map((k) => grid.row(k))
    .map((row) => columns.map(({ index }) => spell(row[index] ?? '')));
  const failures = (mark: 'point' | 'comma'): number =>
    spellings.flat().filter((cell) => cell && Number.isNaN(cell[mark])).length;
  const mark = failures('point') <= failures('comma') ? 'point' : 'comma';
  const series = columns.map((_, i) => spellings.map((row) => row[i]?.[mark] ?? NaN));
  if (areRebased(series)) return false;
  const positive = series.filter((values) => !values.some((value) => value < 0));
  return (
    positive.some((values) => isVolume(values, positive)) ||
    (positive.length === 2 && isOpenAndClose(positive[0], positive[1])) ||
    positive.some((high) => positive.some((low) => low !== high && positive.some((close) => isBar(high, low, close))))
  );
}

/** Assets that all start from 100, or another power of ten, stay as close as a bar's prices for a while. */
function areRebased(series: readonly (readonly number[])[]): boolean {
  const isBase = (row: readonly (number | undefined)[]): boolean =>
    new Set(row).size === 1 && Number.isInteger(Math.log10(row[0] ?? NaN));
  return [0, -1].some((k) => isBase(series.map((values) => values.at(k))));
}

function isBar(high: readonly number[], low: readonly number[], close: readonly number[]): boolean {
  if (close === high || close === low) return false;
  const rows = high.flatMap((top, k) => (top !== low[k] && top * low[k] * close[k] > 0 ? [k] : []));
  const inside = rows.filter((k) => low[k] <= close[k] && close[k] <= high[k]);
  if (inside.length < Math.max(FEWEST_ROWS, INSIDE * rows.length)) return false;
  if (median(inside.map((k) => high[k] / low[k])) > WIDEST_BAR) return false;
  const halves = inside.map((k) => Number(2 * close[k] > high[k] + low[k]));
  // A bar moves by about its own height, while two assets stay further apart than either moves.
  const height = median(inside.map((k) => high[k] - low[k]));
  // Its height changes from each row to the next, while the gap between two assets only wanders.
  if (median(steps(inside.map((k) => high[k] - low[k])).map(Math.abs)) < LEAST_CHANGE * height) return false;
  const move = median(steps(inside.map((k) => close[k])).map(Math.abs));
  return share(steps(halves), (step) => step !== 0) >= LEAST_MOVEMENT || move > LEAST_MOVEMENT * height;
}

/** An open and a close keep crossing, about a day's move apart. Two quotes of one close stay nearer than that. */
function isOpenAndClose(one: readonly number[], other: readonly number[]): boolean {
  const rows = one.flatMap((value, k) => (value * other[k] > 0 ? [k] : []));
  if (rows.length < FEWEST_PAIR_ROWS) return false;
  const gaps = rows.map((k) => one[k] - other[k]);
  const move = median(steps(rows.map((k) => one[k])).map(Math.abs));
  const crossings = steps(gaps, (gap, next) => gap * next);
  return share(crossings, (product) => product < 0) >= CROSSING && median(gaps.map(Math.abs)) > LEAST_MOVEMENT * move;
}

function isVolume(column: readonly number[], all: readonly (readonly number[])[]): boolean {
  const filled = (cells: readonly number[]): number[] => cells.filter((value) => value > 0);
  const values = filled(column);
  if (values.length < FEWEST_ROWS || !values.every(Number.isInteger) || median(values) < LEAST_VOLUME) return false;
  const isAlike = (other: readonly number[]): boolean =>
    typicalMove(values) < UNLIKE_A_PRICE.change * typicalMove(other) &&
    median(values) < UNLIKE_A_PRICE.size * median(other);
  return typicalMove(values) > VOLUME_CHANGE && (all.length === 1 || !all.map(filled).every(isAlike));
}
