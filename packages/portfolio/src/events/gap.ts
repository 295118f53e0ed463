import { branchOf, Experiment, gridOf, Outcomes, statePaths } from '@conelq/solver';
import type { Bands, FinitePolicy, PathModel } from '@conelq/solver';

export const SEED = 1;
/** In continuous time the state is drawn exactly, under gains and data that are held over this many even steps. */
const STEPS = { steady: 100, varying: 400 };
const PATHS = { work: 20_000_000, fewest: 2_000, most: 20_000 };
const ROUND_NUMBER = 1_000;

type Measure = ReturnType<Outcomes['quantile']>;

type TimedBands = Bands & { readonly times: readonly number[] };

/** Simulated values of the gap z/ρ, from -1 today. Every target's wealth is a multiple of it plus a constant. */
export interface GapSample {
  readonly paths: number;
  readonly ends: Outcomes;
  /** Its quantiles on the way. */
  readonly bands: TimedBands;
}

/** As many paths as take the given work, in normal draws, within the given bounds. */
export function affordablePaths(
  model: Pick<PathModel<never>, 'work' | 'grid'>,
  { work, fewest, most }: typeof PATHS,
): number {
  const affordable = work / (model.work * (model.grid.length - 1));
  return Math.min(Math.max(Math.floor(affordable / ROUND_NUMBER) * ROUND_NUMBER, fewest), most);
}

/** The quantiles of a rising function of the time and the value. */
export function mapBands(
  { times, paths, ...own }: TimedBands,
  convert: (t: number, value: number) => number,
): TimedBands {
  const [p05, p25, median, p75, p95] = [own.p05, own.p25, own.median, own.p75, own.p95].map((series) =>
    series.map((value, k) => convert(times[k], value)),
  );
  return { times, paths, p05, p25, median, p75, p95 };
}

/** Draws the gap up to a time after today. */
export function sampleGap(policy: FinitePolicy, end: number): GapSample {
  const { system } = policy;
  const steps = system.time === 'discrete' ? end : STEPS[system.variation === 'continuous' ? 'varying' : 'steady'];
  const model = statePaths(policy, -1, gridOf(system, end, steps));
  const paths = affordablePaths(model, PATHS);
  return new Experiment<GapSample>(
    {
      ...model,
      conclude: ({ outcomes: [, ends], bands, run: { times } }) => ({ paths, ends, bands: { ...bands, times } }),
    },
    { paths, seed: SEED, samplePaths: 0 },
  ).run();
}

/**
 * The mean of the lowest outcomes that have the given probability. Where rare losses carry the variance, a sample
 * misses them and understates it. The exact mean, less what the other outcomes give, is then the better estimate.
 */
export function lowestMean(ends: Outcomes, exact: { mean: number; std: number }, probability: number): Measure {
  const [direct, error] = ends.expectedShortfall(probability);
  const [seen] = ends.spread().std;
  const [mirrored, mirroredError] = new Outcomes(ends.sorted.map((end) => -end)).expectedShortfall(1 - probability);
  const odds = (1 - probability) / probability;
  const fairError = seen > 0 ? error * Math.max(1, exact.std / seen) : Infinity;
  if (fairError <= odds * mirroredError) return [direct, fairError];
  const [level] = ends.quantile(probability);
  return [Math.min(exact.mean / probability + odds * mirrored, level), odds * mirroredError];
}

/** The branch on which every plan starts: below the safe wealth, in the starting regime. */
export function firstBranch({ system }: FinitePolicy): number {
  return branchOf(system.start, -1);
}
