import { ConelqError, count } from '@conelq/model';
import type { Estimated, Spread } from './types.ts';

/** When one outcome supplies more than this share of the variance, the sample has not yet seen enough of the tail. */
const DOMINANT_SHARE = 0.1;
/** The sample variance has a relative variance of about the kurtosis over the paths. Past this it is unreliable. */
const MOST_KURTOSIS_PER_PATH = 0.05;
/** Outcomes that differ by less than this share of their size differ by rounding alone. */
const ROUNDING = 1e-10;

/** A figure and its standard error. */
export type Measure = readonly [value: number, standardError: number];

/** Puts the figures under their keys, and their errors under the same keys of `standardErrors`. */
export function estimated<Key extends string>(measures: Record<Key, Measure>): Estimated<Record<Key, number>> {
  const entries = Object.entries<Measure>(measures);
  const part = (index: 0 | 1): Record<Key, number> =>
    Object.fromEntries(entries.map(([key, pair]) => [key, pair[index]])) as Record<Key, number>;
  return { ...part(0), standardErrors: part(1) };
}

export function requireInRange(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new ConelqError(
    'OVERFLOW',
    'The simulated paths leave the range of double precision. Shorten the horizon, or use larger units.',
  );
}

/** The quantile of sorted values, on the straight line between the two nearest. */
export function quantileOf(sorted: ArrayLike<number>, probability: number): number {
  const place = Math.min(Math.max(probability, 0), 1) * (sorted.length - 1);
  const below = Math.floor(place);
  return place === below ? sorted[below] : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

/** A running mean by Welford's method, for outcomes that need not be kept. */
export class Tally {
  private size = 0;
  private average = 0;
  private squares = 0;

  add(values: Float64Array): void {
    for (const value of values) {
      const gap = value - this.average;
      this.average += gap / ++this.size;
      this.squares += gap * (value - this.average);
    }
  }

  mean(): Measure {
    return [this.average, requireInRange(Math.sqrt(this.squares / (this.size - 1) / this.size))];
  }
}

/** Two or more independent outcomes, and the figures that they give. */
export class Outcomes {
  readonly sorted: Float64Array;
  private readonly mean: number;
  /** The largest distance from the mean. It is the unit of the two moments, which would otherwise overflow early. */
  private readonly reach: number;
  private readonly second: number;
  private readonly fourth: number;

  /** Sorts `values` in place. */
  constructor(values: Float64Array) {
    const sorted = values.sort();
    const size = sorted.length;
    const middle = sorted[size >> 1];
    let offset = 0;
    for (let i = 0; i < size; i++) offset += (sorted[i] - middle) / size;
    const mean = middle + offset;
    const reach = requireInRange(Math.max(mean - sorted[0], sorted[size - 1] - mean));
    let second = 0;
    let fourth = 0;
    for (let i = 0; i < size && reach > 0; i++) {
      const square = ((sorted[i] - mean) / reach) ** 2;
      second += square / size;
      fourth += (square * square) / size;
    }
    this.sorted = sorted;
    this.mean = mean;
    this.reach = reach;
    this.second = second;
    this.fourth = fourth;
  }

  spread(): Record<keyof Spread, Measure> {
    const { mean, reach, second, fourth } = this;
    const size = this.sorted.length;
    const std = reach * Math.sqrt((second * size) / (size - 1));
    // The sample variance has the relative variance (kurtosis - (N - 3)/(N - 1))/N, and its root a quarter of that.
    const relativeError = reach > 0 ? Math.sqrt((fourth / second ** 2 - (size - 3) / (size - 1)) / size) / 2 : 0;
    return {
      mean: [mean, std / Math.sqrt(size)],
      std: [std, std * relativeError],
      median: this.quantile(0.5),
      p05: this.quantile(0.05),
      p95: this.quantile(0.95),
    };
  }

  /** The mean of the lowest outcomes that have the given probability: `q - E[max(q - X, 0)]/p` at their quantile q. */
  expectedShortfall(probability: number): Measure {
    const level = quantileOf(this.sorted, probability);
    const size = this.sorted.length;
    const unit = this.reach || 1;
    let first = 0;
    let second = 0;
    for (let i = 0; this.sorted[i] < level; i++) {
      const gap = (level - this.sorted[i]) / unit;
      first += gap / size;
      second += (gap * gap) / size;
    }
    const error = Math.sqrt((second - first ** 2) / (size - 1));
    return [level - (unit * first) / probability, (unit * error) / probability];
  }

  probabilityBelow(level: number): Measure {
    const share = this.shareBelow(level - ROUNDING * Math.abs(level));
    return [share, Math.sqrt((share * (1 - share)) / this.sorted.length)];
  }

  /** The share of outcomes between each two neighbouring `edges`. */
  histogram(edges: readonly number[]): number[] {
    const below = edges.map((edge) => this.shareBelow(edge));
    return below.slice(1).map((share, i) => share - below[i]);
  }

  /**
   * Why the mean and deviation of `subject` may be further off than their standard errors say, if they may. A sample
   * that has missed the tail looks harmless, so the theory is asked too where it has a lognormal, whose deviation over
   * its mean is `relativeSpread`.
   */
  doubts(subject: string, relativeSpread = 0): string[] {
    const size = this.sorted.length;
    const w = 1 + relativeSpread ** 2;
    const excessKurtosis = w ** 4 + 2 * w ** 3 + 3 * w ** 2 - 6;
    const heavy = this.second * size < 1 / DOMINANT_SHARE || excessKurtosis > MOST_KURTOSIS_PER_PATH * size;
    if (!heavy || this.reach <= ROUNDING * Math.abs(this.mean)) return [];
    return [
      `The tail of ${subject} is too heavy for ${count(size, 'path')}, so its mean and deviation may be further off ` +
        'than their standard errors say. Use more paths, or rely on the quantiles.',
    ];
  }

  /** The rank of a quantile is binomial, so its error is half the gap between the ranks one deviation to each side. */
  quantile(probability: number): Measure {
    const deviation = Math.sqrt((probability * (1 - probability)) / this.sorted.length);
    const [low, value, high] = [-1, 0, 1].map((side) => quantileOf(this.sorted, probability + side * deviation));
    return [value, (high - low) / 2];
  }

  private shareBelow(level: number): number {
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle] < level) low = middle + 1;
      else high = middle;
    }
    return low / this.sorted.length;
  }
}
