import type { GoalProblem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { goalReaders } from '../goal/figures.ts';
import { FIGURE_TOLERANCE } from '../goal/law.ts';
import { METHOD_TESTS } from '../goal/methods.ts';
import { POLICY_TESTS } from '../goal/policy.ts';
import { type GoalSubject, type GoalTrial, goalTrial } from '../goal/trial.ts';
import { forMethodsOf, stepsOf } from '../run/step.ts';
import { POLICY } from '../run/subject.ts';
import { noGains } from './capped.ts';
import type { Verifier } from './verifier.ts';

export const goal: Verifier<GoalProblem, GoalSubject> = {
  solve: (problem) => solvePortfolio(problem) as GoalSubject,
  parts: [POLICY],
  work(problem, plan, setting) {
    const trial = goalTrial(problem, plan, setting);
    const tests = [
      ...POLICY_TESTS,
      ...forMethodsOf(plan, METHOD_TESTS),
      { ...noGains, name: 'Policy: a goal plan gives no G and K' },
    ];
    return {
      steps: stepsOf<GoalTrial>(tests, trial, setting.tolerance),
      figures: { readers: goalReaders(trial), example: 'goal', tolerance: FIGURE_TOLERANCE },
    };
  },
  // The plan comes from a grid, and rests on none of the paper's theorems or assumptions.
  theorems: [],
  assumptions: () => [],
};
