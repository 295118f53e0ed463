// What really happens to wealth under a plan's own policy, against which its figures are judged.
import type { TerminalWealth } from '@conelq/portfolio';
import type { Sized } from '../figures/readers.ts';
import { chanceAbove, scoreAbove } from '../kernels/normal.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';

const TAIL = 0.05;

/** The law of wealth at one time. */
export interface WealthLaw {
  readonly mean: number;
  readonly std: number;
  quantile(chance: number): number;
  below(level: number): number;
  /** The chance of being below the mean, which can be known where `mean` itself has too few digits. */
  belowMean(): number;
  /** The mean of the worst outcomes that have the given chance. */
  shortfall(chance: number): number;
}

/** What a figure is, which decides the size against which its error is judged. */
export type Unit = 'money' | 'deviation' | 'chance';

/** A policy's course through the horizon. */
export interface Course {
  /** The λ that the plan must have. */
  readonly lambda: number;
  readonly expectedPenalty: number;
  /** One figure of the law of wealth at time t. */
  figure(t: number, unit: Unit, read: (law: WealthLaw) => number): Sized<number>;
  /** What steering towards another λ would lead to. */
  consequence?(lambda: number): string;
}

/** The figures of terminal wealth, in the order of `solve`. */
export function terminalFigures(paidIn: number): Record<keyof TerminalWealth, [Unit, (law: WealthLaw) => number]> {
  return {
    mean: ['money', ({ mean }) => mean],
    std: ['deviation', ({ std }) => std],
    median: ['money', (law) => law.quantile(1 / 2)],
    p05: ['money', (law) => law.quantile(TAIL)],
    p95: ['money', (law) => law.quantile(1 - TAIL)],
    expectedShortfall05: ['money', (law) => law.shortfall(TAIL)],
    probabilityBelowTarget: ['chance', (law) => law.belowMean()],
    probabilityOfLoss: ['chance', (law) => law.below(paidIn)],
    probabilityBelowZero: ['chance', (law) => law.below(0)],
  };
}

/** The figures of laws that are known exactly. A chance is judged against 1, and a deviation against itself. */
export function exactFigures(lawAt: (t: number) => WealthLaw, money: number): Course['figure'] {
  const sizes = { money, deviation: CANCELLATION_FLOOR * money, chance: 1 };
  return (t, unit, read) => {
    const value = read(lawAt(t));
    return { value, size: Math.max(Math.abs(value), sizes[unit]) };
  };
}

/** `rounding` is the distance within which a level counts as the wealth itself. */
export function certainLaw(wealth: number, rounding: number): WealthLaw {
  const [itself, below] = [(): number => wealth, (level: number): number => Number(level > wealth + rounding)];
  return { mean: wealth, std: 0, quantile: itself, shortfall: itself, below, belowMean: () => 0 };
}

/** The law of `mean·exp(√v·Z - v/2)`. */
export function lognormal(mean: number, v: number): WealthLaw {
  const spread = Math.sqrt(v);
  return {
    mean,
    std: mean * Math.sqrt(Math.expm1(v)),
    quantile: (chance) => mean * Math.exp(-spread * scoreAbove(chance) - v / 2),
    below: (level) => (level <= 0 ? 0 : chanceAbove(Math.log(mean / level) / spread - spread / 2)),
    belowMean: () => chanceAbove(-spread / 2),
    shortfall: (chance) => (mean * chanceAbove(scoreAbove(chance) + spread)) / chance,
  };
}

/** The law of `mean + gap - gap·exp(√v·Z - v/2)`. */
export function reflectedLognormal(mean: number, logGap: number, v: number): WealthLaw {
  const [gap, spread] = [Math.exp(logGap), Math.sqrt(v)];
  return {
    mean,
    std: Math.exp(logGap + v / 2) * Math.sqrt(-Math.expm1(-v)),
    quantile: (chance) => mean - gap * Math.expm1(spread * (scoreAbove(chance) - spread / 2)),
    below: (level) =>
      level - mean >= gap ? 1 : chanceAbove((Math.log(mean - level + gap) - logGap) / spread + spread / 2),
    belowMean: () => chanceAbove(spread / 2),
    shortfall: (chance) => mean - gap * (chanceAbove(scoreAbove(chance) - spread) / chance - 1),
  };
}
