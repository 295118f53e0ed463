import { buildProblem } from '@conelq/model';
import { caseFile } from '../../../test/support/cases.ts';
import type { Verification } from '../src/index.ts';
import { ownSolver } from '../src/families/index.ts';

/** conelq's answer to a problem or to the content of its file, untyped so that tests can spoil it. */
export const solved = (problem: any): any => ownSolver(problem.at ? problem : buildProblem(problem));

export const caseProblem = (name: string): any => buildProblem(caseFile(name));

export const named = ({ checks }: Verification, status: string) =>
  checks.filter((check) => check.status === status).map(({ name }) => name);

export const checkOf = ({ checks }: Verification, name: string) => checks.find((check) => check.name === name)!;

/** A finite solution whose G and K have gone through `change`. */
export function mapped(solution: any, change: (gain: any, t: number, side: string) => any) {
  return {
    at(t: number) {
      const { positive, negative } = solution.at(t);
      return {
        positive: { ...positive, ...change(positive, t, 'positive') },
        negative: { ...negative, ...change(negative, t, 'negative') },
      };
    },
  };
}

/** The answer to the problem whose file has been through `edit`: what a solver that misreads its input gives. */
export function misread(problem: any, edit: (file: any) => void) {
  const file = problem.toJSON();
  edit(file);
  return solved(file);
}

/** A market of any size, with one common factor. */
export function largeMarket(size: number, rest: object) {
  const betas = Array.from({ length: size }, (_, i) => 0.1 + 0.05 * Math.sin(i));
  const covariance = betas.map((a, i) => betas.map((b, j) => a * b + (i === j ? 0.04 + 0.02 * Math.cos(3 * i) : 0)));
  const drift = betas.map((beta, i) => 0.02 + 0.3 * beta + 0.02 * Math.sin(7 * i));
  return {
    kind: 'portfolio',
    horizon: 5,
    wealth: 100,
    target: 130,
    market: { rate: 0.02, drift, covariance },
    ...rest,
  };
}
