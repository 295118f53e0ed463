import type { Enclosure, Nonexistence } from '../evidence/result.ts';
import { Inconclusive } from '../run/check.ts';
import type { Budget } from './elimination.ts';
import { type ExactBranch, hamiltonian } from './exact-problem.ts';
import { exactMinimiser } from './exact-qp.ts';
import { approximate, exact, roundedOutwards, sign } from './fractions.ts';
import { costOfGain, dualBound, type Witness } from './witness.ts';

/** How far below the best upper bound a lower bound is sought, in relative terms. */
const MARGIN = 1e-13;
/** The widest enclosure that is returned, in relative terms. */
const WIDTH = 1e-12;
/** G is raised by this factor while its best gain does not stabilise, at most `MOST_RAISES` times. */
const RAISE = 2 ** 16;
const MOST_RAISES = 12;
/** Newton's method can do as badly as halving G, so bounds further apart than this are bisected in the logarithm. */
const NEWTON_RANGE = 8;
const MOST_ROUNDS = 60;
/** G is kept between this and its reciprocal, where doubles have their full precision. */
const SMALLEST_G = 1e-290;

/** Where the search begins. It affects the time taken, and never what is proved. */
export interface Start {
  readonly G: number;
  /** The inequalities that are thought to bind. */
  readonly binding: readonly number[];
}

/** What was proved, and the gain and multipliers at which it was. */
export interface Proved {
  readonly result: Enclosure | Nonexistence;
  readonly witness: Witness;
}

export function inRange(G: number): boolean {
  return G > SMALLEST_G && G < 1 / SMALLEST_G;
}

/** The proof that N(K) ≥ 0 for every allowed K, if that is so and DD' is definite. */
function refute({ growth, rows }: ExactBranch, binding: readonly number[], budget: Budget): Proved | undefined {
  const witness = exactMinimiser(growth, rows, binding, budget);
  const least = witness && dualBound(growth, rows, witness, budget);
  if (!witness || !least || sign(least) < 0) return undefined;
  return { result: { exists: false, growthRateAtLeast: roundedOutwards(least, -1) }, witness };
}

/**
 * Encloses the root G* of φ, or proves that there is none, by Newton's method on exact minimisers.
 * φ is concave, so φ(g) ≥ 0 puts its last root at or above g, and a stabilising gain puts it at or below its own cost.
 */
export function settle(branch: ExactBranch, start: Start, budget: Budget): Proved {
  let [g, binding] = [start.G * (1 - MARGIN), start.binding];
  let [lower, upper, raises] = [0, Infinity, 0];
  for (let round = 0; round < MOST_ROUNDS && inRange(g); round++) {
    const objective = hamiltonian(branch, exact(g));
    const witness = exactMinimiser(objective, branch.rows, binding, budget);
    if (!witness) throw new Inconclusive(`In exact terms, R + G·DD' is not positive definite at G = ${g}.`);
    binding = witness.beta.flatMap((multiplier, index) => (sign(multiplier) > 0 ? [index] : []));

    const phi = dualBound(objective, branch.rows, witness, budget);
    if (phi && sign(phi) >= 0) lower = Math.max(lower, roundedOutwards(exact(g), -1));
    const cost = costOfGain(branch, witness);
    if (cost && sign(cost) <= 0) throw new Inconclusive('A stabilising gain costs nothing, so G is not positive.');
    if (cost && inRange(approximate(cost))) upper = Math.min(upper, roundedOutwards(cost, 1));
    if (upper - lower <= WIDTH * lower) return { result: { exists: true, lower, upper }, witness };

    if (upper < Infinity) {
      g = lower > 0 && upper > NEWTON_RANGE * lower ? Math.sqrt(lower) * Math.sqrt(upper) : upper * (1 - MARGIN);
      continue;
    }
    const refutation = raises === 0 ? refute(branch, binding, budget) : undefined;
    if (refutation) return refutation;
    if (++raises > MOST_RAISES) {
      throw new Inconclusive(
        "No stabilising gain was found, and an exact proof that none exists needs a definite DD'.",
      );
    }
    g *= RAISE;
  }
  throw new Inconclusive('The exact iteration did not close in on a positive G in the range of double precision.');
}
