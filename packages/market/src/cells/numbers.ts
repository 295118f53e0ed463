import { quote } from '@conelq/model';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';
import type { Cell } from './grid.ts';
import { isMissing, spell } from './number.ts';

export type Mark = 'point' | 'comma';

/** The value cells of a table, row after row, as numbers. */
export interface Numbers {
  /** NaN where a cell is missing or unreadable. */
  readonly values: Float64Array;
  /** Not 0 where a value is in percent, by its sign or its format. */
  readonly percent: Uint8Array;
  /** The indices of the cells that are neither numbers nor missing. */
  readonly unreadable: readonly number[];
  readonly mark: Mark;
}

/** A sign follows a number that is in percent, and a workbook's format shows a fraction as one. */
const [PERCENT_SIGN, PERCENT_FORMAT] = [1, 2];

/** CRSP and SAS give the reason for a missing number as a letter, and Stata as a point and a letter. */
const LETTER_CODE = /^([A-EPST]|\.[A-Za-z])$/;

/** Neighbours in a series are closer than this factor, and the two readings of 1.234 are 1,000 times apart. */
const NEAR = 10;

/** Whether a cell is missing in one of the usual spellings or one of the user's. */
export function isAbsent(source: Source, cell: Cell | undefined): boolean {
  return isMissing(cell) || Boolean(source.options.missing?.some((word) => String(word) === String(cell)));
}

/** Takes the value cells of a table, row after row, and reads them under the one decimal mark that it uses. */
export class NumberReader {
  readonly #source: Source;
  readonly #width: number;
  readonly #readings: Readings;
  readonly #percent: Uint8Array;
  readonly #present: Uint8Array;
  #length = 0;

  constructor(source: Source, rows: number, width: number) {
    const blank = (): Float64Array => new Float64Array(rows * width).fill(NaN);
    this.#source = source;
    this.#width = width;
    this.#readings = { point: blank(), comma: blank() };
    this.#percent = new Uint8Array(rows * width);
    this.#present = new Uint8Array(rows * width);
  }

  add(cell: Cell): void {
    const k = this.#length++;
    if (isAbsent(this.#source, cell)) return;
    const spelling = spell(cell);
    if (!spelling && LETTER_CODE.test(String(cell))) return this.#source.note('codes taken as missing');
    this.#present[k] = 1;
    if (!spelling) return;
    this.#readings.point[k] = spelling.point;
    this.#readings.comma[k] = spelling.comma;
    if (spelling.percent) this.#percent[k] = PERCENT_SIGN;
    else if (typeof cell === 'object') this.#percent[k] = PERCENT_FORMAT;
  }

  /** `cell` and `place` find the cell at an index again, for a message. */
  finish(cell: (index: number) => Cell, place: (index: number) => string): Numbers {
    const [source, readings] = [this.#source, this.#readings];
    const mark = source.options.decimal ?? provenMark(readings) ?? likelyMark(readings, this.#width);
    if (!mark) {
      const k = readings.point.findIndex((value, at) => differ(value, readings.comma[at]));
      const cause = `${quote(String(cell(k)))} could be ${readings.point[k]} or ${readings.comma[k]}`;
      throw fileError(source, 'AMBIGUOUS_DATA', `${cause}. Set ${option('decimal')} to point or comma.`, place(k));
    }
    const values = readings[mark];
    // A user who calls 0 missing means 0.00 too.
    const codes = (source.options.missing ?? []).flatMap((word) => spell(word)?.point ?? []);
    const unreadable: number[] = [];
    for (let k = 0; k < values.length; k++) {
      if (this.#present[k] && Number.isNaN(values[k])) unreadable.push(k);
      else if (codes.length > 0 && codes.includes(values[k])) values[k] = NaN;
    }
    inPercent(values, this.#percent, this.#width);
    return { values, percent: this.#percent, unreadable, mark };
  }
}

/** A column that a workbook shows in percent is read as it is shown. Cells there that lack the format are fractions too. */
function inPercent(values: Float64Array, percent: Uint8Array, width: number): void {
  if (!percent.includes(PERCENT_FORMAT)) return;
  const formatted = new Set<number>();
  percent.forEach((mark, k) => mark === PERCENT_FORMAT && formatted.add(k % width));
  for (let k = 0; k < values.length; k++) {
    if (!formatted.has(k % width) || percent[k] === PERCENT_SIGN) continue;
    values[k] *= 100;
    percent[k] = PERCENT_FORMAT;
  }
}

type Readings = Record<Mark, Float64Array>;

const differ = (a: number, b: number): boolean => Math.abs(a - b) > 0;

function winner(votes: number): Mark | undefined {
  if (votes === 0) return undefined;
  return votes > 0 ? 'point' : 'comma';
}

/** The mark that more cells can only be read with. */
function provenMark({ point, comma }: Readings): Mark | undefined {
  let votes = 0;
  for (let k = 0; k < point.length; k++) votes += Number(Number.isNaN(comma[k])) - Number(Number.isNaN(point[k]));
  return winner(votes);
}

/**
 * Every mark is followed by three digits. Where 987 is next to 1.012, the reading that keeps neighbours near each
 * other is right. Where no column mixes the forms, a factor of 1,000 changes no price's return, and a return of
 * 1,234 is impossible, so the mark is decimal.
 */
function likelyMark({ point, comma }: Readings, width: number): Mark | undefined {
  const near = (values: Float64Array, a: number, b: number): number =>
    Number(Math.abs(Math.log(Math.abs(values[a] / values[b]))) < Math.log(NEAR));
  const form = (k: number): number => Math.sign(Math.abs(comma[k]) - Math.abs(point[k]));
  const previous = new Array<number>(width).fill(-1);
  const forms = new Set<number>();
  let changes = 0;
  let votes = 0;
  for (let k = 0; k < point.length; k++) {
    if (Number.isNaN(form(k)) || point[k] === 0) continue;
    const before = previous[k % width];
    previous[k % width] = k;
    forms.add(form(k));
    if (before < 0 || form(before) === form(k)) continue;
    changes++;
    votes += near(point, before, k) - near(comma, before, k);
  }
  if (changes > 0) return Math.abs(votes) > changes / 2 ? winner(votes) : undefined;
  return forms.has(-1) && !forms.has(1) ? 'comma' : 'point';
}
