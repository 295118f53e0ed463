import { ConelqError, fieldError } from '@conelq/model';
import type { PolicyPoint, SimulationOptions, Solution } from './family.ts';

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

/** The regime of a point as a member of a result; none for a solution that has no regimes. */
export function regimeOf({ regime }: PolicyPoint, solution: Solution): { regime?: string } {
  if (solution.regime !== undefined) return { regime: regime ?? solution.regime };
  if (regime === undefined) return {};
  throw fieldError('UNSUPPORTED', 'regime', 'is for a problem with regimes, and this one has none. Leave it out.');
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
  const stray = ([other, 'holdings'] as const).find((key) => point[key] !== undefined);
  if (wanted === 'state' && point.priceLevel !== undefined)
    throw fieldError('UNSUPPORTED', 'priceLevel', 'is for a portfolio plan with inflation. Leave it out.');
  const more = stray ? `, not --${stray}` : wanted === 'wealth' ? ' or --holdings' : '';
  if (level === undefined || stray)
    throw new ConelqError('USAGE', `This is ${subject}: give --${wanted}${more}.`, { field: 'kind' });
  if (time === undefined) throw new ConelqError('USAGE', `Give --time, from 0 to ${horizon}.`);
  return [time, level];
}
