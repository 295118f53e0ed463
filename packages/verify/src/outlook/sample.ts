// The figures of a sample of wealth, each with its standard error.
import { cached } from '../kernels/memo.ts';
import { lastAtMost } from '../kernels/vectors.ts';

/** The quantiles that an outlook states. */
export const QUANTILES = { p05: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95 } as const;

export interface Measured {
  readonly value: number;
  readonly error: number;
}

export class Sample {
  readonly size: number;
  readonly #sorted: Float64Array;
  readonly #mean: number;
  /** The largest distance from the mean. The moments are in this unit, so that they stay in range. */
  readonly #unit: number;

  constructor(values: ArrayLike<number>) {
    const sorted = (this.#sorted = Float64Array.from(values).sort());
    const middle = sorted[sorted.length >> 1];
    this.size = sorted.length;
    this.#mean = middle + this.#average((x) => x - middle);
    this.#unit = Math.max(this.#mean - sorted[0], sorted[this.size - 1] - this.#mean) || 1;
  }

  #average(of: (x: number) => number): number {
    return this.#sorted.reduce((total, x) => total + of(x) / this.size, 0);
  }

  readonly #moment = cached((power: number) => this.#average((x) => ((x - this.#mean) / this.#unit) ** power));

  #level(chance: number): number {
    const rank = Math.max(0, Math.min(1, chance)) * (this.size - 1);
    const [low, high] = [this.#sorted[Math.floor(rank)], this.#sorted[Math.ceil(rank)]];
    return low + (rank % 1) * (high - low);
  }

  kurtosis(): number {
    return this.#moment(4) / this.#moment(2) ** 2 || 1;
  }

  std(): Measured {
    const { size } = this;
    const value = this.#unit * Math.sqrt((this.#moment(2) * size) / (size - 1));
    return { value, error: (value / 2) * Math.sqrt((this.kurtosis() - (size - 3) / (size - 1)) / size) };
  }

  mean(): Measured {
    return { value: this.#mean, error: this.std().value / Math.sqrt(this.size) };
  }

  /** Its error is half the distance between the levels one binomial deviation to each side. */
  quantile(chance: number): Measured {
    const step = Math.sqrt((chance * (1 - chance)) / this.size);
    return { value: this.#level(chance), error: (this.#level(chance + step) - this.#level(chance - step)) / 2 };
  }

  /** The mean of the worst outcomes that have the given chance. */
  shortfall(chance: number): Measured {
    const level = this.#level(chance);
    const gaps = this.#sorted.slice(0, lastAtMost(this.#sorted, level) + 1).map((x) => (level - x) / this.#unit);
    const [first, second] = [1, 2].map((power) => gaps.reduce((total, gap) => total + gap ** power / this.size, 0));
    const scale = this.#unit / chance;
    return { value: level - scale * first, error: scale * Math.sqrt((second - first ** 2) / (this.size - 1)) };
  }

  /** `E[(level - x)₊^power]^(1/power)`. */
  lack(level: number, power: number): Measured {
    const scale = level - this.#sorted[0];
    if (!(scale > 0)) return { value: 0, error: 0 };
    const [mean, square] = [power, 2 * power].map((p) => this.#average((x) => (Math.max(0, level - x) / scale) ** p));
    const value = scale * mean ** (1 / power);
    return { value, error: (value / (power * mean)) * Math.sqrt(Math.max(0, square - mean ** 2) / (this.size - 1)) };
  }

  /** The share of outcomes below `level`. */
  below(level: number): Measured {
    let last = lastAtMost(this.#sorted, level);
    while (this.#sorted[last] === level) last--;
    const value = (last + 1) / this.size;
    return { value, error: Math.sqrt((value * (1 - value)) / this.size) };
  }
}
