import type { Constraint } from '@conelq/model';
import { largest, ROUNDING, type RowSet } from '@conelq/numerics';
import type { Binding } from '../solution/types.ts';
import { BINDING, SWITCH_TIME } from '../tolerances.ts';

/** 1 for each row that K meets with equality, whether or not the QP needed that row. */
export function tightRows(rows: RowSet, K: Float64Array): Uint8Array {
  const values = new Float64Array(rows.count);
  const tight = new Uint8Array(rows.count);
  const size = largest(K);
  rows.multiply(K, values);
  for (let row = 0; row < rows.count; row++) {
    const slack = rows.limits[row] - values[row];
    const scale = rows.norms[row] * size;
    if (slack > BINDING * (scale + Math.abs(rows.limits[row])) * 2) continue;
    tight[row] = Number(slack <= BINDING * rows.magnitude(row, K) + ROUNDING * scale);
  }
  return tight;
}

/**
 * The intervals on which each row is tight. `times` rise from 0 and are close enough that no row switches twice between
 * two of them; each switch is then located by bisection.
 */
export function bindingIntervals(
  constraints: readonly Constraint[],
  times: readonly number[],
  horizon: number,
  tightAt: (t: number) => Uint8Array,
): Binding[] {
  if (constraints.length === 0) return [];
  let before = tightAt(times[0]);
  const switches = Array.from(before, (isTight) => (isTight ? [0] : []));
  const locate = (rows: readonly number[], low: number, high: number, resolution: number): void => {
    if (rows.length === 0) return;
    const middle = low + (high - low) / 2;
    if (high - low <= resolution || middle === low || middle === high)
      return rows.forEach((row) => switches[row].push(high));
    const tight = tightAt(middle);
    locate(
      rows.filter((row) => tight[row] !== before[row]),
      low,
      middle,
      resolution,
    );
    locate(
      rows.filter((row) => tight[row] === before[row]),
      middle,
      high,
      resolution,
    );
  };
  for (let i = 1; i < times.length; i++) {
    const after = tightAt(times[i]);
    const changed: number[] = [];
    for (let row = 0; row < after.length; row++) if (after[row] !== before[row]) changed.push(row);
    locate(changed, times[i - 1], times[i], SWITCH_TIME * (times[i] - times[i - 1]));
    before = after;
  }
  return constraints
    .map(({ label }, row) => ({ constraint: label, intervals: pairUp(switches[row], horizon) }))
    .filter(({ intervals }) => intervals.length > 0);
}

/** Turns alternating starts and ends into intervals, leaving out mere instants. */
function pairUp(switches: readonly number[], horizon: number): [number, number][] {
  const intervals: [number, number][] = [];
  for (let i = 0; i < switches.length; i += 2) {
    const [from, to] = [switches[i], switches[i + 1] ?? horizon];
    if (to - from > ROUNDING * to) intervals.push([from, to]);
  }
  return intervals;
}
