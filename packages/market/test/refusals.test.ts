import { gzipSync, strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { MARKET_LIMITS, readHistory } from '../src/index.ts';
import {
  calendarDays,
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  file,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  refusal,
  spelled,
  weekdays,
  wide,
  workbook,
} from './samples.ts';

/** The wide sample with one cell replaced. Lines count from 1. */
function withCell(line: number, column: number, cell: unknown, rows = wide()) {
  rows[line - 1][column] = cell;
  return csv(rows);
}
const scaled = (change: (percent: number) => number) =>
  Object.fromEntries(Object.entries(PERCENTS).map(([name, column]) => [name, column.map(change)]));

describe('a bad cell or row is named', () => {
  it.each([
    [
      'a price of zero',
      withCell(9, 2, 0),
      /^INVALID_DATA: prices.csv, line 9: B has the price 0 on 2023-11-15, which is not positive/,
    ],
    ['a negative price', withCell(9, 3, -8.1), /line 9: C has the price -8.1/],
    ['an unreadable cell', withCell(5, 1, '5O.1'), /line 5: A has "5O.1", which is not a number.*--missing/],
    [
      'the other decimal mark',
      withCell(5, 1, '"50,1"'),
      /line 5: A has "50,1", which is not a number with a decimal point/,
    ],
    [
      'conflicting rows',
      csv([...wide(), [DAYS[2], 1.5, ...wide()[3].slice(2)]]),
      /line 62: A has 1.5 on 2023-11-08, in conflict with [\d.]+ at line 4/,
    ],
    ['a day that does not exist', withCell(7, 0, '2023-11-31'), /line 7: "2023-11-31" is not a date/],
    ['a broken date', withCell(7, 0, '2023-11-1x'), /line 7: "2023-11-1x" is not a date/],
    ['a broken first date', withCell(2, 0, '2023-11'), /line 2: the date "2023-11" is not written like the others/],
    ['no date', withCell(7, 0, ''), /line 7: the row has values but no date/],
    ['a separator in a number', withCell(7, 2, '1,001.5'), /line 7: the row has 5 cells but the table has 4 columns/],
    ['a separator in a name', withCell(1, 1, 'Apple, Inc.'), /the header has more names than the rows have cells/],
    [
      'a row of no asset',
      withCell(4, 0, '', [['symbol', 'date', 'price'], ...DAYS.map((day, k) => ['A', day, PRICES.A[k]])]),
      /line 4: the row names no asset/,
    ],
    [
      'a loss of everything',
      withCell(6, 2, -100, wide(MONTHS, PERCENTS)),
      /line 6: B has the return -100, which would lose everything/,
    ],
    [
      'one percent sign',
      withCell(6, 2, '3%', wide(MONTHS, PERCENTS)),
      /line 6: B has some values with a percent sign and some without/,
    ],
    ['a line after a cell of two lines', withCell(9, 2, 0).replace('A', '"A\nshares"'), /line 10: B has the price 0/],
    ["a workbook's row", workbook({ S: wide().with(4, [DAYS[3], 50, 'oops', 8]) }), /prices.csv, row 5: B has "oops"/],
  ])('%s', async (_, content, message) => {
    expect(await refusal(read(content))).toMatch(message);
  });

  it('but only if its asset and date are asked for', async () => {
    const text = withCell(3, 2, 'oops');
    expectPrices(await read(text, { assets: ['c', 'A'] }), { C: PRICES.C, A: PRICES.A });
    expect((await read(text, { from: DAYS[2] })).returns).toHaveLength(57);
  });

  it.each([
    ['0.00', 0],
    ['0,00', '0'],
    ['halted', 'halted'],
  ])('and %s can be declared missing', async (cell, word) => {
    const text = cell.includes(',')
      ? withCell(9, 2, '@').replaceAll(',', ';').replaceAll('.', ',').replace('@', cell)
      : withCell(9, 2, cell);
    expect((await read(text, { missing: [word] })).dates).toEqual(DAYS.slice(1).filter((day) => day !== DAYS[7]));
  });
});

describe('what is ambiguous names its option, which settles it', () => {
  it('day and month', async () => {
    const text = 'Date,A\n01/02/2024,100\n01/03/2024,101\n01/04/2024,102\n01/05/2024,101.5\n';
    expect(await refusal(read(text))).toMatch(
      /^AMBIGUOUS_DATA.*line 2.*2024-02-01 \(dmy\) or 2024-01-02 \(mdy\).*--date-order/,
    );
    expect(await read(text, { dateOrder: 'dmy' })).toMatchObject({
      periodsPerYear: 12,
      startDates: ['2024-02-01', '2024-03-01', '2024-04-01'],
    });
    expect(await read(text, { dateOrder: 'mdy' })).toMatchObject({ periodsPerYear: 252 });
  });

  it('the decimal mark', async () => {
    const text = csv(
      wide(DAYS.slice(0, 4), { A: ['30', '1,020', '31', '1,010'].map((cell, k) => (k % 2 ? cell : cell + '0000')) }),
      ';',
    );
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*"1,020" could be 1020 or 1.02.*--decimal/);
    expect((await read(text, { decimal: 'comma', values: 'prices' })).returns[0][0]).toBeCloseTo(
      Math.log(1.02 / 300_000),
      12,
    );
  });

  it('percent or decimal returns', async () => {
    const small = scaled((percent) => percent / 12);
    const text = csv(wide(MONTHS, small));
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*decimals or percent.*--values/);
    expectPercents(await read(text, { values: 'percent' }), small);
  });

  it('gross returns or prices', async () => {
    const text = csv(
      wide(
        MONTHS,
        scaled((percent) => 1 + percent / 100),
      ),
    );
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*gross returns.*--values/);
    expectPercents(await read(text, { values: 'gross' }));
  });

  it('prices beside returns', async () => {
    const text = csv(wide(MONTHS, { Index: PRICES.B, Fund: PERCENTS.A }));
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*mix prices \(Index\) and returns \(Fund\).*--assets/);
    expectPercents(await read(text, { assets: ['Fund'] }), { Fund: PERCENTS.A });
  });

  it('an unusual spacing', async () => {
    const text = csv(wide(calendarDays(60, 3)));
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA.*3 days apart.*--periods-per-year/);
    expect((await read(text, { periodsPerYear: 120 })).periodsPerYear).toBe(120);
  });
});

describe('an option overrides each guess', () => {
  const halves = Object.fromEntries(Object.entries(PRICES).map(([name, prices]) => [name, prices.toReversed()]));

  it('sheet', async () => {
    const book = workbook({ Old: wide(DAYS, halves), New: wide() });
    expect((await read(book)).warnings).toEqual([expect.stringMatching(/only "Old" was read, of Old, New.*--sheet/)]);
    for (const sheet of ['new', 2]) expectPrices(await read(book, { sheet }));
    expect(await refusal(read(book, { sheet: 'Nex' }))).toMatch(/^UNKNOWN_NAME.*Did you mean "New"/);
  });

  it('table', async () => {
    const text = `Bids\n${csv(wide(DAYS, halves))}\nClosing prices\n${csv(wide())}`;
    expect((await read(text)).warnings).toEqual([
      expect.stringMatching(/first of 2 tables.*--table.*2 "Closing prices"/),
    ]);
    for (const table of ['closing', 2]) expectPrices(await read(text, { table }));
    expect(await refusal(read(text, { table: 3 }))).toMatch(/^UNKNOWN_NAME.*no table "3"/);
  });

  it('layout', async () => {
    const columns = { High: PRICES.A, Low: PRICES.B, Close: PRICES.C };
    expectPrices(await read(csv(wide(DAYS, columns)), { layout: 'wide' }), columns);
  });

  it('the columns of dates, assets and values', async () => {
    const rows = DAYS.flatMap((day, k) =>
      Object.entries(PRICES).map(([name, own]) => ['2024-06-28', `x${name}`, name, day, 1 + k, own[k]]),
    );
    const text = csv([['Date', 'Symbol', 'Short', 'Traded', 'Close', 'Fixing'], ...rows]);
    expectPrices(await read(text, { dateColumn: 'traded', assetColumn: 3, column: 'Fixing' }));
    expect(await refusal(read(text, { dateColumn: 'traded', column: 'Fixng' }))).toMatch(/Did you mean "Fixing"/);
  });

  it('separator', async () => expectPrices(await read(csv(wide(), '~'), { separator: '~' })));

  it('log returns', async () => {
    expectPercents(
      await read(
        csv(
          wide(
            MONTHS,
            scaled((percent) => Math.log1p(percent / 100)),
          ),
        ),
        { values: 'log' },
      ),
    );
  });

  it('one setting for each file', async () => {
    const early = DAYS.slice(0, 5);
    const files = [
      file(csv(wide(early, { A: PRICES.A }))),
      file(
        csv(
          wide(
            early.map((day) => spelled(day, 'MM/DD/YYYY')),
            { B: PRICES.B },
          ),
        ),
      ),
    ];
    expectPrices(
      await readHistory(files, { dateOrder: ['auto', 'mdy'] }),
      { A: PRICES.A.slice(0, 5), B: PRICES.B.slice(0, 5) },
      early,
    );
  });
});

it.each([
  ['', /it is empty/],
  ['Date,A,B\n', /no column of dates was found/],
  ['<!DOCTYPE html><html><body>Too many requests', /a web page/],
  ['{ "Note": "Too many requests" }', /it is JSON/],
  ['%PDF-1.7', /a PDF document/],
  ['version https://git-lfs.example/spec/v1', /git lfs pull/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0, 0), /an old .xls workbook/],
  [Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 1, 2, 3, 4), /neither text nor a workbook|no column of dates/],
  [workbook({ S: wide() }).subarray(0, 900), /damaged, cut short or encrypted/],
  [gzipSync(strToU8(csv(wide()))).subarray(0, 400), /damaged, cut short or encrypted/],
  [zipSync({ 'content.xml': strToU8('<a/>') }), /neither xlsx sheets nor CSV files/],
])('a file that is no table (%#) is refused with its cause', async (content, message) => {
  const said = await refusal(read(content));
  expect(said).toMatch(/^UNREADABLE_FILE: prices.csv: /);
  expect(said).toMatch(message);
});

it.each([
  [{ asset: ['A'] }, /^UNKNOWN_KEY.*Did you mean "assets"/],
  [{ assets: ['AA'] }, /^UNKNOWN_NAME.*no asset "AA".*Known: A, B, C/],
  [{ assets: ['A', 'a'] }, /^INVALID_VALUE: assets lists "A" twice/],
  [{ from: '2023-13' }, /^INVALID_VALUE: from must be a date/],
  [{ from: 2024, to: 2023 }, /^INVALID_VALUE: from is 2024, which is later/],
  [{ from: 2030 }, /^INSUFFICIENT_DATA.*runs from 2023-11-06 to 2024-01-26.*--from/],
  [{ to: DAYS[1] }, /^INSUFFICIENT_DATA: An estimate takes at least 2 returns/],
  [{ encoding: 'klingon' }, /^INVALID_VALUE: encoding "klingon" is not known/],
  [{ decimal: ['point', 'comma'] }, /^WRONG_SHAPE: decimal has 2 settings for 1 file/],
  [{ periodsPerYear: 0 }, /^INVALID_VALUE: periodsPerYear must be a positive number/],
])('the options %j are refused', async (options: any, message) => {
  expect(await refusal(read(csv(wide()), options))).toMatch(message);
});

describe('limits', () => {
  const limited = async (reading: Promise<unknown>, message: RegExp) => {
    const said = await refusal(reading);
    expect(said).toMatch(/^LIMIT_EXCEEDED/);
    expect(said).toMatch(message);
  };

  it('on the files', async () => {
    await limited(read(new Uint8Array(MARKET_LIMITS.fileBytes + 1)), /256 MB/);
    await limited(readHistory(new Array(MARKET_LIMITS.files + 1).fill(file('x'))), /2,000 files/);
  });

  it('on the size that a workbook declares', async () => {
    const book = Buffer.from(
      zipSync({ 'xl/workbook.xml': Uint8Array.from({ length: 2 ** 18 }, (_, k) => k) }, { level: 0 }),
    );
    book.writeUInt32LE(MARKET_LIMITS.unpackedBytes + 1, book.lastIndexOf('PK\x01\x02') + 24);
    await limited(read(book), /unpacked/);
  });

  it('on what an archive really unpacks to', async () => {
    const megabyte = gzipSync(new Uint8Array(2 ** 20));
    await limited(read(Buffer.concat(new Array(MARKET_LIMITS.unpackedBytes / 2 ** 20 + 1).fill(megabyte))), /unpacked/);
  });

  it('on the rectangle that one far-off cell spans', async () => {
    await limited(read(workbook({ S: '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>' })), /cells/);
  });

  it('on lines, columns and assets', async () => {
    await limited(read('x'.repeat(MARKET_LIMITS.lineLength + 1)), /characters in a line/);
    await limited(read(`x${'\n'.repeat(MARKET_LIMITS.lines + 1)}`), /lines/);
    await limited(read(`2024-01-02${',1'.repeat(MARKET_LIMITS.columns)}`), /columns/);
    const many = csv(
      wide(weekdays(4), Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`S${i}`, PRICES.A]))),
    );
    await limited(read(many), /2,001 assets.*--assets/);
    expect((await read(many, { assets: ['S2000'] })).assets).toEqual(['S2000']);
  });
});
