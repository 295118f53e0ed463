import { short, type Vector } from '@conelq/model';
import { largest, relative } from '../kernels/vectors.ts';
import { violations } from '../qp/rows.ts';
import { BRANCHES, SIGN, type Terms } from '../riccati/equation.ts';
import { leastSizeOfN, type Rates, rates, steadiestOf } from '../riccati/hamiltonian.ts';
import { exactly, gap, integrateBack, linear } from '../riccati/integrate.ts';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import type { StationarySubject } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { place, type Trial } from './trial.ts';

/** The size of the initial state whose second moment is followed. */
const START = 1.5;
/** E[x²] is followed for at most this many time constants, which keeps it inside the range of doubles. */
const TIME_CONSTANTS = 3;

export interface StationaryTrial extends Trial {
  readonly subject: StationarySubject;
}

function onBranches(measure: (closedLoop: Rates, G: number, side: string) => Finding): (trial: Trial) => Finding[] {
  return (trial) =>
    trial
      .solved()
      .map((branch) => measure(trial.motion(0, branch), trial.gain(0, branch).G, place(trial.equation, 0, branch)));
}

function stabilises(terms: Terms, sign: number, K: Vector): boolean {
  return rates(terms, sign, K).N < 0 && largest(violations(terms.rows, K, largest(K))) <= TOLERANCES.algebraic;
}

export const existence: Test<StationaryTrial> = {
  name: 'Stability: a solution exists exactly where a gain stabilises',
  suite: 'stability',
  tolerance: TOLERANCES.algebraic,
  claims: ['exists'],
  measure({ equation, subject, gain }) {
    const terms = equation.at(0);
    return BRANCHES.map((branch) => {
      const claim = subject[branch];
      const offered = claim.exists === false ? undefined : gain(0, branch).K;
      const witness = offered && stabilises(terms, SIGN[branch], offered) ? offered : steadiestOf(terms)(SIGN[branch]);
      const { N, sizeOfN } = rates(terms, SIGN[branch], witness);
      const error = claim.exists === false ? Math.max(-N, Math.abs((claim.minGrowthRate ?? N) - N)) : N;
      const verdict = claim.exists === false ? 'no solution' : 'a solution';
      const detail = `${verdict} is claimed for ${place(equation, 0, branch)}, where N can be ${short(N, 10)}`;
      return { residual: relative(error, Math.max(sizeOfN, leastSizeOfN(terms))), detail };
    });
  },
};

export const stabilising: Test<Trial> = {
  name: 'Stability: N(K*) < 0',
  suite: 'stability',
  claims: ['G'],
  tolerance: 0,
  measure: onBranches(({ N, sizeOfN }, _, side) => ({
    residual: N < 0 ? 0 : Math.max(relative(N, sizeOfN), Number.EPSILON),
    detail: `N is ${short(N, 10)} for ${side}`,
  })),
};

export const stabilityIdentity: Test<Trial> = {
  name: 'Stability: G*·N = -c',
  suite: 'stability',
  tolerance: TOLERANCES.algebraic,
  measure: onBranches(({ N, c, sizeOfN, sizeOfC }, G, side) => ({
    residual: relative(Math.abs(G * N + c), Math.abs(G) * sizeOfN + sizeOfC),
    detail: `G·N is ${short(G * N, 10)} and c is ${short(c, 10)} for ${side}`,
  })),
};

/** The subject's E[x(t)²] against `x0²·exp(∫N)`, if it gives one. */
function moments(trial: Trial): Finding[] {
  const { equation, law } = trial;
  return trial.solved().flatMap((branch) => {
    if (!law.stateAt) return [];
    const ratesAt = (t: number): Rates => trial.motion(t, branch);
    const fastest = Math.max(...trial.spotTimes.map((t) => ratesAt(t).sizeOfN));
    const t = Math.min(equation.horizon, TIME_CONSTANTS / (fastest || 1));
    const growth = linear((time) => ({ ...ratesAt(time), c: 0, sizeOfC: 0 }));
    const expected = integrateBack({ ...equation, horizon: t }, growth, [0, t], exactly(START ** 2));
    const { secondMoment } = law.stateAt(t, SIGN[branch] * START);
    const figures = `E[x(${short(t, 3)})²] is ${short(expected.y, 10)}, and ${short(secondMoment, 10)} is claimed`;
    return { residual: Math.abs(gap(secondMoment, expected)), detail: `${figures} from x = ${SIGN[branch] * START}` };
  });
}

function growthRates(trial: StationaryTrial): Finding[] {
  return trial.solved().flatMap((branch) => {
    const claim = trial.subject[branch];
    if (claim.exists === false || claim.growthRate === undefined) return [];
    const { N, sizeOfN } = trial.motion(0, branch);
    const figures = `E[x²] grows at ${short(N, 10)}, and ${short(claim.growthRate, 10)} is claimed`;
    const residual = relative(Math.abs(claim.growthRate - N), sizeOfN);
    return { residual, detail: `${figures} for ${place(trial.equation, 0, branch)}` };
  });
}

function secondMoment<Context>(name: string, findings: (context: Context) => Finding[]): Test<Context> {
  const measure = (context: Context): Finding[] => {
    const found = findings(context);
    if (found.length === 0) throw new Inconclusive('The solution makes no claim about E[x²].');
    return found;
  };
  return { name, suite: 'stability', tolerance: TOLERANCES.integrated, measure };
}

export const finiteMoment = secondMoment('Stability: E[x²] grows at N(K)', moments);

export const decay = secondMoment('Stability: E[x²] decays at N(K*)', (trial: StationaryTrial) => [
  ...growthRates(trial),
  ...moments(trial),
]);
