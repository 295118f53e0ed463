import { describe, expect, it } from 'vitest';
import { readHistory } from '../src/index.ts';
import {
  bar,
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  file,
  monthEnds,
  MONTHS,
  noise,
  PERCENTS,
  PRICES,
  read,
  refusal,
  serial,
  spelled,
  walk,
  weekdays,
  wide,
} from './samples.ts';

const { A, B, C } = PRICES;
const decimals = (percents: number[]) => percents.map((percent) => percent / 100);
const warningsOf = async (dates: string[], columns: Record<string, unknown[]>) =>
  (await read(csv(wide(dates, columns)))).warnings;

describe('returns keep their unit', () => {
  it.each(['Returns net of a 1% fee', 'Returns after 1.5 % costs', 'Top 10 percent of funds'])(
    'under the title "%s"',
    async (title) => {
      const history = await read(csv([[title], ...wide(MONTHS, { A: decimals(PERCENTS.A) })]));
      expectPercents(history, { A: PERCENTS.A });
    },
  );

  it('under a name with a percent sign', async () => {
    expectPercents(await read(csv(wide(MONTHS, { '60% Equity': decimals(PERCENTS.A) }))), { '60% Equity': PERCENTS.A });
  });

  it('under a title that gives the unit of quiet ones', async () => {
    const quiet = { A: PERCENTS.A.map((percent) => percent / 40) };
    expectPercents(await read(csv([['Returns to 2001 (%)'], ...wide(MONTHS, quiet)])), quiet);
  });

  it('or a column of decimals among percent is named, unlike one of cash', async () => {
    const Cash = MONTHS.map((_, k) => (k - 20) / 1000);
    expect(await warningsOf(MONTHS, { ...PERCENTS, D: PERCENTS.A, C: decimals(PERCENTS.C), Cash })).toEqual([
      expect.stringMatching(/^C: read as percent, its returns are a hundredth/),
    ]);
  });
});

describe('the reader asks about', () => {
  it('cumulative returns, which are as large as percent', async () => {
    const cumulative = walk(4, 120, 100, 0.04).map((price, k) => (price / 100) * 1.025 ** k - 4);
    expect(await refusal(read(csv(wide(monthEnds(120), { Fund: cumulative }))))).toMatch(
      /^AMBIGUOUS_DATA.*cumulative returns.*--values/,
    );
  });

  it('the percent returns of a fund that never loses', async () => {
    const draw = noise(3);
    const steady = { Loans: MONTHS.map(() => Number((0.6 + 0.1 * draw()).toFixed(3))) };
    const text = csv(wide(MONTHS, steady));
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*never negative.*--values/);
    expectPercents(await read(text, { values: 'percent' }), steady);
  });

  it('an open and a close in a language that it does not know', async () => {
    const text = csv(wide(DAYS, { Avaus: A.map((_, k) => bar(A, k).open), Päätös: A }));
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*Choose from Avaus, Päätös/);
    expectPrices(await read(text, { column: 'Päätös' }), { Päätös: A });
  });

  it('neither of these in random walks', async () => {
    const days = weekdays(60);
    for (let seed = 0; seed < 100; seed++) {
      const prices = { A: walk(seed, 60, 10), B: walk(seed + 100, 60, 10) };
      expect((await read(csv(wide(days, prices)))).hasPrices).toBe(true);
    }
  });
});

describe('a gap that was filled in is named:', () => {
  it('zero returns before a launch', async () => {
    expect(await warningsOf(MONTHS, { ...PERCENTS, B: PERCENTS.B.map((one, k) => (k < 12 ? 0 : one)) })).toEqual([
      expect.stringMatching(/^B does not move from 1997-12-31 to 1998-12-31/),
    ]);
  });

  it('the last price after a delisting', async () => {
    expect(await warningsOf(DAYS, { A, B: B.map((_, k) => B[Math.min(k, 45)]) })).toEqual([
      expect.stringMatching(`^B does not move from ${DAYS[45]} to ${DAYS[59]}`),
    ]);
  });
});

describe('no asset is made of', () => {
  it.each([
    ['DateKey', DAYS.map((day) => spelled(day, 'YYYYMMDD'))],
    ['YM', DAYS.map((day) => spelled(day, 'YYYYMM'))],
    ['Serial', DAYS.map(serial)],
    ['Obs', DAYS.map((_, k) => k + 1)],
  ])('a helper column %s', async (name, column) => {
    expectPrices(await read(csv(wide(DAYS, { [name]: column, ...PRICES }))));
  });

  it('the open, high and volume in the rows of a long table', async () => {
    const fields = ['open', 'high', 'low', 'close', 'volume'] as const;
    const rows = DAYS.flatMap((day, k) => fields.map((field) => [day, field, bar(A, k)[field]]));
    const history = await read(csv([['date', 'variable', 'value'], ...rows]));
    expectPrices(history, { prices: A });
    expect(history.summary).toContain('rows "close"');
  });
});

it.each(['Adj. Price', 'Close (adj.)'])('%s is preferred to the close', async (header) => {
  expectPrices(await read(csv(wide(DAYS, { Close: C, [header]: A }))), { prices: A });
});

describe('assets are not named after', () => {
  it('a row of currencies', async () => {
    const rows = [['Name', 'A', 'B', 'C'], ['CURRENCY', 'U$', '£', 'E'], ...wide().slice(1)];
    expectPrices(await read(csv(rows)));
  });

  it("an exchange's trading series", async () => {
    const quotes = (name: string, close: number[]) =>
      file(csv(wide(DAYS, { series: DAYS.map(() => 'EQ'), open: C, close })), `${name}.csv`);
    expectPrices(await readHistory([quotes('A', A), quotes('B', B)]), { A, B });
  });
});
