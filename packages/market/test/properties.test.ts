import { ConelqError } from '@conelq/model';
import fc from 'fast-check';
import { gzipSync, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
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
    },
    { requiredKeys: [] },
  );
  const few = fc.tuple(options, fc.nat(8), fc.nat(2)).map(([all, from, length]) =>
    Object.fromEntries(
      Object.entries(all)
        .slice(from % 4)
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

it('so do workbooks with a mangled sheet', async () => {
  const parts = unzipSync(workbook({ S: wide(days.map((day) => new Date(day))) }));
  const path = 'xl/worksheets/sheet0.xml';
  const books = mangled([new TextDecoder().decode(parts[path])]).map((xml) =>
    zipSync({ ...parts, [path]: strToU8(xml) }),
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
