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
import { withProgress } from '../terminal/progress.ts';
import { outOfReach } from './out-of-reach.ts';
import { stresses } from './stress.ts';
import { checkedTerms } from './terms.ts';

function solveTerms(problem: PortfolioProblem, terms: SettledTerms): Plan {
  try {
    return solvePortfolio(problem);
  } catch (error) {
    const details = error instanceof ConelqError && error.code === 'UNREACHABLE_TARGET' ? error.details : {};
    if (details.highestTarget === undefined) throw error;
    throw new ConelqError('UNREACHABLE_TARGET', outOfReach(terms, details.highestTarget), details);
  }
}

export async function runPlan(files: readonly string[], flags: PlanFlags): Promise<void> {
  const { terms, doubts } = checkedTerms(flags);
  const { history, estimators, notes } = await readHistoryFiles(files, flags);
  const market = estimate(history, { ...estimators, rate: terms.rate });
  const problem = planProblem(market, terms);
  const warnings = [...doubts, ...market.warnings];
  warnings.forEach((warning) => warn(warning));
  const plan = solveTerms(problem, terms);
  const stress = await withProgress('Simulating', (report) => stresses(plan, report));
  const advice = { plan, terms, market, stress, savedAs: flags.out };

  const source = listNames(files.map((file) => basename(file)));
  const { observations, periodsPerYear, from, to } = market;
  const comment = `From conelq plan, with estimates from ${source}, ${from} to ${to}. The time unit is the year.`;
  const { saveProblem: path } = flags;
  const comments = [comment, ...market.warnings];
  const problemFile = path === undefined ? [] : [[path, await problemText(path, problem.toJSON(), comments)] as const];
  await deliver(flags, {
    result: {
      ...plan,
      settings: terms,
      estimate: { observations, periodsPerYear, from, to },
      stress,
      warnings: [...history.warnings, ...warnings],
    },
    drawn: plan,
    files: [...problemFile, ...solutionFile(flags.out, plan)],
    summary: () => adviceSummary(advice),
    rows: () => holdingsRows(plan),
    page: { title: `Plan from ${source}`, notes: [...stressNotes(advice), ...notes, ...warnings], timeUnit: 'years' },
  });
}
