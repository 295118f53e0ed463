import type { Matrix, Row, Vector } from '@conelq/numerics';
import type { LqFile, PortfolioFile, TimeUnit } from '../file/format.ts';

export type { Matrix, Row, Vector };

/** The name of a constraint row. */
export interface Constraint {
  /** The constraint as a formula, such as `a + b ≤ 0.6|x|`. */
  readonly label: string;
  /** Where the problem states it, such as `constraints.H[0]`. */
  readonly field: string;
}

/** How a problem's data depends on time, and the data itself. */
export interface Timeline<Data> {
  /** `none`: constant. `steps`: constant between the breaks. `continuous`: anything else. */
  readonly variation: 'none' | 'steps' | 'continuous';
  /** True if some of the data is a function or expression of t, which may do anything between two readings. */
  readonly sampled?: boolean;
  /** The times strictly inside the horizon at which the data jumps, bends or has a narrow pulse, in rising order. */
  readonly breaks: readonly number[];
  /** The name of each of the data's `rows`. Their number and order are the same at all times. */
  readonly constraints: readonly Constraint[];
  /**
   * The validated data at time `t`, right-continuous at breaks. A coefficient that does not vary is the same object at
   * every time. Throws an error with the time if the data is invalid there.
   */
  at(t: number): Data;
}

/** The coefficients of `dx = (Ax + B'u)dt + (xC' + u'D)dW` and of the running cost `u'Ru + 2xS'u + qx²` at one time. */
export interface LqData {
  /** The state's own drift. */
  readonly A: number;
  /** The drift from each of the n controls. */
  readonly B: Vector;
  /** The state's loading on each of the m Brownian motions. */
  readonly C: Vector;
  /** The controls' loadings: n rows and m columns. */
  readonly D: Matrix;
  /** The cost of control, n by n and symmetric. */
  readonly R: Matrix;
  /** R's diagonal, if R was given as a number or a list. A large R is then only written out when it is read. */
  readonly diagonalR?: Vector;
  /** The cross cost of state and control. */
  readonly S: Vector;
  /** The running cost of the state. */
  readonly q: number;
  /** Every constraint on `u/|x|`, bounds included. */
  readonly rows: readonly Row[];
}

/** The ways in which a linear-quadratic problem is solved: on a finite or an infinite horizon, with events or without. */
export type LqFamily = 'finite' | 'stationary' | 'events-finite' | 'events-stationary';

/** The ways in which a plan is solved: in a cone, under a cap on leverage, for a goal, or in a market with events. */
export type PlanFamily = 'cone' | 'capped' | 'goal' | 'events-plan';

/** How a problem is solved. Validation decides it, and every later step chooses by it through a table. */
export type Family = LqFamily | PlanFamily;

/** What every validated problem has. */
export interface Validated {
  /** What is doubtful about the problem as it was stated, each as a sentence. */
  readonly warnings: readonly string[];
  /** The unit of the horizon and of all rates, if it is known. */
  readonly timeUnit?: TimeUnit;
  /**
   * The problem as it was stated, in the shape of `toJSON()`, with no default filled in. Functions are left in place, and
   * each expression is replaced by its number or its function of t.
   */
  stated(): Readonly<Record<string, unknown>>;
}

/** A validated, frozen linear-quadratic problem. Build one with `lq()` or `parseProblem`. */
export interface LqProblem<Horizon extends number | 'infinite' = number | 'infinite'>
  extends Timeline<LqData>, Validated {
  /** Tells the kinds of problem apart. */
  readonly kind: 'lq';
  /** How it is solved. */
  readonly family: Horizon extends number ? 'finite' | 'events-finite' : 'stationary' | 'events-stationary';
  /** The final time T. */
  readonly horizon: Horizon;
  /** The controls' names; `u1`, `u2` and so on if none were given. */
  readonly controls: readonly string[];
  /** The initial state, if one was given. */
  readonly x0?: number;
  /** The weight of x(T)² in the cost. */
  readonly qT: number;
  /** The problem as a self-contained problem file. Throws if a coefficient is a function, which no file can hold. */
  toJSON(): LqFile;
}

/** A market, and what the investor pays in and may hold, at one time. */
export interface PortfolioData {
  /** The risk-free rate r, continuously compounded, less any inflation. */
  readonly rate: number;
  /** Each asset's drift μ, after any views and less any inflation. */
  readonly drift: Vector;
  /** The covariance rate Σ = σσ'. */
  readonly covariance: Matrix;
  /** The matrix R of the penalty u'Ru on holdings. */
  readonly penalty: Matrix;
  /** Its diagonal, if it was given as a number or a list. A large penalty is then only written out when it is read. */
  readonly diagonalPenalty?: Vector;
  /** Money paid in per unit of time; negative for withdrawals. */
  readonly contribution: number;
  /** The cone of allowed holdings: every `limit` is zero. The cap on leverage is not among them. */
  readonly rows: readonly Row[];
}

/** A validated, frozen mean-variance problem. Build one with `portfolio()` or `parseProblem`. */
export interface PortfolioProblem<Asset extends string = string> extends Timeline<PortfolioData>, Validated {
  /** Tells the kinds of problem apart. */
  readonly kind: 'portfolio';
  /** How it is solved. */
  readonly family: PlanFamily;
  /** The final time T, in the time unit of the market's rates. */
  readonly horizon: number;
  /** The risky assets' names. */
  readonly assets: readonly Asset[];
  /** Wealth today. */
  readonly wealth: number;
  /** The expected terminal wealth to reach; or the goal or λ, where one of them is given in its place. */
  readonly target: number;
  /** The λ for which the plan makes `E[(x(T) - λ)²]` least, if that is given in place of a target. */
  readonly lambda?: number;
  /** The covariance of the drift's error, if it is known. */
  readonly driftError?: Matrix;
  /** The market that the outlook draws from, where it is not the plan's own: after views, and less inflation. */
  readonly outlookMarket?: { readonly drift: Vector; readonly covariance: Matrix };
  /** The rate of inflation that was subtracted from the rate and the drifts. All money is then today's. */
  readonly inflation?: number;
  /** The drifts that views have fixed, before inflation. */
  readonly views?: Readonly<Record<string, number>>;
  /**
   * The cap L in `sum(u) ≤ L·wealth`, if there is one. A capped problem has a constant market, long-only holdings, no
   * penalty, and neither negative wealth nor withdrawals.
   */
  readonly maxLeverage?: number;
  /** Whether all the data is constant, but perhaps for the contribution. */
  readonly constantMarket: boolean;
  /** The rate and the contribution alone, which often vary less than the rest. */
  cashFlows(): Omit<Timeline<Pick<PortfolioData, 'rate' | 'contribution'>>, 'constraints'>;
  /** The same problem with another target. */
  withTarget(target: number): PortfolioProblem<Asset>;
  /** The problem as a self-contained problem file. Throws if a coefficient is a function, which no file can hold. */
  toJSON(): PortfolioFile;
}

/** Any problem that `solve` takes. */
export type Problem = LqProblem | PortfolioProblem;

/** A horizon as a time, which may be `Infinity`. */
export function endOf(horizon: number | 'infinite'): number {
  return horizon === 'infinite' ? Infinity : horizon;
}

/** A row's weight on each of the `size` controls. */
export function denseRow(row: Row, size: number): number[] {
  const dense = new Array<number>(size).fill(row.total);
  row.indices.forEach((index, j) => (dense[index] += row.weights[j]));
  return dense;
}

/** A time within rounding of `t > 0` and below it, at which right-continuous data has its limit from the left. */
export function justBefore(t: number): number {
  return t * (1 - Number.EPSILON);
}
