import type { Source } from '../reading/source.ts';

/** Old databases fill a field with nines where it has no value. The negative ones are always taken for that. */
const NINES = new Set([99.99, 999, 999.9, 999.99, 9_999, 9_999.99, 99_999, 99_999.99, 999_999, 9_999_999]);
/** CRSP's reasons for a missing return, which outlive their column's header. */
const REASONS = new Set([-44, -55, -66, -77, -88]);
/** These are codes only where they are this many times the largest of the values around them. */
const FACTORS = { nines: 10, reasons: 50 };
const NEIGHBOURS = 10;

const isCandidate = (value: number): boolean => (value > 99 ? NINES.has(value) : value < -40 && REASONS.has(value));

/** Blanks the numbers in a series that can only be codes for a missing one. A code is one wherever it stands. */
export function blankSentinels(source: Source, values: Float64Array): void {
  for (let at = 0; at < values.length; at++) {
    const code = values[at];
    if (!isCandidate(code)) continue;
    const around = values.subarray(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1);
    const real = around.filter((value) => !Number.isNaN(value) && !isCandidate(value)).map(Math.abs);
    if (real.length === 0 || Math.abs(code) < (code > 0 ? FACTORS.nines : FACTORS.reasons) * Math.max(...real))
      continue;
    values.forEach((value, k) => (values[k] = value === code ? NaN : value));
    source.note('codes taken as missing');
  }
}
