import { type LqData, type LqFile, type LqProblem, short } from '@conelq/model';
import { type Content, contentOf } from '../content/stated.ts';
import { keepingLast, memoised } from '../kernels/memo.ts';
import { largest, relative } from '../kernels/vectors.ts';
import { type Branch, BRANCHES, lqEquation, SIGN, withoutConstraints } from '../riccati/equation.ts';
import { bestGains, phi, rates, requireSolves } from '../riccati/hamiltonian.ts';
import { exactly, gap, type Integral } from '../riccati/integrate.ts';
import { referencePath, referenceRoot } from '../riccati/reference.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Setting } from '../run/options.ts';
import { messageOf, type Test } from '../run/step.ts';
import { BOTH_BRANCHES, GAINS, requireParts } from '../run/subject.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../run/tolerances.ts';
import { finiteTrial, place, stationaryTrial, type Trial } from './trial.ts';

/** The shorter horizon of the test of time homogeneity, as a share of the problem's. */
const SHORTER = 0.625;
/** The horizons on which G(0; T) must rise, as shares of one that is long enough to reach G*. */
const RISING_HORIZONS = [1e-3, 1e-2, 0.1, 1];
/** After this many time constants, what is left of a gap is below rounding's share of the tolerance. */
const SETTLING = 28;
const MOST_HALVINGS = 60;
/** About how many QPs one stationary solution takes. */
const SOLVES_PER_ROOT = 4;

/** A trial of an LQ problem, with the solver under test if there is one. */
export interface LqTrial extends Trial, Setting {
  readonly problem: LqProblem;
}

/** The solver's answer to a problem derived from the trial's. */
async function related({ solver, random }: LqTrial, problem: LqProblem): Promise<Trial> {
  if (!solver) throw new Inconclusive('It compares solutions of related problems, so it needs the solver.');
  const equation = lqEquation(problem);
  try {
    const subject = await solver(problem);
    if (equation.horizon < Infinity) return finiteTrial(equation, requireParts(subject, [GAINS]), random);
    return stationaryTrial(equation, requireParts(subject, [BOTH_BRANCHES]), random);
  } catch (error) {
    throw new Inconclusive(`The solver gave no answer to a related problem: ${messageOf(error)}`);
  }
}

function withHorizon(problem: LqProblem, horizon: number, qT: number): LqProblem {
  const toJSON = (): LqFile => ({ ...problem.toJSON(), horizon, cost: { ...problem.toJSON().cost, qT } });
  const stated = (): Content => ({ ...contentOf(problem), horizon, cost: { ...Object(contentOf(problem).cost), qT } });
  return { ...problem, family: 'finite', horizon, qT, at: () => problem.at(0), toJSON, stated };
}

function unconstrained(problem: LqProblem): LqProblem {
  const free = keepingLast((data: LqData): LqData => ({ ...data, rows: [] }));
  const toJSON = (): LqFile => ({ ...problem.toJSON(), constraints: {} });
  const stated = (): Content => ({ ...contentOf(problem), constraints: {} });
  return { ...problem, constraints: [], at: (t) => free(problem.at(t)), toJSON, stated };
}

/** The classical Riccati solution at the trial's times. Without constraints the two branches share it. */
const classical = memoised((trial: Trial): Integral[] => {
  const free = withoutConstraints(trial.equation);
  if (free.horizon < Infinity) return trial.spotTimes.map(referencePath(free, SIGN.positive));
  requireSolves(free, SOLVES_PER_ROOT);
  return [referenceRoot(free.at(0), SIGN.positive)[0]];
});

/** `measure` of the subject's G and the classical one, at each time on each of `branches`. */
function againstClassical(trial: Trial, subject: Trial, measure: (gap: number) => number): Finding[] {
  return subject.solved().flatMap((branch) =>
    classical(trial).map((reference, i) => {
      const t = trial.spotTimes[i];
      const { G } = subject.gain(t, branch);
      const figures = `G is ${short(G, 10)} and the classical solution ${short(reference.y, 10)}`;
      return { residual: measure(gap(G, reference)), detail: `${figures} at ${place(trial.equation, t, branch)}` };
    }),
  );
}

export const nonNegative: Test<Trial> = {
  name: 'Lemma: G ≥ 0',
  suite: 'lemmas',
  tolerance: TOLERANCES.algebraic,
  measure: ({ equation, spotTimes: times, gain, solved }) =>
    solved().flatMap((branch) => {
      const path = times.map((t) => gain(t, branch).G);
      return path.map((G, i) => ({
        residual: relative(-G, largest(path)),
        detail: `G is ${short(G)} at ${place(equation, times[i], branch)}`,
      }));
    }),
};

export const neverLowered: Test<Trial> = {
  name: 'Lemma: constraints never lower G',
  suite: 'lemmas',
  tolerance: TOLERANCES.integrated,
  measure: (trial) => againstClassical(trial, trial, (above) => -above),
};

export const classicalWithoutConstraints: Test<LqTrial> = {
  name: 'Lemma: without constraints, the classical Riccati solution',
  suite: 'lemmas',
  tolerance: TOLERANCES.integrated,
  async measure(trial) {
    const [{ y }] = classical(trial);
    if (trial.equation.horizon === Infinity) {
      if (y === Infinity) throw new Inconclusive('No gain stabilises the state even without constraints.');
      const terms = withoutConstraints(trial.equation).at(0);
      const { c, sizeOfC } = rates(terms, SIGN.positive, bestGains(SIGN.positive)(terms, 0));
      if (c <= CANCELLATION_FLOOR * sizeOfC)
        throw new Inconclusive('Without constraints, the running cost can be zero.');
    }
    const free = trial.problem.constraints.length === 0 ? trial : await related(trial, unconstrained(trial.problem));
    if (free.branches.length < BRANCHES.length) {
      return [{ residual: Infinity, detail: `A branch is said to have no solution, but G = ${short(y, 10)} is one.` }];
    }
    return againstClassical(trial, free, Math.abs);
  },
};

export const timeHomogeneity: Test<LqTrial> = {
  name: 'Lemma: time homogeneity',
  suite: 'lemmas',
  tolerance: TOLERANCES.integrated,
  async measure(trial) {
    const { problem, equation, spotTimes: times } = trial;
    if (problem.variation !== 'none') throw new Inconclusive('The data varies with time.');
    requireSolves(equation, 1);
    const horizon = SHORTER * equation.horizon;
    const shorter = await related(trial, withHorizon(problem, horizon, problem.qT));
    const shift = equation.horizon - horizon;
    return BRANCHES.flatMap((branch) =>
      [shift, ...times.filter((t) => t > shift && t < equation.horizon)].map((t) => {
        const { G, K } = trial.gain(t, branch);
        const mass = (equation.horizon - t) * rates(equation.at(t), SIGN[branch], K).sizeOfC;
        const residual = Math.abs(gap(shorter.gain(t - shift, branch).G, { y: G, mass }));
        return { residual, detail: `against the horizon ${short(horizon)} at ${place(equation, t, branch)}` };
      }),
    );
  },
};

/**
 * A horizon on which G rises from 0 to G*. φ is concave, so between two values of G it is at least the smaller of its
 * ends, and from G* / 2 on the gap closes at least at the rate of the chord.
 */
function settlingTime({ equation, gain }: Trial, branch: Branch): number {
  const slope = (G: number): number => phi(equation.at(0), SIGN[branch], G).value;
  const atZero = slope(0);
  let G = gain(0, branch).G / 2;
  let speed = slope(G);
  let time = (SETTLING * G) / speed;
  for (let k = 0; k < MOST_HALVINGS && G / Math.min(atZero, speed) > time; k++) {
    const slower = slope(G / 2);
    time += G / 2 / Math.min(speed, slower);
    [G, speed] = [G / 2, slower];
  }
  time += G / Math.min(atZero, speed);
  if (!(time > 0 && time < Infinity)) throw new Inconclusive('φ is not positive below the G that was given.');
  return time;
}

export const risesToStationary: Test<LqTrial> = {
  name: 'Lemma: G(0; T) rises with T to G*',
  suite: 'lemmas',
  tolerance: TOLERANCES.integrated,
  async measure(trial) {
    requireSolves(trial.equation, MOST_HALVINGS);
    const findings: Finding[] = [];
    for (const branch of trial.solved()) {
      const limit = exactly(trial.gain(0, branch).G);
      const [longest, side] = [settlingTime(trial, branch), place(trial.equation, 0, branch)];
      let previous = 0;
      for (const share of RISING_HORIZONS) {
        const { G } = (await related(trial, withHorizon(trial.problem, share * longest, 0))).gain(0, branch);
        const residual = Math.max(gap(previous, exactly(G)), share === 1 ? Math.abs(gap(G, limit)) : gap(G, limit));
        const figures = `G(0; ${short(share * longest, 3)}) is ${short(G, 10)} and G* is ${short(limit.y, 10)}`;
        findings.push({ residual, detail: `${figures} for ${side}` });
        previous = G;
      }
    }
    return findings;
  },
};
