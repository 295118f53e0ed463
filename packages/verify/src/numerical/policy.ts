import { short, type Vector } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { identity, plus, scaled } from '../kernels/vectors.ts';
import { minimise } from '../qp/minimise.ts';
import type { DenseRow } from '../qp/programme.ts';
import { type Branch, BRANCHES, type Equation, SIGN } from '../riccati/equation.ts';
import { type Rates, rates, requirePolicy, requireSolves } from '../riccati/hamiltonian.ts';
import { backwardPath, exactly, gap, type Integral, integrateBack, linear } from '../riccati/integrate.ts';
import { lastingCost } from '../riccati/reference.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { place, type Probe, spread, type Trial } from './trial.ts';

/** How far a perturbed gain goes from K towards another allowed gain. */
const SHARES = [1, 1e-2];
const PROBES_PER_BRANCH = 3;
/** A perturbation lasts this share of the horizon, or of the time constant 1/|N| if that is shorter. */
const DURATION = 0.02;
/** About how many QPs the perturbations take when the constraints vary, and when they do not. */
const SOLVES = { varying: 500, constant: 4 * PROBES_PER_BRANCH };

/** The rates of the subject's own policy at each time. */
export function policyRates({ equation, gain }: Trial, branch: Branch): (t: number) => Rates {
  requirePolicy(equation);
  return (t) => rates(equation.at(t), SIGN[branch], gain(t, branch).K);
}

/** What the subject's policy costs per x² from each of the trial's times: `-dJ/dt = N(K)·J + c(K)`, `J(T) = qT`. */
function policyCosts(trial: Trial, branch: Branch): Integral[] {
  const { equation, times } = trial;
  const ratesAt = policyRates(trial, branch);
  if (equation.horizon === Infinity) return [lastingCost(ratesAt(0))];
  return times.map(backwardPath(equation, linear(ratesAt), equation.qT));
}

export const policyCost: Test<Trial> = {
  name: 'Optimality: the policy costs V',
  suite: 'optimality',
  tolerance: TOLERANCES.integrated,
  measure: (trial) =>
    trial.solved().flatMap((branch) =>
      policyCosts(trial, branch).map((cost, i): Finding => {
        const t = trial.times[i];
        const { G } = trial.gain(t, branch);
        const figures = `it costs ${short(cost.y, 10)}·x² and G is ${short(G, 10)}`;
        return { residual: Math.abs(gap(G, cost)), detail: `${figures} at ${place(trial.equation, t, branch)}` };
      }),
    ),
};

/** The allowed gain nearest to `point` at each time. */
function nearestAllowed(equation: Equation, point: Vector): (t: number) => Vector {
  const [P, c] = [identity(point.length), scaled(point, -1)];
  const project = memoised((rows: readonly DenseRow[]) => minimise({ P, c, rows }).x);
  return (t) => project(equation.at(t).rows);
}

/** What `policy` costs if it is followed for a short while from the probe, or for ever on an infinite horizon. */
function costFrom({ equation, gain }: Trial, probe: Probe, policy: (t: number) => Vector): Integral {
  const ratesAt = (t: number): Rates => rates(equation.at(t), probe.sign, policy(t));
  if (equation.horizon === Infinity) return lastingCost(ratesAt(0));
  const duration = DURATION * Math.min(equation.horizon, 1 / rates(probe.terms, probe.sign, probe.K).sizeOfN);
  const end = Math.min(equation.horizon, probe.t + duration);
  return integrateBack(equation, linear(ratesAt), [probe.t, end], exactly(gain(end, probe.branch).G));
}

/** The savings from moving K towards quadprog's gain, where any saving lies, and towards a random allowed gain. */
function savings(trial: Trial, probe: Probe): Finding[] {
  const own = (t: number): Vector => trial.gain(t, probe.branch).K;
  const baseline = costFrom(trial, probe, own);
  const aims = [
    scaled(probe.direct().x, 1 / Math.abs(probe.x)),
    probe.K.map((entry) => entry + (probe.sizeOfK || 1) * (2 * trial.random() - 1)),
  ];
  return aims.flatMap((aim) => {
    const allowed = nearestAllowed(trial.equation, aim);
    return SHARES.map((share) => {
      const cost = costFrom(trial, probe, (t) => plus(scaled(own(t), 1 - share), allowed(t), share));
      const saving = gap(baseline.y, { y: cost.y, mass: Math.max(cost.mass, baseline.mass) });
      const residual = cost.y === Infinity ? 0 : baseline.y === Infinity ? Infinity : saving;
      return { residual, detail: `the best saving found is from ${probe.where}` };
    });
  });
}

export const noCheaperPerturbation: Test<Trial> = {
  name: 'Optimality: no perturbation costs less',
  suite: 'optimality',
  tolerance: TOLERANCES.integrated,
  measure(trial) {
    const { equation } = trial;
    requireSolves(equation, equation.variation === 'continuous' ? SOLVES.varying : SOLVES.constant);
    const early = trial.probes().filter(({ t }) => t < equation.horizon);
    const onBranch = (branch: Branch): Probe[] => early.filter((probe) => probe.branch === branch);
    const chosen = BRANCHES.flatMap((branch) => spread(onBranch(branch), PROBES_PER_BRANCH));
    return chosen.flatMap((probe) => savings(trial, probe));
  },
};
