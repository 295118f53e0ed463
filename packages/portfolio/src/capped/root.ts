/** The search stops at a miss this small. */
const TOLERANCE = 1e-7;
/** The grid changes by whole nodes and steps, so the miss has tiny jumps. One this small may be left at a jump. */
export const MISS = 2e-6;
const MOST_TRIALS = 30;
/** The longest move in log(λ - 1) while the root is not bracketed, and the range of the search. */
const LONGEST_MOVE = 2;
const HIGHEST = Math.log(1e12);

/** Where a rising function is thought to be zero, and its slope there. */
export interface Guess {
  readonly at: number;
  readonly slope: number;
}

/** The secant method, kept inside a bracket, for the zero of the rising function `miss(build(at))`. */
export function findRoot<Trial>(
  build: (at: number) => Trial,
  miss: (trial: Trial) => number,
  guess: Guess,
): (Guess & { readonly found: Trial }) | undefined {
  let { at, slope } = guess;
  let [low, high] = [-Infinity, Infinity];
  let previous: { at: number; value: number } | undefined;
  for (let trial = 0; trial < MOST_TRIALS && at <= HIGHEST; trial++) {
    const found = build(at);
    const value = miss(found);
    const stalled = previous !== undefined && Math.abs(value) > Math.abs(previous.value) / 2;
    if (Math.abs(value) <= (stalled ? MISS : TOLERANCE)) return { at, slope, found };
    if (value < 0) low = at;
    else high = at;
    if (previous) {
      const secant = (value - previous.value) / (at - previous.at);
      slope = secant > 0 && secant < Infinity ? secant : slope / 2;
    }
    previous = { at, value };
    const next = at - Math.sign(value) * Math.min(Math.abs(value / slope), LONGEST_MOVE);
    const bracketed = Number.isFinite(high - low);
    at = bracketed && (stalled || next <= low || next >= high) ? (low + high) / 2 : next;
  }
  return undefined;
}
