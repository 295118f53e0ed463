import { endOf, justBefore, type Problem, quote, short } from '@conelq/model';
import { scan } from '../../content/scan.ts';
import { contentOf, surveyOf } from '../../content/stated.ts';
import { cached } from '../../kernels/memo.ts';
import { lastAtMost, rising, zeros } from '../../kernels/vectors.ts';
import { type Branch, BRANCHES, type Equation, type Terms } from '../../riccati/equation.ts';
import type { OfTime } from './coefficients.ts';
import type { Move } from './moves.ts';

/** The most numbers of a regime's data that are kept, over all the times that several checks read. */
const MOST_KEPT = 400_000;

/** A regime's data at one time. In discrete time only the cost, the rows and the moves count. */
export interface RegimeTerms extends Terms {
  readonly moves: readonly Move[];
}

export interface Regime extends Pick<Equation, 'qT' | 'constraints'> {
  /** Empty if the problem states no regimes. */
  readonly name: string;
  readonly at: OfTime<RegimeTerms>;
}

export type Calendar = Pick<Equation, 'horizon' | 'breaks' | 'knots'> & { readonly discrete: boolean };

/** A problem with events. Its branches are numbered: `2·regime` for x ≥ 0, and the next for x < 0. */
export interface System extends Calendar {
  /** The number of controls. */
  readonly size: number;
  readonly discount: number;
  readonly indefinite: boolean;
  readonly regimes: readonly Regime[];
  readonly start: number;
}

export const branchOf = (regime: number, x: number): number => 2 * regime + Number(x < 0);
export const regimeOf = (branch: number): number => branch >> 1;
export const signOf = (branch: number): number => 1 - 2 * (branch & 1);
export const sideOf = (branch: number): Branch => BRANCHES[branch & 1];

export function branchesOf({ regimes }: System): number[] {
  return [...zeros(2 * regimes.length).keys()];
}

export function termsAt({ regimes }: System, t: number, branch: number): RegimeTerms {
  return regimes[regimeOf(branch)].at(t);
}

/** The Perron root at which E[x²] neither grows nor falls. */
export function neutralRoot({ discrete }: System): number {
  return Number(discrete);
}

export function placeOf({ regimes, horizon }: System, t: number, branch: number): string {
  const { name } = regimes[regimeOf(branch)];
  const side = `${signOf(branch) > 0 ? 'x > 0' : 'x < 0'}${name ? ` in the regime ${quote(name)}` : ''}`;
  return horizon === Infinity ? side : `t = ${short(t)}, ${side}`;
}

export function calendarOf(problem: Problem): Calendar {
  const [content, horizon] = [contentOf(problem), endOf(problem.horizon)];
  if (content.time === 'discrete') return { discrete: true, horizon, breaks: [], knots: [] };
  const { times, functions } = surveyOf(content);
  const breaks = rising([...problem.breaks, ...times]).filter((t) => t > 0 && t < horizon);
  return { discrete: false, horizon, breaks, knots: rising([...breaks, ...scan(functions, horizon)]) };
}

/** `build` at any time, as the same object while the `stated` data does not change. A step has the data of its start. */
export function timeline(
  { discrete, horizon }: Calendar,
  stated: unknown,
  build: OfTime<RegimeTerms>,
): OfTime<RegimeTerms> {
  const { times, stepwise } = surveyOf(stated);
  const { B, moves } = build(0);
  const known = cached(build, MOST_KEPT / (B.length * (B.length + moves.length)));
  return (t) => {
    const time = discrete ? Math.min(Math.floor(t), horizon - 1) : t;
    return known(stepwise ? times[lastAtMost(times, Math.min(time, justBefore(horizon)))] : time);
  };
}
