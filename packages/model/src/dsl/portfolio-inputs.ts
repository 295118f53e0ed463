import type { PortfolioProblem } from '../problem/base.ts';
import type { GoalProblem } from '../problem/goal.ts';
import type { Jump, Scenario, Switching, WithRegimes } from './regimes.ts';
import type * as Check from './type-errors.ts';
import type { Entry, MatrixInput, Varying, VectorInput } from './type-errors.ts';

/** A market. Give `covariance` or `volatility`. The result of `estimate` is one. */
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
  /** The covariance of the drift's error: a number, a list (the diagonal) or a matrix. With it, a plan has an outlook. */
  readonly driftError?: number | readonly number[] | readonly (readonly number[])[];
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

export type AssetsFrom<Asset extends string, Given extends Market> = string extends Asset
  ? Given['assets'] extends readonly (infer Name extends string)[]
    ? Name
    : DriftNames<Given>
  : Asset;

export type SizeFrom<Size extends number, Given extends Market> = Check.SizeFrom<
  Check.SizeFrom<Size, Given['assets']>,
  Given['drift']
>;

type MissingDrift<Asset extends string, Named extends string> = string extends Asset
  ? never
  : `drift has no entry for '${Exclude<Asset, Named>}'`;

export type MarketComplaint<Given extends Market, Asset extends string, Size extends number> =
  | ('observations' extends keyof Given ? never : Check.Unknown<keyof Given, keyof Market, 'part of a market'>)
  | Check.Unknown<DriftNames<Given>, Asset, 'asset'>
  | MissingDrift<Asset, DriftNames<Given>>
  | Check.EntriesMismatch<'drift', Given['drift'], Size, 'assets'>
  | Check.RowsMismatch<'covariance', Given['covariance'], Size, 'assets'>
  | Check.ColumnsMismatch<'covariance', Given['covariance'], Size, 'assets'>
  | Check.RowsMismatch<'volatility', Given['volatility'], Size, 'assets'>
  | ([keyof Given & ('covariance' | 'volatility')] extends [never] ? 'A market needs covariance or volatility' : never);

/** A number for each asset: as a list, or by name. */
type ByAsset = VectorInput | Varying<Readonly<Record<string, Entry>>>;

/** A sudden move of prices. */
export interface MarketJump extends Jump {
  /** Each asset's simple return in it, such as -0.3. */
  readonly returns: ByAsset;
}

/** One step of the market. */
export interface MarketScenario extends Scenario {
  /** Each asset's simple return in it. */
  readonly returns: ByAsset;
}

/** What one regime has of its own. Each key replaces the market's. */
export type MarketRegime = Switching<MarketJump, MarketScenario> &
  Partial<Pick<Market, 'drift' | 'covariance' | 'volatility'>>;

/** Numbers for some assets, by name. */
export type SomeAssets = Readonly<Record<string, number>>;

/** What `build` gives. */
export type Built<Asset extends string, Facts extends string> = 'goal' extends Facts
  ? GoalProblem<Asset>
  : WithRegimes<PortfolioProblem<Asset>, Facts>;
