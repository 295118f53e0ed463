import { parseProblem, prepareSimulation, solve, type ProblemFile, type SimulationOptions } from '@conelq/api';
import { parentPort, workerData } from 'node:worker_threads';
import { help, type Assignment } from './threads/blocks.ts';

/** What a helping thread needs to prepare the work. A policy is no plain data, so each thread solves for it again. */
export interface Job {
  readonly kind: 'simulation';
  readonly problem: ProblemFile;
  readonly options: SimulationOptions;
}

const assignment = workerData as Assignment;
const { problem, options } = assignment.job;
if (parentPort) help(assignment, prepareSimulation(solve(await parseProblem(problem)), options).block, parentPort);
