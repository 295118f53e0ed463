import { type Row, short, type Vector } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { identity, lastAtMost, plus, scaled, spread } from '../kernels/vectors.ts';
import { minimise } from '../qp/minimise.ts';
import { type Branch, BRANCHES, type Equation } from '../riccati/equation.ts';
import { type Rates, rates, requireSolves } from '../riccati/hamiltonian.ts';
import { exactly, gap, type Integral, integrateBack, linear } from '../riccati/integrate.ts';
import { lastingCost } from '../riccati/reference.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { type Probe, probesOf } from './probes.ts';
import { place, type Trial } from './trial.ts';

/** How far a perturbed gain goes from K towards another allowed gain. */
const SHARES = [1, 1e-2];
const PROBES_PER_BRANCH = 3;
/** A perturbation lasts this share of the horizon, or of the time constant 1/|N| if that is shorter. */
const DURATION = 0.02;
/** And at most this many knots, where the data changes fast. */
const MOST_KNOTS = 16;
/** About how many QPs the perturbations take when the constraints vary, and when they do not. */
const SOLVES = { varying: 500, constant: 4 * PROBES_PER_BRANCH };

export const policyCost: Test<Trial> = {
  name: 'Optimality: the policy costs V',
  suite: 'optimality',
  claims: ['G'],
  tolerance: TOLERANCES.integrated,
  measure: ({ equation, times, solved, gain, cost }) =>
    times.flatMap((t) =>
      solved().map((branch): Finding => {
        const [{ G }, paid] = [gain(t, branch), cost(t, branch)];
        const detail = (): string =>
          `it costs ${short(paid.y, 10)}·x² and G is ${short(G, 10)} at ${place(equation, t, branch)}`;
        return { residual: Math.abs(gap(G, paid)), detail };
      }),
    ),
};

/** The allowed gain nearest to `point` at each time. */
function nearestAllowed(equation: Equation, point: Vector): (t: number) => Vector {
  const [P, c] = [identity(point.length), scaled(point, -1)];
  const project = memoised((rows: readonly Row[]) => minimise({ P, c, rows }).x);
  return (t) => project(equation.at(t).rows);
}

/** What `policy` costs if it is followed for a short while from the probe, or for ever on an infinite horizon. */
function costFrom({ equation, gain }: Trial, probe: Probe, policy: (t: number) => Vector): Integral {
  const ratesAt = (t: number): Rates => rates(equation.at(t), probe.sign, policy(t));
  if (equation.horizon === Infinity) return lastingCost(ratesAt(0));
  const duration = DURATION * Math.min(equation.horizon, 1 / rates(probe.terms, probe.sign, probe.K).sizeOfN);
  const latest = equation.knots[lastAtMost(equation.knots, probe.t) + MOST_KNOTS] ?? equation.horizon;
  const end = Math.min(latest, probe.t + duration);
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
    const early = probesOf(trial).filter(({ t }) => t < equation.horizon);
    const onBranch = (branch: Branch): Probe[] => early.filter((probe) => probe.branch === branch);
    const chosen = BRANCHES.flatMap((branch) => spread(onBranch(branch), PROBES_PER_BRANCH));
    return chosen.flatMap((probe) => savings(trial, probe));
  },
};
