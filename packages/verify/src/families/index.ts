import type { Family, Problem } from '@conelq/model';
import { uniforms } from '../kernels/random.ts';
import type { Settled } from '../run/options.ts';
import type { Work } from '../run/step.ts';
import { requireParts, type Subject } from '../run/subject.ts';
import { capped } from './capped.ts';
import { cone } from './cone.ts';
import { finite } from './finite.ts';
import { stationary } from './stationary.ts';
import type { Verifier } from './verifier.ts';

const VERIFIERS: Record<Family, Verifier> = { finite, stationary, cone, capped };

export function verifierOf(problem: Problem): Verifier {
  return VERIFIERS[problem.family];
}

/** conelq's own solver, as the subject under test. */
export function ownSolver(problem: Problem): Subject {
  return verifierOf(problem).solve(problem);
}

/** The checks of one solution in the chosen suites, without the proofs, which do not depend on it. */
export function solutionWork(problem: Problem, subject: unknown, run: Settled): Work {
  const { parts, work } = verifierOf(problem);
  const { steps, certificate } = work(problem, requireParts(subject, parts), { ...run, random: uniforms(run.seed) });
  const chosen = steps.filter(({ suite }) => run.suites.includes(suite));
  return { steps: chosen, ...(run.suites.includes('certificate') && { certificate }) };
}
