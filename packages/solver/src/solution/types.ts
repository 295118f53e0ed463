import type { LqProblem, Vector } from '@conelq/model';

/** One value for each branch: `positive` for x ≥ 0 and `negative` for x < 0. */
export interface Branches<Value> {
  /** The branch x ≥ 0. */
  readonly positive: Value;
  /** The branch x < 0. */
  readonly negative: Value;
}

/** One branch at one time: `V = G·x²` and `u = |x|·K`. */
export interface Gain {
  /** The cost to go per x². */
  readonly G: number;
  /** The control per |x|. */
  readonly K: Vector;
}

/** The best gain, with the price of each constraint. */
export interface OptimalGain extends Gain {
  /**
   * One ν for each of the problem's `constraints`, with `2(G·DD' + R)K + 2s·ω + H'ν = 0` on the branch of sign s. It is
   * zero unless the constraint binds, and negative only for an equality. Computed when first read. With events the
   * constraints are the regime's own, and the first two terms are the gradient in K of the branch's whole objective.
   */
  readonly multipliers: Vector;
}

/** Both branches at one time. */
export interface Sample extends Branches<OptimalGain> {
  /** The time. */
  readonly t: number;
  /** Each regime's branches, if the problem has regimes. The top-level ones are the starting regime's. */
  readonly regimes?: Readonly<Record<string, Branches<this['positive']>>>;
}

/** When one constraint holds with equality under the optimal control. */
export interface Binding {
  /** The constraint's label, such as `a + b ≤ 0.6|x|`. */
  readonly constraint: string;
  /** The regime in which it binds, if the problem has regimes. */
  readonly regime?: string;
  /** The closed intervals of time on which it binds, in order. */
  readonly intervals: readonly (readonly [from: number, to: number])[];
}

/**
 * The exact law of the optimally controlled state at one time, which is lognormal with the sign of x0. With events only
 * its moments are known, and `quantile` throws.
 */
export interface StateDistribution {
  /** E[x]. */
  readonly mean: number;
  /** E[x²]. */
  readonly secondMoment: number;
  /** The standard deviation of x. */
  readonly std: number;
  /** The level that x stays below with the given probability. */
  quantile(probability: number): number;
}

/** What finite and stationary solutions share. JSON leaves out the methods, `family` and `problem`. */
export interface ControlLaw {
  /** Tells the kinds of solution apart. */
  readonly kind: 'lq';
  /** The controls' names, in the order of each K. */
  readonly controls: readonly string[];
  /** The least cost from `x0`, if the problem gives one and its branch has a solution. */
  readonly value?: number;
  /** Present in discrete time, where every time is a whole number of steps. */
  readonly time?: 'discrete';
  /** The starting regime, if the problem has regimes. A method that is given no regime takes this one. */
  readonly regime?: string;
  /** `u(t, x) = |x|·K(t)`, with the gain of x's branch. It always satisfies the constraints. */
  control(t: number, x: number, regime?: string): number[];
  /** `V(t, x) = G(t)·x²`, the least expected cost from state x at time t. */
  costToGo(t: number, x: number, regime?: string): number;
  /** The law of x(t) under the optimal control, from the problem's `x0` unless another is given. */
  stateAt(t: number, x0?: number): StateDistribution;
}

/** The solution of `-dG/dt = φ(t, G)`, `G(T) = qT` on both branches. `positive` and `negative` are at t = 0. */
export interface FiniteSolution extends ControlLaw, Branches<OptimalGain> {
  /** How it was solved. */
  readonly family: 'finite' | 'events-finite';
  /** The problem that was solved. */
  readonly problem: LqProblem<number>;
  /** The final time T. */
  readonly horizon: number;
  /** Each regime's branches at t = 0, if the problem has regimes. */
  readonly regimes?: Sample['regimes'];
  /** Both branches at each time of the option `at`. */
  readonly samples?: readonly Sample[];
  /** The constraints that bind at some time, on each branch. Computed when first read. */
  readonly binding: Branches<readonly Binding[]>;
  /** G and K of both branches at any time in [0, T]. */
  at(t: number): Sample;
}

/** A branch on which `φ(G) = 0` has a positive root. */
export interface StableBranch extends OptimalGain {
  /** Some allowed gain stabilises the state. */
  readonly exists: true;
  /** N(K) < 0, the rate in `E[x(t)²] = x0²·exp(N·t)`. */
  readonly growthRate: number;
  /** The labels of the constraints that bind. */
  readonly binding: readonly string[];
  /** Newton's iterates from the stabilising start, each with `F(G) = -φ(G)`. */
  readonly iterations: readonly { readonly G: number; readonly F: number }[];
}

/** A branch on which every allowed gain has an infinite cost. */
export interface UnstableBranch {
  /** No allowed gain stabilises the state. */
  readonly exists: false;
  /** The least growth rate of E[x²] over the allowed gains, which is not negative. */
  readonly minGrowthRate: number;
}

/** The solution on an infinite horizon. Its methods throw `NO_STATIONARY_SOLUTION` on a branch that has none. */
export interface StationarySolution extends ControlLaw, Branches<StableBranch | UnstableBranch> {
  /** How it was solved. */
  readonly family: 'stationary' | 'events-stationary';
  /** The problem that was solved. */
  readonly problem: LqProblem<'infinite'>;
  /** Tells this apart from a finite solution. */
  readonly horizon: 'infinite';
  /** Each regime's branches, if the problem has regimes. The top-level ones are the starting regime's. */
  readonly regimes?: Readonly<Record<string, Branches<StableBranch | UnstableBranch>>>;
  /** The paper's `F(G) = -φ(G)` on both branches, for G ≥ 0. Its positive root is the branch's G. Throws with events. */
  F(G: number): Branches<number>;
}

/** The solution of a linear-quadratic problem. */
export type LqSolution = FiniteSolution | StationarySolution;

/** Options of `solve`. */
export interface SolveOptions {
  /** Times at which to list the solution, under `samples`. For a finite horizon. */
  readonly at?: readonly number[];
}
