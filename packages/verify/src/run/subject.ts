import { type Problem, unexpected, type Vector } from '@conelq/model';
import type { Outlook, TerminalWealth, WealthDistribution } from '@conelq/portfolio';
import type { Branches, Gain, StateDistribution } from '@conelq/solver';

/** One branch at one time. Its multipliers, if it has any, only say where to start looking for better ones. */
export interface SubjectGain extends Pick<Gain, 'G' | 'K'> {
  /** One for each constraint row. */
  readonly multipliers?: Vector;
}

/** The law of the state at one time. */
export type SubjectState = Pick<StateDistribution, 'secondMoment'> & Partial<StateDistribution>;

/** The functions of the state that a solution may have. Each is checked if it is there. */
export interface SubjectLaw {
  /** The control `u(t, x)`. */
  control?(t: number, x: number): Vector;
  /** The value `V(t, x)`. */
  costToGo?(t: number, x: number): number;
  /** The moments of x(t) from `x0` under the control. */
  stateAt?(t: number, x0: number): SubjectState;
  /** On an infinite horizon, `-φ(G)` on both branches. */
  F?(G: number): Branches<number>;
}

/** What a solution on a finite horizon must have to be checked. */
export interface FiniteSubject extends SubjectLaw {
  /** G and K of both branches at any time in [0, T], where `V = G·x²` and `u = |x|·K`. */
  at(t: number): Branches<SubjectGain>;
}

/** One branch of a solution on an infinite horizon: G and K, or the claim that there are none. */
export type SubjectBranch =
  | (SubjectGain & { readonly exists?: true; readonly growthRate?: number })
  | { readonly exists: false; readonly minGrowthRate?: number };

/** What a solution on an infinite horizon must have to be checked. */
export interface StationarySubject extends SubjectLaw, Branches<SubjectBranch> {}

/** What a portfolio plan must have to be checked. */
export interface PlanSubject {
  /** The terminal wealth λ that the policy steers towards. */
  readonly lambda: number;
  /** The claimed law of terminal wealth. */
  readonly terminalWealth: Pick<TerminalWealth, 'mean' | 'std'> & Partial<TerminalWealth>;
  /** The claimed `E∫u'Ru dt`; zero if absent. */
  readonly expectedPenalty?: number;
  /** What may come of the plan when its drifts are wrong. */
  readonly outlook?: Partial<Outlook>;
  /** Money in each asset at time `t` with the given wealth. */
  control(t: number, wealth: number): Vector;
  /** G and K of `u = |z|·K` on both branches. Needed unless leverage is capped. */
  at?(t: number): Branches<SubjectGain>;
  /** K alone. */
  gainAt?(t: number, side: 'positive' | 'negative'): Vector;
  /** The same as `control`, by name. */
  holdingsAt?(t: number, wealth: number): Readonly<Record<string, number>>;
  /** The wealth at time `t` from which cash and contributions alone end at λ. */
  safeWealth?(t: number): number;
  /** The law of wealth at time `t`. */
  wealthAt?(t: number): WealthDistribution;
}

/** A solution under test: the least that another solver must supply. Every result of `solve` is one. */
export type Subject = FiniteSubject | StationarySubject | PlanSubject;

/** A solver under test, for the problems of type `Input`. */
export type Solver<Input extends Problem = Problem> = (problem: Input) => Subject | Promise<Subject>;

export function requireProblem(field: string, problem: Problem): void {
  if (typeof problem?.at === 'function' && typeof problem.toJSON === 'function') return;
  throw unexpected(field, 'a problem from .build() or from await parseProblem(content)', problem);
}

/** Members that a subject must have, each with its `typeof`, and what to call them. */
export type Part = readonly [words: string, types: Readonly<Record<string, string>>];

export const GAINS: Part = ['a method at(t)', { at: 'function' }];
export const BOTH_BRANCHES: Part = ['the branches positive and negative', { positive: 'object', negative: 'object' }];
export const POLICY: Part = [
  'lambda, terminalWealth and a method control(t, wealth)',
  { lambda: 'number', terminalWealth: 'object', control: 'function' },
];

/** Returns `subject` if it has all the parts. */
export function requireParts<Answer = Subject>(subject: unknown, parts: readonly Part[]): Answer {
  const has = ([key, type]: [string, string]): boolean => typeof (Object(subject)[key] ?? undefined) === type;
  const missing = parts.find(([, types]) => !Object.entries(types).every(has));
  if (missing) throw unexpected('solution', `an object with ${missing[0]}`, subject);
  return subject as Answer;
}
