// The figures of a rule's wealth, each with the size against which a claim about it is judged.
import type { Sized } from '../figures/readers.ts';
import { lastAtMost } from '../kernels/vectors.ts';
import { type Account, NO_GAP } from './account.ts';
import type { Cloud, Swarms } from './particles.ts';

/** A chance is judged against 1, and a level of wealth against itself or the money at stake. */
export const FIGURE_TOLERANCE = 2e-3;
/** A shortfall or a deviation is judged against this multiple of itself, or this share of the money at stake. */
const SPREAD = { ofItself: 5, ofMoney: 1 / 2 };
/** Where the law is flat or steep, a quantile may belong to a chance this near, and a chance to a level this near. */
const NEARBY = { chance: 1e-3, level: 1e-3 };

/** The value of a figure. Where a range of values is right, it is the one nearest to the claim. */
export type Figure = (claimed: number) => Required<Omit<Sized<number>, 'ambiguity'>>;

export const GOAL_FIGURES = ['chance', 'shortfall', 'rmsShortfall'] as const;

/** The law of wealth at one time. */
export interface Law {
  readonly mean: Figure;
  readonly std: Figure;
  quantile(chance: number): Figure;
  /** The mean of the worst outcomes that have the given chance. */
  tailMean(chance: number): Figure;
  /** The chance of less than a level that is within `slack`, a share of the money at stake, of `wealth`. */
  below(wealth: number, slack?: number): Figure;
  exactlyBelow(wealth: number): Figure;
  atLeast(wealth: number): Figure;
  /** For the law at the horizon. */
  readonly goal: Readonly<Record<(typeof GOAL_FIGURES)[number], Figure>>;
}

/** `E[(-gap)₊^power]`, with gaps in units of `money`. */
export function lossOf({ gaps }: Cloud, power: number, money: number): number {
  let loss = 0;
  for (let i = 0; i < gaps.length && gaps[i] < -NO_GAP * money; i++)
    loss += power === 0 ? 1 : (-gaps[i] / money) * (power === 1 ? 1 : -gaps[i] / money);
  return loss / gaps.length;
}

/** A loss as a person reads it: the chance of missing, the shortfall or its root mean square. */
export function readable(loss: number, power: number, money: number): number {
  return power === 0 ? loss : money * Math.max(0, loss) ** (1 / power);
}

export function spreadSize(value: number, money: number): number {
  return Math.max(SPREAD.ofItself * value, SPREAD.ofMoney * money);
}

function average(values: Float64Array, count = values.length): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i] * Math.min(1, count - i);
  return total / count;
}

function quantileOf({ gaps }: Cloud, chance: number): number {
  const rank = Math.max(0, Math.min(gaps.length - 1, chance * gaps.length - 1 / 2));
  return gaps[Math.floor(rank)] + (rank % 1) * (gaps[Math.ceil(rank)] - gaps[Math.floor(rank)]);
}

function varianceOf({ gaps, unseen: [first, second] }: Cloud): number {
  const mean = average(gaps);
  return average(gaps.map((gap) => (gap - mean) ** 2)) + second - first * (2 * mean + first);
}

function nearest(low: Figure, high: Figure): Figure {
  return (claimed) => {
    const least = low(claimed);
    if (claimed <= least.value) return least;
    const most = high(claimed);
    return claimed >= most.value ? most : { ...most, value: claimed };
  };
}

/** The figures of wealth at time `t`. `tolerance` is that of the checks that will use them. */
export function lawOf(account: Account, swarms: Swarms, t: number, tolerance = FIGURE_TOLERANCE): Law {
  const [date, growth, money] = [account.dateOf(t), account.growth(t), account.money / account.growth(t)];
  const figure =
    (sizeOf: (value: number) => number, read: (cloud: Cloud) => number, finish?: (mean: number) => number): Figure =>
    () => {
      const found = swarms.estimate(date, read, (value) => tolerance * sizeOf(value), finish);
      return { ...found, size: sizeOf(found.value) };
    };
  const level = (read: (cloud: Cloud) => number): Figure =>
    figure(
      (value) => Math.max(Math.abs(value), money),
      read,
      (gap) => account.wealthAt(t, gap),
    );
  const spread = (read: (cloud: Cloud) => number, finish: (mean: number) => number): Figure =>
    figure((value) => spreadSize(value, money), read, finish);
  const chance = (read: (cloud: Cloud) => number): Figure => figure(() => 1, read);
  const shareBelow = (wealth: number, { gaps }: Cloud): number =>
    (lastAtMost(gaps, (wealth - account.wealthAt(t, 0)) * growth - NO_GAP * account.money) + 1) / gaps.length;
  const exactlyBelow = (wealth: number): Figure => chance((cloud) => shareBelow(wealth, cloud));
  const lack = (power: number): Figure =>
    spread(
      (cloud) => lossOf(cloud, power, account.money),
      (loss) => readable(loss, power, account.money),
    );
  return {
    mean: level(({ gaps, unseen }) => average(gaps) + unseen[0]),
    std: spread(varianceOf, (variance) => Math.sqrt(Math.max(0, variance)) / growth),
    quantile: (p) => (claimed) => {
      const byLevel = level((cloud) => quantileOf(cloud, p));
      const below = swarms.estimate(
        date,
        (cloud) => shareBelow(claimed, cloud),
        () => tolerance,
      );
      const isRight = Math.abs(below.value - p) <= NEARBY.chance && below.error <= tolerance;
      return isRight ? { value: claimed, error: 0, size: money } : byLevel(claimed);
    },
    tailMean: (p: number): Figure => level(({ gaps }) => average(gaps, p * gaps.length)),
    below: (wealth: number, slack = NEARBY.level): Figure =>
      nearest(exactlyBelow(wealth - slack * money), exactlyBelow(wealth + slack * money)),
    exactlyBelow,
    atLeast: (wealth: number): Figure => chance((cloud) => 1 - shareBelow(wealth, cloud)),
    goal: { chance: chance((cloud) => 1 - lossOf(cloud, 0, account.money)), shortfall: lack(1), rmsShortfall: lack(2) },
  };
}
