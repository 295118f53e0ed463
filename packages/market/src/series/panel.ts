import { count, quote } from '@conelq/model';
import { isoDate, type Day } from '../calendar.ts';
import { readNumbers } from '../cells/numbers.ts';
import { option } from '../option-name.ts';
import { fileError, requireWithin, type Source } from '../source.ts';
import { describeColumns } from '../table/columns.ts';
import { findLayout } from '../table/layout.ts';
import { readRecords, type Records } from '../table/records.ts';
import type { Table } from '../table/tables.ts';

/** One asset's values on the days of its table, as they were written. */
export interface Series {
  name: string;
  /** Its column's header, which may say what kind of value it holds. */
  readonly header: string;
  /** NaN where it has none. */
  readonly values: Float64Array;
  /** The record that each value came from. */
  readonly records: Int32Array;
  /** The first day on which it has a percent sign, and the first on which it has another number than 0 without one. */
  readonly signs: { with?: number; without?: number };
  /** Cells that cannot be right. They are errors only if this asset and that day are asked for. */
  readonly faults: { readonly day: Day; readonly message: string; readonly record: number }[];
}

/** A table as dated series. */
export interface Panel {
  readonly source: Source;
  readonly title: string;
  /** Every date of the table, once and in order. */
  readonly days: readonly Day[];
  readonly series: readonly Series[];
  /** Whether some day had values at several times, of which the last was kept. */
  readonly intraday: boolean;
  place(record: number): string;
}

/** Two values for one date are the same if they differ by less than this share, as after a round trip through Excel. */
const SAME_VALUE = 1e-12;

/** `unnamed` is the name of an asset that the table does not name. */
export function readPanel(source: Source, table: Table, unnamed: string): Panel {
  const columns = describeColumns(source, table);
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
  }));
  const place = (record: number): string => table.grid.place(table.rows[record]);
  const intraday = fill(source, records, days, series, place);
  return { source, title: table.title, days, series, intraday, place };
}

/** Puts each cell in its series, and says whether any day had several times. */
function fill(
  source: Source,
  records: Records,
  days: readonly Day[],
  series: readonly Series[],
  place: Panel['place'],
): boolean {
  const { cells, width, times, owners } = records;
  const recordOf = (k: number): number => Math.floor(k / width);
  const seriesOf = (k: number): Series => series[owners ? owners[k] : k % width];
  const { values, percent, unreadable, mark } = readNumbers(source, cells, width, (k) => place(recordOf(k)));
  const fault = (k: number, message: string): void => {
    seriesOf(k).faults.push({ day: records.days[recordOf(k)], record: recordOf(k), message });
  };
  const remedy = `is not a number with a decimal ${mark}. Correct it, or list it in ${option('missing')}.`;
  for (const k of unreadable) fault(k, `has ${quote(String(cells[k]))}, which ${remedy}`);

  const position = new Map(days.map((day, at) => [day, at]));
  const repeated = new Set<number>();
  let intraday = false;
  values.forEach((value, k) => {
    if (Number.isNaN(value)) return;
    const record = recordOf(k);
    const own = seriesOf(k);
    const at = position.get(records.days[record]) as number;
    if (percent[k]) own.signs.with ??= at;
    else if (value !== 0) own.signs.without ??= at;

    const [held, earlier] = [own.values[at], own.records[at]];
    if (!Number.isNaN(held) && times[record] === times[earlier]) {
      if (Math.abs(held - value) <= SAME_VALUE * Math.abs(held)) repeated.add(record);
      else
        fault(
          k,
          `has ${value} on ${isoDate(days[at])}, in conflict with ${held} at ${place(earlier)}. Delete one row.`,
        );
      return;
    }
    intraday ||= !Number.isNaN(held);
    if (Number.isNaN(held) || times[record] > times[earlier]) [own.values[at], own.records[at]] = [value, record];
  });
  if (repeated.size > 0) source.note(`${count(repeated.size, 'repeated row')} ignored`);
  if (intraday) source.note('last value of each day');
  return intraday;
}

/** The error for a series at one of its records. */
export function seriesError(panel: Panel, series: Series, record: number, complaint: string): Error {
  return fileError(panel.source, 'INVALID_DATA', `${series.name} ${complaint}`, panel.place(record));
}
