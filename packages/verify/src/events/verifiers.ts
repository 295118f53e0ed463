// The rows of the family table for problems with regimes, jumps, discrete time, a discount or an indefinite cost.
import type { EventsLqProblem, EventsPlanProblem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { solveEventsFinite, solveEventsStationary } from '@conelq/solver';
import type { Assumption } from '../evidence/result.ts';
import type { Verifier } from '../families/verifier.ts';
import { attempt, Inconclusive } from '../run/check.ts';
import { forMethodsOf, stepsOf, type Test, undecidedStep } from '../run/step.ts';
import { BOTH_BRANCHES, type FiniteSubject, GAINS, POLICY, type StationarySubject } from '../run/subject.ts';
import { finiteResidual, policyCost, startingRegime, stationaryResidual, terminalCondition } from './checks/cost.ts';
import { type LawTrial, METHOD_TESTS, multiplierTests } from './checks/methods.ts';
import { convexity, OPTIMALITY_TESTS } from './checks/optimality.ts';
import { finiteFigures, stationaryFigures } from './figures/lq.ts';
import { simulatedCost } from './paths/simulated-cost.ts';
import { planFigures } from './plan/figures.ts';
import { lawOfWealth } from './plan/tails.ts';
import { PLAN_METHOD_TESTS, PLAN_TESTS } from './plan/tests.ts';
import { type EventsPlanSubject, type EventsPlanTrial, eventsPlanTrial } from './plan/trial.ts';
import { nonexistence, stabilising } from './stationary/stability.ts';
import { lqSystem } from './system/lq.ts';
import { branchesOf, type System } from './system/system.ts';
import { type EventsTrial, eventsTrial, type StatedBranches } from './trial.ts';

function regimeTests({ regimes }: System): Test<EventsTrial>[] {
  return regimes[0].name ? [startingRegime] : [];
}

function finiteTests(trial: EventsTrial): Test<EventsTrial>[] {
  return [
    terminalCondition,
    finiteResidual,
    ...(trial.system.indefinite ? [convexity] : []),
    ...OPTIMALITY_TESTS,
    policyCost,
    ...regimeTests(trial.system),
    ...multiplierTests(trial),
    simulatedCost,
  ];
}

/** An answer with no solution on any branch makes no claim about G or K. One that cannot be read fails every test. */
function stationaryTests({ system, solved }: EventsTrial): Test<EventsTrial>[] {
  const ofSolutions = [stationaryResidual, ...OPTIMALITY_TESTS, policyCost, stabilising, simulatedCost];
  try {
    const { length } = solved();
    return [
      ...(length > 0 ? ofSolutions : []),
      ...(length < branchesOf(system).length ? [nonexistence] : []),
      ...regimeTests(system),
    ];
  } catch {
    return ofSolutions;
  }
}

function assumptions(): Assumption[] {
  const name = "The paper's model: continuous time and a semidefinite cost, with no regime, jump or discount";
  const detail = 'Separation needs only that the dynamics, the cost and the constraints scale with |x|.';
  return [{ name, holds: false, detail }];
}

export const eventsFinite: Verifier<EventsLqProblem<number>, FiniteSubject> = {
  solve: solveEventsFinite,
  parts: [GAINS],
  work(problem, law, setting) {
    const trial = { ...eventsTrial(lqSystem(problem), (t) => law.at(t), setting), law };
    const tests = [...finiteTests(trial), ...forMethodsOf(law, METHOD_TESTS)];
    return { steps: stepsOf<LawTrial>(tests, trial, setting.tolerance), figures: finiteFigures(problem, trial) };
  },
  theorems: ['events'],
  assumptions,
};

export const eventsStationary: Verifier<EventsLqProblem<'infinite'>, StationarySubject> = {
  solve: solveEventsStationary,
  parts: [BOTH_BRANCHES],
  work(problem, law, setting) {
    const trial = { ...eventsTrial(lqSystem(problem), () => law as StatedBranches, setting), law };
    const tests = [...stationaryTests(trial), ...forMethodsOf(law, METHOD_TESTS)];
    return { steps: stepsOf<LawTrial>(tests, trial, setting.tolerance), figures: stationaryFigures(problem, trial) };
  },
  theorems: ['events'],
  assumptions,
};

export const eventsPlan: Verifier<EventsPlanProblem, EventsPlanSubject> = {
  solve: solvePortfolio,
  parts: [POLICY, GAINS],
  work(problem, plan, setting) {
    const trial = attempt(() => eventsPlanTrial(problem, plan, setting));
    if (trial instanceof Inconclusive)
      return { steps: [undecidedStep({ name: 'Portfolio', suite: 'portfolio', claims: ['control'] }, trial.message)] };
    const tests = [...finiteTests(trial), ...PLAN_TESTS, ...forMethodsOf(plan, [...PLAN_METHOD_TESTS, lawOfWealth])];
    return { steps: stepsOf<EventsPlanTrial>(tests, trial, setting.tolerance), figures: planFigures(trial) };
  },
  theorems: ['events', 'portfolio'],
  assumptions,
};
