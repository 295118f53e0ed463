import { ConelqError, listNames } from '@conelq/model';
import { openFile } from '../bytes/open.ts';
import { isoDate, parseWindow, type Day, type Window } from '../cells/calendar.ts';
import { dateShape } from '../cells/date-shape.ts';
import { inspect } from '../checks/index.ts';
import type { History } from '../history.ts';
import { requireHistorySize } from './limits.ts';
import { memoised } from '../cells/memoised.ts';
import { mendCalendars } from '../mends/index.ts';
import { option } from './option-name.ts';
import { checkArguments, optionsForFile, type PriceFile, type ReadOptions } from '../options.ts';
import { chooseAssets, fileStem, type Asset } from '../series/assets.ts';
import { refuseRateAsPrice, returnRows } from '../series/cash.ts';
import { periodsPerYear as countPeriods } from '../series/frequency.ts';
import { join } from '../series/join.ts';
import { kindOf } from '../series/kind.ts';
import { readPanel, type Panel } from '../series/panel.ts';
import { summarise } from '../series/summary.ts';
import { toTrack, type Track } from '../series/track.ts';
import { printable, type Source } from './source.ts';
import { selectTables } from '../table/select.ts';

/**
 * Reads prices or returns from CSV, TSV and xlsx files, and joins them on their dates. Layout, spelling, kind of
 * value and frequency are told from the data; what it cannot settle is an `AMBIGUOUS_DATA` error naming an option.
 */
export async function readHistory(files: readonly PriceFile[], options: ReadOptions = {}): Promise<History> {
  checkArguments(files, options);
  requireHistorySize(
    files.length,
    files.reduce((sum, file) => sum + file.bytes.byteLength, 0),
  );
  const window = parseWindow(options.from, options.to);
  const warnings: string[] = [];
  const notes = new Set<string>();

  const shapes = memoised(dateShape);
  const panels: Panel[] = [];
  for (const [index, file] of files.entries()) {
    const name = printable(file.name).normalize();
    const source: Source = {
      name,
      dateShape: shapes,
      options: optionsForFile(options, index),
      warn: (message) => warnings.push(`${name}: ${message}`),
      note: (detail) => notes.add(detail),
    };
    panels.push(...(await readPanels(source, file.bytes)));
  }

  const { assets, cash: deposit } = chooseAssets(panels, options, warnings);
  const risky = withValues(toTracks(assets, window), assets, options, warnings);
  const written = deposit ? [...risky, cashTrack(deposit, window, options)] : risky;
  const tracks = mendCalendars(written, (message) => warnings.push(message), options);
  const joined = join(tracks, options);
  const cash = deposit && { name: deposit.series.name, returns: joined.returns[risky.length] };
  const periodsPerYear = options.periodsPerYear ?? countPeriods(joined);
  const suspicions = inspect(tracks, joined, risky.length, options.periodsPerYear ? undefined : periodsPerYear);
  const offered = daysOf(assets, written, tracks).filter((day) => day >= window.first && day <= window.last);
  return {
    assets: risky.map(({ name }) => name),
    returns: returnRows(joined, risky.length, cash),
    dates: joined.ends.map(isoDate),
    startDates: joined.starts.map(isoDate),
    periodsPerYear,
    hasPrices: tracks.some(({ kind }) => kind === 'prices'),
    ...(cash && { cash: cash.name }),
    summary: summarise(tracks, joined, periodsPerYear, offered, notes, cash),
    warnings: [...new Set([...warnings, ...joined.warnings, ...suspicions])],
  };
}

function cashTrack(cash: Asset, window: Window, options: ReadOptions): Track {
  const [track] = withValues(toTracks([cash], window), [cash], options, []);
  refuseRateAsPrice(cash, track);
  return track;
}

/** Bytes to cells, cells to tables, and tables to dated series. */
async function readPanels(source: Source, view: Uint8Array): Promise<Panel[]> {
  const sheets = await openFile(source, new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  const tables = await selectTables(source, sheets);
  const stem = fileStem(source.name);
  return tables.map((table) => readPanel(source, table, (tables.length > 1 && table.title) || stem));
}

/** The dates of the tables that the assets are in. Those that a mend moved count where they went. */
function daysOf(assets: readonly Asset[], written: readonly Track[], mended: readonly Track[]): Day[] {
  const days = new Set<Day>();
  for (const panel of new Set(assets.map((asset) => asset.panel))) for (const day of panel.days) days.add(day);
  const moved = written.filter((track, i) => track !== mended[i] && track.days.length === mended[i].days.length);
  for (const track of moved) for (const day of track.days) days.delete(day);
  if (moved.length > 0) for (const track of mended) for (const day of track.days) days.add(day);
  return [...days];
}

function toTracks(assets: readonly Asset[], window: Window): Track[] {
  const kind = memoised((panel: Panel) =>
    kindOf(
      panel,
      assets.flatMap((asset) => (asset.panel === panel ? [asset.series] : [])),
    ),
  );
  return assets.map(({ panel, series }) => toTrack(panel, series, kind(panel), window));
}

/** An asset with no values is left out with a warning, unless it was asked for by name or no other is left. */
function withValues(
  tracks: readonly Track[],
  assets: readonly Asset[],
  options: ReadOptions,
  warnings: string[],
): Track[] {
  const filled = tracks.filter(({ days }) => days.length > 0);
  if (filled.length === tracks.length) return filled;
  const windowed = options.from !== undefined || options.to !== undefined;
  const names = listNames(tracks.filter(({ days }) => days.length === 0).map(({ name }) => name));
  const cause = `There are no values${windowed ? ' between the dates asked for' : ''} for ${names}`;
  if (filled.length > 0 && !options.assets) {
    warnings.push(`${cause}; left out.`);
    return filled;
  }
  const { days, source } = assets[tracks.findIndex((track) => track.days.length === 0)].panel;
  const extent = `${source.name} runs from ${isoDate(days[0])} to ${isoDate(days[days.length - 1])}`;
  const remedy = windowed ? `Change ${option('from')} or ${option('to')}.` : 'Choose other assets or another file.';
  throw new ConelqError('INSUFFICIENT_DATA', `${cause}; ${extent}. ${remedy}`);
}
