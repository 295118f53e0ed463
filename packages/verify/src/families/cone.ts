import type { PortfolioProblem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { marketAsStated } from '../content/data.ts';
import { finiteDifferences } from '../direct/finite-differences.ts';
import { WEALTH_SIMULATIONS } from '../direct/simulated-wealth.ts';
import { bindingIntervals, NOTHING_BINDS } from '../figures/binding.ts';
import { planReaders } from '../figures/plan.ts';
import { once } from '../kernels/memo.ts';
import { FINITE_TESTS } from '../numerical/index.ts';
import { multiplierTests } from '../numerical/methods.ts';
import { finiteTrial } from '../numerical/trial.ts';
import { conePolicy, planOutlookReader } from '../outlook/plan.ts';
import { planMethodTests } from '../plans/methods.ts';
import { cashAlone, cashCourse, planWork } from '../plans/plan-trial.ts';
import { gainMethod, gainsOf, UNCAPPED_TESTS, uncappedCourse, type UncappedTrial } from '../plans/uncapped.ts';
import { assumptionsOf, PLAN_ASSUMPTIONS } from '../riccati/assumptions.ts';
import { marketEquation } from '../riccati/equation.ts';
import { forMethodsOf, stepsOf } from '../run/step.ts';
import { GAINS, type PlanSubject, POLICY } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import type { Verifier } from './verifier.ts';

const RISKY_TESTS = [...UNCAPPED_TESTS, finiteDifferences, ...WEALTH_SIMULATIONS];

export const cone: Verifier<PortfolioProblem, PlanSubject> = {
  solve: solvePortfolio,
  parts: [POLICY, GAINS],
  work: (problem, plan, setting) =>
    planWork(problem, plan, setting, (basis) => {
      // A plan's `control` takes wealth and not z, so the Riccati checks see its G and K alone.
      const shifted = { ...basis, ...finiteTrial(basis.equation, gainsOf(plan), setting.random) };
      const course = once(() => (basis.cashOnly ? cashCourse : uncappedCourse)(shifted));
      const reached = (): number => course().figure(problem.horizon, 'money', ({ mean }) => mean).value;
      const trial = { ...shifted, course, target: problem.lambda === undefined ? basis.target : reached };
      const methods = forMethodsOf<UncappedTrial>(plan, [...planMethodTests(TOLERANCES.figure), gainMethod]);
      const tests = [
        ...FINITE_TESTS,
        ...(trial.cashOnly ? [cashAlone] : RISKY_TESTS),
        ...methods,
        ...multiplierTests(trial),
        marketAsStated,
      ];
      const binding = trial.cashOnly ? NOTHING_BINDS : bindingIntervals(trial, 'negative');
      const outlook = planOutlookReader(trial, conePolicy(trial));
      return {
        steps: stepsOf<UncappedTrial>(tests, trial, setting.tolerance),
        figures: { readers: { ...planReaders(trial), binding, outlook }, example: 'lambda' },
      };
    }),
  theorems: ['lq', 'portfolio'],
  assumptions: (problem) => assumptionsOf(marketEquation(problem), PLAN_ASSUMPTIONS),
};
