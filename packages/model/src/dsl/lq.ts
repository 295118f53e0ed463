import { indexOfName, numbered } from '../build/names.ts';
import type { TimeUnit } from '../file/format.ts';
import { buildProblem } from '../file/parse.ts';
import { fieldError } from '../messages/messages.ts';
import type { LqProblem } from '../problem/base.ts';
import { Draft } from './draft.ts';
import { statedRows, type Relation, type Terms } from './linear.ts';
import type { Bound, BuildComplaint, Cost, CostComplaint, Dynamics, DynamicsComplaint } from './lq-inputs.ts';
import type { Limits, RowLimits, Rows, StateJump, StateRegime, StateScenario } from './lq-inputs.ts';
import { timeOf } from './regimes.ts';
import type { Defining, EventsComplaint, NextIn, RegimesComplaint, RegimesIn, WithRegimes } from './regimes.ts';
import type * as Check from './type-errors.ts';
import type { MatrixInput, Unless, VaryingKeys } from './type-errors.ts';

/**
 * States a linear-quadratic problem step by step. Each step returns a new builder and leaves the old one as it was.
 * The type arguments track the controls' names, their number, the steps still to be called, the coefficients that vary
 * with time, the horizon, and the regimes' names.
 */
export class LqBuilder<
  Control extends string = string,
  Size extends number = number,
  Missing extends string = never,
  Varies extends string = never,
  Horizon extends number | 'infinite' = number | 'infinite',
  Facts extends string = never,
> {
  private readonly draft: Draft;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Names the controls, so that constraints can be written and reported by name. Call it first. */
  controls<const Names extends readonly string[]>(
    ...names: Names
  ): LqBuilder<Names[number], Names['length'], Missing, Varies, Horizon, Facts> {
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
    Horizon,
    Facts
  > {
    return new LqBuilder(this.draft.merged('dynamics', dynamics as Given));
  }

  /** Sets the cost `E[∫(u'Ru + 2xS'u + qx²)dt + qT·x(T)²]`. A second call changes only the parts that it names. */
  cost<const Given extends Cost>(
    cost: Unless<CostComplaint<Given, Size>, Given>,
  ): LqBuilder<
    Control,
    Size,
    Exclude<Missing, 'cost'>,
    Exclude<Varies, keyof Given> | VaryingKeys<Given>,
    Horizon,
    Facts
  > {
    return new LqBuilder(this.draft.merged('cost', cost as Given));
  }

  /** Adds `lower·|x| ≤ u ≤ upper·|x|`. Each side is one number or a list, with null for no bound. */
  bounds<const Lower extends Bound, const Upper extends Bound>(
    lower: Unless<Check.EntriesMismatch<'lower', Lower, Size, 'controls'>, Lower>,
    upper: Unless<Check.EntriesMismatch<'upper', Upper, Size, 'controls'>, Upper>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ lower: Lower; upper: Upper }>, Horizon, Facts> {
    return new LqBuilder(this.draft.constrained({ lower, upper }));
  }

  /** Adds `u ≥ 0` for the named controls, or for all of them if none is named. */
  nonNegative<const Names extends readonly string[]>(
    ...names: Check.KnownNames<Names, Control, 'control'>
  ): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts> {
    if (names.length === 0) return new LqBuilder(this.draft.constrained({ lower: 0 }));
    const controls = this.controlNames('nonNegative');
    const chosen = new Set(names.map((name) => indexOfName(name, controls, 'nonNegative', 'control')));
    return new LqBuilder(this.draft.constrained({ lower: controls.map((_, i) => (chosen.has(i) ? 0 : null)) }));
  }

  /** Adds the cone `Hu ≤ 0`. */
  cone<const Table extends MatrixInput>(
    H: Rows<'H', Table, Size>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ H: Table }>, Horizon, Facts> {
    return new LqBuilder(this.draft.constrained({ H }));
  }

  /** Adds `Hu ≤ d|x|`. */
  inequalities<const Table extends MatrixInput, const Right extends Limits>(
    H: Rows<'H', Table, Size>,
    d: RowLimits<'d', Right, Table>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ H: Table; d: Right }>, Horizon, Facts> {
    return new LqBuilder(this.draft.constrained({ H, d }));
  }

  /** Adds `Heq·u = deq|x|`. `deq` defaults to zero. */
  equalities<const Table extends MatrixInput, const Right extends Limits = 0>(
    Heq: Rows<'Heq', Table, Size>,
    deq?: RowLimits<'deq', Right, Table>,
  ): LqBuilder<Control, Size, Missing, Varies | VaryingKeys<{ Heq: Table; deq: Right }>, Horizon, Facts> {
    return new LqBuilder(this.draft.constrained({ Heq, deq }));
  }

  /** Adds one constraint or a list, written in the controls and |x|: `({ u, absX }) => u.a.plus(u.b).atMost(absX)`. */
  subjectTo<Moves extends boolean = false>(
    state: (terms: Terms<Control>) => Relation<Moves> | readonly Relation<Moves>[],
  ): LqBuilder<Control, Size, Missing, Varies | (true extends Moves ? 'A constraint' : never), Horizon, Facts> {
    const blocks = statedRows(state, this.controlNames('subjectTo'), 'control').map(({ weights, limit, equality }) =>
      equality ? { Heq: [weights], deq: [limit] } : { H: [weights], d: [limit] },
    );
    return new LqBuilder(this.draft.constrained(...blocks));
  }

  /** Sets the jumps: at its `rate`, each moves x by `E·x + F'u`. A and B remain the whole expected drift. */
  jumps<const Given extends readonly StateJump[]>(
    jumps: Unless<EventsComplaint<Given, Facts, StateJump, 'jump'>, Given>,
  ): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts | `uses ${NextIn<Given>}`> {
    return new LqBuilder(this.draft.with({ jumps }));
  }

  /** Makes time discrete, in place of `dynamics`: in each step one scenario takes x to `A·x + B'u`. */
  scenarios<const Given extends readonly StateScenario[]>(
    scenarios: Unless<EventsComplaint<Given, Facts, StateScenario, 'scenario'>, Given>,
  ): LqBuilder<Control, Size, Exclude<Missing, 'dynamics'>, Varies, Horizon, Facts | `uses ${NextIn<Given>}`> {
    return new LqBuilder(this.draft.with({ scenarios }));
  }

  /** Sets the regimes by name. Each states what it has of its own, and the rates at which it switches to others. */
  regimes<const Given extends Readonly<Record<string, StateRegime>>>(
    regimes: Unless<RegimesComplaint<Given, Facts, StateRegime>, Given>,
  ): LqBuilder<Control, Size, Exclude<Missing, 'dynamics' | 'cost'>, Varies, Horizon, Defining<Given, Facts>> {
    return new LqBuilder(this.draft.with({ regimes }));
  }

  /** Sets the starting regime, which is otherwise the first. */
  regime<const Name extends string>(
    regime: Unless<Check.Unknown<Name, RegimesIn<Facts>, 'regime'>, Name>,
  ): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts | `uses ${Name}`> {
    return new LqBuilder(this.draft.with({ regime }));
  }

  /** Discounts the cost at time t by `exp(-rate·t)`. A factor β for each step is the rate `-ln β`. */
  discount(rate: number): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts> {
    return new LqBuilder(this.draft.with({ discount: rate }));
  }

  /** Allows a cost that is not positive semidefinite, on a finite horizon. */
  indefinite(): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts> {
    return new LqBuilder(this.draft.with({ indefinite: true }));
  }

  /** Names the times at which a function of t jumps, bends or has a pulse too short for a scan to find. */
  breaks(...times: readonly number[]): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts> {
    return new LqBuilder(this.draft.with({ breaks: times.flat() }));
  }

  /** Sets what results call the unit of time. */
  timeUnit(timeUnit: TimeUnit): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts> {
    return new LqBuilder(this.draft.with({ timeUnit }));
  }

  /** Sets the final time T, or `'infinite'` for the stationary problem. */
  horizon<Given extends number | 'infinite'>(
    horizon: Given,
  ): LqBuilder<Control, Size, Exclude<Missing, 'horizon'>, Varies, Given extends number ? number : 'infinite', Facts> {
    return new LqBuilder(this.draft.with({ horizon }));
  }

  /** Sets x(0), from which the solution's `value` and `stateAt` start. */
  initialState(x0: number): LqBuilder<Control, Size, Missing, Varies, Horizon, Facts> {
    return new LqBuilder(this.draft.with({ x0 }));
  }

  /** Validates everything and returns the frozen problem. Needs `dynamics`, `cost` and `horizon`. */
  build(this: Unless<BuildComplaint<Missing, Varies, Horizon>, unknown>): WithRegimes<LqProblem<Horizon>, Facts> {
    const content = (this as LqBuilder).draft.content([
      ['dynamics', 'scenarios', 'regimes'],
      ['cost', 'regimes'],
      ['horizon'],
    ]);
    return buildProblem({ ...content, time: timeOf(content) }) as WithRegimes<LqProblem<Horizon>, Facts>;
  }

  private controlNames(step: string): readonly string[] {
    const { controls, dynamics } = this.draft.fields as { controls?: string[]; dynamics?: { B?: unknown } };
    if (controls) return controls;
    if (typeof dynamics?.B === 'number') return numbered('u', 1);
    if (Array.isArray(dynamics?.B)) return numbered('u', dynamics.B.length);
    throw fieldError('MISSING_FIELD', 'controls', `is missing: call .controls() before .${step}().`);
  }
}

/** Starts a linear-quadratic problem with a scalar state and constraints `Hu ≤ d|x|`. */
export function lq(): LqBuilder<string, number, 'dynamics' | 'cost' | 'horizon'> {
  return new LqBuilder(new Draft({ kind: 'lq' }));
}
