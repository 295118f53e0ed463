import { isMap } from '../coefficient/shapes.ts';
import { buildProblem } from '../file/parse.ts';
import { fieldError, listNames } from '../messages/messages.ts';
import type { PortfolioProblem } from '../problem/base.ts';
import { Draft } from './draft.ts';
import { statedRows, type Relation, type Terms } from './linear.ts';
import type * as Check from './type-errors.ts';
import type { Entry, MatrixInput, SquareInput, Unless, Varying, VectorInput } from './type-errors.ts';

/** A market. Give `covariance` or `volatility`. The result of `estimate` is one, to which a `rate` can be added. */
export interface Market {
  /** The risk-free rate, continuously compounded. Default: zero. */
  readonly rate?: Varying<number>;
  /** The assets' names, if `assets` has not given them. */
  readonly assets?: readonly string[];
  /** Each asset's drift, as a list or by name. */
  readonly drift: VectorInput | Varying<Readonly<Record<string, Entry>>>;
  /** The covariance rate Σ. */
  readonly covariance?: MatrixInput;
  /** The matrix σ with Σ = σσ': a row for each asset. */
  readonly volatility?: MatrixInput;
}

/** Limits on a group's share of the sum of the risky holdings. */
export interface GroupLimits {
  /** What results call the group. */
  readonly name?: string;
  /** The least share, from 0 to 1. */
  readonly minShare?: Varying<number>;
  /** The greatest share, from 0 to 1. */
  readonly maxShare?: Varying<number>;
}

type KeysOf<Drift> = Drift extends ArrayLike<unknown> ? string : keyof Drift & string;

type DriftNames<Given extends Market> = KeysOf<Check.ValueOf<Given['drift']>>;

type AssetsFrom<Asset extends string, Given extends Market> = string extends Asset
  ? Given['assets'] extends readonly (infer Name extends string)[]
    ? Name
    : DriftNames<Given>
  : Asset;

type SizeFrom<Size extends number, Given extends Market> = Check.SizeFrom<
  Check.SizeFrom<Size, Given['assets']>,
  Given['drift']
>;

type MissingDrift<Asset extends string, Named extends string> = string extends Asset
  ? never
  : `drift has no entry for '${Exclude<Asset, Named>}'`;

type MarketComplaint<Given extends Market, Asset extends string, Size extends number> =
  | ('observations' extends keyof Given ? never : Check.Unknown<keyof Given, keyof Market, 'part of a market'>)
  | Check.Unknown<DriftNames<Given>, Asset, 'asset'>
  | MissingDrift<Asset, DriftNames<Given>>
  | Check.EntriesMismatch<'drift', Given['drift'], Size, 'assets'>
  | Check.RowsMismatch<'covariance', Given['covariance'], Size, 'assets'>
  | Check.ColumnsMismatch<'covariance', Given['covariance'], Size, 'assets'>
  | Check.RowsMismatch<'volatility', Given['volatility'], Size, 'assets'>
  | ([keyof Given & ('covariance' | 'volatility')] extends [never] ? 'A market needs covariance or volatility' : never);

/**
 * States a mean-variance problem step by step. Each step returns a new builder and leaves the old one as it was. The
 * type arguments track the assets' names, their number and the steps still to be called.
 */
export class PortfolioBuilder<
  Asset extends string = string,
  Size extends number = number,
  Missing extends string = never,
> {
  private readonly draft: Draft;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Names the risky assets. Call it first. */
  assets<const Names extends readonly string[]>(
    ...names: Names
  ): PortfolioBuilder<Names[number], Names['length'], Missing> {
    return new PortfolioBuilder(this.draft.with({ assets: names }));
  }

  /** Sets the rate, drifts and covariance. All share one unit of time with the horizon. */
  market<const Given extends Market>(
    market: Unless<MarketComplaint<Given, AssetsFrom<Asset, Given>, SizeFrom<Size, Given>>, Given>,
  ): PortfolioBuilder<AssetsFrom<Asset, Given>, SizeFrom<Size, Given>, Exclude<Missing, 'market'>> {
    // An estimate also says how it was made, which is no part of the problem.
    if (!isMap(market) || !('observations' in market)) return new PortfolioBuilder(this.draft.with({ market }));
    const { rate, assets, drift, covariance } = market as Market;
    return new PortfolioBuilder(this.draft.with({ market: { rate, assets, drift, covariance } }));
  }

  /** Sets wealth today. */
  wealth(wealth: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'wealth'>> {
    return new PortfolioBuilder(this.draft.with({ wealth }));
  }

  /** Sets the expected terminal wealth. */
  target(target: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'target'>> {
    return new PortfolioBuilder(this.draft.with({ target }));
  }

  /** Sets the final time T. */
  horizon(horizon: number): PortfolioBuilder<Asset, Size, Exclude<Missing, 'horizon'>> {
    return new PortfolioBuilder(this.draft.with({ horizon }));
  }

  /** Sets the money paid in per unit of time; negative for withdrawals. */
  contribution(contribution: Varying<number>): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.with({ contribution }));
  }

  /** Sets R in the penalty `E∫u'Ru dt`: a number (times the identity), a list (the diagonal) or a matrix. */
  penalty<const Given extends SquareInput>(
    penalty: Unless<Check.SquareMismatch<'penalty', Given, Size, 'assets'>, Given>,
  ): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.with({ penalty }));
  }

  /** Forbids short positions in the named assets, or in all of them if none is named. */
  longOnly<const Names extends readonly string[]>(
    ...assets: Check.KnownNames<Names, Asset, 'asset'>
  ): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.constrained({ longOnly: assets.length === 0 || assets }));
  }

  /** Keeps each holding to at most this share of the sum of the risky holdings. */
  maxShare(maxShare: Varying<number>): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.constrained({ maxShare }));
  }

  /** Limits the joint share of several assets. Groups may overlap. */
  group<const Names extends readonly string[]>(
    assets: Check.KnownNames<Names, Asset, 'asset'>,
    limits: GroupLimits,
  ): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.constrained({ groups: [{ ...limits, assets }] }));
  }

  /** Makes the risky holdings sum to zero. */
  marketNeutral(): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.constrained({ marketNeutral: true }));
  }

  /** Adds the cone `Hu ≤ 0`. */
  cone<const Table extends MatrixInput>(
    H: Unless<Check.ColumnsMismatch<'H', Table, Size, 'assets'>, Table>,
  ): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.constrained({ H }));
  }

  /** Adds one constraint or a list, written in the holdings: `({ u }) => u.Bonds.atLeast(u.Stocks.times(0.5))`. */
  subjectTo(
    state: (terms: Omit<Terms<Asset>, 'absX'>) => Relation | readonly Relation[],
  ): PortfolioBuilder<Asset, Size, Missing> {
    const { assets, drift } = this.namedMarket();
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
  maxLeverage(cap: number): PortfolioBuilder<Asset, Size, Missing> {
    return new PortfolioBuilder(this.draft.constrained({ maxLeverage: cap }));
  }

  /** Validates everything and returns the frozen problem. Needs `market`, `wealth`, `target` and `horizon`. */
  build(this: Unless<Check.MissingSteps<Missing>, unknown>): PortfolioProblem<Asset> {
    const self = this as PortfolioBuilder;
    const content = self.draft.content(['market', 'wealth', 'target', 'horizon']);
    return buildProblem({ ...content, assets: undefined, market: self.namedMarket() }) as PortfolioProblem<Asset>;
  }

  /** The market, with the names that `assets` gave. */
  private namedMarket(): Partial<Market> {
    const { assets, market } = this.draft.fields as { assets?: string[]; market?: Market };
    if (assets && market?.assets && JSON.stringify(assets) !== JSON.stringify(market.assets)) {
      const found = `is ${listNames([market.assets].flat())}, but .assets() gave ${listNames(assets)}`;
      throw fieldError('INVALID_VALUE', 'market.assets', `${found}. Name the assets in one place.`);
    }
    return { ...market, assets: assets ?? market?.assets };
  }
}

/** Starts a mean-variance problem: the least variance of terminal wealth for a given mean. */
export function portfolio(): PortfolioBuilder<string, number, 'market' | 'wealth' | 'target' | 'horizon'> {
  return new PortfolioBuilder(new Draft({ kind: 'portfolio' }));
}
