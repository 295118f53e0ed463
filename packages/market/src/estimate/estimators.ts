import {
  ConelqError,
  Dimension,
  fieldError,
  requireChoice,
  requireCovariance,
  unexpected,
  vector,
} from '@conelq/model';
import { Cholesky, type Matrix, type Vector } from '@conelq/numerics';
import { ESTIMATORS } from '../options.ts';
import { constantAssets, describeCombination, explainSingularity } from './diagnosis.ts';
import type { Moments } from './moments.ts';
import type { Posterior, PriorOptions } from './prior.ts';
import { bayesStein, ledoitWolf } from './shrinkage.ts';

/** An asset is spanned by those before it when less than this share of its variance is its own. */
const OWN_VARIANCE = 1e-10;

/** What an estimator is given. */
export interface EstimatorInput {
  /** The assets' names. */
  readonly assets: readonly string[];
  /** `returns[k][i]` is the log return of asset i in period k, oldest first. There are at least two periods. */
  readonly returns: Matrix;
  /** Returns in a year. */
  readonly periodsPerYear: number;
  /** The risk-free rate a year. */
  readonly rate: number;
}

/** What an estimator finds, with the year as its time unit. */
export interface EstimatorResult {
  /** μ in dS = μS dt + S σ dW, which is the mean log return plus half its variance. */
  readonly drift: Vector;
  /** Σ = σσ', symmetric and positive semidefinite. */
  readonly covariance: Matrix;
  /** The covariance of the drift's error. */
  readonly driftError?: Matrix;
}

/** A way to estimate a market from its returns. */
export interface Estimator {
  /** What reports call it. */
  readonly name: string;
  /** Called once by `estimate`, and once for each window of a backtest. */
  estimate(input: EstimatorInput): EstimatorResult;
}

/** How to estimate a market. */
export interface EstimateOptions {
  /** `ledoit-wolf` (the default) shrinks the sample covariance towards a multiple of the identity. `correlation` shrinks the correlations alone. */
  readonly covariance?: 'ledoit-wolf' | 'sample' | 'correlation';
  /**
   * `bayes-stein` shrinks the `sample` drifts (the default) towards that of the least-variance portfolio. `prior` weighs
   * them against what Sharpe ratios usually are, and gives their `driftError`.
   */
  readonly drift?: 'sample' | 'bayes-stein' | 'prior';
  /** The beliefs of `prior`. A plan's outlook uses them too, whichever `drift` is chosen. */
  readonly prior?: PriorOptions;
  /** Views: the yearly drift that you expect of some assets, before inflation. The others move with them. */
  readonly expect?: Readonly<Record<string, number>>;
  /** Inflation a year, which is taken off every drift. A plan's terms must then have the same. */
  readonly inflation?: number;
  /** An estimator of your own, in place of `covariance` and `drift`. Its result is validated. */
  readonly estimator?: Estimator;
  /** The risk-free rate a year, 0 by default. Sharpe ratios are measured from it, and it is added to returns in excess of cash. */
  readonly rate?: number;
}

/** The input with its sample figures a year, which the built-in estimators and the warnings share. */
export interface Sample extends EstimatorInput {
  readonly moments: Moments;
  readonly years: number;
  readonly drift: Vector;
  /** What is added to each yearly return: the rate, if they are in excess of cash. `drift` has it, and `returns` not. */
  readonly addedBack: number;
  /** The estimator `correlation`, computed once. */
  correlation(): { readonly covariance: Matrix; readonly weight: number };
  /** The estimator `prior` on a covariance, computed once for each. */
  posterior(covariance: Matrix): Posterior;
}

/** A covariance with its factor and, if it is singular, the cause and the remedy. */
export interface Risk {
  readonly covariance: Matrix;
  readonly shrinkage: number;
  readonly L: Cholesky;
  readonly singularity?: string;
}

export interface Drift extends Omit<EstimatorResult, 'covariance'> {
  readonly driftShrinkage: number;
  /** Where the drifts come from, if they depend on the rate. */
  readonly posterior?: Posterior;
}

const COVARIANCES: Record<(typeof ESTIMATORS.covariance)[number], (sample: Sample) => Risk> = {
  'ledoit-wolf'(sample) {
    const { assets, moments, periodsPerYear } = sample;
    const { covariance, weight } = ledoitWolf(moments);
    const isDegenerate = constantAssets(assets, moments).length === assets.length;
    return riskOf(sample, scaled(covariance, periodsPerYear), weight, isDegenerate);
  },
  sample(sample) {
    const { assets, moments, periodsPerYear } = sample;
    const isDegenerate = constantAssets(assets, moments).length > 0 || moments.observations <= assets.length;
    return riskOf(sample, scaled(moments.scatter, periodsPerYear / (moments.observations - 1)), 0, isDegenerate);
  },
  correlation(sample) {
    const { covariance, weight } = sample.correlation();
    return riskOf(sample, covariance, weight, constantAssets(sample.assets, sample.moments).length > 0);
  },
};

const DRIFTS: Record<(typeof ESTIMATORS.drift)[number], (sample: Sample, risk: Risk) => Drift> = {
  sample: ({ drift }) => ({ drift, driftShrinkage: 0 }),
  'bayes-stein'(sample, { L, singularity }) {
    if (singularity) {
      throw new ConelqError('NOT_DEFINITE', `Bayes-Stein drifts need the covariance's inverse. ${singularity}`);
    }
    const { drift, weight } = bayesStein(sample.drift, L, sample.years);
    return { drift, driftShrinkage: weight };
  },
  prior(sample, { covariance }) {
    const posterior = sample.posterior(covariance);
    const drift = priorDrift(posterior, sample.drift, sample.rate);
    return { drift, driftError: posterior.driftError, posterior, driftShrinkage: 0 };
  },
};

export function priorDrift({ premium }: Posterior, sampleDrift: Vector, rate: number): number[] {
  return premium(sampleDrift.map((drift) => drift - rate)).map((excess) => rate + excess);
}

/** An estimator whose result is known to be valid. */
interface Chosen {
  readonly names: { readonly drift: string; readonly covariance: string };
  estimate(sample: Sample): Risk & Drift;
}

/** The user's own estimator, or else the built-in ones of the given names. */
export function chooseEstimator({ covariance, drift, estimator }: EstimateOptions): Chosen {
  requireChoice('covariance', covariance, ESTIMATORS.covariance);
  requireChoice('drift', drift, ESTIMATORS.drift);
  if (estimator === undefined) {
    const names = { drift: drift ?? ESTIMATORS.drift[0], covariance: covariance ?? ESTIMATORS.covariance[0] };
    return {
      names,
      estimate(sample) {
        const risk = COVARIANCES[names.covariance](sample);
        return { ...risk, ...DRIFTS[names.drift](sample, risk) };
      },
    };
  }
  if (typeof estimator?.estimate !== 'function' || typeof estimator.name !== 'string') {
    throw unexpected('estimator', 'an object with a name and a method estimate', estimator);
  }
  if (covariance ?? drift) {
    throw fieldError(
      'UNSUPPORTED',
      'estimator',
      `and ${drift ? 'drift' : 'covariance'} are both given. Keep one of them.`,
    );
  }
  return {
    names: { drift: estimator.name, covariance: estimator.name },
    estimate: (sample) => checked(estimator, sample),
  };
}

function checked(estimator: Estimator, { assets, returns, periodsPerYear, rate, addedBack }: Sample): Risk & Drift {
  let found: Partial<EstimatorResult> | undefined;
  try {
    // A backtest's windows share their rows, so an estimator that works in place gets copies.
    const copies = returns.map((row) => row.map((entry) => entry + addedBack / periodsPerYear));
    found = estimator.estimate({ assets: [...assets], returns: copies, periodsPerYear, rate });
  } catch (cause) {
    throw fieldError('INVALID_VALUE', 'estimator', `threw: ${cause instanceof Error ? cause.message : String(cause)}`);
  }
  const drift = vector(new Dimension('asset', assets.length))(found?.drift, 'estimator.drift');
  const covariance = requireCovariance(found?.covariance, assets, 'estimator.covariance');
  const driftError =
    found?.driftError === undefined ? undefined : requireCovariance(found.driftError, assets, 'estimator.driftError');
  const L = factorOf(covariance);
  const cause = L.leadingRank() < assets.length ? describeCombination(assets, covariance, L) : undefined;
  const singularity =
    cause && `The estimator's covariance is singular: ${cause}. Leave it out, or shrink the covariance.`;
  return { drift, covariance, driftError, L, singularity, shrinkage: 0, driftShrinkage: 0 };
}

function factorOf(covariance: Matrix): Cholesky {
  return new Cholesky(covariance.length, OWN_VARIANCE).load(covariance.length, (i, j) => covariance[i][j]);
}

/** `isDegenerate` says that the data leaves the covariance singular, even if rounding hides it. */
function riskOf({ assets, moments }: Sample, covariance: Matrix, shrinkage: number, isDegenerate: boolean): Risk {
  const L = factorOf(covariance);
  const isSingular = isDegenerate || L.leadingRank() < assets.length;
  return {
    covariance,
    shrinkage,
    L,
    singularity: isSingular ? explainSingularity(assets, moments, covariance, L) : undefined,
  };
}

function scaled(matrix: Matrix, factor: number): Matrix {
  return matrix.map((row) => row.map((entry) => entry * factor));
}
