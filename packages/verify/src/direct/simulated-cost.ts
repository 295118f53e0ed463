import { grouped, percent, short } from '@conelq/model';
import { uniforms } from '../kernels/random.ts';
import { dot, quadratic, quadraticSize, scaled } from '../kernels/vectors.ts';
import type { LqTrial } from '../numerical/lemmas.ts';
import { type Branch, BRANCHES, SIGN } from '../riccati/equation.ts';
import { requirePolicy } from '../riccati/hamiltonian.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import { type Move, simulate, standardErrors, stepEnd, stridesOver, widened } from './euler.ts';

const PATHS = 20_000;
const STEPS = { least: 24, most: 120 };
/** A step spans at most this share of the time in which drift or noise changes the state by its own size. */
const PACE = 0.03;
/** Paths stop once log|x| has this variance. Past it, a few rare paths carry E[x²] and a sample mean misleads. */
const MOST_LOG_VARIANCE = 0.3;
/** If the paths stop early having paid less than this share of V, they say too little. */
const LEAST_SHARE_PAID = 0.1;
/** The relative bias that extrapolation may leave where the first-order bias happens to vanish. */
const LEFTOVER_BIAS = 3e-4;

/** The coefficients of the original equation at the state ±1 under the subject's control. */
function unitMotion(
  { problem, gain }: LqTrial,
  t: number,
  branch: Branch,
): Record<'drift' | 'volatility' | 'cost' | 'sizeOfCost', number> {
  const { A, B, C, D, R, S, q } = problem.at(t);
  const [x, u] = [SIGN[branch], gain(t, branch).K];
  const loadings = D.reduce((total, row, i) => total.map((entry, j) => entry + u[i] * row[j]), scaled(C, x));
  return {
    drift: A * x + dot(B, u),
    volatility: Math.sqrt(dot(loadings, loadings)),
    cost: quadratic(R, u) + 2 * x * dot(S, u) + q,
    sizeOfCost: quadraticSize(R, u) + q,
  };
}

/** Times from 0 on, until the horizon, or until the tails grow heavy or the steps run out. */
function timesFor(trial: LqTrial, branch: Branch): { times: number[]; heavy: boolean; sizeOfCost: number } {
  const { equation } = trial;
  const times = [0];
  let [t, logVariance, sizeOfCost] = [0, 0, 0];
  while (t < equation.horizon && logVariance < MOST_LOG_VARIANCE && times.length <= STEPS.most) {
    const motion = unitMotion(trial, t, branch);
    const speed = Math.max(Math.abs(motion.drift), (STEPS.least * PACE * motion.volatility ** 2) / MOST_LOG_VARIANCE);
    const end = stepEnd(equation, t, Math.min(PACE / speed, equation.horizon / STEPS.least));
    if (end === Infinity) break;
    logVariance += (end - t) * motion.volatility ** 2;
    sizeOfCost += (end - t) * motion.sizeOfCost;
    times.push((t = end));
  }
  return { times, heavy: logVariance >= MOST_LOG_VARIANCE, sizeOfCost };
}

function moveThrough(trial: LqTrial, start: Branch): (from: number, to: number) => Move {
  return (from, to) => {
    // A step can jump over zero, which the true state never does. Without a gain there, it keeps its own.
    const [above, below] = BRANCHES.map((branch) =>
      unitMotion(trial, (from + to) / 2, trial.branches.includes(branch) ? branch : start),
    );
    const h = to - from;
    return (path, increment) => {
      const { drift, volatility, cost } = path.x >= 0 ? above : below;
      const size = Math.abs(path.x);
      path.paid += h * cost * size * size;
      path.x += size * (drift * h + volatility * increment);
    };
  };
}

/** The cost paid from x = ±1 until the paths stop, plus the cost to go from there, must be V(0, x). */
function costFrom(trial: LqTrial, branch: Branch): Finding | string {
  const { equation, gain, seed } = trial;
  const { times, heavy, sizeOfCost } = timesFor(trial, branch);
  const end = times[times.length - 1];
  const whole = end === equation.horizon;
  const [above, below] = BRANCHES.map((side) =>
    whole ? equation.qT : gain(end, trial.branches.includes(side) ? side : branch).G,
  );
  const strides = stridesOver(times, moveThrough(trial, branch));
  const estimate = simulate(strides, SIGN[branch], PATHS, uniforms(seed, 2 + SIGN[branch]));
  const total = estimate(({ x, paid }) => paid + (x >= 0 ? above : below) * x * x);
  const share = estimate(({ paid }) => paid).mean / total.mean;
  if (!whole && !(share >= LEAST_SHARE_PAID)) {
    const cause = heavy ? 'Heavy tails make a simulation uninformative' : `A simulation of ${STEPS.most} steps ends`;
    return `${cause} after t = ${short(end, 3)}, by when under ${percent(LEAST_SHARE_PAID, 0)} of the cost is paid.`;
  }
  const { G } = gain(0, branch);
  const leftover = LEFTOVER_BIAS * Math.max(Math.abs(G), CANCELLATION_FLOOR * sizeOfCost);
  const rest = whole ? '' : `, simulated to t = ${short(end, 3)} (${percent(share, 0)} of it) with V for the rest,`;
  return standardErrors(
    `on ${grouped(PATHS)} paths the cost from x = ${SIGN[branch]}${rest}`,
    widened(total, leftover),
    G,
  );
}

export const simulatedCost: Test<LqTrial> = {
  name: 'Simulation: the policy costs V',
  suite: 'direct',
  method: 'statistical',
  tolerance: TOLERANCES.standardErrors,
  measure(trial) {
    requirePolicy(trial.equation);
    const outcomes = trial.solved().map((branch) => costFrom(trial, branch));
    const findings = outcomes.filter((outcome) => typeof outcome !== 'string');
    if (findings.length === 0) throw new Inconclusive(outcomes[0] as string);
    const partial = findings.length < outcomes.length ? '; on the other branch a simulation is uninformative' : '';
    return findings.map(({ residual, detail }) => ({ residual, detail: `${detail}${partial}` }));
  },
};
