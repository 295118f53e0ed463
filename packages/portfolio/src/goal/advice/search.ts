import { normalQuantile } from '@conelq/numerics';

/** A search ends at a chance this close above the wanted one, which is a third of an outlook's standard error at 90%. */
export const CLOSE_ENOUGH = 0.001;
/** Chances are compared as normal quantiles, which are nearly linear in money, and are kept this far from 0 and 1. */
const CERTAIN = 1e-4;
/** A trial stays this share of the bracket away from its ends. */
const INSIDE = 0.02;

/** One value of a term, and the chance that it gives. */
export interface Trial {
  readonly value: number;
  readonly chance: number;
}

/** What a search looks for, and where it may look. */
export interface Search {
  readonly wanted: number;
  chanceAt(value: number): number;
  /** A round value near `value`, within a bracket of the given width; nothing if no narrower bracket is needed. */
  round(value: number, width: number): number | undefined;
}

export function trial({ chanceAt }: Search, value: number): Trial {
  return { value, chance: chanceAt(value) };
}

/**
 * From a trial that has the wanted chance and one that lacks it, to the last value between them that has it. This is
 * the rule of false position, with the weight of an end halved each time that it stays.
 */
export function narrow(search: Search, enough: Trial, lacking: Trial): Trial {
  const { wanted, round } = search;
  const score = (chance: number): number => normalQuantile(Math.min(Math.max(chance, CERTAIN), 1 - CERTAIN));
  const miss = ({ chance }: Trial): number => Math.abs(score(chance) - score(wanted + CLOSE_ENOUGH / 2));
  let [good, bad, over, under] = [enough, lacking, miss(enough), miss(lacking)];
  let moved: 'good' | 'bad' | undefined;
  // A chance of 1 says nothing of how much there is to spare.
  while (good.chance > wanted + CLOSE_ENOUGH || good.chance === 1) {
    const span = bad.value - good.value;
    const share = over > 0 ? Math.min(Math.max(over / (over + under), INSIDE), 1 - INSIDE) : 1 / 2;
    const value = [share, 1 / 2]
      .map((each) => round(good.value + each * span, Math.abs(span)) ?? NaN)
      .find((each) => (each - good.value) * (bad.value - each) > 0);
    if (value === undefined) break;
    const next = trial(search, value);
    if (next.chance >= wanted) {
      if (moved === 'good') under /= 2;
      [good, over, moved] = [next, miss(next), 'good'];
    } else {
      if (moved === 'bad') over /= 2;
      [bad, under, moved] = [next, miss(next), 'bad'];
    }
  }
  return good;
}

/** From a trial that has the wanted chance, along ever more demanding `values`, to the last value that has it. */
export function furthest(search: Search, enough: Trial, values: Iterable<number>): Trial {
  let good = enough;
  for (const value of values) {
    const next = trial(search, value);
    if (next.chance < search.wanted) return narrow(search, good, next);
    good = next;
  }
  return good;
}
