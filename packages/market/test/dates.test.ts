import { describe, expect, it } from 'vitest';
import {
  calendarDays,
  csv,
  DAYS,
  expectPrices,
  later,
  monthEnds,
  PRICES,
  read,
  refusal,
  serial,
  spelled,
  walk,
  weekdays,
  wide,
} from './samples.ts';

const A = walk(1, 400);
const expectDates = async (written: unknown[], dates: string[], header = 'Date') => {
  const history = await read(csv(wide(written, { A })).replace('Date', header));
  expectPrices(history, { A: A.slice(0, dates.length) }, dates);
  return history.warnings;
};
const from = (start: string, length: number, step = 1) => Array.from({ length }, (_, k) => later(start, step * k));
const inEra = (day: string, offset: number, pattern: string) =>
  spelled(day, pattern).replace('#', String(Number(day.slice(0, 4)) - offset));

describe('years of another era', () => {
  it.each([
    [1911, '#/MM/DD'],
    [1911, '#.MM.DD'],
    [1911, '#年M月D日'],
    [1911, '民國#年MM月DD日'],
    [1911, '#MMDD'],
    [-543, 'DD/MM/#'],
    [-543, '#-MM-DD'],
    [-543, 'D MMM #'],
    [-543, '#MMDD'],
    [2018, 'R#.M.D'],
    [2018, '令和#年M月D日'],
  ])('that starts after %i are read in %s', async (offset, pattern) => {
    expect(
      await expectDates(
        DAYS.map((day) => inEra(day, offset, pattern)),
        DAYS,
      ),
    ).toEqual([]);
  });

  it('are read across a change of era, or from two digits to three', async () => {
    const japan = from('2019-04-01', 60);
    await expectDates(
      japan.map((day) => (day < '2019-05' ? inEra(day, 1988, 'H#.M.D') : spelled(day, '令和元年M月D日'))),
      japan,
    );
    const taiwan = from('2010-12-01', 60);
    await expectDates(
      taiwan.map((day) => inEra(day, 1911, '#/MM/DD')),
      taiwan,
    );
  });

  it('are suspected where two digits put the weekend on other days', async () => {
    const { warnings } = await read(
      csv(
        wide(
          DAYS.map((day) => inEra(day, 1957, 'DD/MM/#')),
          { A },
        ),
      ),
    );
    expect(warnings).toContainEqual(expect.stringMatching(/no market's weekend.*another calendar/));
  });

  it('are named where the months differ too', async () => {
    const persian = from('2023-01-01', 25).map((day) => inEra(day, 621, '#/MM/DD'));
    expect(await refusal(read(csv(wide(persian, { A }))))).toMatch(/Persian or Islamic calendar/);
  });
});

describe('a year with a decimal', () => {
  const months = monthEnds(40);

  it.each([
    ['YYYY.MM', (day: string) => spelled(day, 'YYYY.MM')],
    ['that lost its last zero', (day: string) => Number(spelled(day, 'YYYY.MM'))],
    ['YYYY.M', (day: string) => spelled(day, 'YYYY.M')],
    ['with a comma', (day: string) => `"${Number(spelled(day, 'YYYY.MM'))}"`.replace('.', ',')],
    ['with noise in its last digits', (day: string) => (Number(spelled(day, 'YYYY.MM')) - 2e-13).toPrecision(17)],
    [
      'as a fraction of the year',
      (day: string) => (Number(day.slice(0, 4)) + (Number(day.slice(5, 7)) - 1) / 12).toFixed(3),
    ],
    [
      'as a fraction in mid-month',
      (day: string) => (Number(day.slice(0, 4)) + (Number(day.slice(5, 7)) - 0.5) / 12).toFixed(2),
    ],
  ])('is a month: %s', async (_, write) => expect(await expectDates(months.map(write), months)).toEqual([]));

  it('or a quarter', async () => {
    const quarters = monthEnds(42).filter((_, k) => k % 3 === 2);
    await expectDates(
      quarters.map((day, k) => `${day.slice(0, 4)}.${(k % 4) + 1}`),
      quarters,
    );
    await expectDates(
      quarters.map((day, k) => Number(day.slice(0, 4)) + (k % 4) / 4),
      quarters,
    );
  });
});

describe('Unix times', () => {
  it.each([
    ['1929-08-01', 1, 1e-3, 'time'],
    ['1962-01-02', 7, 1, 'timestamp'],
    ['1969-11-01', 1, 1, 't'],
    ['1970-01-01', 1, 1e-3, 'date'],
    ['1971-06-01', 7, 1e6, 'Date'],
    ['1973-02-01', 1, 1e-3, 'time'],
    ['1973-02-01', 1, 1, ''],
    ['2001-08-01', 1, 1e3, 'time'],
  ])('from %s, every %i days, at %f a millisecond, under "%s"', async (start, step, unit, header) => {
    const dates = from(start, 100, step);
    await expectDates(
      dates.map((day) => BigInt(Math.round(Date.parse(day) * unit))),
      dates,
      header,
    );
  });

  it('of months from 1871 to today', async () => {
    const dates = Array.from({ length: 380 }, (_, k) => new Date(Date.UTC(1871, 3 * k, 1)).toISOString().slice(0, 10));
    await expectDates(
      dates.map((day) => Date.parse(day) / 1000),
      dates,
      'time',
    );
  });
});

describe('dates that a spreadsheet misread are put back, with a warning', () => {
  const canSwap = (day: string) => Number(day.slice(8)) <= 12;
  const swapped = (day: string) => (canSwap(day) ? spelled(day, 'YYYY-DD-MM') : day);
  const firsts = monthEnds(48).map((day) => `${day.slice(0, 8)}01`);

  it.each([
    ['trading days', weekdays(200), swapped],
    [
      'trading days, newest last, left as text where it could not',
      weekdays(200),
      (day: string) => (canSwap(day) ? swapped(day) : spelled(day, 'DD/MM/YYYY')),
    ],
    [
      'as serial numbers among text',
      weekdays(200),
      (day: string) => (canSwap(day) ? serial(swapped(day)) : spelled(day, 'DD/MM/YYYY')),
    ],
    ['weeks', calendarDays(100, 7), swapped],
    ['the first of each month', firsts, swapped],
    ['the first of each quarter', monthEnds(48, 3).map((day) => `${day.slice(0, 8)}01`), swapped],
    ['the fifth of each month', firsts.map((day) => later(day, 4)), swapped],
  ])('%s', async (_, dates, write) => {
    expect(await expectDates(dates.map(write), dates)).toEqual([expect.stringMatching(/day and month swapped/)]);
  });

  it('even once they were sorted', async () => {
    const dates = weekdays(390);
    const rows = wide(dates.map(swapped), { A });
    const { warnings } = await read(csv([rows[0], ...rows.slice(1).sort()]));
    expect(warnings.join()).toMatch(/day and month swapped/);
  });

  it('and years that it took for days', async () => {
    const months = monthEnds(100).slice(48);
    const warnings = await expectDates(
      months.map((day) => spelled(day, '2024-MM-YY')),
      months,
    );
    expect(warnings).toEqual([expect.stringMatching(/year taken for a day/)]);
  });
});

describe('the table is found', () => {
  const [header, ...rows] = wide();
  const one = wide(DAYS, { A: PRICES.A });
  const [older, newer] = [rows.slice(0, 30), rows.slice(30)];

  it.each([
    ['a heading under the header', [header, ['Equities'], ...rows]],
    ['a padded heading', [header, ['', '', '', ''], ['Equities', '', '', ''], ...rows]],
    ['a heading in another column', [header, ['', 'Closing prices', '', ''], ...rows]],
    ['a row of units', [header, ['', 'USD', 'USD', 'USD'], ...rows]],
    ['a rule', [header, ['----', '---', '---', '---'], ...rows]],
    ['years as headings', [header, [2023], ...older, [], [2024], ...newer]],
    ['months as headings', [header, ['November 2023', '', '', ''], ...older, ['December 2023', '', '', ''], ...newer]],
    ['a heading with a figure', [header, ['Part 1 of 2'], ...older, ['Part 2 of 2'], ...newer]],
    ['a first row with a time', [header, ['3:59 PM ET', 1, 2, 3], ...rows.toReversed()]],
    ['a first row with seconds', [header, ['09:31:05', 1, 2, 3], ...rows.toReversed()]],
    ['a last row with a time', [header, ...rows, ['16:00', 1, 2, 3]]],
    ['a first row for today', [header, ['Today', 1, 2, 3], ...rows.toReversed()]],
    ['totals', [header, ...rows, ['Mean', 1, 2, 3], ['Std. dev.', 1, 2, 3]]],
    ['totals with no label', [header, ...rows, ['', 1, 2, 3]]],
    ['averages over years', [header, ...rows, ['2023-2024', 1, 2, 3], ['2023–24', 1, 2, 3]]],
    ['averages over dates', [header, ...rows, [], ['2023-11-06 - 2024-01-26', 1, 2, 3]]],
    ['trailing figures', [header, ...rows, [], ['1Y', 1, 2, 3], ['3 years', 1, 2, 3], ['52', 1, 2, 3]]],
    ['yearly figures under a title', [header, ...rows, [], ['Yearly averages'], [2023, 1, 2, 3], [2024, 1, 2, 3]]],
    ['yearly figures after a blank row', [header, ...rows, [], [2023, 1, 2, 3], [2024, 1, 2, 3]]],
    ['correlations', [header, ...rows, [], ['', 'A', 'B', 'C'], ['A', 1, 0.2, 0.3], ['B', 0.2, 1, 0.1]]],
    ['a dated footer', [header, ...rows, [], ['2024-06-01', 'Downloaded by a user']]],
    ['highs and lows', [header, ...rows, [], ['Highest:', 3, 'Lowest:', 1, 'Change %:', 5]]],
    ['a summary between header and rows', [header, ['Average', 1, 2, 3], [], ...rows]],
  ])('with %s', async (_, table) => expectPrices(await read(csv(table as unknown[][]))));

  it.each([
    ['a heading', [one[0], ['Equities'], ...one.slice(1)]],
    ['a heading over the values', [one[0], [], ['', 'Open ended schemes'], ...one.slice(1)]],
    ['a heading among the values', [...one.slice(0, 30), ['Second half'], ...one.slice(30)]],
  ])('for one asset, with %s', async (_, table) => expectPrices(await read(csv(table)), { A: PRICES.A }));

  it('and a last span of years is not taken for a month', async () => {
    const years = Array.from({ length: 12 }, (_, k) => 2000 + k);
    const history = await read(csv([...wide(years, { A }), [], ['2000-11', 5]]));
    expectPrices(
      history,
      { A: A.slice(0, 12) },
      years.map((year) => `${year}-12-31`),
    );
  });
});
