import { short } from '../messages/messages.ts';
import type { Vector } from '../problem/base.ts';

const MOST_TERMS = 6;

/** `a - 2·b`. Past a few terms it is cut short. */
export function combination(weights: Vector, names: readonly string[], digits?: number): string {
  const used: number[] = [];
  weights.forEach((weight, i) => weight !== 0 && used.push(i));
  const terms = used.slice(0, MOST_TERMS).map((i, place) => {
    const size = short(Math.abs(weights[i]), digits);
    const sign = weights[i] < 0 ? (place ? ' - ' : '-') : place ? ' + ' : '';
    return `${sign}${size === '1' ? '' : `${size}·`}${names[i]}`;
  });
  return (terms.join('') || '0') + (used.length > MOST_TERMS ? ` + … (${used.length} terms)` : '');
}

/** `0.6|x|`, `-|x|` or `0`. */
export function timesAbsX(limit: number): string {
  if (limit === 0) return '0';
  return `${Math.abs(limit) === 1 ? (limit < 0 ? '-' : '') : short(limit)}|x|`;
}

/** `a + b ≤ 0.6|x|`, turned round where that removes every minus on the left. A text `limit` names a varying one. */
export function rowLabel(weights: Vector, names: readonly string[], equality: boolean, limit: number | string): string {
  const turn = weights.some((weight) => weight < 0) && weights.every((weight) => weight <= 0);
  const sign = turn ? -1 : 1;
  const right = typeof limit === 'number' ? timesAbsX(sign * limit) : `${turn ? '-' : ''}${limit}|x|`;
  const left = weights.map((weight) => sign * weight);
  return `${combination(left, names)} ${equality ? '=' : turn ? '≥' : '≤'} ${right}`;
}
