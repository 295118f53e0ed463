/**
 * Measurements that each get a process. The name is the argument, and the job's own arguments are JSON on the input.
 */
import type { LqFile, LqProblem, PortfolioFile, PortfolioProblem, ProblemFile } from '@conelq/model';
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { built } from './built.ts';
import type { PeerResult, PeerTask } from './peers/task.ts';
import { factorMarket, penalisedPlan, scenarioPlan } from './problems.ts';
import { fastest, now, peakMemory, secondsOf } from './timing.ts';

const CALLS = 1000;

/** Seconds for `parseProblem` and for the first `solve`, both cold, and for the fastest later `solve`. */
export interface SolveTimes {
  readonly validation: number;
  readonly cold: number;
  readonly warm: number;
  /** The peak up to the end of the first solve. */
  readonly memory: number;
  /** G(0) on the branches that a peer solves. A capped plan has none. */
  readonly G: readonly number[];
  /** How many assets a plan holds today. */
  readonly held?: number;
}

async function timeSolve(file: ProblemFile): Promise<SolveTimes> {
  const { parseProblem, solve } = await built('index');
  const start = now();
  const problem = await parseProblem(file);
  const validation = now() - start;
  let solution!: ReturnType<typeof solve<typeof problem>>;
  const cold = secondsOf(() => (solution = solve(problem)));
  const times = { validation, cold, memory: peakMemory(), warm: fastest([() => solve(problem)])[0] };
  if (solution.kind === 'lq') return { ...times, G: [solution.costToGo(0, 1), solution.costToGo(0, -1)] };
  const held = Object.values(solution.holdings).filter((money) => money > 0).length;
  return { ...times, held, G: solution.gridError ? [] : [solution.at(0).negative.G] };
}

/** Seconds from a file's content to its plan, and to every figure of that plan's JSON. */
async function timeWholePlan(file: PortfolioFile) {
  const { parseProblem, solve } = await built('index');
  const start = now();
  const plan = solve(await parseProblem(file, { readFile: (name) => readFileSync(name) }));
  const solved = now() - start;
  JSON.stringify(plan);
  return { solved, seconds: now() - start };
}

const JOBS = {
  solve: timeSolve,

  wholePlan: timeWholePlan,

  scenarios: (count: number, assets: number) => timeWholePlan(scenarioPlan(count, assets)),

  growth: (assets: number, spread: boolean) => timeSolve(penalisedPlan(factorMarket(assets), spread)),

  async quadprog(task: PeerTask): Promise<PeerResult> {
    return (await import('./peers/with-quadprog.ts')).runQuadprog(task);
  },

  async solveEach(files: readonly LqFile[]) {
    const { parseProblem, solve } = await built('index');
    const problems = await Promise.all(files.map((file) => parseProblem(file)));
    return { seconds: fastest(problems.map((problem) => () => solve(problem))) };
  },

  /** Both start from the problem, so the frontier does its own Riccati solve. */
  async frontier(file: PortfolioFile, points: number) {
    const { frontier, parseProblem, solve } = await built('index');
    const problem = (await parseProblem(file)) as PortfolioProblem;
    return { seconds: fastest([() => frontier(problem, { points, benchmarks: false }), () => solve(problem)], 10) };
  },

  /** Seconds for one call of `control`, at a new time on each call and at one time. */
  async control(file: ProblemFile, state: number) {
    const { parseProblem, solve } = await built('index');
    const problem = (await parseProblem(file)) as LqProblem<number> | PortfolioProblem;
    const { control } = solve(problem);
    const loop = (timeOf: (i: number) => number) => () => {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum += control(timeOf(i), state * (1 + i / CALLS / 10))[0];
      return sum;
    };
    const loops = [loop((i) => (problem.horizon * i) / CALLS), loop(() => problem.horizon / 3)];
    return { seconds: fastest(loops).map((seconds) => seconds / CALLS) };
  },

  async readPrices(path: string) {
    const start = now();
    const { estimate, readHistory } = await built('market');
    const { assets, observations } = estimate(await readHistory([{ name: 'prices.csv', bytes: readFileSync(path) }]));
    return { seconds: now() - start, assets: assets.length, observations };
  },
};

export type Jobs = typeof JOBS;

const job = JOBS[process.argv[2] as keyof Jobs] as (...args: unknown[]) => Promise<object>;
const result = await job(...((await json(process.stdin)) as unknown[]));
console.log(JSON.stringify({ memory: peakMemory(), ...result }));
