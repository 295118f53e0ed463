import { describe, expect, it } from 'vitest';
import { estimate, readHistory, type ReadOptions } from '../src/index.ts';
import {
  calendarDays,
  csv,
  expectPrices,
  file,
  later,
  monthEnds,
  read,
  twins,
  weekdayOf,
  weekdays,
  wide,
} from './samples.ts';

const DAYS = weekdays(520);
const { A, B } = twins(1, 800);
const EVERY_DAY = calendarDays(728);
const at = (prices: number[], days: string[]) => days.map((day) => prices[EVERY_DAY.indexOf(day)]);
const changes = (prices: number[]) => prices.map((price, k) => (k > 0 ? price / prices[k - 1] - 1 : ''));
const isSummer = (day: string) => day.slice(5) > '04' && day.slice(5) < '11';

const pair = (first: [string[], number[]], second: [string[], number[]], options?: ReadOptions) =>
  readHistory(
    [file(csv(wide(first[0], { A: first[1] })), 'a.csv'), file(csv(wide(second[0], { B: second[1] })), 'b.csv')],
    options,
  );

function correlation(history: any) {
  const [[a, ab], [, b]] = estimate(history, { covariance: 'sample' }).covariance;
  return ab / Math.sqrt(a * b);
}

describe('a year has as many returns as are counted', () => {
  it.each([
    ['with a holiday in ten days', DAYS.filter((_, k) => k % 10 !== 7), 235],
    ['in a week of six days', EVERY_DAY.filter((day) => weekdayOf(day) !== 0), 313],
    ['in a week of four', DAYS.filter((day) => weekdayOf(day) !== 5), 209],
    ['on every day but one in ten', EVERY_DAY.filter((_, k) => k % 10 !== 7), 329],
    ['with one week in eight left out', calendarDays(200, 7).filter((_, k) => k % 8 !== 3), 46],
  ])('%s', async (_, dates, perYear) => {
    const history = await read(csv(wide(dates, { A })));
    expect(history.periodsPerYear).toBeCloseTo(perYear, -0.3);
    expect(history.warnings).toEqual([]);
  });

  it('at no usual frequency, with a warning', async () => {
    const history = await read(
      csv(
        wide(
          DAYS.filter((day) => weekdayOf(day) % 2 === 1),
          { A },
        ),
      ),
    );
    expect(history.periodsPerYear).toBeCloseTo(157, 0);
    expect(history.warnings).toEqual([expect.stringMatching(/no usual frequency/)]);
  });

  it('but the usual number in a short history, or around a hole', async () => {
    const short = DAYS.slice(0, 200).filter((_, k) => k % 10 !== 7);
    const holed = DAYS.filter((_, k) => k < 100 || k > 250);
    for (const dates of [short, holed]) expect((await read(csv(wide(dates, { A })))).periodsPerYear).toBe(252);
  });

  it('and 24 in a few months of mid-month and month-end values', async () => {
    const dates = monthEnds(9).flatMap((day) => [`${day.slice(0, 8)}15`, day]);
    expect((await read(csv(wide(dates, { A })))).periodsPerYear).toBe(24);
  });
});

it.each([
  [9, 0],
  [10, 1],
])('a closure of %i working days drops %i returns', async (closed, dropped) => {
  const dates = DAYS.slice(0, 100).filter((_, k) => k < 31 || k >= 31 + closed);
  const history = await read(csv(wide(dates, { A })));
  expect([history.returns.length, history.warnings.length]).toEqual([dates.length - 1 - dropped, dropped]);
});

describe("returns are compounded over another asset's blank", () => {
  const table = (open: string[]) => {
    const own = changes(at(B, open));
    return csv(wide(EVERY_DAY, { A: changes(A), B: EVERY_DAY.map((day) => own[open.indexOf(day)] ?? '') }));
  };

  it.each([
    ['weekends', DAYS],
    ['weekends and holidays', DAYS.filter((_, k) => k % 23 !== 7)],
    ['Fridays and Saturdays', EVERY_DAY.filter((day) => weekdayOf(day) < 5)],
  ])('%s', async (_, open) => {
    const history = await read(table(open));
    expectPrices(history, { A: at(A, open), B: at(B, open) }, open);
    expect(history.warnings).toEqual([]);
  });

  it('but not over one lost return', async () => {
    const text = csv(wide(DAYS, { A: changes(A), B: changes(B).with(50, '') }));
    const { returns } = await read(text);
    expect(returns[49][0]).toBeCloseTo(Math.log(A[51] / A[50]), 12);
  });

  it('nor where the return after each weekend is lost too', async () => {
    const own = changes(B).map((change, k) => ([6, 0, 1].includes(weekdayOf(EVERY_DAY[k] ?? '')) ? '' : change));
    const history = await read(csv(wide(EVERY_DAY, { A: changes(A), B: own })));
    expect(history.periodsPerYear).toBe(252);
    expect(correlation(history)).toBeGreaterThan(0.85);
  });
});

describe('weekends are left out, with a warning, if they were filled', () => {
  const fill = (value: (friday: number, monday: number, step: number) => number) =>
    EVERY_DAY.map((_, k) => (k % 7 < 5 ? B[k] : value(B[k - (k % 7) + 4], B[k - (k % 7) + 7], (k % 7) - 4)));

  it.each([
    ['from Friday', fill((friday) => friday)],
    ['from Monday', fill((_, monday) => monday)],
    [
      'by a straight line',
      fill((friday, monday, step) => Number((friday + ((monday - friday) * step) / 3).toFixed(2))),
    ],
  ])('%s', async (_, filled) => {
    const history = await read(csv(wide(EVERY_DAY, { A, B: filled })));
    expectPrices(history, { A: at(A, DAYS), B: at(B, DAYS) }, DAYS);
    expect(history.warnings).toEqual([expect.stringMatching(/^B: .*weekends/)]);
  });

  it('with zero returns', async () => {
    const history = await read(csv(wide(EVERY_DAY, { A: changes(A), B: changes(fill((friday) => friday)) })));
    expectPrices(history, { A: at(A, DAYS), B: at(B, DAYS) }, DAYS);
  });

  it('but not if they trade, or earn interest', async () => {
    const deposit = EVERY_DAY.map((_, k) => 100 * 1.0001 ** k * (1 + 1e-7 * Math.sin(k)));
    const history = await read(csv(wide(EVERY_DAY, { A, deposit })));
    expect([history.periodsPerYear, history.warnings]).toEqual([365, []]);
  });
});

it('a seven-day asset ends its week with a five-day one', async () => {
  const fridays = DAYS.filter((day) => weekdayOf(day) === 5);
  const history = await pair([EVERY_DAY, A], [DAYS, at(B, DAYS)], { resample: 'weekly' });
  expectPrices(history, { A: at(A, fridays), B: at(B, fridays) }, fridays);
});

describe('dates that are a day off are put right', () => {
  const inSeason = (day: string) => isSummer(later(day, 1 - weekdayOf(day)));

  it.each([
    ['early, all year', (day: string) => later(day, -1), /a day early/],
    ['early, in summer', (day: string) => (inSeason(day) ? later(day, -1) : day), /some of the dates are a day early/],
    ['late, all year', (day: string) => later(day, 1), /a day late/],
    ['late, in winter', (day: string) => (inSeason(day) ? day : later(day, 1)), /a day late/],
    ['at midnight in Tokyo, in UTC', (day: string) => `${later(day, -1)}T15:00:00Z`, /eve/],
    [
      'at midnight in London, in UTC',
      (day: string) => (inSeason(day) ? `${later(day, -1)}T23:00Z` : `${day}T00:00Z`),
      /eve/,
    ],
    [
      'at midnight in Sydney, as Unix time',
      (day: string) => `${Date.parse(day) / 1000 - (inSeason(day) ? 10 : 11) * 3600}`,
      /eve/,
    ],
  ])('%s', async (_, written, warning) => {
    const history = await pair([DAYS, A], [DAYS.map(written), B]);
    expectPrices(history, { A: A.slice(0, 520), B: B.slice(0, 520) }, DAYS);
    expect(history.warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('but not those of a market that opens on Sundays, or that once changed its week', async () => {
    const gulf = EVERY_DAY.filter((day) => weekdayOf(day) < 5);
    for (const open of [
      gulf,
      [...gulf.filter((day) => day < '2025-01-04'), ...DAYS.filter((day) => day > '2025-01-04')],
    ]) {
      const history = await pair([DAYS, at(A, DAYS)], [open, at(B, open)]);
      expect(history.warnings).toEqual([]);
      expect(correlation(history)).toBeGreaterThan(0.85);
    }
  });
});

describe('a lag that the dates do not show is named', () => {
  it('all year, with the shift that removes it', async () => {
    const late: [string[], number[]] = [weekdays(521).slice(1), B];
    expect((await pair([DAYS, A], late)).warnings).toEqual([
      expect.stringMatching(/^B lags A by a day: .*b\.csv.*--shift\) to -1/),
    ]);
    expectPrices(
      await pair([DAYS, A], late, { shift: ['auto', -1] }),
      { A: A.slice(0, 520), B: B.slice(0, 520) },
      DAYS,
    );
  });

  it('in summer only', async () => {
    const { warnings } = await read(csv(wide(DAYS, { A: DAYS.map((day, k) => A[isSummer(day) ? k - 1 : k]), B })));
    expect(warnings).toEqual([expect.stringMatching(/^A lags B by a day from April to October/)]);
  });

  it('in monthly data, and among many assets', async () => {
    const many = Object.fromEntries(
      [2, 3, 4, 5, 6].flatMap((seed) => Object.entries(twins(seed, 99)).map(([name, own]) => [name + seed, own])),
    );
    const { warnings } = await read(csv(wide(monthEnds(90), { ...many, A: A.slice(1), B })));
    expect(warnings).toEqual([expect.stringMatching(/^B lags A by one period/)]);
  });
});

describe('periods that are dated by different days', () => {
  const fridays = DAYS.filter((day) => weekdayOf(day) === 5);
  const dated = (days: number): [string[], number[]] => [fridays.map((day) => later(day, days)), at(B, fridays)];

  it.each([
    ['the Sunday before', -5, 1],
    ['the Saturday before', -6, 1],
    ['the Monday before', -4, 1],
    ['the Saturday after', 1, 0],
    ['the Sunday after', 2, 0],
  ])('are paired rightly with weeks dated by %s', async (_, days, warnings) => {
    for (const other of [fridays, DAYS]) {
      const history = await pair([other, at(A, other)], dated(days));
      expect(correlation(history)).toBeGreaterThan(0.85);
      expect(history.warnings.filter((warning) => !/thinned/.test(warning))).toHaveLength(warnings);
    }
  });

  it('and with months dated by the first of the next', async () => {
    const months = monthEnds(60);
    const history = await pair([months, A], [months.map((day) => later(day, 1)), B]);
    expectPrices(history, { A: A.slice(0, 60), B: B.slice(0, 60) }, months);
  });

  it('are named if they may start or end on a Sunday, and nothing tells which', async () => {
    const history = await pair([fridays, twins(7, 104).A], dated(-5));
    expect(history.warnings).toEqual([expect.stringMatching(/Sundays.*start/)]);
  });

  it.each([-3, -2, -1])('are named if they end %i days apart', async (days) => {
    const other = fridays.map((day) => later(day, days));
    const { warnings } = await pair([fridays, at(A, fridays)], [other, at(B, other)]);
    expect(warnings[0]).toMatch(/end on different days: A on Fridays; B on (Tues|Wednes|Thurs)days/);
  });
});
