// The pieces of a certificate on a finite horizon. A coarse sweep shows where the width comes from and how many pieces
// it takes, and each later sweep cuts the pieces of the one before.
import { count, short } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { sum, zeros } from '../kernels/vectors.ts';
import type { Branch } from '../riccati/equation.ts';
import { Inconclusive } from '../run/check.ts';
import { dualValue, type Piece, weighted } from './conditions.ts';
import { Budget } from './elimination.ts';
import { Estimates } from './estimates.ts';
import type { ExactBranch, ExactProblem, Stretch } from './exact-problem.ts';
import { curvedPiece, type Draft, type Ends, flatPiece } from './piece-search.ts';
import { approximate, exact, exactList, type Ratio, subtract } from './ratios.ts';
import { MOST_PIECES, WORK } from './reach.ts';
import { inRange } from './stationary-search.ts';

/** The widest enclosure of G(0), and the width that is aimed at, both relative. */
const WIDTH = { most: 9.9e-6, aim: 8e-6 };
/** The most that one piece may add to the width, relative to G. */
const COARSE = 1e-3;
/** From G = 0 that share may not fall with the length, so a piece this short beside its stretch passes anyway. */
const FROM_ZERO = 2 ** -30;
const MOST_SWEEPS = 6;
/** The most numbers in the witness of one branch. */
const MOST_NUMBERS = 2e6;

/** A draft in its place. `start` and `end` count back from the end of its stretch. */
interface Placed extends Draft {
  readonly stretch: Stretch;
  readonly start: number;
  readonly end: number;
  readonly length: Ratio;
}

/** For each stretch, the rising places inside it at which a piece must end. */
type Cuts = ReadonlyMap<Stretch, readonly number[]>;

/** How many pieces the limits on work and on the file's size allow. Each takes two eliminations. */
function affordablePieces({ growth, cost, rows }: ExactBranch): number {
  const budget = new Budget(WORK);
  dualValue(weighted(exact(1 / 3), growth, cost), rows, exactList(zeros(rows.length)), budget);
  const byWork = WORK / (2 * (WORK - budget.left));
  return Math.floor(Math.min(MOST_PIECES, byWork, MOST_NUMBERS / (growth.M.length + 3 * rows.length)));
}

function tooMany(most: number, needed?: number): Inconclusive {
  const need = needed === undefined ? 'more pieces' : `about ${count(Number(needed.toPrecision(2)), 'piece')}`;
  return new Inconclusive(
    `A width of 1e-5 takes ${need}, and at this size the limit is ${count(most, 'piece')}. A shorter horizon takes fewer.`,
  );
}

function* piecesOf(stretch: Stretch, estimates: Estimates, from: Ends, cuts: readonly number[]): Generator<Placed> {
  const [whole, span] = [subtract(exact(stretch.to), exact(stretch.from)), stretch.to - stretch.from];
  const stops = [span, ...cuts.toReversed()];
  let [start, ends] = [0, from];
  while (stops.length > 0) {
    const flat = flatPiece(estimates, ends);
    if (flat) return yield { ...flat, stretch, start, end: span, length: subtract(whole, exact(start)) };
    for (;;) {
      const end = stops[stops.length - 1];
      const length = subtract(end === span ? whole : exact(end), exact(start));
      const draft = curvedPiece(estimates, ends, approximate(length));
      const excused = ends.lower.g === 0 && end - start <= FROM_ZERO * span;
      if (draft && (excused || draft.spread <= COARSE * draft.lower[2].g)) {
        yield { ...draft, stretch, start, end, length };
        stops.pop();
        [start, ends] = [end, { lower: draft.lower[2], upper: draft.upper[2] }];
        break;
      }
      const middle = (start + end) / 2;
      if (excused && ends.lower.psi < 0)
        throw new Inconclusive('G is zero to within rounding, so it has no relative width.');
      if (!(start < middle && middle < end))
        throw new Inconclusive('G changes too fast for double precision to follow.');
      stops.push(middle);
    }
  }
}

function sweep(
  problem: ExactProblem,
  estimatesOf: (stretch: Stretch) => Estimates,
  cuts: Cuts,
  most: number,
): Placed[] {
  const pieces: Placed[] = [];
  let [lower, upper] = [problem.qT, problem.qT];
  for (const stretch of problem.stretches.toReversed()) {
    const estimates = estimatesOf(stretch);
    for (const piece of piecesOf(stretch, estimates, { lower: estimates.at(lower), upper }, cuts.get(stretch) ?? [])) {
      [lower, upper] = [piece.lower[2].g, piece.upper[2]];
      if (upper !== 0 && !inRange(upper)) throw new Inconclusive('G leaves the range of double precision.');
      if (pieces.push(piece) > most) throw tooMany(most);
    }
  }
  return pieces;
}

/**
 * Into how many parts to cut each piece. A piece's share a of the final width is its spread, grown at the rate N from
 * there on. In m parts it is a/m², and the fewest parts in all are in proportion to ∛a.
 */
function partsFor(pieces: readonly Placed[], aim: number): number[] {
  let logGrowth = -Math.log(pieces[pieces.length - 1].upper[2]);
  const roots = zeros(pieces.length);
  for (let i = pieces.length - 1; i >= 0; i--) {
    const { spread, start, end, gain } = pieces[i];
    roots[i] = spread > 0 ? Math.exp((Math.log(spread) + logGrowth) / 3) : 0;
    logGrowth += (end - start) * gain.N;
  }
  const density = Math.sqrt(sum(roots) / aim);
  return roots.map((root) => Math.max(1, Math.ceil(root * density)));
}

function cutInto(pieces: readonly Placed[], parts: readonly number[]): Cuts {
  const cuts = new Map<Stretch, number[]>();
  pieces.forEach(({ stretch, start, end }, i) => {
    const places = cuts.get(stretch) ?? [];
    for (let part = 0; part < parts[i]; part++) {
      const place = start + ((end - start) * part) / parts[i];
      if (place > (places.at(-1) ?? 0) && place < end) places.push(place);
    }
    cuts.set(stretch, places);
  });
  return cuts;
}

/** Pieces that enclose G(0) to 1e-5. They are a suggestion until `finiteBounds` has accepted them. */
export function findPieces(problem: ExactProblem, side: Branch): Piece[] {
  const most = affordablePieces(problem.stretches[0].branches()[side]);
  const estimatesOf = memoised((stretch: Stretch) => new Estimates(stretch.branches()[side]));
  let [cuts, width]: [Cuts, number] = [new Map(), Infinity];
  for (let round = 0; round < MOST_SWEEPS; round++) {
    const pieces = sweep(problem, estimatesOf, cuts, most);
    const { lower, upper } = pieces[pieces.length - 1];
    if (upper[2] - lower[2].g <= WIDTH.most * lower[2].g) {
      return pieces.map((piece) => ({
        length: piece.length,
        lower: piece.lower.map(({ g }) => exact(g)),
        upper: piece.upper.map(exact),
        K: piece.gain.K,
        nu: piece.lower.map(({ nu }) => exactList(nu)),
      }));
    }
    if (lower[2].g === 0)
      throw new Inconclusive('No lower bound on G above zero was found, so it has no relative width.');
    width = upper[2] / lower[2].g - 1;
    const parts = partsFor(pieces, WIDTH.aim / 2 ** Math.max(0, round - 1));
    if (sum(parts) > most) throw tooMany(most, sum(parts));
    cuts = cutInto(pieces, parts);
  }
  throw new Inconclusive(`Rounding keeps the bounds on G ${short(width, 2)} apart, in relative terms.`);
}
