import type { PortfolioProblem } from '@conelq/model';
import { cappedCourse, follow, type Followed, refine } from '../capped/course.ts';
import { CAPPED_TESTS, gridErrorReader } from '../capped/tests.ts';
import { marketAsStated } from '../content/data.ts';
import { WEALTH_SIMULATIONS } from '../direct/simulated-wealth.ts';
import { planReaders, restOf } from '../figures/plan.ts';
import type { Figures, Reader } from '../figures/readers.ts';
import { cached } from '../kernels/memo.ts';
import { cappedPolicy, planOutlookReader } from '../outlook/plan.ts';
import type { Course } from '../plans/course.ts';
import { planMethodTests } from '../plans/methods.ts';
import { cashAlone, cashCourse, type CourseTrial, type PlanTrial, planWork } from '../plans/plan-trial.ts';
import { forMethodsOf, stepsOf, type Test } from '../run/step.ts';
import { type PlanSubject, POLICY } from '../run/subject.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { cone } from './cone.ts';
import type { Verifier } from './verifier.ts';

/** A capped plan has no G and K. It may have the methods that would give them, as long as they refuse. */
export const noGains: Test<Pick<PlanTrial, 'plan'>> = {
  name: 'Policy: a capped plan gives no G and K',
  suite: 'figures',
  claims: ['at', 'gainAt'],
  tolerance: 0,
  measure: ({ plan }) =>
    [() => plan.at?.(0), () => plan.gainAt?.(0, 'negative')].map((call) => {
      try {
        return { residual: Number(call() !== undefined), detail: 'the best holdings are not |z|·K' };
      } catch {
        return { residual: 0 };
      }
    }),
};

export const capped: Verifier<PortfolioProblem, PlanSubject> = {
  ...cone,
  parts: [POLICY],
  work: (problem, plan, setting) =>
    planWork(problem, plan, setting, (basis) => {
      const courseOn = cached<Followed, Course>(() => cappedCourse(trial), 1);
      const trial: CourseTrial = {
        ...basis,
        range: plan.lambda,
        course: () => (basis.cashOnly ? cashCourse(trial) : courseOn(follow(trial))),
      };
      const methods = forMethodsOf<CourseTrial>(plan, planMethodTests(TOLERANCES.gridLaw));
      const tests = [
        ...(trial.cashOnly ? [cashAlone] : [...CAPPED_TESTS, ...WEALTH_SIMULATIONS]),
        ...methods,
        noGains,
        marketAsStated,
      ];
      const outlook = planOutlookReader(trial, cappedPolicy(trial));
      const readers: Record<string, Reader> = { ...planReaders(trial), outlook, gridError: gridErrorReader(trial) };
      const exactIn: Figures['exactIn'] = (answer) => ({
        // A saved plan may come from another grid than the policy that is rebuilt for it.
        holdings: Object.is(answer, plan) ? readers.holdings : undefined,
        cash: restOf(trial, answer.holdings),
        riskFreeWealth: readers.riskFreeWealth,
        benchmarks: readers.benchmarks,
        outlook,
      });
      return {
        steps: stepsOf<CourseTrial>(tests, trial, setting.tolerance),
        figures: { readers, example: 'lambda', tolerance: TOLERANCES.gridFigure, exactIn },
        refine: () => !trial.cashOnly && refine(trial),
      };
    }),
  // The plan comes from a grid, and rests on no theorem.
  theorems: [],
};
