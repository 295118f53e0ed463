// Samples of a plan's wealth, and how a claim about its tails is held against one.
import { grouped, short } from '@conelq/model';
import { memoised } from '../../kernels/memo.ts';
import { uniforms } from '../../kernels/random.ts';
import { relative, zeros } from '../../kernels/vectors.ts';
import { type Rivals, shareBelow } from '../../outlook/agreement.ts';
import { type Measured, Sample } from '../../outlook/sample.ts';
import { type Finding, Inconclusive } from '../../run/check.ts';
import { Crowd, eventsUntil } from '../paths/crowd.ts';
import { branchOf } from '../system/system.ts';
import type { EventsPlanTrial } from './trial.ts';

/** There are fewer paths where each has many events. */
const PATHS = { fewest: 2_000, events: 4e6, mostEvents: 3e8 };
const STREAM = 12;
/** Amounts of money this close, as a share of what is at stake, differ by rounding. */
export const ROUNDING = 1e-9;
/** In continuous time a simulation holds its gains over short steps, which may move the gap to λ by this share. */
const HELD_GAINS = 1e-3;

/** The verifier's own sample of wealth at each of the rising times. */
export function wealthSamples(trial: EventsPlanTrial, times: readonly number[], most: number): Sample[] {
  const events = eventsUntil(trial, times[times.length - 1]);
  const paths = Math.round(Math.max(PATHS.fewest, Math.min(most, PATHS.events / events)));
  if (paths * events > PATHS.mostEvents)
    throw new Inconclusive('Events come too often for a simulation to follow them.');
  const crowd = new Crowd(trial, uniforms(trial.seed, STREAM), paths, branchOf(trial.system.start, -1));
  return times.map((t) => {
    const { safe, unit } = trial.scaling(t);
    return new Sample(crowd.advance(t).states.map((x) => safe + unit * x));
  });
}

/** The verifier's sample at one time, beside what is known there exactly, and the paths behind the claims. */
export interface Comparison extends Omit<Rivals, 'slack'> {
  readonly mean: number;
  readonly std: number;
  /** Levels this close to one are the same, since many paths can end at one level. */
  slackAt(level: number): number;
}

export function comparisonAt(trial: EventsPlanTrial, t: number, own: Sample, paths: number): Comparison {
  const { system, money, course, scaling } = trial;
  const [{ safe }, { figure }] = [scaling(t), course()];
  return {
    own,
    paths,
    mean: figure(t, 'money', ({ mean }) => mean).value,
    std: figure(t, 'deviation', ({ std }) => std).value,
    slackAt: (level) => ROUNDING * money + (system.discrete ? ROUNDING : HELD_GAINS) * Math.abs(level - safe),
  };
}

/** For the claim that wealth is below `level` with the given chance. */
export function chanceBelow(comparison: Comparison, level: number, chance: number): Finding {
  return shareBelow({ ...comparison, slack: comparison.slackAt(level) }, level, chance);
}

/** The sample that has these quantiles: the quantile i/(n - 1) of a sample is its outcome i. */
export function sampleWith(quantile: (chance: number) => number, size: number): Sample {
  return new Sample(
    zeros(size).map((_, i) => quantile(Math.max(Number.EPSILON, Math.min(i / (size - 1), 1 - Number.EPSILON)))),
  );
}

const mirrored = memoised((sample: Sample) => sampleWith((chance) => -sample.quantile(chance).value, sample.size));

/**
 * Two estimates of the mean of the worst outcomes, the one with the smaller error first. A sample misses the rare losses
 * that carry the variance, so its own error is scaled up to the exact deviation. The other estimate never looks at them:
 * it is the exact mean, less what the remaining outcomes give.
 */
export function shortfalls(sample: Sample, { mean, std }: Comparison, chance: number): Measured[] {
  const [direct, seen, odds] = [sample.shortfall(chance), sample.std().value, (1 - chance) / chance];
  const rest = mirrored(sample).shortfall(1 - chance);
  const estimates = [
    { value: direct.value, error: seen > 0 ? direct.error * Math.max(1, std / seen) : Infinity },
    { value: Math.min(mean / chance + odds * rest.value, sample.quantile(chance).value), error: odds * rest.error },
  ];
  return estimates[0].error <= estimates[1].error ? estimates : estimates.reverse();
}

/** For a claimed mean of the worst outcomes. If they are all at one level, another sample may still reach the next. */
export function shortfallFinding(comparison: Comparison, chance: number, claimed: number): Finding {
  const { own, paths, slackAt } = comparison;
  const [{ value, error }] = shortfalls(own, comparison, chance);
  const distance = Math.max(0, Math.abs(claimed - value) - slackAt(value) / chance);
  const unseen = own.quantile(chance + 1 / Math.sqrt(paths)).value - own.quantile(chance).value;
  return {
    residual: relative(distance, (error + unseen / Math.sqrt(chance * own.size)) * Math.sqrt(1 + own.size / paths)),
    detail: `on ${grouped(own.size)} paths it is ${short(value)} ± ${short(error, 2)}, against ${short(claimed)}`,
  };
}
