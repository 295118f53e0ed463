import { findRoot, type Guess } from '@conelq/numerics';
import { Chain, stepsFor } from './chain.ts';
import { layOutGrid, type Grid } from './grid.ts';
import type { CappedMarket } from './market.ts';

/** Cells to a standard deviation on the first grid, and their ratio from one grid to the next. */
const FIRST_RESOLUTION = 12;
const REFINEMENT = 1.5;
/** The error is reported as this multiple of the last change in the extrapolated figure. */
const SAFETY = 2;
/** Two extrapolations can agree by chance, so the error is never put under this share of the correction itself. */
const LEAST_DOUBT = 0.05;
/** Refinement aims for this relative error, and stops short of it only past `USUAL_WORK`. */
const AIM = 2e-4;
/** The relative error that a plan may have. Refinement fails if `MOST_WORK` does not get there. */
export const ACCURACY = 1e-3;
/** Nodes times steps in one sweep of the grid. */
const USUAL_WORK = 6e5;
const MOST_WORK = 3e7;
/** The grid changes by whole nodes and steps, so the miss has tiny jumps. One this small may be left at a jump. */
const MISS = 2e-6;
/** The search is in log(λ - 1). */
const SEARCH = { tolerance: 1e-7, stalledTolerance: MISS, mostTrials: 30, longestMove: 2, highest: Math.log(1e12) };
/** A search for λ that fails on this many grids will fail on finer ones too. */
const MOST_FAILED_SEARCHES = 2;
/** A standard deviation under this share of the expected gain over cash is judged as if it were that large. */
const NEGLIGIBLE_RISK = 0.05;

/** A rising function of the chain's λ that is zero at the plan wanted, and near there a relative miss. */
export type Goal = (chain: Chain) => number;

/** The figures whose convergence is watched, in the units of y. `budget` is today's `-V_y/V_yy`, which sets holdings. */
type Figures = Readonly<Record<'headroom' | 'std' | 'meanGain' | 'budget', number>>;

/** The chains that meet a goal on the last two grids, the figures that they tend to, and the error of those. */
export interface Refined {
  readonly coarse: Chain;
  readonly fine: Chain;
  readonly limit: Figures;
  readonly error: Figures;
}

/** Richardson's extrapolation of a figure from two successive grids, whose error falls with the square of the cell. */
export function extrapolate(coarse: number, fine: number): number {
  return fine + (fine - coarse) / (REFINEMENT ** 2 - 1);
}

function eachFigure(figure: (key: keyof Figures) => number): Figures {
  return { headroom: figure('headroom'), std: figure('std'), meanGain: figure('meanGain'), budget: figure('budget') };
}

function settle([first, second, third]: readonly Figures[]): Pick<Refined, 'limit' | 'error'> {
  const limit = eachFigure((key) => Math.max(extrapolate(second[key], third[key]), 0));
  const error = eachFigure((key) => {
    const change = Math.abs(limit[key] - extrapolate(first[key], second[key]));
    return Math.max(SAFETY * change, LEAST_DOUBT * Math.abs(limit[key] - third[key]), MISS * limit[key]);
  });
  return { limit, error };
}

function relativeError({ limit, error }: Refined): number {
  const risk = Math.max(limit.std, NEGLIGIBLE_RISK * limit.meanGain);
  return Math.max(error.headroom / limit.headroom, error.std / risk, error.meanGain / limit.meanGain);
}

/**
 * Finds the λ that meets `goal` on finer and finer grids, starting near `λ = 1 + headroom`, until the figures settle.
 * Returns nothing if they do not settle within the limit on work.
 */
export function refine(
  market: CappedMarket,
  goal: Goal,
  headroom: number,
  firstResolution = FIRST_RESOLUTION,
): Refined | undefined {
  let guess: Guess = { at: Math.log(headroom), slope: 1 };
  let levels: (Figures & { readonly chain: Chain })[] = [];
  let accepted: Refined | undefined;
  let failedSearches = 0;
  for (let resolution = firstResolution; ; resolution *= REFINEMENT) {
    const gridAt = (at: number): Grid => layOutGrid(market, Math.exp(at), resolution);
    const grid = gridAt(guess.at);
    const work = grid.y.length * stepsFor(market, grid);
    if (!(work <= (accepted ? USUAL_WORK : MOST_WORK))) return accepted;

    let chain: Chain | undefined;
    const root = findRoot((at) => goal((chain = new Chain(market, gridAt(at)))), guess, SEARCH);
    if (!root || !chain) {
      if (++failedSearches === MOST_FAILED_SEARCHES) return accepted;
      levels = [];
      continue;
    }
    const last = levels.at(-1);
    const expectedMove = last ? Math.log(chain.headroom / last.headroom) / REFINEMENT ** 2 : 0;
    guess = { at: root.at + expectedMove, slope: root.slope };
    const budget = chain.boldnessAt(0)[chain.grid.start] * chain.headroom;
    const level = { chain, headroom: chain.headroom, std: chain.terminalStd(), meanGain: chain.meanGain, budget };
    levels = [...levels.slice(-2), level];
    if (levels.length < 3) continue;

    const refined = { coarse: levels[1].chain, fine: chain, ...settle(levels) };
    accepted = relativeError(refined) <= ACCURACY ? refined : undefined;
    if (relativeError(refined) <= AIM) return accepted;
  }
}
