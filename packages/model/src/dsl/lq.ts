import { indexOfName, numbered } from '../build/names.ts';
import { buildProblem } from '../file/parse.ts';
import { fieldError } from '../messages/messages.ts';
import type { LqProblem } from '../problem/base.ts';
import { Draft } from './draft.ts';
import { statedRows, type Relation, type Terms } from './linear.ts';
import type * as Check from './type-errors.ts';
import type { Entry, MatrixInput, SquareInput, Unless, Varying, VaryingKeys, VectorInput } from './type-errors.ts';

/** `dx = (Ax + B'u)dt + (xC' + u'D)dW`. A, C and D default to zero. */
export interface Dynamics {
  /** The state's own drift. */
  readonly A?: Varying<number>;
  /** The drift from each control. The first call of `dynamics` must give it. */
  readonly B?: VectorInput;
  /** The state's loading on each Brownian motion. */
  readonly C?: VectorInput;
  /** A row for each control and a column for each Brownian motion. */
  readonly D?: MatrixInput;
}

/** `E[∫(u'Ru + 2xS'u + qx²)dt + qT·x(T)²]`. Each part defaults to zero. */
export interface Cost {
  /** A number (times the identity), a list (the diagonal) or a matrix. */
  readonly R?: SquareInput;
  /** The cross cost of the state and each control. */
  readonly S?: VectorInput;
  /** The running cost of the state. */
  readonly q?: Varying<number>;
  /** The terminal cost, on a finite horizon. */
  readonly qT?: number;
}

/** One side of `bounds`: one number for every control or one for each, with null for no bound. */
type Bound = Varying<number | null | readonly (Entry | null)[] | Float64Array>;

/** Right-hand sides per unit of |x|: one number for every row, or one for each. */
type Limits = Varying<number> | VectorInput;

type DynamicsComplaint<Given extends Dynamics, Size extends number, Missing extends string> =
  | ('dynamics' extends Missing ? ('B' extends keyof Given ? never : 'The dynamics need B') : never)
  | Check.Unknown<keyof Given, keyof Dynamics, 'coefficient of the dynamics'>
  | Check.EntriesMismatch<'B', Given['B'], Size, 'controls'>
  | Check.RowsMismatch<'D', Given['D'], Check.SizeFrom<Size, Given['B']>, 'controls'>
  | Check.ColumnsMismatch<'D', Given['D'], Check.SizeFrom<number, Given['C']>, 'Brownian motions'>;

type CostComplaint<Given extends Cost, Size extends number> =
  | Check.Unknown<keyof Given, keyof Cost, 'coefficient of the cost'>
  | Check.SquareMismatch<'R', Given['R'], Size, 'controls'>
  | Check.EntriesMismatch<'S', Given['S'], Size, 'controls'>;

type Rows<Field extends string, Given, Size extends number> = Unless<
  Check.ColumnsMismatch<Field, Given, Size, 'controls'>,
  Given
>;

type RowLimits<Field extends string, Given, Table> = Unless<
  Check.EntriesMismatch<Field, Given, Check.SizeFrom<number, Table>, 'rows'>,
  Given
>;

type BuildComplaint<Missing extends string, Varies extends string, Horizon> =
  | Check.MissingSteps<Missing>
  | ([Horizon] extends ['infinite']
      ? `${Varies} varies with time, but an infinite horizon needs constant data`
      : never);

/**
 * States a linear-quadratic problem step by step. Each step returns a new builder and leaves the old one as it was.
 * The type arguments track the controls' names, their number, the steps still to be called, the coefficients that vary
 * with time, and the horizon.
 */
export class LqBuilder<
  Control extends string = string,
  Size extends number = number,
  Missing extends string = never,
  Varies extends string = never,
  Horizon extends number | 'infinite' = number | 'infinite',
> {
  private readonly draft: Draft;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Names the controls, so that constraints can be written and reported by name. Call it first. */
  controls<const Names extends readonly string[]>(
    ...names: Names
  ): LqBuilder<Names[number], Names['length'], Missing, Varies, Horizon> {
    return new LqBuilder(this.draft.with({ controls: names }));
  }

  /** Sets `dx = (Ax + B'u)dt + (xC' + u'D)dW`. A second call changes only the coefficients that it names. */
  dynamics<const Given extends Dynamics>(
    dynamics: Unless<DynamicsComplaint<Given, Size, Missing>, Given>,
  ): LqBuilder<
    Control,
    Check.SizeFrom<Size, Given['B']>,
    Exclude<Missing, 'dynamics'>,
    Exclude<Varies, keyof Given> | VaryingKeys<Given>,
    Horizon
  > {
    return new LqBuilder(this.draft.merged('dynamics', dynamics as Given));
  }

  /** Sets the cost `E[∫(u'Ru + 2xS'u + qx²)dt + qT·x(T)²]`. A second call changes only the parts that it names. */
  cost<const Given extends Cost>(
    cost: Unless<CostComplaint<Given, Size>, Given>,
  ): LqBuilder<Control, Size, Exclude<Missing, 'cost'>, Exclude<Varies, keyof Given> | VaryingKeys<Given>, Horizon> {
    return new LqBuilder(this.draft.merged('cost', cost as Given));
  }

  /** Adds `lower·|x| ≤ u ≤ upper·|x|`. Each side is one number or a list, with null for no bound. */
  bounds<const Lower extends Bound, const Upper extends Bound>(
    lower: Unless<Check.EntriesMismatch<'lower', Lower, Size, 'controls'>, Lower>,
    upper: Unless<Check.EntriesMismatch<'upper', Upper, Size, 'controls'>, Upper>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ lower: Lower; upper: Upper }>, Horizon> {
    return new LqBuilder(this.draft.constrained({ lower, upper }));
  }

  /** Adds `u ≥ 0` for the named controls, or for all of them if none is named. */
  nonNegative<const Names extends readonly string[]>(
    ...names: Check.KnownNames<Names, Control, 'control'>
  ): LqBuilder<Control, Size, Missing, Varies, Horizon> {
    if (names.length === 0) return new LqBuilder(this.draft.constrained({ lower: 0 }));
    const controls = this.controlNames('nonNegative');
    const chosen = new Set(names.map((name) => indexOfName(name, controls, 'nonNegative', 'control')));
    return new LqBuilder(this.draft.constrained({ lower: controls.map((_, i) => (chosen.has(i) ? 0 : null)) }));
  }

  /** Adds the cone `Hu ≤ 0`. */
  cone<const Table extends MatrixInput>(
    H: Rows<'H', Table, Size>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ H: Table }>, Horizon> {
    return new LqBuilder(this.draft.constrained({ H }));
  }

  /** Adds `Hu ≤ d|x|`. */
  inequalities<const Table extends MatrixInput, const Right extends Limits>(
    H: Rows<'H', Table, Size>,
    d: RowLimits<'d', Right, Table>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ H: Table; d: Right }>, Horizon> {
    return new LqBuilder(this.draft.constrained({ H, d }));
  }

  /** Adds `Heq·u = deq|x|`. `deq` defaults to zero. */
  equalities<const Table extends MatrixInput, const Right extends Limits = 0>(
    Heq: Rows<'Heq', Table, Size>,
    deq?: RowLimits<'deq', Right, Table>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ Heq: Table; deq: Right }>, Horizon> {
    return new LqBuilder(this.draft.constrained({ Heq, deq }));
  }

  /** Adds one constraint or a list, written in the controls and |x|: `({ u, absX }) => u.a.plus(u.b).atMost(absX)`. */
  subjectTo<Moves extends boolean = false>(
    state: (terms: Terms<Control>) => Relation<Moves> | readonly Relation<Moves>[],
  ): LqBuilder<Control, Size, Missing, Varies | (true extends Moves ? 'A constraint' : never), Horizon> {
    const blocks = statedRows(state, this.controlNames('subjectTo'), 'control').map(({ weights, limit, equality }) =>
      equality ? { Heq: [weights], deq: [limit] } : { H: [weights], d: [limit] },
    );
    return new LqBuilder(this.draft.constrained(...blocks));
  }

  /** Sets the final time T, or `'infinite'` for the stationary problem. */
  horizon<Given extends number | 'infinite'>(
    horizon: Given,
  ): LqBuilder<Control, Size, Exclude<Missing, 'horizon'>, Varies, Given extends number ? number : 'infinite'> {
    return new LqBuilder(this.draft.with({ horizon }));
  }

  /** Sets x(0), from which the solution's `value` and `stateAt` start. */
  initialState(x0: number): LqBuilder<Control, Size, Missing, Varies, Horizon> {
    return new LqBuilder(this.draft.with({ x0 }));
  }

  /** Validates everything and returns the frozen problem. Needs `dynamics`, `cost` and `horizon`. */
  build(this: Unless<BuildComplaint<Missing, Varies, Horizon>, unknown>): LqProblem<Horizon> {
    return buildProblem((this as LqBuilder).draft.content(['dynamics', 'cost', 'horizon'])) as LqProblem<Horizon>;
  }

  private controlNames(step: string): readonly string[] {
    const { controls, dynamics } = this.draft.fields as { controls?: string[]; dynamics?: { B?: unknown } };
    if (controls) return controls;
    if (Array.isArray(dynamics?.B)) return numbered('u', dynamics.B.length);
    throw fieldError('MISSING_FIELD', 'controls', `is missing: call .controls() before .${step}().`);
  }
}

/** Starts a linear-quadratic problem with a scalar state and constraints `Hu ≤ d|x|`. */
export function lq(): LqBuilder<string, number, 'dynamics' | 'cost' | 'horizon'> {
  return new LqBuilder(new Draft({ kind: 'lq' }));
}
