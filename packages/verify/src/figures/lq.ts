import { type LqProblem, requireNumber, short } from '@conelq/model';
import { isDefinite } from '../kernels/matrices.ts';
import { largest, relative } from '../kernels/vectors.ts';
import { claimedAt, multiplierFinding } from '../numerical/probes.ts';
import type { Trial } from '../numerical/trial.ts';
import { type Branch, SIGN } from '../riccati/equation.ts';
import { leastSizeOfN, phi, programmeAt, type Rates, rates, steadiestOf } from '../riccati/hamiltonian.ts';
import { gap, sizeOf } from '../riccati/integrate.ts';
import { Inconclusive, NoSuchFigure } from '../run/check.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { bindingIntervals, bindingLabels } from './binding.ts';
import {
  absent,
  examined,
  type Figures,
  flag,
  group,
  label,
  number,
  type Reader,
  requireList,
  requireMap,
  samples,
  type Sized,
  statementReaders,
  vector,
} from './readers.ts';

type Readers = Record<string, Reader>;

/** Newton's iterates this near the root are judged by φ's tangent there, which is off by the square of that. */
const NEAR_ROOT = 1e-5;

/** A figure that is exactly zero, as G is at a horizon with no terminal cost, has no size. That at time 0 stands in. */
function costAt({ cost }: Trial, t: number, branch: Branch, factor = 1): Sized<number> {
  const G = cost(t, branch);
  return { value: factor * G.y, size: factor * sizeOf(G.mass === 0 ? cost(0, branch) : G) };
}

/** Where Ω is singular, another gain than the one that was examined may be optimal too. */
function gainReader(trial: Trial, controls: readonly string[], t: number, branch: Branch): Reader {
  return vector(controls, () => {
    const { x: value, size } = claimedAt(trial, t, branch);
    const terms = trial.equation.at(t);
    const unique = (): boolean =>
      isDefinite(programmeAt(terms, terms.freeControl ? 1 : Math.max(trial.gain(t, branch).G, 0), 1).P);
    const ambiguity = (): string | undefined =>
      unique() ? undefined : "G·DD' + R is singular there, so more than one gain is optimal.";
    return { value, size: size || largest(trial.gain(0, branch).K), ambiguity };
  });
}

function gainParts(trial: Trial, controls: readonly string[], t: number, branch: Branch): Readers {
  return {
    G: number(() => costAt(trial, t, branch)),
    K: gainReader(trial, controls, t, branch),
    multipliers: examined((given, field) => {
      const nu = requireList(field, given).map((entry, j) => requireNumber(`${field}[${j}]`, entry));
      return () => [multiplierFinding(trial, t, branch, nu)];
    }),
  };
}

/** Newton's iterates: each has its F, and the last is the root. */
function iterations(trial: Trial, branch: Branch): Reader {
  return examined((given, field) => {
    const steps = requireList(field, given).map((step, i) =>
      ['G', 'F'].map((key) => requireNumber(`${field}[${i}].${key}`, requireMap(`${field}[${i}]`, step)[key])),
    );
    return () => {
      const [root, { N, c, sizeOfN, sizeOfC }] = [trial.cost(0, branch), trial.motion(0, branch)];
      const findings = steps.map(([G, F]) => {
        const near = Math.abs(G - root.y) <= NEAR_ROOT * root.y;
        const { value, size } = near
          ? { value: G * N + c, size: G * sizeOfN + sizeOfC }
          : phi(trial.equation.at(0), SIGN[branch], G);
        return { residual: relative(Math.abs(F + value), Math.abs(size)), detail: `F at G = ${short(G)}` };
      });
      return [...findings, { residual: Math.abs(gap(steps.at(-1)?.[0] ?? root.y, root)), detail: 'the last G' }];
    };
  });
}

function stationaryParts(trial: Trial, controls: readonly string[], branch: Branch): Readers {
  const [terms, sign, exists] = [trial.equation.at(0), SIGN[branch], trial.branches.includes(branch)];
  const growth = ({ N, sizeOfN }: Rates): Sized<number> => ({
    value: N,
    size: Math.max(Math.abs(N), CANCELLATION_FLOOR * sizeOfN, leastSizeOfN(terms)),
  });
  const least = (): Sized<number> => growth(rates(terms, sign, steadiestOf(terms)(sign)));
  const solved: Readers = {
    ...gainParts(trial, controls, 0, branch),
    growthRate: number(() => growth(trial.motion(0, branch))),
    binding: bindingLabels(trial, branch),
    iterations: iterations(trial, branch),
    minGrowthRate: absent(() => `this branch has a solution, with G = ${short(trial.gain(0, branch).G)}`),
  };
  const none = absent(() => `this branch has no solution: the least growth rate is ${short(least().value)}`);
  const unsolved = {
    ...Object.fromEntries(Object.keys(solved).map((key) => [key, none])),
    minGrowthRate: number(least),
  };
  return { exists: flag(() => exists), ...(exists ? solved : unsolved) };
}

function sharedReaders(problem: LqProblem, trial: Trial): Readers {
  const { controls, x0 } = problem;
  const value = number(() => {
    if (x0 === undefined) throw new Inconclusive('The problem has no x0. Add it to the problem.');
    const branch = x0 >= 0 ? 'positive' : 'negative';
    if (!trial.branches.includes(branch)) throw new NoSuchFigure("x0's branch has no solution");
    return costAt(trial, 0, branch, x0 * x0);
  });
  return { ...statementReaders(problem), controls: label(controls), value };
}

function eachBranch(reader: (branch: Branch) => Reader): Readers {
  return { positive: reader('positive'), negative: reader('negative') };
}

export function finiteFigures(problem: LqProblem<number>, trial: Trial): Figures {
  const at = (t: number): Readers => eachBranch((branch) => group(gainParts(trial, problem.controls, t, branch)));
  const binding = group(eachBranch((branch) => bindingIntervals(trial, branch)));
  const readers = { ...sharedReaders(problem, trial), ...at(0), samples: samples(problem.horizon, at), binding };
  return { readers, example: 'positive.G' };
}

export function stationaryFigures(problem: LqProblem, trial: Trial): Figures {
  const branches = eachBranch((branch) => group(stationaryParts(trial, problem.controls, branch)));
  return { readers: { ...sharedReaders(problem, trial), ...branches }, example: 'positive.G' };
}
