import { requireNumber } from '@conelq/model';
import { normalSampler } from '@conelq/numerics';

const DEFAULTS = { paths: 10_000, seed: 1 };
/** Draws are kept for the next walk until there are this many, which is 32 MB. */
const MOST_KEPT = 2 ** 22;

/**
 * The standard normal draws of an outlook, one for each path in every row. A row depends on the seed and its own
 * number alone, so walks that share a seed share their luck, and fewer paths are the first of more.
 */
export class Draws {
  readonly paths: number;
  readonly seed: number;
  private readonly kept = new Map<number, Float64Array>();

  constructor({ paths = DEFAULTS.paths, seed = DEFAULTS.seed }: { paths?: number; seed?: number } = {}) {
    this.paths = paths;
    this.seed = requireNumber('seed', seed, 'a whole number', Number.isSafeInteger);
  }

  /** What moves prices after a trading date. */
  shocks(date: number): Float64Array {
    return this.row(2 * date + 1);
  }

  /** One of the independent factors behind the drift's error. */
  factor(index: number): Float64Array {
    return this.row(2 * index + 2);
  }

  /** Further draws, independent of all the rows. */
  others(): () => number {
    return normalSampler(this.seed);
  }

  private row(stream: number): Float64Array {
    const known = this.kept.get(stream);
    if (known) return known;
    const normal = normalSampler(this.seed, stream);
    const row = new Float64Array(this.paths);
    for (let path = 0; path < row.length; path++) row[path] = normal();
    if (this.kept.size * this.paths < MOST_KEPT) this.kept.set(stream, row);
    return row;
  }
}
