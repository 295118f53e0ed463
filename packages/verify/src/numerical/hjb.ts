import { short } from '@conelq/model';
import { EigenvalueDecomposition, Matrix as Dense } from 'ml-matrix';
import { largest, lastAtMost, quadratic, relative } from '../kernels/vectors.ts';
import { curvature } from '../qp/programme.ts';
import { violations } from '../qp/rows.ts';
import { type Branch, BRANCHES, SIGN } from '../riccati/equation.ts';
import { programmeAt, rates, requirePath } from '../riccati/hamiltonian.ts';
import { exactly, gap, integrateBack, UNDERFLOW } from '../riccati/integrate.ts';
import { riccatiSlope } from '../riccati/reference.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Probe, probesOf } from './probes.ts';
import { controlAt, probesAtZero, valueAt } from './separation.ts';
import { place, type Trial } from './trial.ts';

/** A window spans at most this many of the equation's time constants 1/|N|, so that the residual stays local. */
const TIME_CONSTANTS = 1;
/** And at most this many knots, where the data changes fast. */
const MOST_KNOTS = 16;
/** About how many QPs the windows of both branches take. */
const SOLVES = 1000;

/**
 * The change in the subject's G over each window, against the integral of φ along the equation's own flow from the
 * window's later end. The time derivative thus comes from the solution's values alone, and φ from quadprog.
 */
function windowResiduals({ equation, spotTimes: times, gain }: Trial, branch: Branch): Finding[] {
  const slope = riccatiSlope(equation, SIGN[branch]);
  return times.slice(1).map((to, i) => {
    const later = gain(to, branch).G;
    const { N } = slope(times[i], gain(times[i], branch).G);
    const earliest = equation.knots[lastAtMost(equation.knots, to) - MOST_KNOTS] ?? 0;
    const from = Math.max(times[i], earliest, to - TIME_CONSTANTS / Math.abs(N));
    const residual = Math.abs(gap(gain(from, branch).G, integrateBack(equation, slope, [from, to], exactly(later))));
    return { residual, detail: `over a window from ${place(equation, from, branch)}` };
  });
}

const RESIDUAL = { name: 'HJB: residual', suite: 'hjb' } as const;

export const finiteResidual: Test<Trial> = {
  ...RESIDUAL,
  tolerance: TOLERANCES.integrated,
  measure(trial) {
    const { equation, spotTimes: times } = trial;
    requirePath(equation, SOLVES, BRANCHES.length * Math.min(equation.breaks.length + 1, times.length));
    return BRANCHES.flatMap((branch) => windowResiduals(trial, branch));
  },
};

export const stationaryResidual: Test<Trial> = {
  ...RESIDUAL,
  tolerance: TOLERANCES.algebraic,
  measure: (trial) =>
    probesOf(trial).map(({ terms, sign, G, x, direct, where }) => {
      const best = direct().x.map((u) => u / Math.abs(x));
      const { N, c, sizeOfN, sizeOfC } = rates(terms, sign, best);
      const residual = relative(Math.abs(G * N + c), Math.abs(G) * sizeOfN + sizeOfC);
      return { residual, detail: `φ(G) = ${short(G * N + c, 3)} for ${where}` };
    }),
};

export const terminalCondition: Test<Trial> = {
  name: 'HJB: terminal condition',
  suite: 'hjb',
  claims: ['G'],
  tolerance: TOLERANCES.algebraic,
  measure: ({ equation: { horizon, qT }, gain }) =>
    BRANCHES.map((branch) => {
      const { G } = gain(horizon, branch);
      const residual = relative(Math.abs(G - qT), qT || Math.max(Math.abs(G), Math.abs(gain(0, branch).G)));
      return { residual, detail: `G(T) = ${short(G, 10)} and qT = ${short(qT, 10)}` };
    }),
};

/** One side's value, slope and half its second derivative at x = 0, from V at 0, ±h and ±2h. Exact for a quadratic. */
function jet(trial: Trial, probe: Probe): { value: number; slope: number; G: number; size: number } {
  const [value, near, far] = [0, 1, 2].map((multiple) => valueAt(trial, probe, multiple * probe.x));
  const size = Math.max(Math.abs(value), Math.abs(near), Math.abs(far));
  return { value, slope: 2 * near - far / 2 - 1.5 * value, G: (far - 2 * near + value) / (2 * probe.x ** 2), size };
}

/** How far `u'Ωu` can fall below zero, relative to Ω's size. */
function indefiniteness(probe: Probe, G: number): number {
  if (G >= 0) return 0;
  const { P } = programmeAt(probe.terms, G, 0);
  const eigenvalues = new EigenvalueDecomposition(new Dense(P as number[][]), { assumeSymmetric: true });
  return relative(Math.max(0, -Math.min(...eigenvalues.realEigenvalues)), curvature(P));
}

/**
 * If V and its slopes vanish at x = 0, the jets there are `X ≥ 2·max(Ĝ, Ḡ)` and `X ≤ 2·min(Ĝ, Ḡ)`, and the Hamiltonian
 * is the least `u'(X/2·DD' + R)u` over `Hu ≤ 0`. It must not be negative on the first, and the subject's own control
 * must show that it is not positive on the second.
 */
function viscosityAt(trial: Trial, probe: Probe): Finding[] {
  const sides = probesOf(trial).filter(({ t }) => t === probe.t);
  const jets = sides.map((side) => jet(trial, side));
  const [least, most] = [Math.min(...jets.map(({ G }) => G)), Math.max(...jets.map(({ G }) => G))];
  const u = controlAt(trial, probe, 0);
  const { P, rows } = programmeAt(probe.terms, least, 0);
  const at = `at t = ${short(probe.t)}`;
  return [
    ...jets.map(({ value, slope, size }) => ({
      residual: relative(Math.abs(value) + Math.abs(slope), Math.max(size, UNDERFLOW)),
      detail: `V and its slope at x = 0 ${at}`,
    })),
    { residual: indefiniteness(probe, most), detail: `the subsolution inequality ${at}` },
    {
      residual: Math.max(
        largest(violations(rows, u, probe.sizeOfK)),
        Math.sqrt(relative(Math.max(0, quadratic(P, u)), curvature(P) * probe.sizeOfK ** 2)),
      ),
      detail: `the supersolution inequality ${at}`,
    },
  ];
}

export const viscosity: Test<Trial> = {
  name: 'HJB: viscosity inequalities at x = 0',
  suite: 'hjb',
  tolerance: TOLERANCES.algebraic,
  measure(trial) {
    if (trial.branches.length < BRANCHES.length) throw new Inconclusive('V is infinite on a side of x = 0.');
    return probesAtZero(trial).flatMap((probe) => viscosityAt(trial, probe));
  },
};
