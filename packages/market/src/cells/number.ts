import type { Cell } from './grid.ts';

/** A number as it reads under each decimal mark: NaN under one that its spelling rules out. */
export interface Spelling {
  readonly point: number;
  readonly comma: number;
  readonly percent: boolean;
}

const LONGEST_NUMBER = 60;
/** A whole number with this many digits is exact in double precision. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [ZERO, POINT, COMMA, MINUS, DOLLAR] = [...'0.,-$'].map((character) => character.charCodeAt(0));
/** Groups of two are India's lakhs and crores. */
const WITH_POINT =
  /^(\d+|[1-9]\d{0,2}(?:([, '’_])\d{3})(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}|(?=\.\d))(\.\d*)?(e[-+]?\d+)?$/i;
const WITH_COMMA = /^(\d+|[1-9]\d{0,2}(?:([. '’_])\d{3})(?:\2\d{3})*|(?=,\d))(,\d*)?(e[-+]?\d+)?$/i;
const CURRENCY = new RegExp(
  `[A-Z]{0,3}\\p{Sc}|(?<![A-Za-z])(?:${[...Intl.supportedValuesOf('currency'), 'GB[pX]'].join('|')}|(?:kr|Fr|Rs|руб)\\.?|zł|Kč|Ft|円|元|원)(?![A-Za-z])`,
  'u',
);

/** Sites that quote coins write 0.00001037 as 0.0₄1037. */
const COUNTED_ZEROS = /(?<=[.,])0[₀-₉]{1,2}/;

const MISSING_WORDS =
  /^(|[-.–—−?*]+|n[./]? ?[adv]\.?|nan|nat|<na>|null|\(null\)|none|nil|missing|undefined|:|no data|no trades?|not available|\(n\/?a\)|(bank |market )?holiday|(market )?closed|k\.a\.|\\n|#n\/a.*|#[\p{L}/0]+[!?]|#n[vbd]|#n\/d|\p{Sc} ?-)$/iu;
/** Codes that data libraries write for a missing number. */
const MISSING_CODES = /^-9{2,7}([.,]9*0*)?$/;

/** Whether a cell is one of the usual ways to say that there is no value. */
export function isMissing(cell: Cell | undefined): boolean {
  if (typeof cell === 'string' && isPlainStart(cell)) return false;
  if (typeof cell === 'number' && cell > -99) return false;
  const text = String(typeof cell === 'object' ? cell.fraction : (cell ?? ''));
  return MISSING_WORDS.test(text) || MISSING_CODES.test(text);
}

/** Whether a text starts as only a number can, and as no code for a missing one does. */
function isPlainStart(text: string): boolean {
  const signed = text.charCodeAt(0) === MINUS;
  const digit = text.charCodeAt(Number(signed)) - ZERO;
  return digit >= 0 && digit <= (signed ? 8 : 9);
}

export function isNumber(cell: Cell | undefined): boolean {
  return spell(cell ?? '') !== undefined;
}

/** The readings of a cell, if it is a number in any usual spelling. */
export function spell(cell: Cell): Spelling | undefined {
  if (typeof cell === 'object') return spell(cell.fraction);
  if (typeof cell === 'number') return Number.isFinite(cell) ? { point: cell, comma: cell, percent: false } : undefined;
  if (cell.length > LONGEST_NUMBER) return undefined;
  return plainSpelling(cell) ?? formattedSpelling(cell);
}

/** Digits with at most one mark, as nearly every cell is. Millions pass through here, so it reads them by hand. */
function plainSpelling(cell: string): Spelling | undefined {
  const first = cell.charCodeAt(0);
  const start = first === MINUS || first === DOLLAR ? 1 : 0;
  let digits = 0;
  let mark = -1;
  for (let at = start; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (mark < 0 && at > start && (code === POINT || code === COMMA)) mark = at;
    else return undefined;
  }
  if (cell.length === start) return undefined;
  const sign = first === MINUS ? -1 : 1;
  const decimals = mark < 0 ? 0 : cell.length - mark - 1;
  const isComma = mark >= 0 && cell.charCodeAt(mark) === COMMA;
  const exact = cell.length - start <= EXACT_DIGITS;
  const fraction = exact
    ? digits / POWERS_OF_TEN[decimals]
    : Number((isComma ? cell.replace(',', '.') : cell).slice(start));
  // The one mark of 1.234 could also be a thousands separator.
  const grouped = decimals === 3 && mark - start <= 3 && cell.charCodeAt(start) !== ZERO;
  const whole = mark < 0 ? fraction : grouped ? digits : NaN;
  return { point: sign * (isComma ? whole : fraction), comma: sign * (isComma ? fraction : whole), percent: false };
}

/** A number with a currency, a percent sign, brackets, an exponent or groups of digits. */
function formattedSpelling(cell: string): Spelling | undefined {
  if (!/[\d０-９]/.test(cell)) return undefined;
  const text = cell
    .replace(COUNTED_ZEROS, zeros)
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '');
  const bare = text.replace(CURRENCY, '').replace('%', '').replace(/[−–‐]/, '-').trim();
  const negative = /^\((.*)\)$/.exec(bare) ?? /^-(.*)$/.exec(bare) ?? /^(.*)-$/.exec(bare);
  const digits = (negative?.[1] ?? bare.replace(/^\+/, '')).trim();
  const sign = negative ? -1 : 1;
  const point = sign * magnitude(WITH_POINT.exec(digits));
  const comma = sign * magnitude(WITH_COMMA.exec(digits));
  return Number.isFinite(point) || Number.isFinite(comma) ? { point, comma, percent: text.includes('%') } : undefined;
}

function zeros(counted: string): string {
  return '0'.repeat(Number(counted.slice(1).normalize('NFKC')));
}

function magnitude(match: RegExpExecArray | null): number {
  if (!match) return NaN;
  const [, whole, , fraction = '', exponent = ''] = match;
  const value = Number(`${whole.replace(/\D/g, '')}.${fraction.slice(1)}${exponent}`);
  return Number.isFinite(value) ? value : NaN;
}

/** Whether a text is a currency's sign or code and nothing else. */
export function isCurrency(text: string): boolean {
  return currencyIn(text) === text;
}

/** The first sign or code of a currency in a text. */
export function currencyIn(text: string): string | undefined {
  return CURRENCY.exec(text)?.[0];
}
