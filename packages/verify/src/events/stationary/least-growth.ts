// The least growth rate of E[x²] from each branch, between two bounds that each have a witness. Gains give the upper one,
// as their Perron root. Weights h ≥ 0 give the lower: if every allowed gain has (M·h) ≥ γ·h on every branch, then E[h·x²]
// grows at least at the rate γ under any policy. How the witnesses were found does not matter.
import type { Vector } from '@conelq/model';
import { memoised } from '../../kernels/memo.ts';
import { identity, largest, scaled, sum, zeros } from '../../kernels/vectors.ts';
import { minimise } from '../../qp/minimise.ts';
import { lengthOf } from '../../qp/rows.ts';
import { attempt, Inconclusive } from '../../run/check.ts';
import { among, perronRoot } from '../flow/perron.ts';
import { bestGain } from '../gain/best-gain.ts';
import { optimalityOf } from '../gain/conditions.ts';
import { flowsOf, inflow, type Loop, loopOf } from '../gain/loop.ts';
import { Objective } from '../gain/objective.ts';
import { branchesOf, neutralRoot, type RegimeTerms, type System, termsAt } from '../system/system.ts';
import { lastingValues } from './lasting-cost.ts';

/** The search ends when its discount is within this share of the system's rates from the growth rate. */
const CLOSED = 1e-12;
/** Each round keeps this share of the gap between the two. */
const GAP_KEPT = 1 / 8;
const MOST_ROUNDS = 600;
/** The discount falls once no value has fallen by more than this share. */
const SETTLED = 1e-3;
/** Rounds after the two have met, each of which squares the error that is left in the weights. */
const POLISHING = 2;
/** A branch's weight is dropped if its bound is this share of the system's rates below the growth rate. */
const SLOWER = 1e-8;
/** A move cannot keep out of a branch if it overshoots by more than this, per unit of the gain. */
const OVERSHOOT = 1e-9;

/** Bounds on a Perron root. The lower is minus infinity where gains were found that stabilise the state. */
export interface Bracket {
  readonly lower: number;
  readonly upper: number;
}

/** The size of the system's own rates. */
export const paceOf = memoised((system: System): number => {
  const paces = system.regimes.map(({ at }) => {
    const { sizes, moves } = at(0);
    return (
      sizes.base + system.discount + sum(moves.flatMap(({ a, ways }) => ways.map(({ weight }) => weight * (1 + a * a))))
    );
  });
  return system.discrete ? 1 : largest(paces) || 1;
});

function withCost(terms: RegimeTerms, q: number, diagonal: Vector): RegimeTerms {
  const R = identity(diagonal.length).map((row, i) => scaled(row, diagonal[i]));
  return { ...terms, R, S: zeros(R.length), q, freeControl: false };
}

/** A definite cost in the system's own units. The growth rate does not depend on it. */
function searchTerms(system: System, branch: number): RegimeTerms {
  const [terms, pace] = [termsAt(system, 0, branch), paceOf(system)];
  const effects = terms.B.map((drift, i) => {
    const moved = terms.moves.flatMap(({ f, ways }) => ways.map(({ weight }) => weight * f[i] ** 2));
    return terms.DD[i][i] + drift ** 2 / pace + sum(moved) || pace;
  });
  return withCost(terms, pace, effects);
}

/** Whether every allowed gain lets some move land where G is infinite. */
function mustEnter(system: System, branch: number, G: Vector): boolean {
  const { walls, terms } = new Objective(system, termsAt(system, 0, branch), branch, G);
  if (walls.some((wall) => lengthOf(wall) === 0 && wall.limit < 0)) return true;
  const steered = walls.filter((wall) => lengthOf(wall) > 0);
  if (steered.length === 0) return false;
  const { size } = system;
  const within = attempt(() => minimise({ P: identity(size), c: zeros(size), rows: [...terms.rows, ...steered] }));
  if (!(within instanceof Inconclusive)) return false;
  // The last variable is the largest overshoot.
  const eased = steered.map((wall) => ({
    ...wall,
    indices: [...wall.indices, size],
    weights: [...wall.weights, -lengthOf(wall)],
  }));
  const P = identity(size + 1).map((row, i) => scaled(row, Number(i === size)));
  const { x } = minimise({ P, c: zeros(size + 1), rows: [...terms.rows, ...eased] });
  return x[size] > OVERSHOOT * largest([...x, ...steered.map((wall) => wall.limit / lengthOf(wall))]);
}

/** Follows the growth rate down with a discount just above it, until the gains stabilise or the two meet. */
function descend(system: System, branches: readonly number[], first: Vector): { root: number; G: Vector } {
  const [pace, terms] = [paceOf(system), branchesOf(system).map((branch) => searchTerms(system, branch))];
  const improved = (G: Vector): Loop[] =>
    terms.map((own, branch) => {
      const K = branches.includes(branch) ? bestGain(new Objective(system, own, branch, G)).K : zeros(system.size);
      return loopOf(system, own, branch, K);
    });
  let [G, shift, polished] = [first, Infinity, 0];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const loops = improved(G);
    const root = perronRoot(among(flowsOf(loops), branches));
    if (root < neutralRoot(system) - CLOSED * pace) return { root, G };
    const valuesAt = (discount: number): Vector | undefined =>
      lastingValues(loops, branches, discount, (branch) => loops[branch].cost);
    const [before, next] = [G, shift < Infinity ? valuesAt(shift) : undefined];
    G = next ?? G;
    if (branches.some((branch) => G[branch] < (1 - SETTLED) * before[branch])) continue;
    const room = pace + Math.abs(root);
    if (shift - root <= CLOSED * room) {
      if (++polished > POLISHING) return { root, G };
      continue;
    }
    shift = root + Math.min(GAP_KEPT * (shift - root), room);
    G = valuesAt(shift) ?? G;
  }
  throw new Inconclusive('The search for the least growth rate did not settle.');
}

/** A lower bound on `(M·h)/h` on a branch, over all allowed gains: its value under one gain, less the duality gap. */
function leastRatio(system: System, branch: number, h: Vector): number {
  const terms = withCost(termsAt(system, 0, branch), 0, zeros(system.size));
  const objective = new Objective(system, terms, branch, h);
  const ratios = [objective, new Objective(system, searchTerms(system, branch), branch, h)].map((guide) => {
    const best = attempt(() => bestGain(guide));
    if (best instanceof Inconclusive) return -Infinity;
    const { K, multipliers } = best;
    return (
      (inflow(loopOf(system, terms, branch, K), h) - optimalityOf(objective, K, [() => multipliers]).gap) / h[branch]
    );
  });
  return Math.max(...ratios);
}

/** The branches that cannot grow much more slowly than `root`, and a lower bound for them all. */
function fastest(
  system: System,
  branches: readonly number[],
  G: Vector,
  root: number,
): { support: readonly number[]; lower: number } {
  const enough = root - SLOWER * (paceOf(system) + Math.abs(root));
  let best = { support: branches, lower: -Infinity };
  for (let support = branches; support.length > 0;) {
    const h = G.map((weight, branch) => (support.includes(branch) || weight === Infinity ? weight : 0));
    const ratios = support.map((branch) => leastRatio(system, branch, h));
    const lower = Math.min(...ratios);
    if (lower > best.lower) best = { support, lower };
    if (lower >= enough) break;
    support = support.toSpliced(ratios.indexOf(lower), 1);
  }
  return best;
}

/**
 * Each branch's least Perron root. The fastest branches are set aside first. Any other either keeps the state out of
 * them, or grows as fast as they do.
 */
export const leastRoots = memoised((system: System): readonly Bracket[] => {
  const found = new Map<number, Bracket>();
  let bracket = { lower: Infinity, upper: Infinity };
  for (;;) {
    const all = branchesOf(system);
    const [open, G] = [
      all.filter((branch) => !found.has(branch)),
      all.map((branch) => (found.has(branch) ? Infinity : 1)),
    ];
    if (open.length === 0) return all.map((branch) => found.get(branch) as Bracket);
    let settled: readonly number[] = open.filter((branch) => mustEnter(system, branch, G));
    if (settled.length === 0) {
      const { root, G: weights } = descend(system, open, G);
      const isStable = root < neutralRoot(system) - CLOSED * paceOf(system);
      const { support, lower } = isStable ? { support: open, lower: -Infinity } : fastest(system, open, weights, root);
      [settled, bracket] = [support, { lower: Math.min(bracket.lower, lower), upper: Math.min(bracket.upper, root) }];
    }
    for (const branch of settled) found.set(branch, bracket);
  }
});
