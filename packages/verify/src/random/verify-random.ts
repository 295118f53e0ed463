import { type Problem, requireNumber, unexpected } from '@conelq/model';
import fc from 'fast-check';
import { eventModels } from '../events/models.ts';
import type { Check, Verification } from '../evidence/result.ts';
import { fileOf } from '../evidence/statement.ts';
import { ownSolver, solutionWork } from '../families/index.ts';
import { type RunOptions, type Settled, settled } from '../run/options.ts';
import { aborted, nothingToCheck, runSteps, stopIfAborted } from '../run/run.ts';
import { inSuites, messageOf, type Step } from '../run/step.ts';
import { requireProblem } from '../run/subject.ts';
import { QUICK_SUITES } from '../run/suites.ts';
import { undecided, verdictOn } from '../run/verdict.ts';
import { PROOFS, proofSteps } from '../symbolic/index.ts';
import { lqModels } from './lq-models.ts';
import { portfolioModels } from './portfolio-models.ts';
import { Tally } from './tally.ts';

const DEFAULT_MODELS = 50;
/** Next to quick steps, a slow one runs on one model in this many, or until it has passed on that share of them. */
const SLOW_EVERY = 50;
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

/**
 * fast-check reads the host program's `configureGlobal` when a generator, a property or a run is made. A time limit or
 * examples set there would change what is checked, so they are put aside for that moment.
 */
function withoutHostSettings<Made>(make: () => Made): Made {
  const host = fc.readConfigureGlobal();
  fc.resetConfigureGlobal();
  try {
    return make();
  } finally {
    fc.configureGlobal(host);
  }
}

/** Another solver gets no events unless its generator has them, since it may know only the paper's model. */
function everyKind(withEvents: boolean): fc.Arbitrary<Problem> {
  return fc.oneof(
    { arbitrary: lqModels(), weight: 72 },
    { arbitrary: portfolioModels(), weight: 26 },
    { arbitrary: portfolioModels({ capped: true }), weight: 2 },
    ...(withEvents ? [{ arbitrary: eventModels(), weight: 10 }] : []),
  );
}

/** The checks of the solver's answer to one model, and the claims of the suites that are left out. A refusal fails. */
async function checksOf(
  problem: Problem,
  run: Settled,
  wanted: (step: Step) => boolean,
): Promise<{ checks: Check[]; leftOut: string[] }> {
  let steps: readonly Step[];
  try {
    ({ steps } = solutionWork(problem, await run.solver?.(problem), run));
  } catch (error) {
    return { checks: [{ ...ANSWERS, status: 'failed', detail: messageOf(error) }], leftOut: [] };
  }
  const { chosen, leftOut } = inSuites(steps, run.suites);
  if (chosen.length === 0) return { checks: [], leftOut };
  return { checks: [{ ...ANSWERS, status: 'passed' }, ...(await runSteps(chosen.filter(wanted), {}))], leftOut };
}

/** Whether a model still fails the named check. Each model is tried once, and only so many are. */
function stillFailing(name: string, run: Settled): (problem: Problem) => Promise<boolean> {
  const known = new Map<string, boolean>();
  return async (problem) => {
    const key = JSON.stringify(fileOf(problem) ?? known.size);
    if (!known.has(key) && known.size < MOST_SHRINKS) {
      const { checks } = await checksOf(problem, run, (step) => name.startsWith(step.name));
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

interface Searched {
  readonly checks: Check[];
  readonly leftOut: Iterable<string>;
  readonly models: number;
  readonly inconclusiveModels: number;
}

const NO_MODELS: Searched = { checks: [], leftOut: ["the solver's answers"], models: 0, inconclusiveModels: 0 };

/** Checks models until one fails, and then shrinks that one for as long as the first of its failures remains. */
async function search(generator: fc.Arbitrary<Problem>, models: number, run: Settled): Promise<Searched> {
  const tally = new Tally();
  const onlySlow = !run.suites.some((suite) => QUICK_SUITES.includes(suite));
  let [done, fails]: [number, ReturnType<typeof stillFailing>?] = [0];
  const unexamined = new Set<string>();
  let inconclusiveModels = 0;
  const holds = async (problem: Problem): Promise<boolean> => {
    if (await aborted(run.signal)) throw new fc.PreconditionFailure(true);
    requireProblem("The generator's value", problem);
    if (fails) return !(await fails(problem));
    const due = (name: string): boolean => onlySlow || tally.passes(name) * SLOW_EVERY <= done;
    const { checks, leftOut } = await checksOf(problem, run, ({ name, slow }) => !slow || due(name));
    for (const claim of leftOut) unexamined.add(claim);
    inconclusiveModels += Number(undecided(checks).length > 0);
    tally.add(checks.map(withCounterexample(problem, run.seed)));
    done++;
    run.onProgress?.(done, models);
    const failure = checks.find(({ status }) => status === 'failed');
    fails = failure && stillFailing(failure.name, run);
    return !failure;
  };
  const { counterexample, errorInstance } = await withoutHostSettings(() =>
    fc.check(fc.asyncProperty(generator, holds), { seed: run.seed, numRuns: models }),
  );
  await stopIfAborted(run.signal);
  if (counterexample && !fails) throw errorInstance;
  if (counterexample) {
    const [shrunk] = counterexample;
    const failures = (await checksOf(shrunk, run, () => true)).checks.filter(({ status }) => status === 'failed');
    tally.add(failures.map(withCounterexample(shrunk, run.seed)));
  }
  return { checks: tally.checks(), leftOut: unexamined, models: done, inconclusiveModels };
}

/**
 * Checks a solver on random models, and runs every symbolic proof. It stops at the first model that fails a check, and
 * gives that check the seed and the model, shrunk, as a problem file.
 */
export async function verifyRandomModels<Input extends Problem = Problem>(
  options: RandomModelOptions<Input> = {},
): Promise<Verification> {
  const given = settled(options, ['models', 'generator']) as Settled;
  const { models = DEFAULT_MODELS, generator = withoutHostSettings(() => everyKind(!given.solver)) } = options;
  requireNumber('models', models, 'a whole number, 1 or more', (n) => Number.isSafeInteger(n) && n >= 1);
  if (typeof generator?.generate !== 'function') throw unexpected('generator', 'a fast-check arbitrary', generator);
  const proofs = given.suites.includes('proofs') ? proofSteps(PROOFS) : [];
  const drawn = given.suites.some((suite) => suite !== 'proofs') ? models : 0;
  const after =
    (earlier: number): Settled['onProgress'] =>
    (done) =>
      given.onProgress?.(earlier + done, drawn + proofs.length);
  const run = { ...given, solver: given.solver ?? ownSolver, onProgress: after(0) };
  const { checks, leftOut, ...totals } = drawn > 0 ? await search(generator, drawn, run) : NO_MODELS;
  const all = [...checks, ...(await runSteps(proofs, { ...run, onProgress: after(drawn) }))];
  if (all.length === 0) throw nothingToCheck(run.suites);
  return { ...verdictOn(all, [...leftOut], run), ...totals };
}
