import { type Problem, requireNumber, unexpected } from '@conelq/model';
import fc from 'fast-check';
import type { Check, Verification } from '../evidence/result.ts';
import { fileOf } from '../evidence/statement.ts';
import { ownSolver, solutionWork } from '../families/index.ts';
import { type RunOptions, type Settled, settled } from '../run/options.ts';
import { aborted, nothingToCheck, runSteps, stopIfAborted, verdict } from '../run/run.ts';
import { messageOf, type Step } from '../run/step.ts';
import { requireProblem } from '../run/subject.ts';
import { PROOFS, proofSteps } from '../symbolic/index.ts';
import { lqModels } from './lq-models.ts';
import { portfolioModels } from './portfolio-models.ts';
import { Tally } from './tally.ts';

const DEFAULT_MODELS = 50;
/** Next to other suites, a check of the slow `direct` suite runs until it has passed on one model in this many. */
const DIRECT_EVERY = 50;
/** Shrinking stops after this many different models. */
const MOST_SHRINKS = 1_000;
const ANSWERS = { name: 'Solver: answers a valid problem', method: 'numerical' } as const;

/** Options of {@link verifyRandomModels}. */
export interface RandomModelOptions<Input extends Problem = Problem> extends RunOptions<Input> {
  /** How many models to draw; 50 if absent. */
  readonly models?: number;
  /** A fast-check generator of problems that have solutions; a mix of every kind if absent. */
  readonly generator?: fc.Arbitrary<Input>;
}

function everyKind(): fc.Arbitrary<Problem> {
  return fc.oneof(
    { arbitrary: lqModels(), weight: 72 },
    { arbitrary: portfolioModels(), weight: 26 },
    { arbitrary: portfolioModels({ capped: true }), weight: 2 },
  );
}

/** The checks of the solver's answer to one model, from the steps that are `wanted`. A refusal fails a check. */
async function checksOf(problem: Problem, run: Settled, wanted: (step: Step) => boolean): Promise<Check[]> {
  let steps: readonly Step[];
  try {
    ({ steps } = solutionWork(problem, await run.solver?.(problem), run));
  } catch (error) {
    return [{ ...ANSWERS, status: 'failed', detail: messageOf(error) }];
  }
  return steps.length === 0 ? [] : [{ ...ANSWERS, status: 'passed' }, ...(await runSteps(steps.filter(wanted), {}))];
}

/** Whether a model still fails the named check. Each model is tried once, and only so many are. */
function stillFailing(name: string, run: Settled): (problem: Problem) => Promise<boolean> {
  const known = new Map<string, boolean>();
  return async (problem) => {
    const key = JSON.stringify(fileOf(problem) ?? known.size);
    if (!known.has(key) && known.size < MOST_SHRINKS) {
      const checks = await checksOf(problem, run, (step) => name.startsWith(step.name));
      const fails = checks.some((check) => check.name === name && check.status === 'failed');
      known.set(key, fails);
    }
    return known.get(key) ?? false;
  };
}

function withCounterexample(model: Problem, seed: number): (check: Check) => Check {
  return (check) => {
    const problem = check.status === 'failed' ? fileOf(model) : undefined;
    return problem ? { ...check, counterexample: { seed, problem } } : check;
  };
}

/** Checks models until one fails, and then shrinks that one for as long as the first of its failures remains. */
async function search(
  generator: fc.Arbitrary<Problem>,
  models: number,
  run: Settled,
): Promise<{ checks: Check[]; done: number }> {
  const tally = new Tally();
  const onlyDirect = run.suites.every((suite) => suite === 'direct' || suite === 'proofs');
  let [done, fails]: [number, ReturnType<typeof stillFailing>?] = [0];
  const property = fc.asyncProperty(generator, async (problem) => {
    if (await aborted(run.signal)) throw new fc.PreconditionFailure(true);
    requireProblem("The generator's value", problem);
    if (fails) return !(await fails(problem));
    const due = (name: string): boolean => onlyDirect || tally.passes(name) * DIRECT_EVERY <= done;
    const checks = await checksOf(problem, run, ({ name, suite }) => suite !== 'direct' || due(name));
    tally.add(checks.map(withCounterexample(problem, run.seed)));
    done++;
    run.onProgress?.(done, models);
    const failure = checks.find(({ status }) => status === 'failed');
    fails = failure && stillFailing(failure.name, run);
    return !failure;
  });
  const { counterexample, errorInstance } = await fc.check(property, { seed: run.seed, numRuns: models });
  await stopIfAborted(run.signal);
  if (counterexample && !fails) throw errorInstance;
  if (counterexample) {
    const [shrunk] = counterexample;
    const failures = (await checksOf(shrunk, run, () => true)).filter(({ status }) => status === 'failed');
    tally.add(failures.map(withCounterexample(shrunk, run.seed)));
  }
  return { checks: tally.checks(), done };
}

/**
 * Checks a solver on random models, and runs every symbolic proof. It stops at the first model that fails a check, and
 * gives that check the seed and the model, shrunk, as a problem file.
 */
export async function verifyRandomModels<Input extends Problem = Problem>(
  options: RandomModelOptions<Input> = {},
): Promise<Verification> {
  const given = settled(options, ['models', 'generator']) as Settled;
  const { models = DEFAULT_MODELS, generator = everyKind() } = options;
  requireNumber('models', models, 'a whole number, 1 or more', (n) => Number.isSafeInteger(n) && n >= 1);
  if (typeof generator?.generate !== 'function') throw unexpected('generator', 'a fast-check arbitrary', generator);
  const proofs = given.suites.includes('proofs') ? proofSteps(PROOFS) : [];
  const drawn = given.suites.some((suite) => suite !== 'proofs') ? models : 0;
  const after =
    (earlier: number): Settled['onProgress'] =>
    (done) =>
      given.onProgress?.(earlier + done, drawn + proofs.length);
  const run = { ...given, solver: given.solver ?? ownSolver, onProgress: after(0) };
  const { checks, done } = drawn > 0 ? await search(generator, drawn, run) : { checks: [], done: 0 };
  checks.push(...(await runSteps(proofs, { ...run, onProgress: after(drawn) })));
  if (checks.length === 0) throw nothingToCheck(run.suites);
  return { ...verdict(checks, run.seed), models: done };
}
