import { branchOf, Experiment, gridOf, statePaths } from '@conelq/solver';
import type { Bands, FinitePolicy, Outcomes } from '@conelq/solver';

const SEED = 1;
/** In continuous time the state is drawn exactly, under gains that are held over this many even steps. */
const STEPS = 100;
/** As many paths are drawn as take this much work, in normal draws, within these bounds. */
const PATHS = { work: 10_000_000, fewest: 2_000, most: 20_000, multiple: 1_000 };

/** Simulated values of the gap z/ρ, from -1 today. Every target's wealth is a multiple of it plus a constant. */
export interface GapSample {
  readonly paths: number;
  readonly seed: number;
  readonly ends: Outcomes;
  /** Its quantiles on the way. */
  readonly bands: Bands & { readonly times: readonly number[] };
}

/** Draws the gap up to a time after today. */
export function sampleGap(policy: FinitePolicy, end: number): GapSample {
  const { system } = policy;
  const model = statePaths(policy, -1, gridOf(system, end, system.time === 'discrete' ? end : STEPS));
  const affordable = PATHS.work / (model.work * (model.grid.length - 1));
  const paths = Math.min(Math.max(affordable - (affordable % PATHS.multiple), PATHS.fewest), PATHS.most);
  const experiment = new Experiment<GapSample>(
    {
      ...model,
      conclude: ({ outcomes: [, ends], bands, run: { times } }) => ({
        paths,
        seed: SEED,
        ends,
        bands: { ...bands, times },
      }),
    },
    { paths, seed: SEED, samplePaths: 0 },
  );
  return experiment.run();
}

/** The branch on which every plan starts: below the safe wealth, in the starting regime. */
export function firstBranch({ system }: FinitePolicy): number {
  return branchOf(system.start, -1);
}
