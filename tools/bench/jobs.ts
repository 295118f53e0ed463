/**
 * Measurements that each get a process. The name is the argument, and the job's own arguments are JSON on the input.
 */
import type { Plan } from '@conelq/api';
import type { LqFile, LqProblem, PortfolioFile, PortfolioProblem, ProblemFile } from '@conelq/model';
import { Cholesky, flatten, gram, rowStart, Square } from '@conelq/numerics';
import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { randomSource, times } from '../../packages/numerics/test/known-optimum.ts';
import { built } from './built.ts';
import { factorMarket, penalisedPlan, scenarioPlan } from './problems.ts';
import { fastest, now, peakMemory } from './timing.ts';

const CALLS = 1000;

interface SolveTimes {
  readonly cold: number;
  readonly warm: number;
  /** The part of `warm` that `parseProblem` took. */
  readonly validation: number;
  /** The peak up to the end of the first solve. */
  readonly memory: number;
  /** How many assets the plan holds today. */
  readonly held: number;
  /** G(0) below the target, if the plan has one. */
  readonly G?: number;
}

/** Seconds for `parseProblem` and `solve` together: on the first call, and on the fastest later one. */
async function timeSolve(file: object, seconds = 1): Promise<SolveTimes> {
  const { parseProblem, solve } = await built('index');
  const once = async (): Promise<{ plan: Plan; validation: number; whole: number }> => {
    const start = now();
    const problem = (await parseProblem(file)) as PortfolioProblem;
    const validation = now() - start;
    const plan = solve(problem);
    return { plan, validation, whole: now() - start };
  };
  const { plan, whole: cold } = await once();
  const memory = peakMemory();
  let best = { validation: Infinity, whole: Infinity };
  for (const end = now() + seconds; best.whole === Infinity || now() < end;) {
    const { validation, whole } = await once();
    if (whole < best.whole) best = { validation, whole };
  }
  const held = Object.values(plan.holdings).filter((money) => money > 0).length;
  const G = plan.family === 'cone' ? plan.at(0).negative.G : undefined;
  return { cold, warm: best.whole, validation: best.validation, memory, held, G };
}

/** Seconds for each dense kernel on a matrix of this order. */
function timeKernels(order: number): Record<'gram' | 'factor' | 'solve' | 'product', number> {
  const { normal } = randomSource(order);
  const rows = times(order, () => Float64Array.from(times(order, normal)));
  const [P, L, x] = [new Square(order), new Cholesky(order), new Float64Array(order)];
  const definite = gram(rows).map((row, i) => row.with(i, row[i] + order));
  flatten(definite, P.entries);
  const triangle = new Float64Array(L.entries.length);
  definite.forEach((row, i) => triangle.set(row.slice(0, i + 1), rowStart(i)));
  const ones = x.map(() => 1);
  // Each is timed alone, as OpenBLAS's are, so that its matrix stays in the cache.
  const [gramTime, factor, solve, product] = [
    () => gram(rows),
    () => (L.entries.set(triangle), L.factor(order)),
    () => L.solve(x.fill(1)),
    () => P.addProduct(ones, x),
  ].flatMap((task) => fastest([task]));
  return { gram: gramTime, factor, solve, product };
}

/** Seconds from a file's content to its plan, and to every figure of that plan's JSON. */
async function timeWholePlan(file: object): Promise<{ solved: number; seconds: number }> {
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

  growth: (assets: number) => timeSolve(penalisedPlan(factorMarket(assets))),

  kernels: timeKernels,

  /** Resident memory after each tenth of many solves. */
  async repeated(assets: number, solves: number) {
    const { parseProblem, solve } = await built('index');
    const file = penalisedPlan(factorMarket(assets));
    const resident = [];
    for (let i = 1; i <= solves; i++) {
      solve(await parseProblem(file));
      await setImmediate();
      if (i % (solves / 10) === 0) resident.push(peakMemory());
    }
    return { resident };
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
