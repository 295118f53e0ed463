import { short, type Vector } from '@conelq/model';
import { largest, plus, relative, scaled, times } from '../kernels/vectors.ts';
import { minimise } from '../qp/minimise.ts';
import { BRANCHES } from '../riccati/equation.ts';
import { programmeAt } from '../riccati/hamiltonian.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Probe, probesOf } from './probes.ts';
import { requireVector, type Trial } from './trial.ts';

/** The subject's control at state `x` on the probe's branch: its own function if it has one, or else `|x|·K`. */
export function controlAt({ law }: Trial, { t, K }: Probe, x: number): Vector {
  return law.control ? requireVector('The control', law.control(t, x), K.length) : scaled(K, Math.abs(x));
}

/** The subject's value at state `x` on the probe's branch: its own function if it has one, or else `G·x²`. */
export function valueAt({ law }: Trial, { t, G }: Probe, x: number): number {
  return law.costToGo ? law.costToGo(t, x) : G * x * x;
}

/** The probes at which the subject can be asked about x = 0, which belongs to the positive branch. */
export function probesAtZero(trial: Trial): Probe[] {
  return probesOf(trial).filter(({ branch }) => branch === BRANCHES[0]);
}

/** Minimisers differ only along directions in which Ω is flat, so their distance is measured through Ω. */
function distance({ programme, sizeOfSlope }: Probe, u: Vector, direct: Vector, stretch: number): number {
  return relative(largest(times(programme.P, plus(u, direct, -1))), stretch * sizeOfSlope);
}

function offZero(trial: Trial, probe: Probe): Finding[] {
  const { x, G, K, where } = probe;
  const [size, direct] = [Math.abs(x), probe.direct().x];
  const claimed = G * x * x;
  return [
    { residual: distance(probe, scaled(K, size), direct, size), detail: `|x|·K against P(x) at ${where}` },
    { residual: distance(probe, controlAt(trial, probe, x), direct, size), detail: `u against P(x) at ${where}` },
    {
      residual: relative(Math.abs(valueAt(trial, probe, x) - claimed), Math.abs(claimed)),
      detail: `V against G·x² at ${where}`,
    },
  ];
}

function atZero(trial: Trial, probe: Probe): Finding {
  const direct = minimise(programmeAt(probe.terms, Math.max(probe.G, 0), 0)).x;
  const residual = distance(probe, controlAt(trial, probe, 0), direct, 1);
  return { residual, detail: `u against P(0) at t = ${short(probe.t)}` };
}

export const separation: Test<Trial> = {
  name: 'Separation: u = |x|·K solves P(x)',
  suite: 'separation',
  tolerance: TOLERANCES.algebraic,
  measure: (trial) => [
    ...probesOf(trial).flatMap((probe) => offZero(trial, probe)),
    ...probesAtZero(trial).map((probe) => atZero(trial, probe)),
  ],
};
