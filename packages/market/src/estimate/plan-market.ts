import { withViews } from '@conelq/model';
import type { Matrix, Vector } from '@conelq/numerics';
import { priorDrift, type Drift, type EstimateOptions, type Risk, type Sample } from './estimators.ts';

/** What a history tells a plan beyond the covariance. Drifts include the views, and are before inflation. */
export interface PlanMarket {
  /** The drifts that the plan is built on. */
  readonly drift: Vector;
  /** The covariance of the error in the outlook's drifts. */
  readonly driftError: Matrix;
  /** The market that the outlook draws from, where that is not the plan's own. */
  readonly outlook?: {
    /** The mean of its drifts. */
    readonly drift: Vector;
    /** Its covariance. */
    readonly covariance: Matrix;
  };
}

/**
 * The market for a plan at any rate, since the prior and returns `inExcess` of cash depend on it. The outlook draws
 * from `prior` and `correlation`, unless the user's own estimator has stated its error.
 */
export function planMarket(
  sample: Sample,
  own: Risk & Drift,
  { inExcess, views }: { inExcess: boolean; views: EstimateOptions['expect'] },
): (rate: number) => PlanMarket {
  return (rate) => {
    const moved = (drift: Vector): Vector => (inExcess ? drift.map((mu) => mu + (rate - sample.rate)) : drift);
    const viewed = (drift: Vector, error: Matrix): Vector =>
      views === undefined ? drift : withViews(drift, error, sample.assets, views, 'expect');
    const drift = own.posterior ? priorDrift(own.posterior, moved(sample.drift), rate) : moved(own.drift);
    if (own.driftError && !own.posterior) return { drift: viewed(drift, own.driftError), driftError: own.driftError };

    const { covariance } = sample.correlation();
    const posterior = sample.posterior(covariance);
    const { driftError } = posterior;
    const market = { drift: viewed(drift, own.driftError ?? driftError), driftError };
    if (posterior === own.posterior) return market;
    return {
      ...market,
      outlook: { drift: viewed(priorDrift(posterior, moved(sample.drift), rate), driftError), covariance },
    };
  };
}
