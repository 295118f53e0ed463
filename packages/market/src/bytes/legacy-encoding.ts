import { mean } from '../series/statistics.ts';
import { isKnownHeader } from '../table/vocabulary.ts';

// A price file may have only two or three characters that are not ASCII, which is too few for a general detector.
// But they are headers and names of assets, so each encoding is judged by how much its reading looks like those.

/** A way to read the words of a file that are not ASCII, and how likely it is. */
export interface Guess {
  readonly encoding: string;
  readonly example: string;
  readonly score: number;
}

interface Script {
  readonly encoding: string;
  /** How well a word fits, from `RARE` to `FREQUENT`. `bytes` has a character for each of its bytes. */
  fit(word: string, bytes: string): number;
}

const [RARE, COMMON, SPELLED, FREQUENT] = [-1, 0.4, 0.7, 1];
const SAMPLE_BYTES = 20_000;
const MOST_WORDS = 200;

/** The characters that are most frequent in headers and in the names of companies, funds and indices. */
const KOREAN =
  '날짜일자종가시고저거래량수정준코스피닥삼성전현대차기아한국미주식채권금은행증화학에너지이하네버카오엘포셀트리온신우보험생명산업제약바텔레콤통건설중공모비디플융투펀드국내외달러원유익률환월연도배당부동츠나인덱물단장선호롯데두효케티씨상사소프크터';
const SIMPLIFIED =
  '日期时间收盘开最高低价成交量额涨跌幅代码名称股票债券基金指数上证深沪中国美黄银行平安招商工建设农业贵州茅台五粮液科技电子力能源石油化医药生物汽车保险地产创板净值单位累计复权益率万宁德代比亚迪腾讯阿里巴恒海华东南方大小新发展信通';
const TRADITIONAL =
  '日期時間收盤開最高低價成交量額漲跌幅代號碼名稱股票債券基金指數加權台臺灣積電鴻海聯發科中華國美黃銀行富邦泰元大信玉山兆豐塑化鋼統一達廣光寶長榮陽明航運淨值報酬率息公司控技子南亞新永第恒生騰訊匯上市櫃年月';
const JAPANESE =
  '日付始値高安終出来調整後株式債券国内外先進新興米本経平均基準価額純資産総分配金銘柄名自動車銀行電気機工業三菱井住友商事物東京証投信託年月円全世界任天堂立製作所';

/** A script of two-byte characters, whose standard puts the common ones under the first bytes in `common`. */
function doubleByte(encoding: string, frequent: string, common: RegExp, kana?: RegExp): Script {
  const fit = (word: string, bytes: string): number => {
    const pairs = bytes.match(/[^\0-\x7f].?/gs) ?? [];
    const characters = word.match(/[^\0-\x7f]/gu) ?? [];
    if (pairs.length !== characters.length) return RARE;
    const one = (character: string, k: number): number =>
      frequent.includes(character) ? FREQUENT : kana?.test(character) ? SPELLED : common.test(pairs[k]) ? COMMON : RARE;
    return mean(characters.map(one));
  };
  return { encoding, fit };
}

/** Accents come one or two at a time among plain letters, and signs stand apart. */
function fitsLatin(word: string): number {
  const isSign = /^[A-Z]{0,3}[€£¥®™©°§–—’“”«»·\xa0]+[A-Z]{0,3}$/.test(word);
  const isWord =
    /^[\0-\x7fÀ-ÖØ-öø-ÿŒœŠšŽžºª€£®™’“”–\xa0]+$/.test(word) && !/[À-ÿ]{3}|^[À-ÿ]{2}$|[a-zß-ÿ][À-Þ]/.test(word);
  return isSign || isWord ? SPELLED : RARE;
}

/** The two Cyrillic encodings swap upper and lower case. */
function fitsCyrillic(word: string): number {
  if (!/[аеиоуыэюяіё]/i.test(word)) return /^[А-Яа-я]+$/.test(word) ? 0 : RARE;
  if (/^[А-ЯЁІЇЄ][а-яёіїє]{2,}$/.test(word)) return SPELLED;
  return /^([а-яёіїє]+|[А-ЯЁІЇЄ]+)$/.test(word) ? (COMMON + SPELLED) / 2 : RARE;
}

const KANA = /[ぁ-ヿ]/;
/** Among equals, the earlier is taken. */
const SCRIPTS: readonly Script[] = [
  { encoding: 'windows-1252', fit: fitsLatin },
  doubleByte('EUC-KR', KOREAN, /[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]/),
  doubleByte('GB18030', SIMPLIFIED, /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/),
  doubleByte('Big5', TRADITIONAL, /[\xa1-\xc6]./s),
  doubleByte('Shift_JIS', JAPANESE, /[\x81-\x83\x88-\x98]./s, KANA),
  doubleByte('EUC-JP', JAPANESE, /[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/, KANA),
  { encoding: 'windows-1251', fit: fitsCyrillic },
  { encoding: 'KOI8-R', fit: fitsCyrillic },
];

/** The encodings that a text which is not UTF-8 may be in, the likeliest first. */
export function guessEncodings(bytes: Uint8Array): Guess[] {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - MOST_WORDS);
  const sample = String.fromCharCode(...bytes.subarray(start, start + SAMPLE_BYTES));
  // No second byte of a character is below @, so digits, spaces and separators end a word in every encoding.
  const words = [...new Set(sample.split(/[^@-\xff]+/).filter((word) => /[^\0-\x7f]/.test(word)))].slice(0, MOST_WORDS);
  const guesses = SCRIPTS.map(({ encoding, fit }) => {
    const decoder = new TextDecoder(encoding);
    const read = words.map(
      (word) =>
        decoder.decode(
          Uint8Array.from(word, (byte) => byte.charCodeAt(0)),
          { stream: true },
        ) + decoder.decode(),
    );
    const score = mean(read.map((word, k) => fit(word, words[k]) + (isHeader(word) ? FREQUENT : 0)));
    return { encoding, example: read[0], score };
  });
  return guesses.sort((a, b) => b.score - a.score);
}

function isHeader(word: string): boolean {
  return /^\p{L}{2,}$/u.test(word) && isKnownHeader(word);
}
