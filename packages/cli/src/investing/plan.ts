import { estimate } from '@conelq/market/estimate';
import { ConelqError, listNames, type PortfolioProblem } from '@conelq/model';
import { planProblem, solvePortfolio, type Plan, type SettledTerms } from '@conelq/portfolio';
import { basename } from 'node:path';
import type { PlanFlags } from '../commands/plan.ts';
import { solutionFile } from '../files/documents.ts';
import { problemText } from '../files/problem-text.ts';
import { readHistoryFiles } from '../history-options.ts';
import { deliver } from '../output.ts';
import { adviceSummary, stressNotes } from '../summary/advice.ts';
import { holdingsRows } from '../summary/solution-rows.ts';
import { warn } from '../terminal/print.ts';
import { outOfReach } from './out-of-reach.ts';
import { stresses } from './stress.ts';
import { checkedTerms } from './terms.ts';

function solveTerms(problem: PortfolioProblem, terms: SettledTerms): Plan {
  try {
    return solvePortfolio(problem);
  } catch (error) {
    if (!(error instanceof ConelqError) || error.details.highestTarget === undefined) throw error;
    throw new ConelqError(error.code, outOfReach(terms, error.details.highestTarget), error.details);
  }
}

/** A plan with further keys. Spreading it would lose the methods that a report needs. */
function withKeys(plan: Plan, keys: object): Plan {
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(plan)) as Plan, keys);
}

export async function runPlan(files: readonly string[], flags: PlanFlags): Promise<void> {
  const { terms, doubts } = checkedTerms(flags);
  const { history, estimators, notes } = await readHistoryFiles(files, flags);
  const market = estimate(history, { ...estimators, rate: terms.rate });
  const problem = planProblem(market, terms);
  const warnings = [...doubts, ...market.warnings];
  warnings.forEach((warning) => warn(warning));
  const plan = solveTerms(problem, terms);
  const advice = { plan, terms, market, stress: stresses(plan), savedAs: flags.out };

  const source = listNames(files.map((file) => basename(file)));
  const { observations, periodsPerYear, from, to } = market;
  const comment = `From conelq plan, with estimates from ${source}, ${from} to ${to}. The time unit is the year.`;
  const { saveProblem: path } = flags;
  const problemFile = path === undefined ? [] : [[path, await problemText(path, problem.toJSON(), comment)] as const];
  await deliver(flags, {
    result: withKeys(plan, {
      settings: terms,
      estimate: { observations, periodsPerYear, from, to },
      stress: advice.stress,
      warnings: [...history.warnings, ...warnings],
    }),
    files: [...problemFile, ...solutionFile(flags.out, plan)],
    summary: () => adviceSummary(advice),
    rows: () => holdingsRows(plan),
    page: { title: `Plan from ${source}`, notes: [...stressNotes(advice), ...notes, ...warnings], timeUnit: 'years' },
  });
}
