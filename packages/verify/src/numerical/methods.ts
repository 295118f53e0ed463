// A solution's methods, against its own G and K, which other checks show to be optimal.
import { short } from '@conelq/model';
import type { Gain } from '@conelq/solver';
import { scoreAbove } from '../kernels/normal.ts';
import { irregular, spreadChance } from '../kernels/random.ts';
import { distanceBetween, largest, relative, scaled, spread } from '../kernels/vectors.ts';
import { reach } from '../qp/rows.ts';
import { type Branch, BRANCHES, SIGN } from '../riccati/equation.ts';
import { affordableSolves, phi } from '../riccati/hamiltonian.ts';
import { runningIntegral } from '../riccati/integrate.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import type { SubjectLaw, SubjectState } from '../run/subject.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import { multiplierFinding } from './probes.ts';
import { methodTimes, stateSizes } from './states.ts';
import { place, requireVector, type Trial } from './trial.ts';

/** Values whose logarithm is beyond this are too near the range of doubles to ask for. */
const MOST_LOG = 600;
/** A start whose logarithm is beyond this could take such a value out of that range. */
const MOST_LOG_START = 40;
/** A variance is judged against at least this share of the squared mean, since the rate that gives it can cancel. */
const LEAST_VARIANCE = 1e-7;
/** The values of G, as multiples of the solution's, at which F is asked for. A large problem takes the first only. */
const MULTIPLES_OF_G = [0.7, 0.01, 0.3, 1, 1.5, 10, 1e3];

/** Controls times the times at which multipliers are read. */
const MULTIPLIERS_READ = 100_000;

/** The worst of `measure` over the states at each time, on each branch that has a solution. */
function overStates(trial: Trial, measure: (t: number, branch: Branch, x: number, gain: Gain) => number): Finding[] {
  const { equation } = trial;
  const times = methodTimes(trial);
  return times.flatMap((t, i) => {
    const sizes = stateSizes(i, times.length, equation.size, trial.x0);
    return trial.branches.map((branch) => {
      const gain = trial.gain(t, branch);
      const usable = sizes.filter((size) => Math.abs(Math.log((Math.abs(gain.G) || 1) * size * size)) < MOST_LOG);
      const states = scaled(branch === 'positive' ? [0, ...usable] : usable, SIGN[branch]);
      const residuals = states.map((x) => measure(t, branch, x, gain));
      const residual = largest(residuals);
      return {
        residual,
        detail: () => `at t = ${short(t)}, x = ${short(states[Math.max(0, residuals.indexOf(residual))])}`,
      };
    });
  });
}

/** Where no gain stabilises, a method must refuse, or give no finite number. */
function withoutSolution({ branches }: Trial, call: (x: number) => number): Finding[] {
  return BRANCHES.filter((branch) => !branches.includes(branch)).map((branch) => {
    const detail = `at x = ${SIGN[branch]}, where the branch has no solution`;
    try {
      return { residual: Number(Number.isFinite(call(SIGN[branch]))), detail };
    } catch {
      return { residual: 0, detail };
    }
  });
}

const control: Test<Trial> = {
  name: 'Policy: the control is |x|·K',
  suite: 'separation',
  claims: ['control'],
  tolerance: TOLERANCES.algebraic,
  measure(trial) {
    const { equation, law } = trial as Trial & { law: Required<SubjectLaw> };
    const floor = Math.max(CANCELLATION_FLOOR * reach(equation.at(0).rows), Number.MIN_VALUE);
    const distance = (t: number, _: Branch, x: number, { K }: Gain): number => {
      const u = requireVector('The control', law.control(t, x), K.length);
      return relative(distanceBetween(u, K, Math.abs(x)), Math.abs(x) * Math.max(largest(K), floor));
    };
    return [...overStates(trial, distance), ...withoutSolution(trial, (x) => law.control(0, x)[0])];
  },
};

const value: Test<Trial> = {
  name: 'Policy: the cost to go is G·x²',
  suite: 'separation',
  claims: ['costToGo'],
  tolerance: TOLERANCES.algebraic,
  measure(trial) {
    const law = trial.law as Required<SubjectLaw>;
    return [
      ...overStates(trial, (t, _, x, { G }) => relative(law.costToGo(t, x) - G * x * x, Math.abs(G * x * x))),
      ...withoutSolution(trial, (x) => law.costToGo(0, x)),
    ];
  },
};

/** Under `u = |x|·K` the state is lognormal, with the mean `x0·exp(drift)` and the given variance in its logarithm. */
function lawErrors(claimed: SubjectState, x0: number, drift: number, variance: number, chance: number): number[] {
  const mean = x0 * Math.exp(drift);
  const [square, spread] = [mean * mean * Math.exp(variance), mean * mean * Math.expm1(variance)];
  const quantile = mean * Math.exp(-Math.sign(x0) * scoreAbove(chance) * Math.sqrt(variance) - variance / 2);
  return [
    claimed.secondMoment / square - 1,
    (claimed.mean ?? mean) / mean - 1,
    claimed.std === undefined
      ? 0
      : (claimed.std * Math.abs(claimed.std) - spread) / Math.max(spread, LEAST_VARIANCE * square),
    (claimed.quantile?.(chance) ?? quantile) / quantile - 1,
  ];
}

/** The law from `start`, and from the problem's `x0` if that has the same sign: both when given, and as the default. */
export function lawsFrom(
  law: Required<Pick<SubjectLaw, 'stateAt'>>,
  t: number,
  start: number,
  x0 = 0,
): [number, SubjectState][] {
  const laws: [number, SubjectState][] = [[start, law.stateAt(t, start)]];
  if (!(x0 * start > 0 && Math.abs(Math.log(Math.abs(x0))) < MOST_LOG_START)) return laws;
  laws.push([x0, law.stateAt(t, x0)]);
  try {
    const byDefault = (law.stateAt as (t: number) => SubjectState)(t);
    if (Number.isFinite(byDefault.secondMoment)) laws.push([x0, byDefault]);
  } catch {
    // A subject need not have a default.
  }
  return laws;
}

const stateLaw: Test<Trial> = {
  name: 'Policy: the law of the state',
  suite: 'figures',
  claims: ['stateAt'],
  tolerance: TOLERANCES.figure,
  measure(trial) {
    const { equation, law } = trial as Trial & { law: Required<SubjectLaw> };
    const ownDrift =
      equation.horizon < Infinity
        ? runningIntegral(trial.clock, (t) => equation.at(t).A)
        : (t: number) => t * equation.at(0).A;
    const findings = methodTimes(trial).flatMap((t, i) =>
      trial.branches.flatMap((branch): Finding[] => {
        const drift = ownDrift(t) + trial.accumulated('push', branch)(t);
        const variance = trial.accumulated('variance', branch)(t);
        if (2 * Math.abs(drift) + variance > MOST_LOG) return [];
        return lawsFrom(law, t, SIGN[branch] * 10 ** (12 * irregular(i) - 18), trial.x0).map(([x0, claimed]) => ({
          residual: largest(lawErrors(claimed, x0, drift, variance, spreadChance(i))),
          detail: () => `at t = ${short(t)} from x = ${short(x0)}`,
        }));
      }),
    );
    return [...findings, ...withoutSolution(trial, (x) => law.stateAt(1, x).secondMoment)];
  },
};

const negativePhi: Test<Trial> = {
  name: 'Policy: F is -φ',
  suite: 'figures',
  claims: ['F'],
  tolerance: TOLERANCES.figure,
  measure(trial) {
    const { equation, law, branches } = trial as Trial & { law: Required<SubjectLaw> };
    const unit = branches.length > 0 ? trial.gain(0, branches[0]).G : equation.at(0).q || 1;
    return MULTIPLES_OF_G.slice(0, Math.max(1, affordableSolves(equation))).flatMap((multiple) => {
      const claimed = law.F(multiple * unit);
      return BRANCHES.map((branch) => {
        const { value, size } = phi(equation.at(0), SIGN[branch], multiple * unit);
        const detail = `at G = ${short(multiple * unit)} for ${place(equation, 0, branch)}`;
        return { residual: relative(Math.abs(claimed[branch] + value), size), detail };
      });
    });
  },
};

export const METHOD_TESTS: readonly Test<Trial>[] = [control, value, stateLaw];
export const STATIONARY_METHOD_TESTS: readonly Test<Trial>[] = [...METHOD_TESTS, negativePhi];

/** For a subject whose `at(t)` ever offers multipliers. Reading them may cost it a solve, so a large one is asked less often. */
export function multiplierTests(trial: Trial): Test<Trial>[] {
  const { equation, multipliers } = trial;
  const times = spread(trial.times, Math.ceil(MULTIPLIERS_READ / equation.size));
  const measure = (): Finding[] =>
    times.flatMap((t) =>
      BRANCHES.flatMap((branch) => {
        const given = multipliers(t, branch);
        return given ? multiplierFinding(trial, t, branch, given) : [];
      }),
    );
  try {
    if (!times.some((t) => BRANCHES.some((branch) => multipliers(t, branch)))) return [];
  } catch {
    // An `at` that throws fails the checks of G and K.
    return [];
  }
  return [
    {
      name: 'Policy: the multipliers',
      suite: 'figures',
      claims: ['multipliers'],
      tolerance: TOLERANCES.figure,
      measure,
    },
  ];
}
