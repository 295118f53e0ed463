import { parseProblem, prepareBacktest, prepareSimulation, solve } from '@conelq/api';
import type { Prepared } from '@conelq/api';
import { parentPort, workerData } from 'node:worker_threads';
import { help, type Assignment } from './threads/blocks.ts';
import type { Job } from './threads/job.ts';

async function prepare(job: Job): Promise<Prepared<unknown>> {
  if (job.kind === 'backtest') return prepareBacktest(job.history, job.options);
  return prepareSimulation(solve(await parseProblem(job.problem)), job.options);
}

const assignment = workerData as Assignment;
if (parentPort) help(assignment, (await prepare(assignment.job)).block, parentPort);
