import { count, short, type Vector } from '@conelq/model';
import { largest, plus, relative, scaled } from '../kernels/vectors.ts';
import type { Trial } from '../numerical/trial.ts';
import { BRANCHES, type Equation, SIGN, type Terms } from '../riccati/equation.ts';
import { phi } from '../riccati/hamiltonian.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import { gridResolves, gridValues } from './upwind-scheme.ts';

/** Every node solves a QP at every step, so the scheme is for small problems. */
const MOST = { controls: 6, constraints: 24, breaks: 12 };
/** How often the grid may be halved. Without steps in time, a halving doubles the work and does not quadruple it. */
const MOST_HALVINGS = { finite: 4, infinite: 6 };
/** Two successive limits must agree to this share of the tolerance. */
const AGREEMENT = 1 / 3;

function requireSmall({ size, constraints, breaks }: Equation): void {
  if (size <= MOST.controls && constraints.length <= MOST.constraints && breaks.length <= MOST.breaks) return;
  const limits = `${MOST.controls} controls, ${MOST.constraints} constraints and ${MOST.breaks} breaks in time`;
  throw new Inconclusive(`The grid is solved for at most ${limits}.`);
}

/** The limit of a first-order scheme, from two grids of which the second is twice as fine. */
function limitOf(coarse: Vector, fine: Vector): Vector {
  return plus(scaled(fine, 2), coarse, -1);
}

/** The largest relative difference at x = -1, 0 and 1. V(0) is judged against the larger side. */
function distance(values: Vector, from: Vector, floor: number): number {
  const sizes = from.with(1, largest(from)).map((value) => Math.max(Math.abs(value), floor));
  return largest(values.map((value, i) => relative(value - from[i], sizes[i])));
}

/** Refines the grid until its limit settles, which the grids decide without looking at the solution under test. */
function refine(equation: Equation, floor: number): { grids: Vector[]; limit: Vector } {
  const finest = MOST_HALVINGS[equation.horizon === Infinity ? 'infinite' : 'finite'];
  if (!gridResolves(equation, finest)) {
    throw new Inconclusive('The data changes too fast for the finest grid that is allowed.');
  }
  let grids: Vector[] = [];
  for (let level = 0; level <= finest; level++) {
    const values = gridValues(equation, level);
    grids = values ? [...grids, values] : [];
    if (grids.length < 3 || !gridResolves(equation, level)) continue;
    const [coarse, middle, fine] = grids.slice(-3);
    const limit = limitOf(middle, fine);
    if (distance(limitOf(coarse, middle), limit, floor) <= AGREEMENT * TOLERANCES.finiteDifference)
      return { grids, limit };
  }
  throw new Inconclusive('The scheme has not settled on the finest grid that is allowed.');
}

function canCostNothing(terms: Terms, sign: number): boolean {
  const { value, size } = phi(terms, sign, 0);
  return value <= TOLERANCES.algebraic * size;
}

function measure({ equation, branches, gain, law }: Trial): Finding[] {
  if (branches.length < BRANCHES.length) throw new Inconclusive('V is infinite on a side of x = 0.');
  requireSmall(equation);
  if (equation.horizon === Infinity && BRANCHES.some((branch) => canCostNothing(equation.at(0), SIGN[branch])))
    throw new Inconclusive('The running cost can be zero, so the grid may rest at V = 0 with a state that grows.');
  const claimed = [-1, 0, 1].map((x) => law.costToGo?.(0, x) ?? gain(0, x < 0 ? 'negative' : 'positive').G * x * x);
  const { q, sizes } = equation.at(0);
  // A running cost that the control cancels leaves rounding on this scale.
  const floor = CANCELLATION_FLOOR * q * Math.min(equation.horizon, 1 / (sizes.base + sizes.lean || 1));
  const { grids, limit } = refine(equation, floor);
  const errors = grids.map((values) => short(distance(values, claimed, floor), 2)).join(', ');
  const refinement = `on ${count(grids.length, 'grid')}, each twice as fine, the error is ${errors}`;
  const detail = `${refinement}; the residual is that of their limit`;
  return [{ residual: distance(limit, claimed, floor), detail }];
}

export const finiteDifferences: Test<Trial> = {
  name: 'Finite differences: the HJB grid converges to V',
  suite: 'direct',
  tolerance: TOLERANCES.finiteDifference,
  measure,
};
