/** Calendars that count their years from another start. Only the Hijri ones also have other months. */
export type Era = 'Japanese' | 'Minguo' | 'Buddhist' | 'Hijri';

interface Rule {
  readonly era: Era;
  /** Matches the year, whose digits are the first group. */
  readonly pattern: RegExp;
  /** The common year before the era's first. */
  readonly offset: number;
}

const japanese = (names: string, offset: number): Rule => ({
  era: 'Japanese',
  pattern: new RegExp(`^(?:${names})\\.? ?(\\d\\d?|元)(?=[-/.年] ?\\d)`),
  offset,
});

/** A year of four digits that starts or ends a date with separators, or stands before its time. */
const longYear = (digits: string): RegExp =>
  new RegExp(
    `(?:^(?=\\d{4}(?:[-/]\\d|\\.\\d\\d?\\.))|(?<=\\d[-/.]\\d\\d?[-/.]|\\p{L}{3}[-/.,\\s\\d]{1,6}))(${digits})(?!\\d)`,
    'u',
  );

const RULES: readonly Rule[] = [
  japanese('令和|令|R', 2018),
  japanese('平成|平|H', 1988),
  japanese('昭和|昭|S', 1925),
  { era: 'Minguo', pattern: /^(?:中華)?民國 ?(\d{1,3})(?=\D)/, offset: 1911 },
  { era: 'Minguo', pattern: /^(0[5-9]\d|1[0-4]\d)(?=[/年] ?\d|[-.]\d\d?[-.]\d\d?(?!\d)|\d{4}$)/, offset: 1911 },
  { era: 'Buddhist', pattern: longYear('2[45]\\d\\d'), offset: -543 },
  { era: 'Buddhist', pattern: /^(25\d\d)(?=\d{4}$)/, offset: -543 },
  { era: 'Hijri', pattern: longYear('1[34]\\d\\d'), offset: 621 },
];

const THAI_MONTHS = 'มค กพ มีค เมย พค มิย กค สค กย ตค พย ธค'.split(' ');

/** Beside a Thai month, as in 2 ม.ค. 67, a year of two digits is Buddhist too. */
function withoutThaiMonth(text: string): string {
  const [, day, name, year] = /^(\d\d?)[- ]?([\p{Script=Thai}.]+)[- ]?(?:25)?(\d\d)$/u.exec(text) ?? [];
  const month = name ? THAI_MONTHS.indexOf(name.replaceAll('.', '')) + 1 : 0;
  return month > 0 ? `25${year}-${month}-${day}` : text;
}

/** A date with its year rewritten in the common era, if it is written in another. */
export function inCommonEra(written: string): { text: string; era: Era } | undefined {
  const text = withoutThaiMonth(written);
  const rule = RULES.find(({ pattern }) => pattern.test(text));
  // Japan calls the first year of an era 元.
  const common = (_: string, year: string): string => String((year === '元' ? 1 : Number(year)) + (rule?.offset ?? 0));
  return rule && { text: text.replace(rule.pattern, common), era: rule.era };
}
