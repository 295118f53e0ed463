// The simulated figures of terminal wealth: what a sample gives for each, and how it is held against the verifier's own.
import { grouped, short } from '@conelq/model';
import { zeros } from '../../kernels/vectors.ts';
import { type Measured, QUANTILES, type Sample } from '../../outlook/sample.ts';
import type { Finding } from '../../run/check.ts';
import type { EventsPlanTrial } from './trial.ts';
import { chanceBelow, type Comparison, ROUNDING, shortfallFinding, shortfalls } from './wealth.ts';

/** The deviation of the logarithm of a standard error that is itself estimated. */
const ERROR_OF_ERROR = 0.25;
/** A quantile's error depends on where it falls, so it is looked for this many deviations to each side. */
const MOST_SHIFT = 6;
/** A chance of fewer paths than this has no standard error to speak of. */
const FEWEST_EVENTS = 5;

export interface Statistic {
  readonly isChance?: true;
  /** What a sample gives. There is more than one reading where rounding, or the choice of estimator, decides. */
  readings(sample: Sample, exact: Comparison): Measured[];
  /** The standard errors that a sample of the same law might give, in place of those of its readings. */
  errors?(exact: Comparison): number[];
  against(comparison: Comparison, claimed: number): Finding;
}

function quantile(chance: number): Statistic {
  return {
    readings: (sample) => [sample.quantile(chance)],
    errors({ own, paths }) {
      const step = Math.sqrt((chance * (1 - chance)) / paths);
      const level = (i: number): number => own.quantile(chance + (i - MOST_SHIFT) * step).value;
      return zeros(2 * MOST_SHIFT + 1).map((_, i) => (level(i + 1) - level(i - 1)) / 2);
    },
    against: (comparison, level) => chanceBelow(comparison, level, chance),
  };
}

export function statistics({ savings, money, target }: EventsPlanTrial): Record<string, Statistic> {
  const below = (mark: () => number): Statistic => ({
    isChance: true,
    readings: (sample) => [0, -1, 1].map((side) => sample.below(mark() + side * ROUNDING * money)),
    against: (comparison, chance) => chanceBelow(comparison, mark(), chance),
  });
  return {
    median: quantile(QUANTILES.median),
    p05: quantile(QUANTILES.p05),
    p95: quantile(QUANTILES.p95),
    expectedShortfall05: {
      readings: (sample, exact) => shortfalls(sample, exact, QUANTILES.p05),
      against: (comparison, claimed) => shortfallFinding(comparison, QUANTILES.p05, claimed),
    },
    probabilityBelowTarget: below(target),
    probabilityOfLoss: below(() => savings.paidIn),
    probabilityBelowZero: below(() => 0),
  };
}

/** How far a claimed standard error lies outside those that the verifier's sample makes likely. */
export function errorFinding(statistic: Statistic, comparison: Comparison, claimed: number): Finding {
  const { own, paths, slackAt } = comparison;
  const readings = statistic.readings(own, comparison);
  const likely = statistic.errors?.(comparison) ?? readings.map(({ error }) => error * Math.sqrt(own.size / paths));
  const floor = statistic.isChance ? FEWEST_EVENTS / paths : slackAt(readings[0].value);
  const nearest = Math.max(Math.min(...likely), Math.min(Math.max(...likely), claimed));
  return {
    residual: claimed < 0 ? Infinity : Math.abs(Math.log((claimed + floor) / (nearest + floor))) / ERROR_OF_ERROR,
    detail: `${grouped(paths)} paths leave an error of about ${short(nearest, 2)}, against ${short(claimed, 2)}`,
  };
}
