import { short } from '@conelq/model';
import type { Verification } from '@conelq/verify';
import { bars, type Bar } from '../drawing/bars.ts';
import { MID_BLUE, VERMILION } from '../drawing/style.ts';
import { sentences, type Figure, type Reason } from '../view.ts';

/** Bars cover these shares of the tolerance, and stop at the ends. */
const SHARES = { least: 1e-9, most: 1e9 };

export function residuals({ checks }: Verification): Figure | Reason {
  const rows = checks.flatMap(({ name, status, residual, tolerance }): Bar[] => {
    if (status === 'skipped' || residual === undefined || !tolerance) return [];
    // A residual that is not a finite number is as bad as can be, also when JSON has made it null.
    const share = Number.isFinite(residual) ? residual / tolerance : Infinity;
    const value = Math.min(SHARES.most, Math.max(SHARES.least, share));
    const failed = status === 'failed';
    return [{ name, value, text: failed ? 'FAILED' : 'passed', colour: failed ? VERMILION : MID_BLUE }];
  });
  if (rows.length === 0) return 'No check that ran has a tolerance: proofs and certificates are exact.';
  return {
    caption: sentences(
      'A check passes if its bar ends left of the black line, where the residual equals the tolerance.',
      `Shares below ${short(SHARES.least)} have no bar.`,
      rows.length < checks.length && 'Exact and skipped checks are in the table alone.',
    ),
    drawing: bars({ name: 'Residual ÷ tolerance', type: 'log', include: [10] }, rows, { base: SHARES.least, level: 1 }),
  };
}
