import { parseProblem, prepareBacktest, prepareSimulation, solve } from '@conelq/api';
import type { BacktestOptions, Prepared, ProblemFile, SimulationOptions } from '@conelq/api';
import type { History } from '@conelq/api/market';
import { parentPort, workerData } from 'node:worker_threads';
import { help, type Assignment } from './threads/blocks.ts';

/** What a helping thread needs to prepare the work. A policy is no plain data, so each thread solves for it again. */
export type Job =
  | { readonly kind: 'simulation'; readonly problem: ProblemFile; readonly options: SimulationOptions }
  | { readonly kind: 'backtest'; readonly history: History; readonly options: BacktestOptions };

async function prepare(job: Job): Promise<Prepared<unknown>> {
  if (job.kind === 'backtest') return prepareBacktest(job.history, job.options);
  return prepareSimulation(solve(await parseProblem(job.problem)), job.options);
}

const assignment = workerData as Assignment;
if (parentPort) help(assignment, (await prepare(assignment.job)).block, parentPort);
