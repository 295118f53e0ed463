import { short } from '@conelq/model';
import type { Check, Verification } from '@conelq/verify';
import { group } from 'd3-array';
import { residualText } from '../document/words.ts';
import { bars, type Bar } from '../drawing/bars.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { MID_BLUE, VERMILION } from '../drawing/style.ts';

/** Bars cover these shares of the tolerance, and stop at the ends. */
const SHARES = { least: 1e-9, most: 1e9 };

function row(check: Check): Bar {
  const { name, status, residual, tolerance } = check;
  const failed = status === 'failed';
  if (status === 'skipped' || residual === undefined) return { name, text: failed ? 'FAILED' : status };
  const text = (failed ? 'FAILED ' : '') + residualText(check, residual);
  if (!tolerance) return { name, text };
  const share = Number.isFinite(residual) ? residual / tolerance : Infinity;
  const value = Math.min(SHARES.most, Math.max(SHARES.least, share));
  return { name, text, value, colour: failed ? VERMILION : MID_BLUE };
}

export function residuals({ checks }: Verification): Figure | Reason {
  const rows = [...group(checks, ({ method }) => method)].flatMap(([method, alike]): Bar[] => [
    { name: `Method: ${method}`, text: '', heading: true },
    ...alike.map(row),
  ]);
  if (rows.every(({ value }) => value === undefined)) return 'No check that ran has a tolerance to compare with.';
  return {
    caption:
      'The residual is at the end of each row. A check passes if its bar ends left of the black line, where the ' +
      `residual equals the tolerance. Exact checks, and residuals below ${short(SHARES.least)} of it, have no bar.`,
    drawing: bars({ name: 'Residual ÷ tolerance', type: 'log', include: [10] }, rows, { base: SHARES.least, level: 1 }),
  };
}
