import { describe, expect, it } from 'vitest';
import { readHistory } from '../src/index.ts';
import {
  calendarDays,
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  expectReturns,
  file,
  logReturns,
  monthEnds,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  refusal,
  spelled,
  walk,
  weekdays,
  wide,
  workbook,
} from './samples.ts';

const { A, B, C } = PRICES;
const single = (name: string, dates: string[], values: unknown[]) =>
  file(csv(wide(dates, { Close: values })), `${name}.csv`);
const warningsOf = async (dates: unknown[], columns: Record<string, unknown[]>) =>
  (await read(csv(wide(dates, columns)))).warnings;
const only = (pattern: RegExp) => [expect.stringMatching(pattern)];

it('one line says what was understood, and a clean file has no warning', async () => {
  expect(await read(csv(wide()))).toMatchObject({
    summary: '3 assets (A, B, C); daily prices; 2023-11-06 to 2024-01-26; 59 returns at 252 a year; no rows dropped',
    warnings: [],
  });
});

it.each([
  [252, DAYS],
  [365, calendarDays(60)],
  [252, calendarDays(84).filter((_, k) => k % 7 < 4 || k % 7 === 6)],
  [52, calendarDays(60, 7)],
  [26, calendarDays(60, 14)],
  [12, monthEnds(60)],
  [4, monthEnds(60, 3)],
  [1, monthEnds(60, 12)],
])('the dates show %i periods a year (%#)', async (periodsPerYear, dates) => {
  const history = await read(csv(wide(dates)));
  expect(history).toMatchObject({ periodsPerYear, warnings: [] });
  expectPrices(history, PRICES, dates);
});

it.each([
  ['YYYYMM', MONTHS],
  ['MMM YYYY', MONTHS],
  ['MM/YYYY', MONTHS],
  [
    'YYYY',
    monthEnds(59 * 12)
      .filter((day) => day.endsWith('12-31'))
      .slice(0, 48),
  ],
])('a period written %s stands for its last day', async (form, dates) => {
  expectPercents(
    await read(
      csv(
        wide(
          dates.map((day) => spelled(day, form)),
          PERCENTS,
        ),
      ),
    ),
    PERCENTS,
    dates,
  );
});

it('the last price of each day is kept, from a date with its time or a column of times', async () => {
  const rows = (cells: (day: string, time: string) => string[]) =>
    DAYS.flatMap((day, k) => [
      [...cells(day, '16:00:00'), A[k]],
      [...cells(day, '09:30:00'), A[k] + 1],
    ]);
  expectPrices(await read(csv([['Date', 'A'], ...rows((day, time) => [`${day} ${time}`])])), { A });
  expectPrices(await read(csv([['Date', 'Time', 'A'], ...rows((day, time) => [day, time])])), { A });
  expectPrices(await read(csv([['Date', 'Time', 'A'], ...rows((day, time) => [day, time.replaceAll(':', '')])])), {
    A,
  });
});

describe('files are joined', () => {
  it('on the dates that all have, and named after themselves', async () => {
    const skip =
      (at: number) =>
      <T>(list: T[]) =>
        list.filter((_, k) => k !== at);
    const history = await readHistory([
      single('a/A', skip(9)(DAYS), skip(9)(A)),
      single('b\\B', skip(3)(DAYS), skip(3)(B)),
    ]);
    const both = <T>(list: T[]) => skip(3)(skip(9)(list));
    expectPrices(history, { A: both(A), B: both(B) }, both(DAYS));
    expect(history.summary).toMatch(/2 rows dropped/);
  });

  it("compounding one's returns over the other's holiday", async () => {
    const simple = logReturns(A).map(Math.expm1);
    const open = <T>(list: T[]) => list.filter((_, k) => k !== 20);
    const history = await readHistory([
      file(csv(wide(DAYS.slice(1), { A: simple }))),
      single('B', open(DAYS), open(B)),
    ]);
    expectPrices(history, { A: open(A), B: open(B) }, open(DAYS));
  });

  it('at the coarser of two frequencies', async () => {
    const fridays = <T>(list: T[]) => list.filter((_, k) => k % 5 === 4);
    const history = await readHistory([single('A', DAYS, A), single('B', fridays(DAYS), fridays(B))]);
    expectPrices(history, { A: fridays(A), B: fridays(B) }, fridays(DAYS));
    expect(history.warnings).toEqual(only(/A was thinned to weekly/));
    expectPrices(await read(csv(wide(DAYS, { A })), { resample: 'weekly' }), { A: fridays(A) }, fridays(DAYS));
  });

  it('by month where one is dated on the first and one on the last', async () => {
    const months = monthEnds(60);
    const history = await readHistory([
      single(
        'A',
        months.map((day) => `${day.slice(0, 8)}01`),
        A,
      ),
      single('B', months, B),
    ]);
    expectPrices(history, { A, B }, months);
    expect(history.warnings).toEqual(only(/dates of A fall earlier/));
  });

  it('or refused if they never overlap', async () => {
    const said = await refusal(readHistory([single('A', DAYS.slice(0, 20), A), single('B', DAYS.slice(30), B)]));
    expect(said).toMatch(/^INSUFFICIENT_DATA.*0 dates in common: B runs from 2023-12-18.*A runs from 2023-11-06/);
  });

  it('with a number after a name that is taken', async () => {
    const history = await readHistory([single('x/A', DAYS, A), single('y/A', DAYS, B)]);
    expectPrices(history, { A, 'A (2)': B });
    expect(history.warnings).toEqual(only(/renamed: A \(2\) in y\/A.csv/));
  });
});

it('a missing return drops its own period and no other', async () => {
  const history = await read(csv(wide(MONTHS, { A: PERCENTS.A, B: (PERCENTS.B as any[]).with(5, '') })));
  const kept = <T>(list: T[]) => list.toSpliced(5, 1);
  expectPercents(history, { A: kept(PERCENTS.A), B: kept(PERCENTS.B) }, kept(MONTHS));
});

describe('a warning names', () => {
  it('a spike that reverses, and keeps it', async () => {
    const spiked = B.with(30, 4 * B[30]);
    const history = await read(csv(wide(DAYS, { A, B: spiked })));
    expect(history.warnings).toEqual(only(/^prices.csv, line 32: B moves \+\d+% on 2023-12-18 and then -7\d/));
    expectPrices(history, { A, B: spiked });
  });

  it('a split', async () => {
    expect(await warningsOf(DAYS, { A: A.map((price, k) => (k < 30 ? price : price / 2)) })).toEqual(
      only(/A moves -\d\d.* split/),
    );
  });

  it('a constant series and a stale one', async () => {
    expect(await warningsOf(DAYS, { A, Cash: A.map(() => 1) })).toEqual(only(/^Cash: constant/));
    expect(await warningsOf(DAYS, { A, B: B.map((_, k) => B[k - (k % 5)]) })).toEqual(
      only(/^B: unchanged on most dates/),
    );
  });

  it('a late listing, an early end and a sparse asset', async () => {
    const gaps = (absent: (k: number) => boolean) => ({ A, B, C: C.map((price, k) => (absent(k) ? '' : price)) });
    expect(
      await warningsOf(
        DAYS,
        gaps((k) => k < 20),
      ),
    ).toEqual(only(/^C starts on 2023-12-04, which cuts the common window/));
    expect(
      await warningsOf(
        DAYS,
        gaps((k) => k >= 40),
      ),
    ).toEqual(only(/^C ends on 2023-12-29/));
    expect(
      (
        await warningsOf(
          DAYS,
          gaps((k) => k % 5 === 2),
        )
      ).join(),
    ).toMatch(/C has values on only 48 of 60 dates/);
    expect(
      await warningsOf(
        DAYS,
        gaps(() => true),
      ),
    ).toEqual(only(/no values for C; left out/));
  });

  it('a hole, whose return is dropped', async () => {
    const around = <T>(list: T[]) => list.toSpliced(20, 10);
    const history = await read(csv(wide(around(DAYS), { A: around(A) })));
    expect(history.warnings).toEqual(only(/Dropped 1 return spanning a hole in the dates: 2023-12-01 to 2023-12-18/));
    expectReturns(history, DAYS.slice(1).toSpliced(19, 11), { A: logReturns(A).toSpliced(19, 11) });
  });

  it('an unfinished last period', async () => {
    expect(await warningsOf([...monthEnds(59), '2002-12-03'], { A })).toEqual(
      only(/less than half a period.*2002-12-03.*--to/),
    );
  });

  it('a frequency that changes', async () => {
    const dates = weekdays(400).filter((_, k) => k > 250 || k % 5 === 0);
    expect(await warningsOf(dates, { A: walk(1, 400) })).toEqual(only(/look daily.*returns a year/));
  });

  it('a mistyped year', async () => {
    expect((await warningsOf(DAYS.with(10, '2022-11-20'), { A })).join()).toMatch(
      /out of order in 1 place, first at line 12/,
    );
  });

  it('days and months that a spreadsheet swapped where it could', async () => {
    const mangled = DAYS.map((day) =>
      +day.slice(8) > 12 ? spelled(day, 'DD/MM/YYYY') : new Date(spelled(day, 'YYYY-DD-MM')),
    );
    expect((await read(workbook({ S: wide(mangled) }))).warnings.join()).toMatch(/day and month swapped/);
  });

  it('an order of day and month that only the spacing settles', async () => {
    const firsts = monthEnds(60).map((day) => `${day.slice(0, 8)}01`);
    const history = await read(csv(wide(firsts.map((day) => spelled(day, 'DD/MM/YYYY')))));
    expectPrices(history, PRICES, firsts);
    expect(history.warnings).toEqual(only(/only the order dmy.*--date-order/));
  });

  it('local midnights that were written in UTC', async () => {
    const history = await read(csv(wide(DAYS.map((day) => new Date(`${day}T00:00+09:00`).toISOString()))));
    expectPrices(history);
    expect(history.warnings).toEqual(only(/eve of each trading day/));
  });

  it('yields and cumulative returns, which are not returns', async () => {
    expect(await warningsOf(DAYS, { Bill: C.map((level) => `${level}%`) })).toEqual(
      only(/^Bill: each return is close to the one before/),
    );
    const cumulative = walk(5, 60).map((price) => price / 100 - 1);
    expect((await read(csv(wide(DAYS, { Fund: cumulative })), { values: 'returns' })).warnings).toEqual(
      only(/^Fund: each return/),
    );
  });

  it('an excess return', async () => {
    expect(await warningsOf(MONTHS, { 'Mkt-RF': PERCENTS.A })).toEqual(only(/^Mkt-RF: named like an excess return/));
  });

  it('what was left unread', async () => {
    const rows = [
      ...wide()
        .map((row, k) => [...row, k ? 'ok' : 'Status'])
        .with(9, wide()[9].slice(0, 3)),
      ['Mean', 1, 2, 3],
    ];
    expect((await read(csv(rows))).warnings).toEqual([
      expect.stringMatching(/ignored line 62, with numbers but no date/),
      expect.stringMatching(/ignored Status/),
      expect.stringMatching(/1 row, first at line 10, had too few cells/),
    ]);
  });
});
