import { describe, expect, it } from 'vitest';
import { readHistory } from '../src/index.ts';
import {
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  file,
  later,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  serial,
  spelled,
  twins,
  walk,
  weekdays,
  wide,
} from './samples.ts';

const { A, B, C } = PRICES;
const each = <T>(value: (k: number) => T) => DAYS.map((_, k) => value(k));
const table = (columns: Record<string, unknown[]>) => csv(wide(DAYS, columns));
const only = (pattern: RegExp) => [expect.stringMatching(pattern)];
/** A long table with a run of rows for each group of columns. */
const long = (dates: string[], ...groups: Record<string, unknown[]>[]) =>
  csv(groups.flatMap((columns, i) => wide(dates, columns).slice(Math.sign(i))));

describe('a split', () => {
  const unadjusted = (ratio: number) => each((k) => A[k] / (k < 30 ? 1 : ratio));
  const once = (value: unknown, usual: unknown = '') => each((k) => (k === 30 ? value : usual));

  it.each([
    ['splitFactor', 1.25, once(1.25, 1)],
    ['Stock Splits', 3, once(3, 0)],
    ['Split', 1.5, once('3:2')],
    ['Split Ratio', 0.1, once('1-for-10')],
    ['AdjustmentFactor', 2, once(0.5, 1)],
    ['adj_factor', 2, each((k) => (k < 30 ? 3.1 : 6.2))],
    ['CFACPR', 4, each((k) => (k < 30 ? 4 : 1))],
  ])('under %s is taken out of the close', async (header, ratio, column) => {
    const history = await read(table({ Close: unadjusted(ratio), [header]: column }));
    expectPrices(history, { prices: A });
    expect(history.warnings).toEqual(only(/adjusted for 1 split .* on 2023-12-18/));
  });

  it('is taken out of its own asset only, in any layout', async () => {
    const none = each(() => 1);
    const texts = [
      long(
        DAYS,
        { ticker: each(() => 'A'), close: unadjusted(2), split: once(2, 1) },
        { ticker: each(() => 'B'), close: B, split: none },
      ),
      table({ 'A Close': unadjusted(2), 'A Split': once(2, 1), 'B Close': B, 'B Split': none }),
      table({ A: unadjusted(2), 'A split': once(2), B }),
    ];
    for (const text of texts) expectPrices(await read(text), { A, B });
  });

  it('is left alone where the close already has it', async () => {
    for (const columns of [{ Close: A }, { Close: unadjusted(2), 'Adj Close': A }] as Record<string, number[]>[]) {
      const history = await read(table({ ...columns, Splits: once(2, 0) }));
      expectPrices(history, { prices: A });
      expect(history.warnings).toEqual([]);
    }
  });

  it('is named if it is too small to see', async () => {
    const { warnings } = await read(table({ Close: unadjusted(1.04), Splits: once(1.04, 0) }));
    expect(warnings).toEqual(only(/split.*2023-12-18, which was not applied/));
  });
});

describe('dividends', () => {
  const paid = each((k) => k % 20 === 10);
  const price = each((k) => A[k] / 1.01 ** paid.slice(0, k + 1).filter(Boolean).length);
  const amounts = (none: unknown) => each((k) => (paid[k] ? price[k] / 100 : none));

  it.each([
    ['prices', { Close: price, divCash: amounts(0) }],
    ['prices', { NAV: price, Distribution: amounts('') }],
    ['prices', { Kurs: price, Dividende: amounts('-') }],
    ['prices', { Close: price, 'Dividend per share ($)': amounts('') }],
    ['Fund', { Fund: price, Dividends: amounts(0) }],
  ])('are named, and added on request: %s, case %#', async (name, columns) => {
    expect((await read(table(columns))).warnings).toEqual(only(/dividends, 13% a year/));
    expectPrices(await read(table(columns), { dividends: 'add' }), { [name]: A });
    expect((await read(table(columns), { dividends: 'ignore' })).warnings).toEqual([]);
  });

  it('are not named beside an adjusted close, or if there are none', async () => {
    const adjusted: Record<string, unknown[]>[] = [
      { Close: price, 'Adj Close': A, Dividends: amounts(0) },
      { Close: A, Dividends: amounts(0), 'Stock Splits': each(() => 0) },
      { Close: A, Dividends: each(() => 0) },
    ];
    for (const columns of adjusted) {
      const history = await read(table(columns));
      expectPrices(history, { prices: A });
      expect(history.warnings).toEqual([]);
    }
  });

  it('may be the name of a fund', async () => {
    const funds = { Growth: A, Dividend: B, 'Growth Dividend': C };
    expectPrices(await read(table(funds)), funds);
  });

  it.each([
    'Total Return Index',
    'TRI',
    'TR Index',
    'Net Total Return',
    'Growth of 10,000',
    'NAV reinvested',
    'adj_nav',
  ])('are taken from an index headed %s', async (header) => {
    for (const field of ['Price', 'Close'])
      expectPrices(await read(table({ [field]: price, [`"${header}"`]: A })), { prices: A });
  });

  it('are taken from an index that starts at 1', async () => {
    expectPrices(await read(table({ Level: price, total_return: A.map((level) => level / A[0]) })), { prices: A });
  });

  it("are named where they stand in each period's total return", async () => {
    const text = table({ Price: price, 'Total Return': each((k) => (k > 0 ? A[k] / A[k - 1] - 1 : '')) });
    expect((await read(text)).warnings).toEqual(only(/total return/));
    expectPrices(await read(text, { column: 'Total Return' }), { prices: A });
  });
});

describe('currencies', () => {
  const signed = (sign: string, prices: number[]) => prices.map((price) => sign + price);
  const stated = (name: string, currency: (k: number) => string) => ({
    symbol: each(() => name),
    ccy: each(currency),
    close: A,
  });
  const withRow = (...codes: string[]) => csv(wide(DAYS, { A, B }).toSpliced(1, 0, ['Currency', ...codes]));

  it.each([
    [
      'a column',
      [
        long(
          DAYS,
          stated('A', () => 'EUR'),
          stated('B', () => 'SEK'),
        ),
      ],
    ],
    [
      'a column in each file',
      [table({ Close: A, Currency: each(() => 'USD') }), table({ Fund: B, Currency: each(() => 'CHF') })],
    ],
    ['signs', [table({ A: signed('$', A), B: signed('€', B) })]],
    ['headers', [table({ 'Stocks (USD)': A, 'Bonds (EUR)': B })]],
    ['a row', [withRow('USD', 'JPY')]],
    ['titles', [`Currency in USD\n${table({ A })}`, `Currency:,GBP\n\n${table({ B })}`]],
  ])('that differ by %s are named', async (_, texts) => {
    const { warnings } = await readHistory(texts.map((text, k) => file(text, `${k}.csv`)));
    expect(warnings).toEqual(only(/currencies differ/));
  });

  it('are named if one changes', async () => {
    const { warnings } = await read(
      long(
        DAYS,
        stated('A', (k) => (k < 40 ? 'HRK' : 'EUR')),
      ),
    );
    expect(warnings).toEqual(only(/A changes its currency, from HRK to EUR/));
  });

  it.each([
    ['a sign and its code', table({ A: signed('$', A), 'B (USD)': B })],
    ['pounds and pence', withRow('GBP', 'GBp')],
    ['exchange rates', table({ 'EUR-USD': A, 'USD JPY': B, CHF: C })],
    ['tickers', table({ ALL: A, AMD: B, TOP: C })],
  ])('are not seen to differ in %s', async (_, text) => expect((await read(text)).warnings).toEqual([]));
});

describe('an identifier', () => {
  const listing = (header: string, code: (k: number) => unknown, name: (k: number) => string, close: number[]) => ({
    [header]: each(code),
    ticker: each(name),
    close,
  });

  it.each(['permno', 'gvkey', 'ISIN'])('under %s holds an asset together when its ticker changes', async (header) => {
    const renamed = listing(
      header,
      () => 1001,
      (k) => (k < 20 ? 'FB' : 'META'),
      A,
    );
    const history = await read(
      long(
        DAYS,
        renamed,
        listing(
          header,
          () => 1002,
          () => 'B',
          B,
        ),
      ),
    );
    expectPrices(history, { META: A, B });
    expect(history.warnings).toEqual(only(/FB became META/));
  });

  it('parts two shares with one ticker', async () => {
    const text = long(
      DAYS,
      listing(
        'PERMNO',
        () => 1001,
        () => 'BRK',
        A,
      ),
      listing(
        'PERMNO',
        () => 1002,
        () => 'BRK',
        B,
      ),
    );
    expectPrices(await read(text), { BRK: A, 'BRK (2)': B });
  });

  it('parts neither a ticker whose ISIN changes, nor joins two listings of one ISIN', async () => {
    const text = long(
      DAYS,
      listing(
        'isin',
        (k) => (k < 30 ? 'US1' : 'US2'),
        () => 'A',
        A,
      ),
      listing(
        'isin',
        () => 'NL1',
        () => 'B',
        B,
      ),
      listing(
        'isin',
        () => 'NL1',
        () => 'C',
        C,
      ),
    );
    expectPrices(await read(text), PRICES);
  });
});

describe('a second column of dates is no asset', () => {
  const next = DAYS.map((day) => later(day, 3));
  const digits = (days: string[]) => days.map((day) => spelled(day, 'YYYYMMDD'));
  const rows = (header: string[], ...columns: unknown[][]) =>
    csv([header, ...each((k) => columns.map((column) => column[k]))]);

  it.each([
    [
      ['date', 'published', 'A'],
      [DAYS, digits(next), A],
    ],
    [
      ['published', 'nav_date', 'A'],
      [next, digits(DAYS), A],
    ],
    [
      ['date', 'A', 'updated_at'],
      [DAYS, A, next.map((day) => Date.parse(day) / 1000)],
    ],
    [
      ['Start', 'End', 'A'],
      [DAYS.map((day) => later(day, -1)), DAYS, A],
    ],
    [
      ['As of', 'When', 'A'],
      [each(() => '2024-06-01'), DAYS, A],
    ],
  ])('under %j', async (header, columns) => {
    const history = await read(rows(header, ...columns));
    expectPrices(history, { A });
    expect(history.warnings).toEqual([]);
  });

  it('even as serial numbers under any header', async () => {
    expectPrices(await read(table({ A, other: next.map((day) => serial(day) + 40) })), { A });
  });

  it('and is named if the headers do not say which counts', async () => {
    const text = rows(['one', 'two', 'A'], digits(next), digits(DAYS), A);
    expect((await read(text)).warnings).toContainEqual(expect.stringMatching(/two also holds dates/));
    expectPrices(await read(text, { dateColumn: 'two' }), { A });
  });
});

describe('codes', () => {
  it.each(['B', 'C', '.B', '-66', '-77.0', '-88', '-99'])('such as %s stand for a missing return', async (code) => {
    const returns = PERCENTS.A.map((percent, k) => (k === 0 ? code : percent / 100));
    const history = await read(long(MONTHS, { PERMNO: MONTHS.map(() => 10001), RET: returns }));
    expectPercents(history, { 10001: PERCENTS.A.slice(1) }, MONTHS.slice(1));
  });

  it('such as nines are told from real values by their neighbours', async () => {
    const history = await read(table({ A: A.with(0, 9999).with(20, 9999), B: B.with(30, 999) }));
    expect(history.dates).toEqual(DAYS.toSpliced(20, 1).slice(2));
    const returns = PERCENTS.A.map((percent) => percent / 100);
    expectPercents(
      await read(csv(wide(MONTHS, { A: returns.with(0, -66).with(1, 999) }))),
      { A: PERCENTS.A.slice(2) },
      MONTHS.slice(2),
    );
  });

  it("such as CRSP's minus sign leave a price as it is", async () => {
    expectPrices(await read(table({ PRC: each((k) => (k % 3 ? A[k] : -A[k])) })), { prices: A });
  });
});

describe('rounding is named', () => {
  const days = weekdays(400);
  const exact = twins(3, 400).A.map((price) => price / 500);
  const rounded = (scale: number, tick: number) =>
    exact.map((price) => Number((tick * Math.round((scale * price) / tick)).toFixed(9)));

  it.each([
    [0.6, 0.01],
    [6, 1 / 8],
    [50, 1],
    [5e-5, 1e-6],
  ])('in prices near %f with a tick of %f', async (scale, tick) => {
    const { warnings } = await read(csv(wide(days, { Close: rounded(scale, tick) })));
    expect(warnings).toContainEqual(expect.stringMatching(/rounded to/));
  });

  it('but not where it hardly matters', async () => {
    const text = csv(wide(days, { A: rounded(5, 0.01), B: rounded(0.6, 0.01) }));
    expect((await read(text, { assets: ['A'] })).warnings).toEqual([]);
    expect((await read(text, { resample: 'monthly' })).warnings).toEqual([]);
  });
});

it.each(['Price', 'price_usd', 'Close (BTC)', 'SHIB Close', 'Schlusskurs'])(
  'tiny numbers under %s are prices',
  async (header) => {
    const tiny = walk(4, 60, 1000, 0.06).map((price) => price * 1e-9);
    const history = await read(table({ [header]: tiny }));
    expectPrices(history, { [history.assets[0]]: tiny });
  },
);

it.each([
  { NAV: A, 'Daily NAV Change (%)': each((k) => Math.sin(k).toFixed(2)) },
  { 'Net Asset Value': A, 'Repurchase Price': A, 'Sale Price': A.map((price) => price * 1.02) },
  { fund_id: each(() => 123456), nav: A, units: each((k) => 9_000 + k) },
  { 'Shares Outstanding': each((k) => 1e6 + k), NAV: A, 'Premium/Discount': each((k) => Math.cos(k) / 100) },
])('the net asset value is taken among other figures, case %#', async (columns) => {
  expectPrices(await read(table(columns as any)), { prices: A });
});
