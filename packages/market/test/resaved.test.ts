import { gzipSync, strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import {
  bar,
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  serial,
  spelled,
  wide,
  workbook,
} from './samples.ts';

type Rows = any[][];

const names = Object.keys(PRICES) as (keyof typeof PRICES)[];
const isDate = (cell: unknown) => /^\d{4}-\d\d-\d\d$/.test(String(cell));
const cells = (rows: Rows, change: (cell: any) => unknown) => rows.map((row) => row.map(change));
const numbers = (rows: Rows, change: (value: number) => string) =>
  cells(rows, (cell) => (typeof cell === 'number' ? change(cell) : cell));
const dates = (rows: Rows, change: (iso: string) => unknown) =>
  cells(rows, (cell) => (isDate(cell) ? change(cell) : cell));
const quoted = (rows: Rows) => cells(rows, (cell) => `"${cell}"`);
const local = (rows: Rows, locale: string) => numbers(rows, (value) => value.toLocaleString(locale));
const head = (rows: Rows) => rows.filter((row) => !row.some(isDate));
const body = (rows: Rows) => rows.filter((row) => row.some(isDate));
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const quotes = DAYS.map((day, k) => {
  const { open, high, low, raw, close, volume } = bar(PRICES.B, k);
  return [day, ...[open, high, low, raw, close, volume].map(Number)];
});

const SAMPLES: [string, Rows, (history: unknown) => void][] = [
  ['a wide table', wide(), expectPrices],
  [
    'a long table',
    [['Symbol', 'Date', 'Price'], ...DAYS.flatMap((day, k) => names.map((name) => [name, day, PRICES[name][k]]))],
    expectPrices,
  ],
  [
    'a table of quotes',
    [['Date', 'Open', 'High', 'Low', 'Close', 'Adj Close', 'Volume'], ...quotes],
    (history) => expectPrices(history, { prices: PRICES.B }),
  ],
  [
    'three header rows',
    [
      ['Price', 'Close', 'Close', 'Close', 'Open', 'Open', 'Open'],
      ['Ticker', ...names, ...names],
      ['Date', '', '', '', '', '', ''],
      ...wide()
        .slice(1)
        .map((row, k) => [...row, ...names.map((name) => bar(PRICES[name], k).open)]),
    ],
    expectPrices,
  ],
  ['percent returns', wide(MONTHS, PERCENTS), expectPercents],
];

const DATE_FORMS = [
  'DD/MM/YYYY',
  'M/D/YYYY',
  'MM/DD/YY',
  'DD.MM.YY',
  'YYYYMMDD',
  'YYYY/M/D',
  'D-MMM-YY',
  'DDMMMYYYY',
  '"MMM D, YYYY"',
  'YYYY-MM-DD 00:00:00',
  'YYYY-MM-DDT00:00:00+09:00',
  'M/D/YYYY 4:00 PM',
];

const FORMS: Record<string, (rows: Rows) => string | Uint8Array> = {
  'a byte-order mark': (rows) => `\ufeff${csv(rows)}`,
  'UTF-16 with tabs': (rows) => utf16(`\ufeff${csv(rows, '\t')}`),
  'UTF-16, big-endian and unmarked': (rows) => utf16(csv(rows)).swap16(),
  'UTF-32': (rows) => new Uint8Array(Uint32Array.from(`\ufeff${csv(rows)}`, (one) => one.codePointAt(0)!).buffer),
  "Windows' line ends": (rows) => csv(rows).replaceAll('\n', '\r\n'),
  'carriage returns alone': (rows) => csv(rows).replaceAll('\n', '\r'),
  'doubled carriage returns': (rows) => csv(rows).replaceAll('\n', '\r\r\n'),
  'no last line end': (rows) => csv(rows).trimEnd(),
  'bars with padding': (rows) => csv(rows, ' | '),
  'columns lined up with spaces': (rows) =>
    csv(
      cells(rows, (cell) => String(cell).padStart(12)),
      '',
    ),
  'a declared separator': (rows) => `sep=:\n${csv(rows, ':')}`,
  'a separator after each row': (rows) => csv(rows.map((row) => [...row, ''])),
  'quotes round every cell': (rows) => csv(quoted(rows)),
  'quotes round all but the header': (rows) => csv([...head(rows), ...quoted(body(rows))]),
  'each row quoted as one cell': (rows) => csv(rows.map((row) => [`"${row.join()}"`])),
  'cells marked as text': (rows) => csv(cells(rows, (cell) => `="${cell}"`)),
  'German numbers': (rows) => csv(local(rows, 'de'), ';'),
  'French numbers': (rows) => csv(local(rows, 'fr'), ';'),
  'Swiss numbers': (rows) => csv(local(rows, 'de-CH'), ';'),
  'Swedish minus signs': (rows) => csv(local(rows, 'sv'), '\t'),
  'thousands separators in quotes': (rows) => csv(quoted(local(rows, 'en'))),
  'decimal commas in quotes': (rows) => csv(quoted(local(rows, 'de'))),
  exponents: (rows) => csv(numbers(rows, (value) => value.toExponential().toUpperCase())),
  'a title and a footer': (rows) => `Report of 2024-02-01\n\n${csv(rows)}\nSource: made up, 2024\n`,
  'a title of two cells': (rows) => `Exported,2024-02-01\n${csv(rows)}`,
  'a title over two lines in one cell': (rows) => `"Prices,\nas of today"\n${csv(rows)}`,
  'blank rows throughout': (rows) => csv(rows).replaceAll('\n', '\n\n'),
  'a row of totals': (rows) => csv([...rows, rows.at(-1)!.map((cell) => (typeof cell === 'number' ? 99 : 'Total'))]),
  'a header that is repeated halfway': (rows) => csv([...rows.slice(0, 25), ...head(rows), ...rows.slice(25)]),
  'an empty first column': (rows) => csv(rows.map((row) => ['', ...row])),
  'numbered rows': (rows) => csv(rows.map((row, k) => [row.some(isDate) ? k : '', ...row])),
  'a column of notes': (rows) => csv(rows.map((row, k) => [...row, k ? 'checked' : 'Notes'])),
  'newest first': (rows) =>
    csv([...head(rows), ...body(rows).sort((a, b) => b.find(isDate).localeCompare(a.find(isDate)))]),
  'a repeated row': (rows) => csv([...rows, rows.at(-1)!]),
  ...Object.fromEntries(
    DATE_FORMS.map((form) => [`dates as ${form}`, (rows: Rows) => csv(dates(rows, (iso) => spelled(iso, form)))]),
  ),
  'dates in German words': (rows) =>
    csv(
      dates(rows, (iso) => new Date(iso).toLocaleDateString('de', { dateStyle: 'long', timeZone: 'UTC' })),
      ';',
    ),
  'dates in Spanish words': (rows) =>
    csv(
      dates(rows, (iso) => new Date(iso).toLocaleDateString('es', { dateStyle: 'long', timeZone: 'UTC' })),
      ';',
    ),
  "Excel's serial dates": (rows) => csv(dates(rows, serial)),
  'Unix times': (rows) => csv(dates(rows, (iso) => Date.parse(iso) / 1000)),
  gzip: (rows) => gzipSync(strToU8(csv(rows))),
  zip: (rows) => zipSync({ 'inner.csv': strToU8(csv(rows)) }),
  xlsx: (rows) => workbook({ Sheet1: dates(rows, (iso) => new Date(iso)) }),
  'xlsx with a title and numbers as text': (rows) => workbook({ Sheet1: [['Prices'], [], ...numbers(rows, String)] }),
};

describe.each(SAMPLES)('%s is read alike with', (_, rows, check) => {
  it.each(Object.keys(FORMS))('%s', async (form) => check(await read(FORMS[form](rows))));
});

it.each(['$#', '# €', 'USD #', 'R$ #', '#\u00a0zł', '£#'])('prices written %s are read', async (form) => {
  expectPrices(await read(csv(numbers(wide(), (value) => form.replace('#', String(value))))));
});

it.each(['', 'NA', 'NaN', 'null', '#N/A', '#N/A N/A', '#DIV/0!', '#NV', '.', '-', 'n.d.', '-99.99', '-999'])(
  '%j is a missing value',
  async (word) => {
    const rows = wide();
    rows[8][2] = word;
    const without = <T>(list: T[]) => list.filter((_, k) => k !== 7);
    const history = await read(csv(rows));
    expectPrices(history, Object.fromEntries(names.map((name) => [name, without(PRICES[name])])), without(DAYS));
    expect(history.summary).toMatch(/; 1 row dropped/);
  },
);

it.each([
  ['Société €', [0x53, 0x6f, 0x63, 0x69, 0xe9, 0x74, 0xe9, 0x20, 0x80], undefined],
  ['Газпром', [0xc3, 0xe0, 0xe7, 0xef, 0xf0, 0xee, 0xec], 'windows-1251'],
  ['トヨタ', [0x83, 0x67, 0x83, 0x88, 0x83, 0x5e], 'shift_jis'],
])('the name %s survives a legacy encoding', async (name, bytes, encoding) => {
  const [before, after] = csv(wide()).split('A');
  const history = await read(Uint8Array.from([...strToU8(before), ...bytes, ...strToU8(after)]), { encoding });
  expect(history.assets).toEqual([name, 'B', 'C']);
  expect(history.warnings).toEqual(encoding ? [] : [expect.stringMatching(/read as windows-1252.*--encoding/)]);
});
