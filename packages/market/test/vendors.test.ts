import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readHistory, readHoldings } from '../src/index.ts';
import {
  bar,
  calendarDays,
  csv,
  DAYS,
  expectPrices,
  file,
  later,
  monthEnds,
  PRICES,
  read,
  refusal,
  spelled,
  walk,
  weekdays,
  wide,
  workbook,
} from './samples.ts';

const { A, B } = PRICES;
const table = (columns: Record<string, unknown[]>, dates: unknown[] = DAYS) => csv(wide(dates, columns));
const warningsOf = async (columns: Record<string, unknown[]>) => (await read(table(columns))).warnings;
const bars = A.map((_, k) => bar(A, k));
const QUOTES = { High: bars.map(({ high }) => high), Low: bars.map(({ low }) => low), Close: A };

describe('a small split with no column for it', () => {
  const calm = walk(4, 60, 500, 0.008);
  const split = (ratio: number, prices = calm) =>
    prices.map((price, k) => Math.round((100 * price) / (k < 30 ? 1 : ratio)) / 100);
  const volume = (surge: number) => DAYS.map((_, k) => (k === 30 ? surge : 1) * (2e6 + 1e5 * (k % 7)));
  const named = (ratio: string) => [expect.stringContaining(`on ${DAYS[30]}, as in a ${ratio} split`)];

  it.each([
    ['3-for-2', 3 / 2],
    ['4-for-3', 4 / 3],
    ['5-for-4', 5 / 4],
  ])('is named as %s', async (words, ratio) => {
    expect(await warningsOf({ A: split(ratio), B })).toEqual(named(words));
  });

  it('is named in a volatile share only if trade was light', async () => {
    const Close = split(1.25, walk(4, 60, 500, 0.02));
    expect(await warningsOf({ Close, Volume: volume(1.2) })).toEqual(named('5-for-4'));
    expect(await warningsOf({ Close })).toEqual([]);
  });

  it('is not suspected in a heavily traded fall, a restless market or an adjusted price', async () => {
    expect(await warningsOf({ Close: split(1.5), Volume: volume(8) })).toEqual([]);
    expect(await warningsOf({ Close: split(1.5).map((price, k) => price + (k === 32 ? 20 : 0)) })).toEqual([]);
    expect(await warningsOf({ 'Adj Close': split(1.5) })).toEqual([]);
    expect(await warningsOf({ Close: split(1.5).map((price) => price * 0.98765432) })).toEqual([]);
  });
});

describe('a column under an unknown header', () => {
  it('draws no warning if it is another figure of the bar', async () => {
    const figures = {
      成交额: bars.map(({ volume, close }) => volume * close),
      涨跌幅: bars.map(({ change }) => change),
      Mean: bars.map(({ open, close }) => (open + close) / 2),
      Board: DAYS.map(() => 2),
    };
    const history = await read(table({ ...QUOTES, ...figures }));
    expectPrices(history, { prices: A });
    expect(history.warnings).toEqual([]);
  });

  it('is named if it may be the adjusted price, or a list of events', async () => {
    const others = { Justerad: bars.map(({ raw }) => raw), Faktor: DAYS.map((_, k) => (k === 9 ? 2 : 1)) };
    expect(await warningsOf({ ...QUOTES, ...others })).toEqual([expect.stringMatching(/ignored Justerad, Faktor/)]);
  });

  it('is taken for payouts if it has small amounts on a few rows', async () => {
    const Osinko = DAYS.map((_, k) => (k % 20 === 9 ? 0.45 : ''));
    expect(await warningsOf({ Price: A, Osinko })).toEqual([expect.stringMatching(/its dividends/)]);
  });

  it('is taken for currencies if it holds their codes, unless they name the assets', async () => {
    const rows = DAYS.flatMap((day, k) => [
      [day, 'A', A[k], 'EUR'],
      [day, 'B', B[k], 'TRY'],
    ]);
    const long = [['date', 'ticker', 'close', 'Denomination'], ...rows];
    expect((await read(csv(long))).warnings).toEqual([expect.stringMatching(/A in EUR; B in TRY/)]);
    expect((await read(csv(long.map((row) => row.toSpliced(1, 1))))).warnings).toEqual([]);
  });
});

it('a title may give the currency of the prices', async () => {
  const files = [`Prices in USD\n${table({ A })}`, `Kurse in EUR\n${table({ B })}`].map((text) => file(text));
  expect((await readHistory(files)).warnings).toEqual([expect.stringMatching(/A in USD; B in EUR/)]);
});

it.each(['High Yield', 'Floating Rate', 'Inflation-Linked Bonds', 'CPI', 'VIXY'])(
  'an asset named %s is an asset',
  async (name) => expect(await warningsOf({ A, [name]: walk(3, 60, name === 'CPI' ? 900 : 9) })).toEqual([]),
);

it.each([
  ['Valor liquidativo', 'Patrimonio'],
  ['Fund NAV', 'Fund Size'],
  ['基準価額(円)', '純資産総額(百万円)'],
])("a fund's %s is read, and not its %s", async (price, size) => {
  expectPrices(await read(table({ [price]: A, [size]: B.map((value) => value * 1e5) })), { prices: A });
});

it('a German performance index is preferred to the price index', async () => {
  expectPrices(await read(table({ Kursindex: B, Performanceindex: A })), { prices: A });
});

describe('dates', () => {
  const months = monthEnds(200).slice(-30);
  const each = (pattern: string) => months.map((day) => spelled(day, pattern));
  const quarters = monthEnds(96).filter((_, k) => k % 3 === 2);
  const quarterly = (write: (year: string, quarter: number) => string) =>
    quarters.map((day) => write(day.slice(0, 4), Number(day.slice(5, 7)) / 3));
  const fridays = calendarDays(60, 7).map((day) => later(day, 4));
  const weeks = fridays.map((_, k) => (k < 8 ? `2023-W${45 + k}` : `2024-W${String(k - 7).padStart(2, '0')}`));
  const thai = DAYS.map((day) => {
    const month = new Date(day).toLocaleString('th', { month: 'short', timeZone: 'UTC' });
    return `${Number(day.slice(8))} ${month} ${Number(day.slice(2, 4)) + 43}`;
  });

  it.each<[string[], string[]]>([
    [each('MM.YYYY'), months],
    [each('MM/YY'), months],
    [each('YY/MM'), months],
    [each('YYYY_MM'), months],
    [months.map((day) => `${Number(day.slice(0, 4)) - 1911}${day.slice(5, 7)}`), months],
    [quarterly((year, quarter) => `${quarter}Q${year.slice(2)}`), quarters],
    [quarterly((year, quarter) => `Q${quarter} ${year.slice(2)}`), quarters],
    [quarterly((year, quarter) => `${year}-T${quarter}`), quarters],
    [weeks, fridays],
    [thai, DAYS],
  ])('are read in spelling %#', async (written, dates) => {
    expectPrices(await read(csv(wide(written, { A }), ';')), { A: A.slice(0, dates.length) }, dates);
  });

  it.each([
    ['Veröffentlicht', DAYS.map((day) => spelled(later(day, 1), 'DD.MM.YYYY'))],
    ['Period', DAYS.map((day) => spelled(day, 'YYYYMM'))],
  ])('written YYYYMMDD under Date are preferred to %s', async (header, others) => {
    const compact = DAYS.map((day) => spelled(day, 'YYYYMMDD'));
    expectPrices(await read(table({ [header]: others, A }, compact)), { A });
  });
});

describe('prices are prices', () => {
  const coin = walk(5, 60, 1e4, 0.06).map((price) => price / 1e9);

  it('for a tiny coin that is named as a pair, or trades every day', async () => {
    expectPrices(await read(table({ 'SHIB-USD': coin })), { 'SHIB-USD': coin });
    expectPrices(await read(table({ SHIB: coin }, calendarDays(60))), { SHIB: coin }, calendarDays(60));
    expect(await refusal(read(table({ X: coin }, weekdays(60))))).toMatch(/^AMBIGUOUS_DATA/);
  });

  it('for a short history of funds that all start at 100', async () => {
    const dates = monthEnds(6);
    const funds = {
      A: [100, 103, 101, 106, 103, 109],
      B: [100, 102.5, 98, 105.5, 99, 108],
      C: [100, 99, 97, 100, 98, 101],
    };
    expectPrices(await read(table(funds, dates)), funds, dates);
    expectPrices(await read(csv([wide(dates, funds)[0], ...wide(dates, funds).slice(1).reverse()])), funds, dates);
  });

  it('for yearly indices in whole points, which move as much as a volume', async () => {
    const levels = { A: walk(1, 30, 9000, 0.3).map(Math.round), B: walk(2, 30, 9000, 0.3).map(Math.round) };
    expectPrices(await read(table(levels, monthEnds(30, 12))), levels, monthEnds(30, 12));
  });
});

describe('the table is found', () => {
  it('behind a cover sheet with a few dates', async () => {
    const Overview = [
      ['As of', 'NAV'],
      ['2024-01-31', 12.5],
    ];
    expectPrices(await read(workbook({ Overview, History: wide() })));
  });

  it('in an archive, without an extension or beside a note', async () => {
    expectPrices(await read(zipSync({ prices: strToU8(csv(wide())) })));
    expectPrices(await read(zipSync({ 'README.txt': strToU8('As is.'), 'p.xlsx': workbook({ Data: wide() }) })));
  });
});

it('a total of holdings may add up the shares and prices too', async () => {
  const text = 'asset,shares,price,value\nA,10,5,50\nB,20,7,140\nTotal,30,12,190\n';
  expect((await readHoldings(file(text))).holdings.map(({ value }) => value)).toEqual([50, 140]);
  expect(await refusal(readHoldings(file(text.replace('190', '250'))))).toMatch(/the total is 250/);
});
