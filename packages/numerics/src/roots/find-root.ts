/** Enough to bisect down to the last bit several times over. */
const MOST_TRIALS = 400;

/** Where a rising function is thought to be zero, and its slope there. */
export interface Guess {
  readonly at: number;
  readonly slope: number;
}

/** The limits of a search. By default it goes anywhere, and on to the last bit. */
export interface RootSearch {
  /** The search stops at a value this small. */
  readonly tolerance?: number;
  /** Or this small, once values have stopped halving, as they do at a jump or in rounding. */
  readonly stalledTolerance?: number;
  /** The answer stays between these. */
  readonly low?: number;
  readonly high?: number;
  /** The search fails on going above this. */
  readonly highest?: number;
  /** The longest move of the secant method. */
  readonly longestMove?: number;
  readonly mostTrials?: number;
}

/** The zero of a rising function, by the secant method kept inside a bracket. It is the last place that f was given. */
export function findRoot(f: (at: number) => number, { at, slope }: Guess, search: RootSearch = {}): Guess | undefined {
  const { tolerance = 0, stalledTolerance = tolerance, highest = Number.MAX_VALUE } = search;
  const { longestMove = Infinity, mostTrials = MOST_TRIALS } = search;
  let { low = -Infinity, high = Infinity } = search;
  let previous: { at: number; value: number } | undefined;
  for (let trial = 0; trial < mostTrials && at <= highest; trial++) {
    const value = f(at);
    if (Number.isNaN(value)) break;
    const stalled = previous !== undefined && Math.abs(value) > Math.abs(previous.value) / 2;
    if (Math.abs(value) <= (stalled ? stalledTolerance : tolerance)) return { at, slope };
    if (value < 0) low = at;
    else high = at;
    if (previous) {
      const secant = (value - previous.value) / (at - previous.at);
      slope = secant > 0 && secant < Infinity ? secant : slope / 2;
    }
    previous = { at, value };
    at -= Math.sign(value) * Math.min(Math.abs(value / slope), longestMove);
    if (!Number.isFinite(high - low) || (!stalled && at > low && at < high)) continue;
    at = (low + high) / 2;
    if (at === low || at === high) return { at: previous.at, slope };
  }
  return undefined;
}
