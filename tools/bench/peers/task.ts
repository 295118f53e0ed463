import { buildProblem, denseRow, type LqProblem, type Matrix, type ProblemFile, type Vector } from '@conelq/model';
import { type BranchData, growthRate, type Sign } from '@conelq/solver';
import { branchTimeline } from '../../../packages/solver/src/riccati/branch-problem.ts';
import { GainSolver } from '../../../packages/solver/src/gain/gain-solver.ts';
import { ABSOLUTE_SHARE, rungeKutta } from './runge-kutta.ts';

/** How closely each contender's G(0) must agree with conelq's. */
export const ACCURACY = 1e-8;
/** The peers' relative tolerances, loosest first. They get the first that reaches `ACCURACY`. */
const TOLERANCES = [1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11, 1e-12];
const SAMPLES = 3;

/** One time's data as dense matrices, with the products that a careful user would form in advance. */
export interface DenseData extends Required<Omit<BranchData, 'rows'>> {
  readonly H: Matrix;
  readonly d: Vector;
}

/** One evaluation of φ, with the value that conelq's QP gives. */
export interface Evaluation {
  readonly sign: Sign;
  readonly t: number;
  readonly G: number;
  readonly phi: number;
}

/** All that a peer is given. */
export interface PeerTask {
  readonly horizon: number;
  readonly qT: number;
  readonly signs: readonly Sign[];
  readonly data: DenseData;
  /** The change from 0 to the horizon in each part of `data` that moves, which it does linearly. */
  readonly change: Partial<DenseData>;
  readonly rtol: number;
  readonly atol: number;
  /** How many QPs the integration takes. */
  readonly evaluations: number;
  /** Some of them, evenly spread. */
  readonly samples: readonly Evaluation[];
  /** A peer that would need more seconds than this solves only the samples. */
  readonly patience: number;
}

export interface PeerResult {
  readonly seconds: number;
  /** φ at each sample. */
  readonly phi: readonly number[];
  /** G(0) for each sign, unless `seconds` is extrapolated. */
  readonly G?: readonly number[];
}

interface Equation extends Pick<PeerTask, 'horizon' | 'qT' | 'signs'> {
  at(t: number): BranchData;
}

/** A plan needs only the branch below its safe wealth. */
function equationOf(file: ProblemFile): Equation {
  const problem = buildProblem(file);
  if (problem.kind === 'lq') {
    const { horizon, qT } = problem as LqProblem<number>;
    return { horizon, qT, signs: [1, -1], at: branchTimeline(problem).at };
  }
  const { rate, drift, covariance, penalty, rows } = problem.at(0);
  const data = { A: rate, B: drift.map((mu) => mu - rate), DD: covariance, R: penalty, rows };
  return { horizon: problem.horizon, qT: 1, signs: [-1], at: () => data };
}

function dense({ A, B, DD, DC, CC = 0, R, S, q = 0, rows }: BranchData): DenseData {
  const zeros = B.map(() => 0);
  const H = rows.map((row) => denseRow(row, B.length));
  return { A, B, DD, DC: DC ?? zeros, CC, R, S: S ?? zeros, q, H, d: rows.map(({ limit }) => limit) };
}

export type Entries = number | readonly Entries[];

/** `a + factor·b`, entry by entry. */
export function plusMultiple(a: Entries, factor: number, b: Entries): Entries {
  if (typeof a === 'number') return a + factor * (b as number);
  return a.map((entry, i) => plusMultiple(entry, factor, (b as readonly Entries[])[i]));
}

export function relativeError(found: Vector, wanted: Vector): number {
  return Math.max(...wanted.map((value, i) => Math.abs(found[i] / value - 1)));
}

/**
 * The task for a problem whose G(0) conelq gave as `wanted`. The peers' integrator is rehearsed on conelq's QP, which
 * finds their tolerance and their number of QPs, and checks `wanted` even where no peer can finish.
 */
export function peerTask(file: ProblemFile, wanted: Vector, patience: number): PeerTask {
  const { horizon, qT, signs, at } = equationOf(file);
  const [data, last] = [dense(at(0)), dense(at(horizon))];
  const moving = (Object.keys(data) as (keyof DenseData)[]).filter((key) => String(data[key]) !== String(last[key]));
  const change = Object.fromEntries(moving.map((key) => [key, plusMultiple(last[key], -1, data[key])]));
  const solvers = signs.map((sign) => new GainSolver(data.B.length, sign, []));
  for (const rtol of TOLERANCES) {
    const all: Evaluation[] = [];
    const found = signs.map((sign, i) => {
      const slope = (tau: number, G: number): number => {
        const t = Math.max(0, horizon - tau);
        const rates = solvers[i].solve(at(t), G);
        all.push({ sign, t, G, phi: G * growthRate(rates) + rates.cost });
        return all[all.length - 1].phi;
      };
      return rungeKutta(slope, horizon, qT, rtol);
    });
    if (!(relativeError(found, wanted) <= ACCURACY)) continue;
    const samples = Array.from({ length: SAMPLES }, (_, i) => all[Math.floor(((i + 0.5) * all.length) / SAMPLES)]);
    const atol = ABSOLUTE_SHARE * rtol;
    return { horizon, qT, signs, data, change, rtol, atol, evaluations: all.length, samples, patience };
  }
  throw new Error(`Runge-Kutta does not confirm G(0) = ${wanted.join(', ')} at any tolerance.`);
}
