import { gzipSync, strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import {
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  refusal,
  serial,
  wide,
  withPart,
  workbook,
} from './samples.ts';

const SHEET = 'xl/worksheets/sheet0.xml';
const TEXT = strToU8(csv(wide()));
const dated = (days = DAYS, columns = PRICES as Record<string, number[]>) =>
  wide(
    days.map((day) => new Date(day)),
    columns,
  );
const BOOK = workbook({ S: dated() });

/** A workbook whose second style, that of its dates, has this code or number. */
function formatted(book: Uint8Array, format: string | number, id = 14) {
  const codes = typeof format === 'string' ? `<numFmts><numFmt numFmtId="170" formatCode='${format}'/></numFmts>` : '';
  return withPart(book, 'xl/styles.xml', (xml) =>
    xml.replace(`numFmtId="${id}"`, `numFmtId="${codes ? 170 : format}"`).replace('<cellXfs>', `${codes}<cellXfs>`),
  );
}

describe('a workbook', () => {
  const from1904 = withPart(workbook({ S: dated() }, { from1904: true }), SHEET, (xml) =>
    xml.replace(/(?<=s="1"><v>)\d+/g, (days) => String(Number(days) - 1462)),
  );

  it.each([
    14,
    22,
    31,
    57,
    'yyyymmdd',
    'DD.MM.YY',
    '[$-409]d\\-mmm\\-yy;@',
    'yyyy"年"m"月"d"日"',
    '[$-F800]dddd\\,\\ mmmm\\ dd',
    0,
    '0.00',
  ])('counts from 1904 under the format %s', async (format) => expectPrices(await read(formatted(from1904, format))));

  it.each([
    ['no references', (xml: string) => xml.replace(/ r="\w+"/g, '')],
    ['references on some cells only', (xml: string) => xml.replace(/ r="[BD]\d+"/g, '')],
    ['a prefix on every element', (xml: string) => xml.replace(/<(\/?)/g, '<$1x:').replace('xmlns=', 'xmlns:x=')],
    [
      'single quotes, line ends and comments',
      (xml: string) => xml.replaceAll('"', "'").replaceAll('><c', '>\n<!-- <c> -->\n<c'),
    ],
    ['formulas', (xml: string) => xml.replaceAll('<v>', '<f>IF(1&lt;2,3)</f><v>')],
    [
      'runs of text, and a phonetic guide',
      (xml: string) => xml.replace('<t>A</t>', '<r><t>&#65;</t></r><rPh><t>ei</t></rPh>'),
    ],
    ['a wrong dimension', (xml: string) => xml.replace('<sheetData>', '<dimension ref="A1"/><sheetData>')],
    [
      'times just short of midnight',
      (xml: string) => xml.replace(/(?<=s="1"><v>)\d+/g, (days) => String(Number(days) - 1e-9)),
    ],
  ])('is read with %s', async (_, change) => expectPrices(await read(withPart(BOOK, SHEET, change))));

  it.each(['', 'T00:00:00', 'T00:00:00.000Z', 'T23:30:00-08:00', 'T00:00:00+09:00'])(
    'has ISO dates that end in "%s"',
    async (time) => {
      const iso = (days: string) => DAYS[DAYS.map(serial).indexOf(Number(days))];
      const book = withPart(BOOK, SHEET, (xml) =>
        xml.replace(/s="1"><v>(\d+)/g, (_, days) => `t="d"><v>${iso(days)}${time}`),
      );
      expectPrices(await read(book));
    },
  );

  describe('shows returns in percent', () => {
    const book = (format: string | number, unit: number, styled = /(r="[B-D]\d+")>/g) => {
      const columns = Object.entries(PERCENTS).map(([name, own]) => [name, own.map((percent) => percent / unit)]);
      const plain = workbook({ S: [['Returns (%)'], ...dated(MONTHS, Object.fromEntries(columns))] });
      const styles = withPart(plain, 'xl/styles.xml', (xml) =>
        xml.replace('</cellXfs>', '<xf numFmtId="1"/></cellXfs>'),
      );
      return formatted(
        withPart(styles, SHEET, (xml) => xml.replace(styled, '$1 s="2">')),
        format,
        1,
      );
    };

    it.each([9, 10, '0.0%', '+0.00%;[Red]\\-0.00%', '#,##0.00\\ %_)'])('by the format %s', async (format) => {
      expectPercents(await read(book(format, 100)));
    });

    it.each(['0.00"%"', '0.00\\%'])('by the mere sign of %s', async (format) =>
      expectPercents(await read(book(format, 1))),
    );

    it('in only some of its rows', async () => expectPercents(await read(book(10, 100, /(r="[B-D]1\d")>/g))));

    it('in all but a column that has lost the format', async () => {
      const partly = book(10, 100, /(r="[CD]\d+")>/g);
      const { returns, warnings } = await read(partly);
      expect(returns).toEqual((await read(book(10, 100))).returns.map((row) => row.map((x) => expect.closeTo(x, 12))));
      expect(warnings).toEqual([expect.stringMatching(/returns of A lack.*--values\) to percent/)]);
      const asked = await read(partly, { values: 'percent' });
      expect(Math.expm1(asked.returns[0][0])).toBeCloseTo(PERCENTS.A[0] / 1e4, 12);
    });

    it('whatever the values option says of their unit', async () => {
      for (const values of ['returns', 'percent'] as const) expectPercents(await read(book(10, 100), { values }));
      expect((await read(book(10, 100), { values: 'log' })).returns[0][0]).toBeCloseTo(PERCENTS.A[0] / 100, 12);
    });
  });

  it.each(['hidden', 'veryHidden'])('passes over a sheet that is %s, unless it is asked for', async (state) => {
    const both = workbook({ Old: dated(DAYS, { A: PRICES.C }), New: dated() });
    const book = withPart(both, 'xl/workbook.xml', (xml) => xml.replace('name="Old"', `name="Old" state="${state}"`));
    expectPrices(await read(book));
    expect((await read(book)).warnings).toEqual([]);
    expectPrices(await read(book, { sheet: 'Old' }), { A: PRICES.C });
  });

  it.each(['chartsheet', 'dialogsheet'])('passes over a %s', async (type) => {
    const book = withPart(workbook({ First: '', S: dated() }), 'xl/_rels/workbook.xml.rels', (xml) =>
      xml.replace('/worksheet"', `/${type}"`),
    );
    expectPrices(await read(book));
    expect(await refusal(read(book, { sheet: 1 }))).toMatch(/^UNREADABLE_FILE/);
  });
});

describe('an archive', () => {
  const gzip = gzipSync(TEXT, { level: 0 });
  const zip = zipSync({ 'p.csv': TEXT }, { level: 0 });
  const joined = (...parts: Uint8Array[]) => Uint8Array.from(Buffer.concat(parts));
  /** The archive with its method of compression replaced, in the entry and in the directory. */
  const packedBy = (method: number) => zip.with(8, method).with(Buffer.from(zip).indexOf('PK\x01\x02') + 10, method);

  it.each([
    ['zeros after it', joined(gzip, new Uint8Array(512))],
    ['one zero after it', joined(gzipSync(TEXT), new Uint8Array(1))],
    ['a line end after it', joined(gzipSync(TEXT), strToU8('\r\n'))],
    ['several members', joined(gzipSync(TEXT.subarray(0, 500)), gzipSync(TEXT.subarray(500)))],
    ['an empty last member', joined(gzipSync(TEXT), gzipSync(new Uint8Array()), new Uint8Array(100))],
    ['a second gzip inside', gzipSync(gzip)],
    ['a gzip inside a zip', zipSync({ 'p.csv.gz': gzip })],
    ['a workbook inside a zip', zipSync({ 'p.xlsx': BOOK })],
    ['a workbook inside a gzip', gzipSync(BOOK)],
  ])('is read with %s', async (_, bytes) => expectPrices(await read(bytes)));

  it.each([
    ['gzip', gzipSync(TEXT)],
    ['stored gzip', gzip],
    ['zip', zipSync({ 'p.csv': TEXT })],
    ['stored zip', zip],
    ['workbook', BOOK],
  ])('that is a %s is never misread when it is cut short or a bit is flipped', async (_, bytes) => {
    for (let at = bytes.length - 1; at > 10; at -= at > bytes.length - 10 ? 1 : 53) {
      const outcomes = await Promise.allSettled([read(bytes.subarray(0, at)), read(bytes.with(at, bytes[at] ^ 1))]);
      expect(outcomes[0].status).toBe('rejected');
      for (const outcome of outcomes) {
        if (outcome.status === 'fulfilled') expectPrices(outcome.value);
        else expect(outcome.reason.code).toMatch(/UNREADABLE_FILE|LIMIT_EXCEEDED/);
      }
    }
  });

  it.each([
    ['Deflate64', packedBy(9)],
    ['bzip2', packedBy(12)],
    ['LZMA', packedBy(14)],
    ['xz', Uint8Array.from(Buffer.from('fd377a585a000004', 'hex'))],
    ['Zstandard', Uint8Array.from(Buffer.from('28b52ffd0458', 'hex'))],
  ])('in %s is called unsupported, and not damaged', async (name, bytes) => {
    const message = await refusal(read(bytes));
    expect(message).toMatch(new RegExp(`unsupported compression.*${name}`));
    expect(message).not.toMatch(/damaged/);
  });
});

it.each([
  ['삼성전자', 'euc-kr', 'b3afc2a52cbbefbcbac0fcc0da'],
  ['코스피', 'euc-kr', '446174652cc4dabdbac7c7'],
  ['금', 'euc-kr', 'c0cfc0da2cb1dd'],
  ['현대차', 'euc-kr', '446174652cc7f6b4ebc2f7'],
  ['台積電', 'big5', 'a4e9b4c12ca578bf6eb971'],
  ['鴻海', 'big5', '446174652cc245aefc'],
  ['黃金', 'big5', '446174652cb6c0aaf7'],
  ['茅台', 'gbk', 'c8d5c6da2cc3a9cca8'],
  ['沪深300', 'gbk', '446174652cbba6c9ee333030'],
  ['トヨタ', 'shift_jis', '93fa95742c83678388835e'],
  ['日経平均', 'euc-jp', 'c6fcc9d52cc6fcb7d0cabfb6d1'],
  ['Газпром', 'cp1251', 'c4e0f2e02cc3e0e7eff0eeec'],
  ['Société Générale', 'cp1252', '446174652c536f6369e974e92047e96ee972616c65'],
])('the short header %s is decoded from %s', async (name, _, hex) => {
  const rows = csv(wide(DAYS, { A: PRICES.A })).replace('Date,A', '');
  expectPrices(await read(Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(rows)])), { [name]: PRICES.A });
});
