import { isMap } from '../coefficient/shapes.ts';
import type { Measure, Payment, TimeUnit } from '../file/format.ts';
import { buildProblem } from '../file/parse.ts';
import { fieldError } from '../messages/messages.ts';
import { Draft } from './draft.ts';
import { statedRows, type Relation, type Terms } from './linear.ts';
import { marketOf, marketStep, withoutMarket } from './market.ts';
import type { AssetsFrom, Built, GroupLimits, Market, MarketComplaint, SizeFrom } from './portfolio-inputs.ts';
import type { MarketJump, MarketRegime, MarketScenario, SomeAssets } from './portfolio-inputs.ts';
import { timeOf } from './regimes.ts';
import type { Defining, EventsComplaint, NextIn, RegimesComplaint, RegimesIn } from './regimes.ts';
import type * as Check from './type-errors.ts';
import type { MatrixInput, SquareInput, Unless, Varying } from './type-errors.ts';

/**
 * States an investment plan step by step. Each step returns a new builder and leaves the old one as it was. The
 * type arguments track the assets' names, their number, the steps still to be called, the regimes and any goal.
 */
export class PortfolioBuilder<
  Asset extends string = string,
  Size extends number = number,
  Missing extends string = never,
  Facts extends string = never,
> {
  private readonly draft: Draft;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Names the risky assets. Call it first. */
  assets<const Names extends readonly string[]>(
    ...names: Names
  ): PortfolioBuilder<Names[number], Names['length'], Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ assets: names }));
  }

  /** Sets the rate, drifts and covariance. All share one unit of time with the horizon. */
  market<const Given extends Market>(
    market: Unless<MarketComplaint<Given, AssetsFrom<Asset, Given>, SizeFrom<Size, Given>>, Given>,
  ): PortfolioBuilder<AssetsFrom<Asset, Given>, SizeFrom<Size, Given>, Exclude<Missing, 'market'>, Facts> {
    return new PortfolioBuilder(this.draft.with(marketStep(market)));
  }

  /** Sets the risk-free rate, continuously compounded, in place of the market's. */
  rate(rate: Varying<number>): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ rate }));
  }

  /** States views: each fixes one asset's drift, and the others follow through `driftError`. */
  expect<const Views extends SomeAssets>(
    views: Unless<Check.Unknown<keyof Views, Asset, 'asset'>, Views>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.merged('expect', views as Views));
  }

  /** Takes inflation off the rate and every drift, so that all money is today's. */
  inflation(inflation: number): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ inflation }));
  }

  /** Sets the jumps of prices, such as crashes. The drift remains the whole expected return. */
  jumps<const Given extends readonly MarketJump[]>(
    jumps: Unless<EventsComplaint<Given, Facts, MarketJump, 'jump'>, Given>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts | `uses ${NextIn<Given>}`> {
    return new PortfolioBuilder(this.draft.with({ jumps }));
  }

  /** Makes time discrete, in place of `market`: each step has the returns of one scenario. `rate` is then for a step. */
  scenarios<const Given extends readonly MarketScenario[]>(
    scenarios: Unless<EventsComplaint<Given, Facts, MarketScenario, 'scenario'>, Given>,
  ): PortfolioBuilder<Asset, Size, Exclude<Missing, 'market'>, Facts | `uses ${NextIn<Given>}`> {
    return new PortfolioBuilder(this.draft.with({ scenarios }));
  }

  /** Sets the regimes by name. Each states what it has of its own, and the rates at which it switches to others. */
  regimes<const Given extends Readonly<Record<string, MarketRegime>>>(
    regimes: Unless<RegimesComplaint<Given, Facts, MarketRegime>, Given>,
  ): PortfolioBuilder<Asset, Size, Exclude<Missing, 'market'>, Defining<Given, Facts>> {
    return new PortfolioBuilder(this.draft.with({ regimes }));
  }

  /** Sets the starting regime, which is otherwise the first. */
  regime<const Name extends string>(
    regime: Unless<Check.Unknown<Name, RegimesIn<Facts>, 'regime'>, Name>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts | `uses ${Name}`> {
    return new PortfolioBuilder(this.draft.with({ regime }));
  }

  /** Sets wealth today. */
  wealth(wealth: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'wealth'>, Facts> {
    return new PortfolioBuilder(this.draft.with({ wealth }));
  }

  /** Sets the expected terminal wealth. */
  target(target: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'target'>, Facts> {
    return new PortfolioBuilder(this.draft.with({ target }));
  }

  /** In place of `target`, makes `E[(x(T) - λ)²]` least for this λ. */
  lambda(lambda: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'target'>, Facts> {
    return new PortfolioBuilder(this.draft.with({ lambda }));
  }

  /** In place of `target`, sets the wealth to have at the horizon. By default the plan neither borrows nor sells short. */
  goal(goal: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'target'>, Facts | 'goal'> {
    return new PortfolioBuilder(this.draft.with({ goal }));
  }

  /** Sets what a goal plan makes least: `squared-shortfall` (the default), `shortfall`, or the `chance` of missing. */
  measure(measure: Measure): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ measure }));
  }

  /** Adds to a goal plan money that is paid in once, or taken out if it is negative. */
  payment(time: number, amount: number): PortfolioBuilder<Asset, Size, Missing, Facts> {
    const earlier = (this.draft.fields.payments ?? []) as Payment[];
    return new PortfolioBuilder(this.draft.with({ payments: [...earlier, { time, amount }] }));
  }

  /** Sets a goal plan's number of trading dates, which is otherwise 12 for each unit of time. */
  rebalance(dates: number): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ rebalance: dates }));
  }

  /** Keeps a goal plan's risky holdings to `multiple` (default 3) times the cushion above this final wealth. */
  floor(floor: number, multiple?: number): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ floor, floorMultiple: multiple }));
  }

  /** In place of constraints, sets the only mixes that a goal plan may hold: each asset's share of wealth, by name. */
  mixes(
    mixes: Readonly<Record<string, readonly number[] | Partial<Record<Asset, number>>>>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ mixes }));
  }

  /** Names the times at which a function of t jumps, bends or has a pulse too short for a scan to find. */
  breaks(...times: readonly number[]): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ breaks: times.flat() }));
  }

  /** Sets what results call the unit of time. */
  timeUnit(timeUnit: TimeUnit): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ timeUnit }));
  }

  /** Sets the final time T. */
  horizon(horizon: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'horizon'>, Facts> {
    return new PortfolioBuilder(this.draft.with({ horizon }));
  }

  /** Sets the money paid in per unit of time; negative for withdrawals. */
  contribution(contribution: Varying<number>): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ contribution }));
  }

  /** Sets R in the penalty `E∫u'Ru dt`: a number (times the identity), a list (the diagonal) or a matrix. */
  penalty<const Given extends SquareInput>(
    penalty: Unless<Check.SquareMismatch<'penalty', Given, Size, 'assets'>, Given>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.with({ penalty }));
  }

  /** Forbids short positions in the named assets, or in all of them if none is named. */
  longOnly<const Names extends readonly string[]>(
    ...assets: Check.KnownNames<Names, Asset, 'asset'>
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ longOnly: assets.length === 0 || assets }));
  }

  /** Keeps each holding to at most this share of the sum of the risky holdings. */
  maxShare(maxShare: Varying<number>): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ maxShare }));
  }

  /** Limits the joint share of several assets. Groups may overlap. */
  group<const Names extends readonly string[]>(
    assets: Check.KnownNames<Names, Asset, 'asset'>,
    limits: GroupLimits,
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ groups: [{ ...limits, assets }] }));
  }

  /** Makes the risky holdings sum to zero. */
  marketNeutral(): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ marketNeutral: true }));
  }

  /** Adds the cone `Hu ≤ 0`. */
  cone<const Table extends MatrixInput>(
    H: Unless<Check.ColumnsMismatch<'H', Table, Size, 'assets'>, Table>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ H }));
  }

  /** Adds one constraint or a list, written in the holdings: `({ u }) => u.Bonds.atLeast(u.Stocks.times(0.5))`. */
  subjectTo(
    state: (terms: Omit<Terms<Asset>, 'absX'>) => Relation | readonly Relation[],
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    const { assets, drift } = marketOf(this.draft.fields);
    const names = assets ?? (isMap(drift) && !('times' in drift) ? Object.keys(drift) : undefined);
    if (!names) throw fieldError('MISSING_FIELD', 'assets', 'is missing: call .assets() before .subjectTo().');
    const blocks = statedRows(state, names, 'asset').map(({ weights, limit, equality }) => {
      if (limit !== 0) throw fieldError('UNSUPPORTED', 'subjectTo', 'cannot use absX in a portfolio. Use maxLeverage.');
      const opposite = weights.map((weight) => (typeof weight === 'number' ? 0 - weight : (t: number) => -weight(t)));
      return { H: equality ? [weights, opposite] : [weights] };
    });
    return new PortfolioBuilder(this.draft.constrained(...blocks));
  }

  /** Keeps the risky holdings to at most `cap` times wealth; 1 forbids borrowing. Needs `longOnly()`. */
  maxLeverage(cap: number): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ maxLeverage: cap }));
  }

  /** Keeps a goal plan's share of wealth in each asset, or in those named, to at most this. */
  maxWeight<const Limits extends number | SomeAssets>(
    limits: Unless<Limits extends number ? never : Check.Unknown<keyof Limits, Asset, 'asset'>, Limits>,
  ): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ maxWeight: limits }));
  }

  /** Keeps the volatility of a goal plan's wealth to at most this. */
  maxVolatility(maxVolatility: number): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ maxVolatility }));
  }

  /** Lets a goal plan sell short, as other plans may unless they are `longOnly`. */
  allowShort(): PortfolioBuilder<Asset, Size, Missing, Facts> {
    return new PortfolioBuilder(this.draft.constrained({ longOnly: false }));
  }

  /** Validates everything and returns the frozen problem. Needs a market, `wealth`, a target or goal, and `horizon`. */
  build(this: Unless<Check.MissingSteps<Missing>, unknown>): Built<Asset, Facts> {
    const { draft } = this as PortfolioBuilder;
    const content = draft.content([
      ['market', 'scenarios', 'regimes'],
      ['wealth'],
      ['target', 'goal', 'lambda'],
      ['horizon'],
    ]);
    return buildProblem({ time: timeOf(content), ...withoutMarket(content), market: marketOf(content) }) as Built<
      Asset,
      Facts
    >;
  }
}

/** Starts an investment plan: the least variance of terminal wealth for a target, or the least shortfall from a goal. */
export function portfolio(): PortfolioBuilder<string, number, 'market' | 'wealth' | 'target' | 'horizon'> {
  return new PortfolioBuilder(new Draft({ kind: 'portfolio' }));
}
