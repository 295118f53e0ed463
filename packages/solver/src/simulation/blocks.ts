import { normalSampler } from '@conelq/numerics';

/** Only the first paths are recorded on the way, and over at most this many steps, so that memory stays bounded. */
export const RECORDED = { paths: 2_000, steps: 250 };

/** Some consecutive paths. Each list has an array for each quantity that the model names. */
export interface Block {
  readonly size: number;
  /** How many of the paths, from the first, are in `series`. */
  readonly recorded: number;
  /** A value for each path, of quantities whose whole distribution is wanted. */
  readonly outcomes: readonly Float64Array[];
  /** A value for each path, of quantities whose mean is wanted. */
  readonly averages: readonly Float64Array[];
  /** Values on the way: that of a path at the k-th listed time is at `k·recorded + path`. */
  readonly series: readonly Float64Array[];
}

/** How a simulation is cut into blocks. It is plain data, so another thread can be given it. */
export interface Layout {
  readonly paths: number;
  readonly seed: number;
  readonly blockSize: number;
  /** How many arrays of each kind a block has. */
  readonly quantities: Readonly<Record<'outcomes' | 'averages' | 'series', number>>;
  /** The place among the listed times of each step that is listed. */
  readonly slots: ReadonlyMap<number, number>;
}

/** Fills a block with paths. */
export type Walk = (block: Block, normal: () => number, slots: Layout['slots']) => void;

/** The ends of `steps` equal steps from 0 to `end`. */
export function evenGrid(end: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, k) => (k === steps ? end : (end * k) / steps));
}

/** The indices from 0 to `steps` at which a path is listed: all of them, or an even choice. */
export function listedSteps(steps: number): number[] {
  return evenGrid(steps, Math.min(steps, RECORDED.steps)).map(Math.round);
}

export function arrays(number: number, length: number): Float64Array[] {
  return Array.from({ length: number }, () => new Float64Array(length));
}

/** One block of paths. It has a random stream of its own, so it is the same wherever and whenever it is run. */
export function runBlock({ paths, seed, blockSize, quantities, slots }: Layout, walk: Walk, index: number): Block {
  const first = index * blockSize;
  const size = Math.min(blockSize, paths - first);
  const recorded = Math.min(Math.max(RECORDED.paths - first, 0), size);
  const block = {
    size,
    recorded,
    outcomes: arrays(quantities.outcomes, size),
    averages: arrays(quantities.averages, size),
    series: arrays(quantities.series, recorded * slots.size),
  };
  walk(block, normalSampler(seed, index), slots);
  return block;
}
