import { buildProblem } from '@conelq/model';
import { solvePortfolio } from '@conelq/portfolio';
import { solveEventsFinite, solveFinite } from '@conelq/solver';
import { describe, expect, test } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { solutionWork } from '../src/families/index.ts';
import { figureSteps } from '../src/figures/steps.ts';
import { uniforms } from '../src/kernels/random.ts';
import { settled } from '../src/run/options.ts';
import type { Step } from '../src/run/step.ts';
import { familyFile, HALF_SOLVABLE, LONG_PLAN } from './events-support.ts';
import { figureMutants, methodMutants, type Mutant } from './mutants.ts';
import { solved } from './support.ts';

const SEED = Number(process.env.CONELQ_SEED ?? 1);
const USUAL_SHARE = 0.01;

interface Row {
  readonly file: object;
  /** In place of the family's solver with no options. */
  readonly solve?: (problem: any) => any;
  /** Claims that are examined less finely than to 1%, and the error at which they must be refuted. */
  readonly coarser?: [claims: RegExp, share: number][];
  /** Methods that claim nothing in this family, since they refuse or are hidden workings. */
  readonly idle?: RegExp;
}

const market = {
  rate: 0.02,
  assets: ['Stocks', 'Bonds', 'Lemons'],
  drift: [0.08, 0.04, 0],
  volatility: [
    [0.2, 0, 0],
    [0.02, 0.1, 0],
    [0, 0, 0.3],
  ],
};
const plan = { kind: 'portfolio', horizon: 1, wealth: 100, target: 105.5, market, constraints: { longOnly: true } };
const sampled = (problem: any) => solvePortfolio(problem, { at: [0.7] });
const SIMULATED_TAIL: [RegExp, number] = [/buyAndHold\.p05$/, 0.03];

/** A further family is one more row. */
const ROWS: Record<string, Row> = {
  finite: { file: caseFile('example1-finite'), solve: (problem) => solveFinite(problem, { at: [0.04] }) },
  stationary: { file: { ...caseFile('example1-stationary'), x0: -2 } },
  'stationary, with one branch': { file: caseFile('one-branch-only') },
  cone: {
    file: {
      ...plan,
      penalty: 0.01,
      market: { ...market, driftError: 1e-3, inflation: 0.01, expect: { Stocks: 0.09 } },
    },
    solve: sampled,
    coarser: [SIMULATED_TAIL],
    idle: /prospectWith/,
  },
  capped: {
    file: { ...plan, constraints: { longOnly: true, maxLeverage: 1 } },
    solve: sampled,
    coarser: [SIMULATED_TAIL, [/^wealthAt/, 0.1], [/^control/, 0.05], [/samples.*holdings/, 0.05]],
    idle: /^(at|gainAt|prospectWith)\(/,
  },
  goal: {
    file: {
      ...{ kind: 'portfolio', horizon: 4, rebalance: 2, wealth: 100, goal: 130, floor: 60, measure: 'chance' },
      market: { ...market, driftError: 1e-3 },
    },
    solve: (problem) => solvePortfolio(problem, { at: [2.5] }),
    coarser: [[/^(?!outlook).*(std|hortfall)$/, 0.05]],
    // A name, the saving curve and the deviation of 0 before the first step cannot be stretched; goal.test.ts alters them.
    idle: /^(at|gainAt|mixAt|savingCurve)\(|^wealthAt\(\)\.std/,
  },
  // It takes 200 steps for one to fall in every 0.5% of the horizon.
  'events-finite': {
    file: { ...familyFile('discrete-markov'), horizon: 200, x0: -3 },
    solve: (problem) => solveEventsFinite(problem, { at: [30] }),
    idle: /quantile/,
  },
  'events-stationary': { file: { ...familyFile('regimes-jumps-stationary'), x0: 2 }, idle: /^F|quantile/ },
  'events-stationary, with a branch missing': { file: HALF_SOLVABLE, idle: /^F|quantile/ },
  'events-plan': {
    file: LONG_PLAN,
    solve: (problem) => solvePortfolio(problem, { at: [70] }),
    // Simulated tails are examined at a few times only, so they get lasting mutants in events-mutation.test.ts.
    idle: /prospectWith|wealthAt\(\)\.(quantile|probabilityBelow|expectedShortfall)/,
  },
};

async function anyFails(steps: readonly Step[]) {
  for (const step of steps) if ((await step.run()).some(({ status }) => status === 'failed')) return true;
  return false;
}

async function survivors(mutants: readonly Mutant[], stepsFor: (mutant: Mutant) => readonly Step[]) {
  expect(mutants.length).toBeGreaterThan(3);
  const alive: string[] = [];
  for (const mutant of mutants) if (!(await anyFails(stepsFor(mutant)))) alive.push(mutant.name);
  return alive;
}

describe.each(Object.entries(ROWS))('a %s answer', (_, { file, solve = solved, coarser = [], idle }) => {
  const [problem, run] = [buildProblem(file as any), settled({}, [])];
  const solution = solve(problem);
  const shareOf = (name: string) => coarser.find(([claims]) => claims.test(name))?.[1] ?? USUAL_SHARE;
  const { steps, figures } = solutionWork(problem, solution, run);

  test('has every claim examined and passed as it stands', async () => {
    const checks = [];
    for (const step of steps) if (step.claims) checks.push(...(await step.run()));
    expect(checks.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  test('is refuted when any one figure is altered', async () => {
    const mutants = figureMutants(solution, shareOf, uniforms(SEED));
    const stepsFor = ({ answer, claims }: Mutant) =>
      figureSteps('Figure', answer, figures).filter(({ name }) => name === `Figure: ${claims[0]}`);
    expect(await survivors(mutants, stepsFor)).toEqual([]);
  });

  test('is refuted when any one method is altered, however briefly', async () => {
    const mutants = methodMutants(solution, shareOf, uniforms(SEED)).filter(({ name }) => !idle?.test(name));
    const stepsFor = ({ answer, claims }: Mutant) =>
      solutionWork(problem, answer, run).steps.filter((step) => step.claims?.some((claim) => claims.includes(claim)));
    expect(await survivors(mutants, stepsFor)).toEqual([]);
  });
});
