import { endOf, fieldError, grouped, LIMITS, quote, suggest, unexpected } from '@conelq/model';
import type { Events, EventsLqProblem, LqProblem, Matrix, WithEvents } from '@conelq/model';
import { rowsOf } from '@conelq/numerics';
import { type BranchData, branchTimeline, type Sign } from '../riccati/branch-problem.ts';
import type { Period } from '../time/stretches.ts';

/** A branch's data with its matrices written out, since the events make Ω dense. */
type DenseData = Omit<BranchData, 'DD' | 'R'> & { readonly DD: Matrix; readonly R: Matrix };

/** One regime's data at one time. */
export type RegimeData = WithEvents<DenseData>;

/**
 * The coupled equations for G. There is a branch for each regime and sign: regime i has the branch 2i for x ≥ 0 and
 * 2i + 1 for x < 0. The horizon may be infinity.
 */
export interface EventSystem extends Events<DenseData>, Period {
  /** The number of controls. */
  readonly size: number;
  readonly discount: number;
  readonly indefinite: boolean;
}

/** The branch of a state in a regime. */
export function branchOf(regime: number, x: number): number {
  return 2 * regime + (x < 0 ? 1 : 0);
}

export const regimeOf = (branch: number): number => branch >> 1;

export const sideOf = (branch: number): Sign => (branch & 1 ? -1 : 1);

/** One value for each branch. */
export function eachBranch<Value>({ regimes }: Pick<EventSystem, 'regimes'>, make: (branch: number) => Value): Value[] {
  return Array.from({ length: 2 * regimes.length }, (_, branch) => make(branch));
}

/** `x < 0`, or `x < 0 in the regime "storm"`. */
export function branchName({ regimes }: Pick<Events<unknown>, 'regimes'>, branch: number): string {
  const { name } = regimes[regimeOf(branch)];
  return `x ${sideOf(branch) > 0 ? '≥' : '<'} 0${name && ` in the regime ${quote(name)}`}`;
}

/** The index of the regime that a user names, or of the starting one. */
export function requireRegime({ regimes, start }: Pick<Events<unknown>, 'regimes' | 'start'>, name: unknown): number {
  if (name === undefined) return start;
  if (typeof name !== 'string') throw unexpected('regime', 'the name of a regime', name);
  if (!regimes[0].name) throw fieldError('UNSUPPORTED', 'regime', 'is given, but the problem has none. Leave it out.');
  const names = regimes.map((regime) => regime.name);
  if (names.includes(name)) return names.indexOf(name);
  throw fieldError('UNKNOWN_NAME', 'regime', `is ${quote(name)}, which is not a regime. ${suggest(name, names)}`);
}

/** Beyond its gain and its flows, a stored closed loop takes the room of about this many numbers. */
const LOOP_OVERHEAD = 40;

/** Refuses more steps than the closed loops of all branches can be kept for. */
export function requireRoom({ size, regimes }: EventSystem, steps: number, field: string): void {
  const branches = 2 * regimes.length;
  const most = Math.floor(LIMITS.marketEntries / (branches * (size + 2 * branches + LOOP_OVERHEAD)));
  if (steps <= most) return;
  const limit = `with this many regimes and controls the limit is ${grouped(most)}`;
  throw fieldError('LIMIT_EXCEEDED', field, `gives ${grouped(steps)} steps, and ${limit}. Take fewer, longer steps.`);
}

/** A function of time that converts `source`'s data, and gives the same object for as long as that does. */
export function converted<From, To>(source: (t: number) => From, convert: (data: From, t: number) => To) {
  let last: { from: From; to: To } | undefined;
  return (t: number): To => {
    const from = source(t);
    if (!last || last.from !== from) last = { from, to: convert(from, t) };
    return last.to;
  };
}

export function systemOf(problem: EventsLqProblem): EventSystem {
  const { time, start, discount, indefinite, variation, breaks } = problem;
  const regimes = problem.regimes.map((regime) => {
    const products = branchTimeline({ ...problem, ...regime } as LqProblem);
    const [DD, R] = (['DD', 'R'] as const).map((key) => converted((t) => products.at(t)[key], rowsOf));
    const at = converted(regime.at, ({ events }, t) => ({ ...products.at(t), DD: DD(t), R: R(t), events }));
    return { ...regime, at };
  });
  const size = problem.controls.length;
  return { time, start, discount, indefinite, variation, breaks, regimes, size, horizon: endOf(problem.horizon) };
}
