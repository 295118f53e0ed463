// Whether figures from someone's simulation agree with the verifier's own, in standard errors of both together.
import { grouped, short } from '@conelq/model';
import { relative } from '../kernels/vectors.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Measured, Sample } from './sample.ts';

/** The chances at which two samples are compared. A share of paths has light tails, whatever wealth has. */
const CHANCES = [0.002, 0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.998];
/** A chance is used if this many paths lie beyond it. */
const FEWEST_BEYOND = 20;
/** Past this kurtosis for each path, a few rare outcomes carry a sample's moments, and its standard errors mislead. */
const MOST_KURTOSIS = 0.01;
/** The deviation of the logarithm of a standard error that is itself estimated. */
const ERROR_OF_ERROR = 0.25;

/** The verifier's sample, and what is known of the other. */
export interface Rivals {
  readonly own: Sample;
  readonly paths: number;
  /** Amounts of money this close are the same, since many paths can end at one level. */
  readonly slack: number;
}

/** Anscombe's angle of a share of `paths`, whose variance is 1/paths whatever the share. */
function angle(share: number, paths: number): number {
  return 2 * Math.asin(Math.sqrt((share * paths + 3 / 8) / (paths + 3 / 4)));
}

/** For the claim that a share of the paths is below `level`. */
export function shareBelow({ own, paths, slack }: Rivals, level: number, share: number): Finding {
  const [least, most] = [-slack, slack].map((shift) => own.below(level + shift).value);
  const nearest = Math.max(least, Math.min(most, share));
  const distance = nearest === share ? 0 : Math.abs(angle(share, paths) - angle(nearest, own.size));
  return {
    residual: distance / Math.sqrt(1 / paths + 1 / own.size),
    detail: `on ${grouped(own.size)} paths the share below ${short(level)} is ${short(nearest, 3)}, against ${short(share, 3)}`,
  };
}

export function sameLaw(own: Sample, other: Sample, slack: number): Finding[] {
  const usable = CHANCES.filter((chance) => Math.min(chance, 1 - chance) * other.size >= FEWEST_BEYOND);
  return usable.map((chance) => shareBelow({ own, paths: other.size, slack }, other.quantile(chance).value, chance));
}

export function requireLightTails({ own, paths, slack }: Rivals): void {
  if (own.std().value <= slack || own.kurtosis() <= MOST_KURTOSIS * Math.min(paths, own.size)) return;
  throw new Inconclusive('The tails are so heavy that no two simulations agree on it. The quantiles can be checked.');
}

export function sameMoment({ own, paths, slack }: Rivals, { value, error }: Measured, claimed: number): Finding {
  return {
    residual: relative(Math.max(0, Math.abs(claimed - value) - slack), error * Math.sqrt(1 + own.size / paths)),
    detail: `on ${grouped(own.size)} paths it is ${short(value)} ± ${short(error, 2)}, against ${short(claimed)}`,
  };
}

/** For a claimed standard error. Those below `floor` are all alike. */
export function sameError({ own, paths }: Rivals, { error }: Measured, claimed: number, floor: number): Finding {
  const expected = error * Math.sqrt(own.size / paths);
  return {
    residual: claimed < 0 ? Infinity : Math.abs(Math.log((claimed + floor) / (expected + floor))) / ERROR_OF_ERROR,
    detail: `${grouped(paths)} paths leave an error of about ${short(expected, 2)}, against ${short(claimed, 2)}`,
  };
}
