import { parseProblem, prepareSimulation, solve, type ProblemFile, type SimulationOptions } from '@conelq/api';
import { Tinypool } from 'tinypool';

/** What a worker thread is given when it starts. A policy is no plain data, so each thread solves for it again. */
export interface Job {
  readonly problem: ProblemFile;
  readonly options: SimulationOptions;
}

const { problem, options } = Tinypool.workerData as Job;

export default prepareSimulation(solve(await parseProblem(problem)), options).block;
