import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { estimate, readHistory, type EstimateOptions, type ReadOptions } from '../src/index.ts';
import { option } from '../src/reading/option-name.ts';
import {
  calendarDays,
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  file,
  later,
  monthEnds,
  MONTHS,
  PERCENTS,
  PRICES,
  spelled,
  twins,
  walk,
  weekdayOf,
  weekdays,
  wide,
  workbook,
} from './samples.ts';

// Each row is an input that draws a message, an option that the message offers, and the result of setting it.

type Input = string | Uint8Array | string[];
type Row = [says: RegExp, input: Input, remedy: ReadOptions, check: (history: any) => void, given?: ReadOptions];

const { A, B, C } = PRICES;
const each = <T>(value: (k: number) => T, days = DAYS) => days.map((_, k) => value(k));
const table = (columns: Record<string, unknown[]>, dates: unknown[] = DAYS) => csv(wide(dates, columns));
const dated = (pattern: string, dates = DAYS) =>
  table(
    { A },
    dates.map((day) => spelled(day, pattern)),
  );
const rowsOf = (header: string[], row: (k: number) => unknown[][]) => csv([header, ...each(row).flat()]);

const prices =
  (columns: Record<string, number[]> = { A }, dates = DAYS) =>
  (history: any) =>
    expectPrices(
      history,
      Object.fromEntries(Object.entries(columns).map(([name, own]) => [name, own.slice(0, dates.length)])),
      dates,
    );
const percents = (own: number[]) => (history: any) => expectPercents(history, { A: own });
const has = (expected: object) => (history: any) => expect(history).toMatchObject(expected);
const without = (k: number) => prices({ A: A.toSpliced(k, 1) }, DAYS.toSpliced(k, 1));
const monthly = has({ periodsPerYear: 12 });
const scaled = (factor: number, offset = 0) => PERCENTS.A.map((percent) => offset + factor * percent);

const YEARS = weekdays(520);
const FRIDAYS = YEARS.filter((day) => weekdayOf(day) === 5);
const TWINS = twins(1, 521);
const FIRST = DAYS.slice(0, 30);
const steady = MONTHS.map((_, k) => 0.5 + 0.2 * Math.sin(9 * k * k));
const drifting = MONTHS.map((_, k) => Number((5 * Math.sin(k / 5)).toFixed(2)));
const wild = walk(5, 60, 1e6, 0.3);
const split = each((k) => A[k] / (k < 30 ? 1 : 1.5));
const firsts = monthEnds(24).map((day) => `${day.slice(0, 8)}01`);
const swapped = firsts.map((day) => spelled(day, 'YYYY-DD-MM'));
const uneven = weekdays(400).filter((_, k) => k > 250 || k % 5 === 0);
const lagging = [table({ A: TWINS.A }, YEARS), table({ B: TWINS.B }, weekdays(521).slice(1))];
const twoAssets = (header: string, a = 'A', b = 'B') =>
  rowsOf(['Date', header, 'Close'], (k) => [
    [DAYS[k], a, A[k]],
    [DAYS[k], b, B[k]],
  ]);
const unfinished = table({ A }, [...MONTHS, later(MONTHS[47], 3)]);
const bad = (cell: unknown) => table({ A: A.with(9, cell as number) });
const many = Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`S${i}`, A]));

const beside = (name: string, values: number[]) => table({ A, [name]: values });

const ROWS: Row[] = [
  // Columns that are no assets
  [/named like inflation/, beside('CPI', walk(9, 60, 3000, 0.0005)), { assets: ['A'] }, prices()],
  [/named like a yield/, beside('10Y Yield', walk(9, 60, 4)), { assets: ['A'] }, prices()],
  [/index of volatility/, beside('^VIX', walk(9, 60, 18)), { assets: ['A'] }, prices()],
  [
    /always rise/,
    beside(
      'pub',
      each((k) => Number(spelled(DAYS[k], 'YYMMDD'))),
    ),
    { assets: ['A'] },
    prices(),
  ],
  [/first days of one January/, table({ A }, swapped.slice(0, 12)), { periodsPerYear: 12 }, monthly],
  // Bytes and cells
  [/not UTF-8/, Buffer.from(table({ 'Lód¼': A }), 'latin1'), { encoding: 'iso-8859-2' }, prices({ Lódź: A })],
  [/no column of dates/, csv(wide(), '~'), { separator: '~' }, prices(PRICES)],
  [
    /no column of dates/,
    csv([['A', 'n'], ...each((k) => [A[k], spelled(DAYS[k], 'YYYYMMDD')])]),
    { dateColumn: 'n' },
    prices(),
  ],
  [
    /no column of dates/,
    Buffer.from(`${'株'.repeat(1000)}\n${table({ A })}`, 'utf16le'),
    { encoding: 'utf-16le' },
    prices(),
  ],
  [
    /could be 1\.\d+ or/,
    csv(wide(DAYS.slice(0, 3), { A: ['1.012', '30', '1.020'] }), ';'),
    { decimal: 'comma' },
    prices({ A: [1012, 30, 1020] }, DAYS.slice(0, 3)),
  ],
  [
    /row has 3 cells/,
    csv(wide(DAYS, { A: A.map((price) => `1 0${price}`) }), '\t'),
    { separator: 'tab' },
    prices({ A: A.map((price) => 1000 + price) }),
    { separator: 'space' },
  ],
  [
    /more names than/,
    csv(wide(DAYS, { 'My fund': A }), '\t'),
    { separator: 'tab' },
    prices({ 'My fund': A }),
    { separator: 'space' },
  ],
  [
    /no column of numbers/,
    table({ A: each((k) => (k < 35 ? 'x' : A[k])) }),
    { column: 'A', missing: ['x'] },
    prices({ A: A.slice(35) }, DAYS.slice(35)),
  ],
  [/no column of numbers/, csv(wide(DAYS, { A }), ' ~'), { separator: '~' }, prices()],
  [/is not a number/, bad('tba'), { missing: ['tba'] }, without(9)],
  [/not positive/, bad(0), { missing: [0] }, without(9)],

  // Sheets, tables and columns
  [/only "One" was read/, workbook({ One: wide(), Two: wide(DAYS, { A }) }), { sheet: 'Two' }, prices()],
  [/first of 2 tables/, `${table({ B, C })}\nLater\n${table({ A })}`, { table: 'Later' }, prices()],
  [/there is no column "x"/, table({ A }), { dateColumn: 1 }, prices(), { dateColumn: 'x' }],
  [
    /also holds dates/,
    rowsOf(['one', 'two', 'A'], (k) => [[later(DAYS[k], 7), DAYS[k], A[k]]]),
    { dateColumn: 'two' },
    prices(),
  ],
  [/not clear which is the price/, table({ Price: A, Other: B }), { column: 'Price' }, prices({ prices: A })],
  [/not clear which is the price/, table({ Price: A, Other: B }), { layout: 'wide' }, prices({ Price: A, Other: B })],
  [/read Close and ignored A/, table({ Close: B, A }), { column: 'A' }, prices()],
  [/read close and ignored A/, twoAssets('name', 'A', 'close'), { assetColumn: 'name' }, prices({ A, close: B })],
  [
    /say which column names/,
    table({ Kind: each(() => 'A'), Close: A }),
    { assetColumn: 'Kind' },
    prices(),
    { layout: 'long' },
  ],
  [
    /names no asset/,
    rowsOf(['Date', 'symbol', 'Kind', 'Close'], (k) => [[DAYS[k], k ? 'X' : '', 'A', A[k]]]),
    { assetColumn: 'Kind' },
    prices(),
  ],
  [
    /in conflict with/,
    rowsOf(['Date', 'symbol', 'Kind', 'Close'], (k) => [
      [DAYS[k], 'X', 'A', A[k]],
      [DAYS[k], 'X', 'B', B[k]],
    ]),
    { assetColumn: 'Kind' },
    prices({ A, B }),
  ],
  [
    /X became A/,
    table({ permno: each(() => 1), ticker: each((k) => (k < 30 ? 'X' : 'A')), Close: A }),
    { assetColumn: 'ticker', assets: ['X'] },
    prices({ X: A }, FIRST),
  ],
  [
    /total return/,
    table({ Price: B, 'Total return': each((k) => (k ? A[k] / A[k - 1] - 1 : '')) }),
    { column: 'Total return' },
    prices({ prices: A }),
  ],
  [
    /adjusted for 1 split/,
    table({ Close: split, Split: each((k) => (k === 30 ? 1.5 : 1)) }),
    { column: 'Close' },
    prices({ prices: split }),
  ],
  [
    /were not added/,
    table({ Close: each((k) => A[k] / (k < 30 ? 1 : 1.01)), Dividend: each((k) => (k === 30 ? A[k] / 101 : 0)) }),
    { dividends: 'add' },
    prices({ prices: A }),
  ],
  [/no column of dividends/, table({ A }), { dividends: ['auto'] }, prices(), { dividends: 'add' }],
  [/2,001 assets/, table(many, DAYS.slice(0, 3)), { assets: ['S7'] }, prices({ S7: A }, DAYS.slice(0, 3))],

  // Dates
  [/is ambiguous/, dated('DD/MM/YYYY', firsts.slice(0, 6)), { dateOrder: 'dmy' }, prices({ A }, firsts.slice(0, 6))],
  [/spaces the dates evenly/, dated('DD/MM/YYYY', firsts), { dateOrder: 'dmy' }, prices({ A }, firsts)],
  [/not a date in the order mdy/, dated('DD/MM/YYYY'), { dateOrder: 'dmy' }, prices(), { dateOrder: 'mdy' }],
  [
    /day and month swapped by/,
    table({ A }, swapped),
    { dateOrder: 'ymd' },
    has({ dates: swapped.filter((day) => day > '1998-01-01' && day !== '1999-01-01') }),
  ],
  [
    /UTC times/,
    table(
      { A },
      DAYS.map((day) => `${later(day, -1)}T23:00Z`),
    ),
    { shift: 0 },
    prices(
      { A },
      DAYS.map((day) => later(day, -1)),
    ),
  ],
  [
    /dated by its start/,
    [
      table({ A: TWINS.A }, FRIDAYS),
      table(
        { B: TWINS.B },
        FRIDAYS.map((day) => later(day, -5)),
      ),
    ],
    { shift: 0 },
    has({ dates: FRIDAYS.slice(1, -1).map((day) => later(day, 2)) }),
  ],
  [
    /taken to end them/,
    [
      table({ A }, FRIDAYS.slice(0, 60)),
      table(
        { B },
        FRIDAYS.slice(0, 60).map((day) => later(day, -5)),
      ),
    ],
    { shift: ['auto', 1] },
    prices(
      { A, B },
      FRIDAYS.slice(0, 60).map((day) => later(day, 2)),
    ),
  ],
  [
    /no market's weekend/,
    table(
      { A },
      DAYS.map((day) => later(day, 1)),
    ),
    { shift: -1 },
    prices(),
  ],
  [/lags/, lagging, { shift: ['auto', -1] }, prices(TWINS, YEARS)],
  [/lags/, lagging, { resample: 'monthly' }, monthly],
  [
    /end on different days/,
    [
      table({ A: TWINS.A }, FRIDAYS),
      table(
        { B: TWINS.B },
        FRIDAYS.map((day) => later(day, -3)),
      ),
    ],
    { resample: 'monthly' },
    monthly,
  ],
  [
    /cannot make it weekly/,
    table({ A }, MONTHS),
    { resample: 'quarterly' },
    has({ periodsPerYear: 4 }),
    { resample: 'weekly' },
  ],
  [/10 days apart/, table({ A }, calendarDays(30, 10)), { periodsPerYear: 36.5 }, has({ periodsPerYear: 36.5 })],
  [/10 days apart/, table({ A }, calendarDays(30, 10)), { resample: 'monthly' }, monthly],
  [/spacing changes/, table({ A: TWINS.A }, uneven), { resample: 'weekly' }, has({ periodsPerYear: 52 })],
  [/spacing changes/, table({ A: TWINS.A }, uneven), { periodsPerYear: 130 }, has({ periodsPerYear: 130 })],
  [/less than half a period/, unfinished, { to: MONTHS[47] }, prices({ A }, MONTHS)],
  [/less than half a period/, unfinished, { resample: 'monthly' }, prices({ A }, MONTHS)],
  [/B starts on/, table({ A, B: each((k) => (k < 30 ? '' : B[k])) }), { assets: ['A'] }, prices()],
  [/in common/, table({ A, B: each((k) => (k < 59 ? '' : B[k])) }), { assets: ['A'] }, prices()],
  [/no values between/, table({ A }), { from: 2023 }, prices(), { from: 2030 }],
  [/no values between/, table({ A }), { to: 2024 }, prices(), { to: 2020 }],

  // Values
  [/mix prices/, table({ A, R: PERCENTS.A }, MONTHS), { assets: ['A'] }, prices({ A }, MONTHS)],
  [
    /mix prices/,
    table({ A: PERCENTS.A, R: MONTHS.map(() => 3) }, MONTHS),
    { values: 'percent' },
    has({ assets: ['A', 'R'], hasPrices: false }),
  ],
  [
    /too large and steady/,
    table({ A: scaled(1, 100).map((percent) => `${percent}%`) }, MONTHS),
    { values: 'gross' },
    percents(PERCENTS.A),
  ],
  [/too large and steady/, table({ A: B.map((price) => `${price / 10}%`) }), { values: 'prices' }, prices({ A: B })],
  [/cumulative returns or yields/, table({ A: drifting }, MONTHS), { values: 'percent' }, percents(drifting)],
  [/decimals or percent/, table({ A: scaled(0.08) }, MONTHS), { values: 'percent' }, percents(scaled(0.08))],
  [/hover near 1/, table({ A: scaled(0.01, 1) }, MONTHS), { values: 'gross' }, percents(PERCENTS.A)],
  [/small and erratic/, table({ A: steady }, MONTHS), { values: 'percent' }, percents(steady)],
  [/not positive/, table({ A: PERCENTS.A }, MONTHS), { values: 'percent' }, percents(PERCENTS.A), { values: 'prices' }],
  [
    /lose everything/,
    table({ A: PERCENTS.A }, MONTHS),
    { values: 'percent' },
    percents(PERCENTS.A),
    { values: 'returns' },
  ],
  [
    /lose everything/,
    table({ A: PERCENTS.A.with(0, -100) }, MONTHS),
    { missing: [-100] },
    has({ dates: MONTHS.slice(1) }),
  ],
  [
    /moves too much/,
    [table({ A }, MONTHS), table({ RF: drifting.map((rate) => 0.6 + rate / 50) }, MONTHS)],
    { values: ['auto', 'percent'] },
    has({ cash: 'RF', assets: ['A'] }),
    { cash: 'RF' },
  ],
  [/does not move/, table({ A: each((k) => A[Math.min(k, 44)]) }), { to: DAYS[44] }, prices({ A }, DAYS.slice(0, 45))],
  [
    /does not move/,
    table({ A: each((k) => A[Math.max(k, 15)]) }),
    { from: DAYS[15] },
    prices({ A: A.slice(15) }, DAYS.slice(15)),
  ],
  [
    /code for no value/,
    table({ A: PERCENTS.A.with(0, 888) }, MONTHS),
    { missing: [888] },
    has({ dates: MONTHS.slice(1) }),
  ],
  [/constant/, table({ A, K: each(() => 7) }), { assets: ['A'] }, prices()],
  [/unchanged on most/, table({ A: each((k) => A[k - (k % 5)]) }), { resample: 'weekly' }, has({ periodsPerYear: 52 })],
  [/volatility is over/, table({ A, W: wild }), { column: 'A' }, prices(), { column: 'W' }],
  [
    /volatility is over/,
    table({ A: steady }, DAYS.slice(0, 48)),
    { values: 'percent' },
    has({ hasPrices: false }),
    { values: 'prices' },
  ],
  [
    /a hundredth of/,
    table({ A: scaled(0.01) }, MONTHS),
    { values: 'returns' },
    percents(PERCENTS.A),
    { values: 'percent' },
  ],
  [
    /lack the others' percent sign/,
    table(
      { 'A (%)': PERCENTS.A.map((percent) => percent / 100), 'B (%)': PERCENTS.B.map((percent) => `${percent}%`) },
      MONTHS,
    ),
    { values: 'percent' },
    (history) => expect(history.returns[0][0]).toBeCloseTo(Math.log1p(PERCENTS.A[0] / 1e4), 12),
  ],
  [/each return is close/, table({ A: C }), { values: 'prices' }, prices({ A: C }), { values: 'percent' }],
  [
    /rounded to/,
    table({ Close: TWINS.A.map((price) => (price / 900).toFixed(2)) }, YEARS),
    { resample: 'monthly' },
    monthly,
  ],
];

const reading = (input: Input, options?: ReadOptions) =>
  readHistory(
    (Array.isArray(input) ? input : [input]).map((content) => file(content)),
    options,
  );

/** The message of a row: its input's refusal, or the warning that fits. */
const messageOf = ([says, input, , , given]: Row): Promise<string> =>
  reading(input, given).then(
    ({ warnings, summary }) => warnings.find((warning) => says.test(warning)) ?? summary,
    (error) => error.message,
  );

const MESSAGES = await Promise.all(ROWS.map(messageOf));
const offered = (row: Row) => Object.keys(row[2])[0];

it.each(ROWS.map((row, k) => [row[0].source, offered(row), row, MESSAGES[k]] as const))(
  '"%s" is settled by %s',
  async (_, key, [says, input, remedy, check, given], message) => {
    expect(message).toMatch(says);
    expect(message).toContain(option(key));
    const history = await reading(input, { ...given, ...remedy });
    check(history);
    expect(history.warnings.filter((warning) => says.test(warning))).toEqual([]);
  },
);

it('and the rows cover every option that any message of the reader names', () => {
  const source = join(import.meta.dirname, '../src');
  const files = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /^(?!estimate|holdings).*\.ts$/.test(path),
  );
  const offers = files.flatMap((path) => [
    ...readFileSync(join(source, path), 'utf8').matchAll(/([^`{}]*)\$\{option\('(\w+)'\)\}(?=([^`$]*))/g),
  ]);
  const isRun = ([, before, key, after]: string[]) =>
    ROWS.some((row, k) => offered(row) === key && MESSAGES[k].includes(before + option(key) + after));
  expect(offers.length).toBeGreaterThan(60);
  expect(offers.filter((offer) => !isRun(offer)).map(([text]) => text)).toEqual([]);
});

const CALM = { Calm: walk(6, 60, 1000, 0.001), W: walk(7, 60, 1000, 0.06), X: walk(8, 60, 1000, 0.06) };
const SAMPLE = { covariance: 'sample' } as const;

it.each<[RegExp, Record<string, number[]>, EstimateOptions, ReadOptions, EstimateOptions]>([
  [/as for cash/, { A, Bills: walk(6, 60, 1e4, 1e-4) }, {}, { assets: ['A'] }, {}],
  [/shrinkage raises/, CALM, {}, {}, { covariance: 'correlation' }],
  [/never vary/, { A, K: each(() => 7) }, SAMPLE, { assets: ['A'] }, SAMPLE],
  [/singular: Copy duplicates/, { A, B, Copy: A }, SAMPLE, { assets: ['A', 'B'] }, SAMPLE],
  [/singular: Copy duplicates/, { A, B, Copy: A }, SAMPLE, {}, { covariance: 'ledoit-wolf' }],
  [/Leave the copy out/, { A, B, Copy: A }, {}, { assets: ['A', 'B'] }, {}],
  [
    /more dates than assets/,
    Object.fromEntries(each((k) => [`S${k}`, walk(k, 60)])),
    SAMPLE,
    {},
    { covariance: 'ledoit-wolf' },
  ],
  [/shrink the drifts/, PRICES, {}, {}, { drift: 'prior' }],
  [/shrink the drifts/, PRICES, {}, {}, { drift: 'bayes-stein' }],
])("the estimate's %s is settled as it says", async (says, columns, given, read, estimators) => {
  const said = async (options: ReadOptions, chosen: EstimateOptions) => {
    const { warnings, singularity = '' } = estimate(await reading(table(columns), options), chosen);
    return [...warnings, singularity].find((message) => says.test(message));
  };
  expect(await said({}, given)).toContain(option(Object.keys({ ...read, ...estimators })[0]));
  expect(await said(read, estimators)).toBeUndefined();
});

it('and so is its warning of a view that lacks its percent sign', async () => {
  const history = await reading(table({ A }));
  const warned = (view: number) =>
    estimate(history, { expect: { A: view } })
      .warnings.join()
      .includes(option('expect'));
  expect([warned(0.5), warned(0.005)]).toEqual([true, false]);
});
