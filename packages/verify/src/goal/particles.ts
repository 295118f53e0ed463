// The law of wealth under a rule, from exact lognormal steps. On each date the particles are sorted and take their shocks
// from a randomly shifted lattice, in opposite pairs. That has no grid and no bias, and far less noise than independent
// paths. Independent swarms measure what noise is left.
import type { Sized } from '../figures/readers.ts';
import { once } from '../kernels/memo.ts';
import { scoreAbove } from '../kernels/normal.ts';
import { sum, zeros } from '../kernels/vectors.ts';
import { Inconclusive } from '../run/check.ts';
import type { Stages } from './account.ts';
import { nearlySort } from './order.ts';
import { type Entry, type Followed, tabulate } from './rule.ts';

const SCORES = 2 ** 18;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Swarms in the first batch. Each later batch doubles their number. */
const FIRST_SWARMS = 8;
/** Particles in a swarm, and the steps that all swarms may take at first and in the end. */
const PARTICLES = { least: 2 ** 9, most: 2 ** 13 };
const STEPS = { first: 2e6, most: 5e7 };
const MOST_SWARMS = 128;
/** An estimate's doubt is this many standard errors. */
const DOUBT = 4;
/** Swarms are added until the doubt is this share of what a check allows. */
const WANTED = 0.6;
/** A step with a greater deviation has a long tail, so its exact moments replace those that were drawn. */
const WIDE_STEP = 0.25;
/** So do those of every step, where the richest particles have a greater deviation over the horizon. */
const WIDE_HORIZON = 0.5;

/** One swarm on one date. */
export interface Cloud {
  /** In rising order. */
  readonly gaps: Float64Array;
  /** What exact moments add to the sample's mean of the gap, and of its square. */
  readonly unseen: readonly [number, number];
}

const scores = once(() => {
  const table = new Float64Array(SCORES);
  for (let i = 0; i < SCORES / 2; i++) table[SCORES - 1 - i] = -(table[i] = scoreAbove((i + 1 / 2) / SCORES));
  return table;
});

/** What a sample misses lies in its upper tail, so it grows as the stake of the table's last entry does. */
function grownUnseen([first, second]: Cloud['unseen'], top: Entry, safe: number, period: number): number[] {
  const stake = top.gap + safe;
  if (!(stake > 0)) return [first, second];
  const mean = Math.exp((top.drift / stake) * period);
  const square = mean ** 2 * Math.exp((top.volatility / stake) ** 2 * period);
  return [mean * first, square * second + 2 * safe * (square - mean) * first];
}

/** A swarm on its way. Its gaps are nearly in order, and `range` has the least and the greatest. */
interface Swarm {
  readonly gaps: Float64Array;
  unseen: Cloud['unseen'];
  range: readonly [number, number];
}

function advance({ safe, period }: Stages, date: number, table: readonly Entry[], swarm: Swarm, shift: number): void {
  const { gaps } = swarm;
  const normal = scores();
  const root = Math.sqrt(period);
  const needed = safe[date];
  const top = table[table.length - 1];
  const longTail = top.volatility * Math.sqrt(period * safe.length) > WIDE_HORIZON * Math.abs(top.gap + needed);
  let first = 0;
  let second = 0;
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0, k = 0, shock = 0; i < gaps.length; i++) {
    const gap = gaps[i];
    const stake = gap + needed;
    shock = i & 1 ? -shock : normal[((shift + (i >> 1) * GOLDEN) * SCORES) & (SCORES - 1)];
    while (k + 2 < table.length && table[k + 1].gap <= gap) k++;
    while (table[k].gap > gap) k--;
    const a = table[k];
    const b = table[k + 1];
    const along = b.gap > a.gap ? (gap - a.gap) / (b.gap - a.gap) : 0;
    const deviation = ((a.volatility + along * (b.volatility - a.volatility)) * root) / stake;
    if (stake > 0 && deviation > 0) {
      const drift = ((a.drift + along * (b.drift - a.drift)) * period) / stake;
      gaps[i] += stake * (Math.exp(drift + deviation * (shock - deviation / 2)) - 1);
      if (longTail || deviation > WIDE_STEP) {
        const grown = stake * Math.exp(drift);
        const mean = grown - needed;
        first += mean - gaps[i];
        second += mean * mean + grown * grown * Math.expm1(deviation * deviation) - gaps[i] * gaps[i];
      }
    }
    least = Math.min(least, gaps[i]);
    most = Math.max(most, gaps[i]);
  }
  if (!Number.isFinite(least + most)) throw new Inconclusive('The wealth leaves the range of double precision.');
  const before = grownUnseen(swarm.unseen, top, needed, period);
  swarm.unseen = [before[0] + first / gaps.length, before[1] + second / gaps.length];
  swarm.range = [least, most];
  nearlySort(gaps);
}

/** What to follow, and the random numbers for it. */
export interface Journey extends Followed {
  random(): number;
}

/** The swarms on each of the `kept` dates. The horizon is the date after the last. */
export function follow(journey: Journey, swarms: number, size: number, kept: readonly number[]): Map<number, Cloud[]> {
  const { stages, random } = journey;
  const [found, last] = [new Map<number, Cloud[]>(), Math.max(...kept)];
  const { start } = stages;
  const all = zeros(swarms).map((): Swarm => ({
    gaps: new Float64Array(size).fill(start),
    unseen: [0, 0],
    range: [start, start],
  }));
  for (let date = 0; ; date++) {
    if (kept.includes(date))
      found.set(
        date,
        all.map(({ gaps, unseen }) => ({ gaps: gaps.toSorted(), unseen })),
      );
    if (date === last) return found;
    const ends = all.flatMap(({ range }) => range);
    const table = tabulate(journey, date, all[0].gaps, [Math.min(...ends), Math.max(...ends)]);
    if (table.some(({ volatility }) => volatility > 0))
      for (const swarm of all) advance(stages, date, table, swarm, random());
  }
}

/** Estimates from as many swarms as each needs. */
export class Swarms {
  readonly #journey: Journey;
  readonly #size: number;
  readonly #kept: readonly number[];
  readonly #clouds = new Map<number, Cloud[]>();

  /** `dates` are those beside the horizon that will be asked about. `effort` scales the number of particles. */
  constructor(journey: Journey, dates: readonly number[] = [], effort = 1) {
    const { length } = journey.stages.safe;
    const size = 2 ** Math.round(Math.log2((effort * STEPS.first) / (FIRST_SWARMS * length)));
    this.#journey = journey;
    this.#size = Math.max(PARTICLES.least, Math.min(PARTICLES.most, size));
    this.#kept = [...dates, length];
  }

  /**
   * The mean over swarms of what `read` gives, put through `finish`, with its doubt. `allowed` gives the error that a
   * check allows at that value.
   */
  estimate(
    date: number,
    read: (cloud: Cloud) => number,
    allowed: (value: number) => number,
    finish = (mean: number): number => mean,
  ): Required<Pick<Sized<number>, 'value' | 'error'>> {
    for (let clouds = this.#clouds.get(date) ?? this.#grow(date); ; clouds = this.#grow(date)) {
      const [values, { length }] = [clouds.map(read), clouds];
      const mean = sum(values) / length;
      const doubt = DOUBT * Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (length * (length - 1)));
      const [value, error] = [finish(mean), Math.abs(finish(mean + doubt) - finish(mean))];
      const spent = length >= MOST_SWARMS || 2 * length * this.#size * this.#journey.stages.safe.length > STEPS.most;
      if (spent || error <= WANTED * allowed(value)) return { value, error };
    }
  }

  #grow(date: number): Cloud[] {
    const kept = this.#kept.includes(date) ? this.#kept : [date];
    for (const [at, more] of follow(this.#journey, this.#clouds.get(date)?.length ?? FIRST_SWARMS, this.#size, kept))
      this.#clouds.set(at, [...(this.#clouds.get(at) ?? []), ...more]);
    return this.#clouds.get(date) ?? [];
  }
}
