import { strToU8, unzipSync, zipSync } from 'fflate';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { expect } from 'vitest';
import { readHistory, type ReadOptions } from '../src/index.ts';

const DAY = 86_400_000;

/** Seeded draws with mean 0 and variance 1. */
export function noise(seed: number) {
  const generator = xoroshiro128plus(Math.imul(seed + 1, 0x9e3779b1));
  generator.jump();
  return () => 2 * (uniformFloat64(generator) + uniformFloat64(generator) + uniformFloat64(generator) - 1.5);
}

/** Every `step`th day from Monday 2023-11-06. */
export const calendarDays = (length: number, step = 1) =>
  Array.from({ length }, (_, k) => new Date(Date.UTC(2023, 10, 6) + k * step * DAY).toISOString().slice(0, 10));

export const weekdays = (length: number) =>
  calendarDays(2 * length + 7)
    .filter((_, k) => k % 7 < 5)
    .slice(0, length);

/** The last days of every `step`th month from January 1998. */
export const monthEnds = (length: number, step = 1) =>
  Array.from({ length }, (_, k) => new Date(Date.UTC(1998, 1 + k * step, 0)).toISOString().slice(0, 10));

/** A random walk rounded to cents, whose log returns have the given deviation. */
export function walk(seed: number, length: number, start = 100, deviation = 0.012) {
  const draw = noise(seed);
  let price = start;
  return Array.from({ length }, () => Number((price *= Math.exp(deviation * draw())).toFixed(2)));
}

/** Sixty trading days of three assets. B crosses 1,000, where a thousands separator appears. */
export const DAYS = weekdays(60);
export const PRICES = { A: walk(1, 60, 50), B: walk(2, 60, 1000), C: walk(3, 60, 8) };

/** Forty-eight monthly returns of three assets, in percent. */
export const MONTHS = monthEnds(48);
export const PERCENTS = Object.fromEntries(
  ['A', 'B', 'C'].map((name, i) => {
    const draw = noise(10 + i);
    return [name, MONTHS.map(() => Number((0.7 + 4 * draw()).toFixed(2)))];
  }),
);

/** One day's bar around a close, with an unadjusted close that drifts away from it. */
export function bar(closes: number[], k: number) {
  const [close, open] = [closes[k], Number(((closes[k - 1] ?? closes[0]) * (1 + 0.002 * Math.sin(7 * k))).toFixed(2))];
  const high = (Math.max(open, close) * (1.004 + 0.003 * Math.sin(k))).toFixed(2);
  const low = (Math.min(open, close) * (0.996 + 0.003 * Math.cos(3 * k))).toFixed(2);
  const volume = Math.round(2e6 * Math.exp(Math.sin(5 * k)));
  const change = (100 * (close / (closes[k - 1] ?? close) - 1)).toFixed(2);
  return { open, high, low, close, volume, change, raw: (close * (1.05 - k / 2000)).toFixed(2) };
}

export const logReturns = (prices: number[]) => prices.slice(1).map((price, k) => Math.log(price / prices[k]));

export const csv = (rows: unknown[][], separator = ',') => rows.map((row) => row.join(separator)).join('\n') + '\n';

/** The rows of a wide table, header first. */
export const wide = (dates: unknown[] = DAYS, columns: Record<string, unknown[]> = PRICES): any[][] => [
  ['Date', ...Object.keys(columns)],
  ...dates.map((date, k) => [date, ...Object.values(columns).map((column) => column[k])]),
];

/** An ISO date in another spelling, from the parts YYYY, YY, MMM, MM, M, DD and D. */
export function spelled(iso: string, pattern: string) {
  const [YYYY, MM, DD] = iso.split('-');
  const MMM = 'JanFebMarAprMayJunJulAugSepOctNovDec'.slice(3 * +MM - 3, 3 * +MM);
  const parts: any = { YYYY, YY: YYYY.slice(2), MMM, MM, M: +MM, DD, D: +DD };
  return pattern.replace(/YYYY|YY|MMM|MM|(?<![AP])M|DD|D/g, (part) => parts[part]);
}

export const serial = (iso: string) => Date.parse(iso) / DAY + 25_569;

export const file = (content: string | Uint8Array, name = 'prices.csv') => ({
  name,
  bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content,
});

export const read = (content: string | Uint8Array, options?: ReadOptions) => readHistory([file(content)], options);

/** The error of a reading that must fail, as `CODE: message`. */
export const refusal = (reading: Promise<any>) =>
  reading.then(
    (history) => `Read as ${history.summary}`,
    (error) => `${error.code}: ${error.message}`,
  );

/** Checks a history's assets, dates and every return against the log returns by asset. */
export function expectReturns(history: any, dates: string[], expected: Record<string, number[]>) {
  expect(history.assets).toEqual(Object.keys(expected));
  expect(history.dates).toEqual(dates);
  const errors = Object.values(expected).flatMap((own, i) =>
    own.map((one, k) => Math.abs(one - history.returns[k][i])),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-12);
}

const mapValues = (columns: Record<string, number[]>, change: (column: number[]) => number[]) =>
  Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, change(column)]));

export const expectPrices = (history: any, prices: Record<string, number[]> = PRICES, dates = DAYS) =>
  expectReturns(history, dates.slice(1), mapValues(prices, logReturns));

export const expectPercents = (history: any, percents = PERCENTS, dates = MONTHS) =>
  expectReturns(
    history,
    dates,
    mapValues(percents, (column) => column.map((percent) => Math.log1p(percent / 100))),
  );

function sheetXml(rows: unknown[][]) {
  const cell = (value: unknown, address: string) => {
    if (value instanceof Date) return `<c r="${address}" s="1"><v>${serial(value.toISOString())}</v></c>`;
    if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
    return value ? `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>` : '';
  };
  const cells = (row: unknown[], k: number) =>
    row.map((value, i) => cell(value, String.fromCharCode(65 + i) + (k + 1)));
  return rows.map((row, k) => `<row r="${k + 1}">${cells(row, k).join('')}</row>`).join('');
}

/** An xlsx workbook. Each sheet is rows of text, numbers and dates, or the XML of its rows. */
export function workbook(sheets: Record<string, unknown[][] | string>, { from1904 = false } = {}) {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (text: (name: string, k: number) => string) => Object.keys(sheets).map(text).join('');
  const parts: Record<string, string> = {
    'xl/workbook.xml':
      `<workbook ${main} xmlns:r="${relations}"><workbookPr date1904="${Number(from1904)}"/><sheets>` +
      `${each((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="s${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels':
      `<Relationships><Relationship Id="style" Type="${relations}/styles" Target="styles.xml"/>` +
      each((_, k) => `<Relationship Id="s${k}" Type="${relations}/worksheet" Target="worksheets/sheet${k}.xml"/>`) +
      '</Relationships>',
    'xl/styles.xml': `<styleSheet ${main}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, k) => {
    const data = typeof rows === 'string' ? rows : sheetXml(rows);
    parts[`xl/worksheets/sheet${k}.xml`] = `<worksheet ${main}><sheetData>${data}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

/** The ISO date some days later. */
export const later = (iso: string, days: number) => new Date(Date.parse(iso) + days * DAY).toISOString().slice(0, 10);

/** 0 for Sunday to 6 for Saturday. */
export const weekdayOf = (iso: string) => new Date(iso).getUTCDay();

/** Two random walks whose returns have a correlation of 0.9. */
export function twins(seed: number, length: number) {
  const [A, other] = [walk(100 + seed, length, 500), walk(200 + seed, length, 500)];
  return { A, B: A.map((price, k) => Number(((price ** 0.9 * other[k] ** 0.436) / 10).toFixed(2))) };
}

/** An archive's or workbook's bytes with one of its parts rewritten. */
export function withPart(archive: Uint8Array, path: string, change: (text: string) => string) {
  const parts = unzipSync(archive);
  return zipSync({ ...parts, [path]: strToU8(change(new TextDecoder().decode(parts[path]))) });
}
