import type { Jump, Scenario, Switching } from './regimes.ts';
import type * as Check from './type-errors.ts';
import type {
  Entry,
  MatrixInput,
  MatrixOrOne,
  SquareInput,
  Unless,
  Varying,
  VectorInput,
  VectorOrOne,
} from './type-errors.ts';

/** `dx = (Ax + B'u)dt + (xC' + u'D)dW`. A, C and D default to zero. */
export interface Dynamics {
  /** The state's own drift. */
  readonly A?: Varying<number>;
  /** The drift from each control, or a number for a single one. The first call of `dynamics` must give it. */
  readonly B?: VectorOrOne;
  /** The state's loading on each Brownian motion. */
  readonly C?: VectorOrOne;
  /** A row for each control and a column for each Brownian motion. */
  readonly D?: MatrixOrOne;
}

/** `E[∫(u'Ru + 2xS'u + qx²)dt + qT·x(T)²]`. Each part defaults to zero. */
export interface Cost {
  /** A number (times the identity), a list (the diagonal) or a matrix. */
  readonly R?: SquareInput;
  /** The cross cost of the state and each control. */
  readonly S?: VectorOrOne;
  /** The running cost of the state. */
  readonly q?: Varying<number>;
  /** The terminal cost, on a finite horizon. */
  readonly qT?: number;
}

/** One side of `bounds`: one number for every control or one for each, with null for no bound. */
export type Bound = Varying<number | null | readonly (Entry | null)[] | Float64Array>;

/** Right-hand sides per unit of |x|: one number for every row, or one for each. */
export type Limits = Varying<number> | VectorInput;

export type DynamicsComplaint<Given extends Dynamics, Size extends number, Missing extends string> =
  | ('dynamics' extends Missing ? ('B' extends keyof Given ? never : 'The dynamics need B') : never)
  | Check.Unknown<keyof Given, keyof Dynamics, 'coefficient of the dynamics'>
  | Check.EntriesMismatch<'B', Given['B'], Size, 'controls'>
  | Check.RowsMismatch<'D', Given['D'], Check.SizeFrom<Size, Given['B']>, 'controls'>
  | Check.ColumnsMismatch<'D', Given['D'], Check.SizeFrom<number, Given['C']>, 'Brownian motions'>;

export type CostComplaint<Given extends Cost, Size extends number> =
  | Check.Unknown<Exclude<keyof Given, 'N'>, keyof Cost, 'coefficient of the cost'>
  | ('N' extends keyof Given ? (string extends keyof Given ? never : 'The cross cost is named S, not N') : never)
  | Check.SquareMismatch<'R', Given['R'], Size, 'controls'>
  | Check.EntriesMismatch<'S', Given['S'], Size, 'controls'>;

export type Rows<Field extends string, Given, Size extends number> = Unless<
  Check.ColumnsMismatch<Field, Given, Size, 'controls'>,
  Given
>;

export type RowLimits<Field extends string, Given, Table> = Unless<
  Check.EntriesMismatch<Field, Given, Check.SizeFrom<number, Table>, 'rows'>,
  Given
>;

export type BuildComplaint<Missing extends string, Varies extends string, Horizon> =
  | Check.MissingSteps<Missing>
  | ([Horizon] extends ['infinite']
      ? `${Varies} varies with time, but an infinite horizon needs constant data`
      : never);

/** x jumps by `E·x + F'u`. Both default to zero. */
export interface StateJump extends Jump {
  /** The jump for each unit of the state. */
  readonly E?: Varying<number>;
  /** The jump for each unit of each control. */
  readonly F?: VectorOrOne;
}

/** x becomes `A·x + B'u`. */
export interface StateScenario extends Scenario {
  /** What multiplies the state. Default: zero. */
  readonly A?: Varying<number>;
  /** The effect of each control. */
  readonly B: VectorOrOne;
}

/** `lower·|x| ≤ u ≤ upper·|x|`, `Hu ≤ d|x|` and `Heq·u = deq|x|`. */
interface Constraints {
  /** The least of each control, per unit of |x|. */
  readonly lower?: Bound;
  /** The most of each control, per unit of |x|. */
  readonly upper?: Bound;
  /** The rows of the inequalities. */
  readonly H?: MatrixInput;
  /** Their right-hand sides. Default: zero. */
  readonly d?: Limits;
  /** The rows of the equalities. */
  readonly Heq?: MatrixInput;
  /** Their right-hand sides. Default: zero. */
  readonly deq?: Limits;
}

/** What one regime has of its own. */
export interface StateRegime extends Switching<StateJump, StateScenario> {
  /** These override the shared dynamics, key by key. */
  readonly dynamics?: Dynamics;
  /** These override the shared cost, key by key. */
  readonly cost?: Cost;
  /** These replace the shared constraints. */
  readonly constraints?: Constraints | readonly Constraints[];
}
