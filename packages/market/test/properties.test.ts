import { ConelqError } from '@conelq/model';
import fc from 'fast-check';
import { gzipSync, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { formattedCell, numberFormat } from '../src/bytes/number-format.ts';
import { attributesOf, scanXml } from '../src/bytes/xml.ts';
import { dateShape } from '../src/cells/date-shape.ts';
import { spell } from '../src/cells/number.ts';
import { estimate } from '../src/index.ts';
import {
  bar,
  calendarDays,
  csv,
  DAYS,
  expectPrices,
  logReturns,
  monthEnds,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  spelled,
  walk,
  weekdays,
  wide,
  workbook,
} from './samples.ts';

/** `CONELQ_RUNS` multiplies the number of cases, for a longer search. */
const runs = (numRuns: number) => ({ seed: 4, numRuns: numRuns * Number(process.env.CONELQ_RUNS ?? 1) });

const days = DAYS.slice(0, 20);
const TEXTS = [
  csv(wide(days)),
  csv(
    wide(
      MONTHS.slice(0, 20).map((day) => spelled(day, 'YYYYMM')),
      PERCENTS,
    ),
  ),
  csv([
    ['symbol', 'date', 'price'],
    ...days.flatMap((day, k) => [
      ['A', day, PRICES.A[k]],
      ['B', day, PRICES.B[k]],
    ]),
  ]),
  csv([
    ['Price', 'Close', 'Close'],
    ['Ticker', 'A', 'B'],
    ['Date', '', ''],
    ...wide(days)
      .slice(1)
      .map((row) => row.slice(0, 3)),
  ]),
  csv(
    [
      ['Datum', 'Hoch', 'Tief', 'Schluss'],
      ...days.map((day, k) => [
        spelled(day, 'DD.MM.YY'),
        ...(['high', 'low', 'close'] as const).map(
          (field) => `"${Number(bar(PRICES.B, k)[field]).toLocaleString('de')}"`,
        ),
      ]),
    ],
    ';',
  ),
  csv([['Year', 'Month', 'A'], ...MONTHS.slice(0, 20).map((day, k) => [spelled(day, 'YYYY,M'), PERCENTS.A[k]])]),
  csv([
    ['permno', 'date', 'ticker', 'close', 'split', 'dividend', 'currency'],
    ...days.map((day, k) => [
      1,
      day,
      k < 9 ? 'A' : 'B',
      PRICES.A[k] / (k < 5 ? 1 : 2),
      k === 5 ? 2 : 1,
      k % 7 ? 0 : 0.1,
      'EUR',
    ]),
  ]),
  csv(
    wide(
      calendarDays(40).map((day) => Date.parse(day) / 1000 - 1.7e9),
      { A: PRICES.A, B: PRICES.B.map((_, k) => PRICES.B[k - Math.max(0, (k % 7) - 4)]) },
    ),
  ),
  csv(
    wide(
      MONTHS.slice(0, 20).map((day) => Number(spelled(day, 'YYYY.MM'))),
      PRICES,
    ),
  ),
  csv([
    ['', ...days],
    ['A', ...PRICES.A.slice(0, 20)],
  ]),
];
const PIECES = [
  '',
  '"',
  ',',
  ';',
  '\t',
  '\n',
  '\r',
  ' ',
  '.',
  '-',
  '%',
  '0',
  '\0',
  '\ufeff',
  '1e308',
  '1e-320',
  '9'.repeat(30),
  'NaN',
  'Date',
  'Close',
  '__proto__',
  '\n\nDate,X\n',
  '0001-01-01',
  '2199-12-31',
  'é',
];

/** Text with some stretches replaced by troublesome pieces, or by copies of other stretches. */
const mangled = (texts: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...texts),
      fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(400)), fc.oneof(fc.constantFrom(...PIECES), fc.nat())), {
        minLength: 1,
        maxLength: 5,
      }),
    )
    .map(([text, edits]) =>
      edits.reduce((sofar, [place, length, piece]) => {
        const at = place % (sofar.length + 1);
        const inserted = typeof piece === 'string' ? piece : text.slice(piece % text.length).slice(0, 40);
        return sofar.slice(0, at) + inserted + sofar.slice(at + length);
      }, text),
    );

async function expectResultOrTypedError(content: string | Uint8Array, options = {}) {
  const outcome: any = await read(content, options)
    .then((history) => ({ history, market: estimate(history) }))
    .catch((error) => error);
  if (outcome instanceof Error) {
    if (!(outcome instanceof ConelqError)) throw outcome;
    expect(outcome.message.replace(/"(\\.|[^"])*"/g, '')).not.toMatch(/undefined|\[object/);
    return;
  }
  const { history, market } = outcome;
  expect(history.periodsPerYear).toBeLessThanOrEqual(366);
  expect(history.warnings.join()).not.toMatch(/undefined|\[object|NaN%|Infinity/);
  expect([...history.returns.flat(), ...market.drift, ...market.covariance.flat()].every(Number.isFinite)).toBe(true);
  expect(history.dates).toEqual([...new Set(history.dates)].sort());
  expect(new Set(history.assets).size).toBe(history.returns[0].length);
}

it('mangled text gives a finite result or a typed error, under any options', async () => {
  const options = fc.record(
    {
      layout: fc.constantFrom('wide', 'long', 'quotes'),
      values: fc.constantFrom('prices', 'returns', 'percent', 'gross', 'log'),
      resample: fc.constantFrom('weekly', 'monthly', 'yearly'),
      column: fc.integer({ min: 1, max: 4 }),
      dateColumn: fc.integer({ min: 1, max: 3 }),
      assetColumn: fc.integer({ min: 1, max: 3 }),
      dateOrder: fc.constantFrom('dmy', 'mdy', 'ymd'),
      periodsPerYear: fc.constant(50),
      dividends: fc.constant('add'),
      shift: fc.integer({ min: -2, max: 2 }),
    },
    { requiredKeys: [] },
  );
  const few = fc.tuple(options, fc.nat(8), fc.nat(2)).map(([all, from, length]) =>
    Object.fromEntries(
      Object.entries(all)
        .slice(from % 6)
        .slice(0, length),
    ),
  );
  await fc.assert(fc.asyncProperty(mangled(TEXTS), few, expectResultOrTypedError), runs(500));
});

it('so do files with damaged bytes', async () => {
  const files = [
    strToU8(TEXTS[0]),
    Buffer.from(TEXTS[4], 'utf16le'),
    gzipSync(strToU8(TEXTS[0]), { mtime: 0 }),
    workbook({ S: wide(days) }),
  ];
  const damaged = fc
    .tuple(fc.constantFrom(...files), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 }))
    .map(([bytes, edits]) => {
      const copy = Uint8Array.from(bytes);
      for (const [at, byte] of edits) copy[at % copy.length] = byte;
      return copy;
    });
  await fc.assert(
    fc.asyncProperty(damaged, (bytes) => expectResultOrTypedError(bytes)),
    runs(200),
  );
});

it('so do workbooks with a mangled part', async () => {
  const parts = unzipSync(workbook({ S: wide(days.map((day) => new Date(day))) }));
  const books = fc
    .constantFrom(...Object.keys(parts), 'xl/worksheets/sheet0.xml')
    .chain((path) =>
      mangled([new TextDecoder().decode(parts[path])]).map((xml) => zipSync({ ...parts, [path]: strToU8(xml) })),
    );
  await fc.assert(
    fc.asyncProperty(books, (bytes) => expectResultOrTypedError(bytes)),
    runs(100),
  );
});

const CALENDARS = [
  { perYear: 252, dates: weekdays(150) },
  { perYear: 52, dates: calendarDays(150, 7) },
  { perYear: 12, dates: monthEnds(150) },
];

/** Prices of a few assets with the volatilities of bonds up to those of small stocks. */
const markets = fc
  .record({
    calendar: fc.constantFrom(...CALENDARS),
    length: fc.integer({ min: 30, max: 150 }),
    assets: fc.array(fc.tuple(fc.nat(), fc.constantFrom(20, 100, 950, 40_000), fc.constantFrom(0.05, 0.15, 0.3, 0.5)), {
      minLength: 1,
      maxLength: 5,
    }),
  })
  .map(({ calendar, length, assets }) => ({
    dates: calendar.dates.slice(0, length),
    prices: Object.fromEntries(
      assets.map(([seed, start, volatility], i) => [
        `S${i}`,
        walk(seed + 1000 * i, length, start, volatility / Math.sqrt(calendar.perYear)),
      ]),
    ),
  }));

/** Runs `check` on the reading, unless the reader asks for an option. Returns whether it did not ask. */
async function unlessAsked(text: string, check: (history: any) => void) {
  const history = await read(text).catch((error) =>
    error.code === 'AMBIGUOUS_DATA' ? undefined : Promise.reject(error),
  );
  if (history) check(history);
  return Boolean(history);
}

it('random prices in random spellings are read exactly, with few questions', async () => {
  const answered: boolean[] = [];
  const spellings = fc.tuple(
    fc.constantFrom('en', 'de', 'fr', 'en-IN'),
    fc.constantFrom('YYYY-MM-DD', 'DD/MM/YYYY', 'M/D/YY', 'DD-MMM-YY', 'YYYYMMDD'),
    fc.constantFrom(',', ';', '\t'),
  );
  await fc.assert(
    fc.asyncProperty(markets, spellings, async ({ dates, prices }, [locale, form, separator]) => {
      const rows = wide(
        dates.map((day) => spelled(day, form)),
        prices,
      ).map((row) =>
        row.map((cell) => cell.toLocaleString(locale)).map((cell) => (cell.includes(separator) ? `"${cell}"` : cell)),
      );
      answered.push(await unlessAsked(csv(rows, separator), (history) => expectPrices(history, prices, dates)));
    }),
    runs(100),
  );
  expect(answered.filter(Boolean).length / answered.length).toBeGreaterThan(0.95);
});

it('random returns are never taken in the wrong unit, with few questions', async () => {
  const answered: boolean[] = [];
  await fc.assert(
    fc.asyncProperty(markets, fc.constantFrom(1, 100), async ({ dates, prices }, unit) => {
      const columns = Object.entries(prices).map(([name, own]) => [
        name,
        logReturns(own).map((change) => unit * Math.expm1(change)),
      ]);
      answered.push(
        await unlessAsked(csv(wide(dates.slice(1), Object.fromEntries(columns))), (history) =>
          expectPrices(history, prices, dates),
        ),
      );
    }),
    runs(100),
  );
  expect(answered.filter(Boolean).length / answered.length).toBeGreaterThan(0.95);
});

it('digits are read to the last bit under either mark', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,12}\.\d{1,12}$/), (text) => {
      expect([spell(text)?.point, spell(text.replace('.', ','))?.comma]).toEqual([Number(text), Number(text)]);
    }),
    runs(500),
  );
});

const DIALECTS = fc.record({
  layout: fc.constantFrom('wide', 'long', 'turned'),
  date: fc.constantFrom('YYYY-MM-DD', 'DD.MM.YYYY', 'M/D/YYYY', 'D MMM YYYY', 'YYYY年M月D日', 'YYYY-MM-DDT00:00:00Z'),
  locale: fc.constantFrom('en', 'de', 'fr', 'de-CH'),
  sign: fc.constantFrom('#', '$#', '# €'),
  separator: fc.constantFrom(',', ';', '\t', '|'),
  quoted: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
  reversed: fc.boolean(),
  above: fc.constantFrom([], [['Closing values'], []], [['Source', 'our own records'], []]),
  heading: fc.constantFrom([], [['Equities']], [[], ['Group 1']]),
  below: fc.constantFrom([], [[], ['© 2024']], [[], ['Past results are no guide']]),
  container: fc.constantFrom(
    (text: string) => strToU8(text),
    (text: string) => strToU8(`\ufeff${text}`),
    (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text: string) => Buffer.from(text, 'utf16le').swap16(),
    (text: string) => gzipSync(strToU8(text)),
    (text: string) => zipSync({ 'readme.md': strToU8('Prices'), 'data/p.csv': strToU8(text) }),
  ),
});

it('a known table is read back from any dialect, without a question', async () => {
  await fc.assert(
    fc.asyncProperty(DIALECTS, fc.nat(), async (dialect, seed) => {
      const prices = { Équité: walk(seed, 40, 990), 'B 2': walk(seed + 1, 40, 30), 株: walk(seed + 2, 40, 200) };
      const written = (price: number) =>
        dialect.sign.replace('#', price.toLocaleString(dialect.locale, { minimumFractionDigits: 2 }));
      const columns = Object.fromEntries(Object.entries(prices).map(([name, own]) => [name, own.map(written)]));
      const dates = DAYS.slice(0, 40);
      const [names, ...rows] = wide(
        dates.map((day) => spelled(day, dialect.date)),
        columns,
      );
      if (dialect.reversed) rows.reverse();
      const [header, ...body] = {
        wide: [names, ...rows],
        long: [
          ['Symbol', 'Date', 'Close'],
          ...rows.flatMap(([day, ...own]) => own.map((price, i) => [names[i + 1], day, price])),
        ],
        turned: names.map((name, i) => [name, ...rows.map((row) => row[i])]),
      }[dialect.layout];
      const cell = (text: string) => (dialect.quoted || text.includes(dialect.separator) ? `"${text}"` : text);
      const lines = [...dialect.above, header, ...dialect.heading, ...body, ...dialect.below];
      const text = lines.map((row) => row.map(cell).join(dialect.separator)).join(dialect.lineEnd);
      expectPrices(await read(dialect.container(text)), prices, dates);
    }),
    runs(60),
  );
});

it('clean prices draw no warning and no mend, on any calendar', async () => {
  await fc.assert(
    fc.asyncProperty(markets, async ({ dates, prices }) => {
      const unrounded = Object.entries(prices).map(([name], i) => [
        name,
        walk(prices[name][1] * 100 + i, dates.length, 5_000, 0.02),
      ]);
      expect((await read(csv(wide(dates, Object.fromEntries(unrounded))), { layout: 'wide' })).warnings).toEqual([]);
    }),
    runs(50),
  );
});

it('the parsers of cells and of XML take any text', () => {
  const pieces = fc.constantFrom(
    ...'0123456789.,-/:+ eTZ%()<>&#;="\'!?[]年',
    '2024',
    'Jan',
    '民國',
    '<c',
    '/>',
    'CDATA',
    '--',
  );
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 14 }), (text) => {
      const [number, date] = [spell(text), dateShape(text)];
      if (number) expect([number.point, number.comma].some(Number.isFinite)).toBe(true);
      if (date) expect([date.time, ...Object.values(date.readings).flat()].some(Number.isNaN)).toBe(false);
      expect(typeof scanXml(strToU8(text), { open: (_, attributes) => attributesOf(attributes) })).toBe('boolean');
      expect(String(formattedCell(45_000.5, numberFormat(170, text), 0))).toMatch(/\d/);
    }),
    runs(2_000),
  );
});
