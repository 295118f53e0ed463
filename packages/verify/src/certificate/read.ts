// The parts of a certificate from an untrusted file. A part of the wrong shape is an error, not a failed proof.
import { count, fieldError, isMap, suggest, unexpected } from '@conelq/model';
import type { Piece } from './conditions.ts';
import { exact, type Ratio, type Ratios, together } from './ratios.ts';

const FRACTION = /^(-?\d+)(?:\/(\d+))?$/;
const LONGEST_FRACTION = 100_000;

/** The numbers of controls and of rows. */
export interface Sizes {
  readonly controls: number;
  readonly rows: number;
}

/** A map with no key but these, so that nothing in it goes unchecked. */
export function readMap(raw: unknown, field: string, keys: readonly string[]): Record<string, unknown> {
  if (!isMap(raw)) throw unexpected(field || 'A certificate', `a map with the keys ${keys.join(', ')}`, raw);
  const stranger = Object.keys(raw).find((key) => !keys.includes(key));
  if (stranger === undefined) return raw;
  const complaint = `is not part of a certificate. ${suggest(stranger, keys).trim()}`;
  throw fieldError('UNKNOWN_KEY', field ? `${field}.${stranger}` : stranger, complaint);
}

export function readList(raw: unknown, field: string, length?: number): unknown[] {
  if (!Array.isArray(raw)) throw unexpected(field, 'a list', raw);
  if (length === undefined || raw.length === length) return Array.from(raw);
  throw fieldError('WRONG_SHAPE', field, `has ${count(raw.length, 'entry', 'entries')}, but needs ${length}.`);
}

/** A fraction in a string, or a number at its exact binary value. */
export function readRatio(raw: unknown, field: string): Ratio {
  if (typeof raw === 'number' && Number.isFinite(raw)) return exact(raw);
  if (typeof raw === 'string' && raw.length > LONGEST_FRACTION)
    throw fieldError('LIMIT_EXCEEDED', field, `is past the limit of ${count(LONGEST_FRACTION, 'character')}.`);
  const [, top, under = '1'] = (typeof raw === 'string' && FRACTION.exec(raw)) || [];
  if (top === undefined || BigInt(under) === 0n) throw unexpected(field, 'a fraction such as "-7/16"', raw);
  return { top: BigInt(top), under: BigInt(under) };
}

function readEach(raw: unknown, field: string, length: number): Ratio[] {
  return readList(raw, field, length).map((entry, i) => readRatio(entry, `${field}[${i}]`));
}

export function readRatios(raw: unknown, field: string, length: number): Ratios {
  return together(readEach(raw, field, length));
}

export function readPiece(raw: unknown, field: string, sizes: Sizes): Piece {
  const { length, lower, upper, K, nu } = readMap(raw, field, ['length', 'lower', 'upper', 'K', 'nu']);
  return {
    length: readRatio(length, `${field}.length`),
    lower: readEach(lower, `${field}.lower`, 3),
    upper: readEach(upper, `${field}.upper`, 3),
    K: readRatios(K, `${field}.K`, sizes.controls),
    nu: readList(nu, `${field}.nu`, 3).map((list, i) => readRatios(list, `${field}.nu[${i}]`, sizes.rows)),
  };
}
