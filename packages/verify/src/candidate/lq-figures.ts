import { type LqProblem, short, type Vector } from '@conelq/model';
import { once } from '../kernels/memo.ts';
import { largest } from '../kernels/vectors.ts';
import { isDefinite, pointSize } from '../qp/programme.ts';
import { BRANCHES, type Equation, lqEquation, SIGN, type Terms } from '../riccati/equation.ts';
import { leastSizeOfN, programmeAt, rates, requireSolves, steadiestGain } from '../riccati/hamiltonian.ts';
import { type Integral, sizeOf } from '../riccati/integrate.ts';
import { referencePath, referenceRoot } from '../riccati/reference.ts';
import { Inconclusive } from '../run/check.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { flag, group, label, NoSuchFigure, number, type Reader, samples, type Sized, vector } from './figures.ts';

/** About how many QPs one stationary solution takes. */
const SOLVES_PER_ROOT = 8;

interface BranchFigures {
  G(t: number): Integral;
  parts(t: number): Record<string, Reader>;
}

function sized(G: Integral, factor = 1): Sized<number> {
  return { value: factor * G.y, size: factor * sizeOf(G) };
}

function sizedGain(terms: Terms, G: number, sign: number, K: Vector): Sized<Vector> {
  const programme = programmeAt(terms, terms.freeControl ? 1 : Math.max(G, 0), sign);
  if (!isDefinite(programme.P))
    throw new Inconclusive("G·DD' + R is singular there, so more than one gain is optimal.");
  return { value: K, size: pointSize(programme, K) };
}

function finiteBranch(equation: Equation, controls: readonly string[], sign: number): BranchFigures {
  const path = once(() => referencePath(equation, sign));
  // A figure that is exactly zero, as G is at a horizon with no terminal cost, has no size. That at time 0 stands in.
  const cost = (t: number): Sized<number> => {
    const G = path().G(t);
    return { value: G.y, size: sizeOf(G.mass === 0 ? path().G(0) : G) };
  };
  const gain = (t: number): Sized<Vector> => {
    const { value, size } = sizedGain(equation.at(t), path().G(t).y, sign, path().K(t));
    return { value, size: size || largest(path().K(0)) };
  };
  return {
    G: (t) => path().G(t),
    parts: (t) => ({
      G: number(() => cost(t)),
      K: vector(controls, () => gain(t)),
    }),
  };
}

function stationaryBranch(equation: Equation, controls: readonly string[], sign: number): BranchFigures {
  const terms = equation.at(0);
  const steadiest = once(() => {
    requireSolves(equation, SOLVES_PER_ROOT);
    return steadiestGain(terms, sign);
  });
  const growth = (K: Vector): Sized<number> => {
    const { N, sizeOfN } = rates(terms, sign, K);
    return { value: N, size: Math.max(Math.abs(N), CANCELLATION_FLOOR * sizeOfN, leastSizeOfN(terms)) };
  };
  const exists = (): boolean => growth(steadiest()).value < 0;
  const root = once(() => {
    if (exists()) return referenceRoot(terms, sign, steadiest());
    throw new NoSuchFigure(`this branch has no solution: the least growth rate is ${short(growth(steadiest()).value)}`);
  });
  const parts = {
    exists: flag(exists),
    G: number(() => sized(root()[0])),
    K: vector(controls, () => sizedGain(terms, root()[0].y, sign, root()[1])),
    growthRate: number(() => growth(root()[1])),
    minGrowthRate: number(() => {
      if (exists()) throw new NoSuchFigure(`this branch has a solution, with G = ${short(root()[0].y)}`);
      return growth(steadiest());
    }),
  };
  return { G: () => root()[0], parts: () => parts };
}

/** The keys of a linear-quadratic result, recomputed with quadprog and the verifier's own integrator. */
function lqFigures(problem: LqProblem, branchOf: typeof finiteBranch, lastTime?: number): Reader {
  const { horizon, controls, x0 } = problem;
  const equation = lqEquation(problem);
  const [positive, negative] = BRANCHES.map((branch) => branchOf(equation, controls, SIGN[branch]));
  const at = (t: number): Record<string, Reader> => ({
    positive: group(positive.parts(t)),
    negative: group(negative.parts(t)),
  });
  const value = number(() => {
    if (x0 === undefined) throw new Inconclusive('The problem has no x0. Add it to the problem.');
    return sized((x0 >= 0 ? positive : negative).G(0), x0 * x0);
  });
  const labels = { kind: label('lq'), horizon: label(horizon), controls: label(controls) };
  return group({ ...labels, ...at(0), value, ...(lastTime && { samples: samples(lastTime, at) }) });
}

export const finiteFigures = (problem: LqProblem<number>): Reader => lqFigures(problem, finiteBranch, problem.horizon);
export const stationaryFigures = (problem: LqProblem): Reader => lqFigures(problem, stationaryBranch);
