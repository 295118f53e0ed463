import { count, listNames, quote } from '@conelq/model';
import { isoDate, type Day } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import { fileError, requireWithin, type Source } from '../reading/source.ts';
import { describeColumns } from '../table/columns.ts';
import { withUnnamedPayouts } from '../table/companions.ts';
import { findLayout } from '../table/layout.ts';
import { readRecords, type Records } from '../table/records.ts';
import type { Table } from '../table/tables.ts';
import { fieldOf, isPriceField, VALUE_FIELDS } from '../table/vocabulary.ts';
import { annotate } from './annotate.ts';
import { frequencyOf, type Frequency } from './frequency.ts';
import { blankSentinels } from './sentinels.ts';
import type { Fault, Series } from './series.ts';

/** A table as dated series. */
export interface Panel {
  readonly source: Source;
  readonly title: string;
  /** Every date of the table, once and in order. */
  readonly days: readonly Day[];
  readonly frequency?: Frequency;
  readonly series: readonly Series[];
  /** Whether it has an open, a high or a low beside what was read. */
  readonly hasBars: boolean;
  /** Whether some day had values at several times, of which the last was kept. */
  readonly intraday: boolean;
  place(record: number): string;
}

/** Two values for one date are the same if they differ by less than this share, as after a round trip through Excel. */
const SAME_VALUE = 1e-12;

/** `unnamed` is the name of an asset that the table does not name. */
export function readPanel(source: Source, table: Table, unnamed: string): Panel {
  const columns = withUnnamedPayouts(describeColumns(source, table));
  const layout = findLayout(source, table, columns);
  const records = readRecords(source, table, columns, layout);
  const days = [...new Set(records.days)].sort((a, b) => a - b);
  requireWithin(source, 'cells', days.length * records.assets.length, 'dates times assets');

  const series = records.assets.map((name, i): Series => ({
    name: name || unnamed,
    header: layout.values[layout.assetColumn ? 0 : i].column.header,
    values: new Float64Array(days.length).fill(NaN),
    records: new Int32Array(days.length),
    signs: {},
    faults: [],
    currencies: [],
    isQuote: isPriceField(layout.values[layout.assetColumn ? 0 : i].column.field),
  }));
  const place = recordNamer(Int32Array.from(table.rows), table.grid.place);
  checkOrder(source, records, place);
  noteUnreadable(records, series);
  const intraday = fill(source, records, days, series, place);
  for (const { values } of series) blankSentinels(source, values);
  annotate(source, { table, columns, layout, days, series, mark: records.numbers.mark });
  const kept = layout.assetColumn && !source.options.assetColumn ? withoutQuoteRows(source, series, unnamed) : series;
  const hasBars =
    columns.some(({ field, owner }) => !owner && field === 'high') && columns.some(({ field }) => field === 'low');
  return { source, title: table.title, days, frequency: frequencyOf(days), series: kept, hasBars, intraday, place };
}

/** A long table may have a row for each of one asset's open, close and so on. These are no more assets than columns are. */
function withoutQuoteRows(source: Source, series: readonly Series[], unnamed: string): readonly Series[] {
  const fields = series.map(({ name }) => fieldOf(name));
  const best = VALUE_FIELDS.find((field) => fields.includes(field));
  if (best !== 'adjusted' && best !== 'close') return series;
  const chosen = series[fields.indexOf(best)];
  source.note(`rows ${quote(chosen.name)}`);
  const unknown = series.filter((_, i) => !fields[i]).map(({ name }) => name);
  if (unknown.length > 0) {
    source.warn(
      `read ${chosen.name} and ignored ${listNames(unknown)}. If each is an asset, set ${option('assetColumn')}.`,
    );
  }
  return [{ ...chosen, name: unnamed }];
}

/** Apart from the table, so that a panel does not keep its file's text in memory. */
function recordNamer(rows: Int32Array, place: (row: number) => string): Panel['place'] {
  return (record) => place(rows[record]);
}

/** Puts each value in its series, and says whether any day had several times. */
function fill(
  source: Source,
  records: Records,
  days: readonly Day[],
  series: readonly Series[],
  place: Panel['place'],
): boolean {
  const { numbers, width, dates, times, owners } = records;
  const { values, percent } = numbers;
  const position = new Map(days.map((day, at) => [day, at]));
  const positions = records.days.map((day) => position.get(day) as number);
  const repeated = new Set<number>();
  let intraday = false;
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (Number.isNaN(value)) continue;
    const record = Math.floor(k / width);
    const own = series[owners ? owners[k] : k % width];
    const at = positions[dates[record]];
    if (percent[k]) own.signs.with ??= at;
    else if (value !== 0) own.signs.without ??= at;

    const held = own.values[at];
    const earlier = own.records[at];
    const later = Number.isNaN(held) ? 1 : times[dates[record]] - times[dates[earlier]];
    intraday ||= later !== 0 && !Number.isNaN(held);
    if (later > 0) {
      own.values[at] = value;
      own.records[at] = record;
    } else if (later === 0 && Math.abs(held - value) <= SAME_VALUE * Math.abs(held)) repeated.add(record);
    else if (later === 0) own.faults.push({ day: days[at], record, complaint: conflict(value, held, place, earlier) });
  }
  if (repeated.size > 0) source.note(`${count(repeated.size, 'repeated row')} ignored`);
  if (intraday) source.note('last value of each day');
  return intraday;
}

function conflict(value: number, held: number, place: Panel['place'], earlier: number): Fault['complaint'] {
  return (day) =>
    `has ${value} on ${isoDate(day)}, in conflict with ${held} at ${place(earlier)}. Delete one row, or, if they ` +
    `are different assets, set ${option('assetColumn')}.`;
}

function noteUnreadable({ numbers, width, days, dates, owners, cell }: Records, series: readonly Series[]): void {
  const remedy = `is not a number with a decimal ${numbers.mark}. Correct it, or list it in ${option('missing')}.`;
  for (const k of numbers.unreadable) {
    const record = Math.floor(k / width);
    const complaint = (): string => `has ${quote(String(cell(k)))}, which ${remedy}`;
    series[owners ? owners[k] : k % width].faults.push({ day: days[dates[record]], record, complaint });
  }
}

/**
 * Rows are sorted by date, so their order does not matter. But a few out of place in a file that is otherwise sorted
 * are the mark of a mistyped year, or of a spreadsheet that swapped day and month wherever it could.
 */
function checkOrder(source: Source, { days, dates, owners }: Records, place: Panel['place']): void {
  const turns = { rising: { steps: 0, first: 0 }, falling: { steps: 0, first: 0 } };
  for (let record = 1; record < dates.length; record++) {
    const step = days[dates[record]] - days[dates[record - 1]];
    if (step === 0 || owners?.[record] !== owners?.[record - 1]) continue;
    const turn = step > 0 ? turns.rising : turns.falling;
    if (turn.steps++ === 0) turn.first = record;
  }
  const [odd] = Object.values(turns).sort((a, b) => a.steps - b.steps);
  if (odd.steps === 0) return;
  const [before, after] = [odd.first - 1, odd.first].map((record) => isoDate(days[dates[record]]));
  source.warn(
    `its dates are out of order in ${count(odd.steps, 'place')}, first at ${place(odd.first)} (${after} after ` +
      `${before}). The rows were sorted; check that no date is mistyped or has its day and month swapped.`,
  );
}

/** The error for a series at one of its records. */
export function seriesError(panel: Panel, series: Series, record: number, complaint: string): Error {
  return fileError(panel.source, 'INVALID_DATA', `${series.name} ${complaint}`, panel.place(record));
}
