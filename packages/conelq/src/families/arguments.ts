import { ConelqError, fieldError } from '@conelq/model';
import type { PolicyPoint, SimulationOptions } from './family.ts';

/** The options that are given. One of `misplaced`, which suit another kind of problem, is refused. */
export function without(
  options: SimulationOptions,
  misplaced: readonly (keyof SimulationOptions)[],
  complaint: string,
): SimulationOptions {
  const key = misplaced.find((name) => options[name] !== undefined);
  if (key) throw fieldError('UNSUPPORTED', key, complaint);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** The time and the state or wealth of a point, whichever `subject` takes. */
export function coordinates(
  point: PolicyPoint,
  wanted: 'state' | 'wealth',
  subject: string,
  horizon: number | string,
): [time: number, level: number] {
  const other = wanted === 'state' ? 'wealth' : 'state';
  const { time, [wanted]: level } = point;
  const mistaken = point[other] === undefined ? '' : `, not --${other}`;
  if (level === undefined || mistaken)
    throw new ConelqError('USAGE', `This is ${subject}: give --${wanted}${mistaken}.`, { field: 'kind' });
  if (time === undefined) throw new ConelqError('USAGE', `Give --time, from 0 to ${horizon}.`);
  return [time, level];
}
