// Which problems have a certificate.
import { count, type Family, type Problem } from '@conelq/model';
import { surveyOf, valueAt } from '../content/stated.ts';
import { namesOf, partsOfG } from './exact-problem.ts';

/** Past these sizes no certificate is tried: the work grows with the fifth power of the number of controls. */
const MOST = { controls: 60, noises: 200, rows: 1_000 };
/** The most numbers in the data, over all the steps of its schedules. */
const MOST_DATA = 2e6;
export const MOST_PIECES = 20_000;
/** The work allowed for one branch, in products of machine words. */
export const WORK = 4e9;
/** The same for checking a witness, which leaves room for the error in predicting it. */
export const CHECKING_WORK = 4 * WORK;

const ON_A_GRID = 'comes from a grid, and has no G to enclose.';
const WITH_EVENTS = 'Certificates do not cover regimes, jumps, discrete time, a discount or an indefinite cost.';

const OBSTACLES: Record<Family, string | undefined> = {
  finite: undefined,
  stationary: undefined,
  cone: undefined,
  capped: `A plan under a cap on leverage ${ON_A_GRID}`,
  goal: `A plan for a goal ${ON_A_GRID}`,
  'events-finite': WITH_EVENTS,
  'events-stationary': WITH_EVENTS,
  'events-plan': WITH_EVENTS,
};

function noisesOf(parts: ReturnType<typeof partsOfG>): number {
  const { dynamics, market } = Object(valueAt(parts, 0, Infinity));
  return (dynamics?.C ?? dynamics?.D?.[0] ?? market?.volatility?.[0] ?? []).length;
}

/** Why the problem has no certificate, if that shows before any is sought. */
export function obstacle(problem: Problem): string | undefined {
  if (OBSTACLES[problem.family]) return OBSTACLES[problem.family];
  const [size, rows] = [namesOf(problem).length, problem.constraints.length];
  const stopAt = (limit: number, name: string): string => `Exact certificates stop at ${count(limit, name)}.`;
  if (size > MOST.controls) return stopAt(MOST.controls, 'controls' in problem ? 'control' : 'asset');
  if (rows > MOST.rows) return stopAt(MOST.rows, 'constraint row');
  const parts = partsOfG(problem);
  for (const [key, part] of Object.entries(parts)) {
    const { functions, stepwise } = surveyOf(part);
    const found = functions.length > 0 ? 'an expression or function of t' : 'a linear schedule';
    if (!stepwise) return `Certificates need constant data or step schedules, but the key ${key} has ${found}.`;
  }
  if ('views' in problem && problem.views)
    return 'The drifts that follow from market.expect are not exact. Write them in market.drift.';
  const noises = noisesOf(parts);
  if (noises > MOST.noises) return stopAt(MOST.noises, 'Brownian motion');
  const steps = Math.min(MOST_PIECES, Math.floor(MOST_DATA / (size * (size + noises + rows))));
  return surveyOf(parts).times.length > steps
    ? `${stopAt(steps, 'step').slice(0, -1)} of schedules at this size.`
    : undefined;
}
