import type { Family, Problem } from '@conelq/model';
import { eventsFinite, eventsPlan, eventsStationary } from '../events/verifiers.ts';
import { knownParts, methodsOf, returnsParts } from '../figures/members.ts';
import { NO_CLAIM } from '../figures/readers.ts';
import { figureSteps } from '../figures/steps.ts';
import { uniforms } from '../kernels/random.ts';
import type { Settled } from '../run/options.ts';
import { refining, stepsOf, undecidedStep, type Work } from '../run/step.ts';
import { requireParts, type Subject } from '../run/subject.ts';
import { capped } from './capped.ts';
import { cone } from './cone.ts';
import { finite } from './finite.ts';
import { goal } from './goal.ts';
import { stationary } from './stationary.ts';
import type { Verifier } from './verifier.ts';

const VERIFIERS: Record<Family, Verifier> = {
  finite,
  stationary,
  cone,
  capped,
  goal,
  'events-finite': eventsFinite,
  'events-stationary': eventsStationary,
  'events-plan': eventsPlan,
};

export function verifierOf(problem: Problem): Verifier {
  return VERIFIERS[problem.family];
}

/** conelq's own solver, as the subject under test. */
export function ownSolver(problem: Problem): Subject {
  return verifierOf(problem).solve(problem);
}

/**
 * Every step of one solution, without the proofs, which do not depend on it: its family's, one for each of its keys,
 * and one that leaves unexamined each method that no other step claims. The keys are those of `saved`, if given.
 */
export function solutionWork(problem: Problem, given: unknown, run: Settled, saved?: object): Work {
  const verifier = verifierOf(problem);
  const subject = requireParts(given, verifier.parts);
  const work = verifier.work(problem, subject, {
    ...run,
    random: uniforms(run.seed),
    x0: problem.kind === 'lq' ? problem.x0 : undefined,
  });
  const parts = stepsOf(returnsParts(subject) ? [knownParts] : [], { problem, answer: subject });
  const known = [
    ...verifier.parts.flatMap(([, types]) => Object.keys(types)),
    ...work.steps.flatMap(({ claims = [] }) => claims),
    ...Object.entries(work.figures?.readers ?? {}).flatMap(([key, reader]) => (reader === NO_CLAIM ? key : [])),
  ];
  const strangers = methodsOf(subject)
    .filter((method) => !known.includes(method))
    .map((method) =>
      undecidedStep({ name: `Figure: ${method}`, suite: 'figures', claims: [method] }, 'No check knows this method.'),
    );
  const steps = [...work.steps, ...parts, ...figureSteps('Figure', saved ?? subject, work.figures, run.tolerance)];
  return { ...work, steps: [...steps.map((step) => refining(step, work.refine)), ...strangers] };
}
