import { ConelqError, fieldError, type LqProblem, requireNumber, short, suggest, unexpected } from '@conelq/model';
import { both, pick, signOf } from './branches.ts';
import { type BranchLaw, controlLaw, quadraticCost } from './control-law.ts';
import { requireTime, withHidden } from './results.ts';
import { branchTimeline, type Rates, type Sign } from './riccati/branch-problem.ts';
import { type FiniteBranch, solveBranch } from './riccati/finite-branch.ts';
import { StationaryBranch } from './riccati/stationary-branch.ts';
import type {
  Binding,
  Branches,
  FiniteSolution,
  LqSolution,
  Sample,
  SolveOptions,
  StableBranch,
  StationarySolution,
} from './solution.ts';
import type { OfTime } from './time/integral.ts';

const finiteBranches = new WeakMap<object, Branches<FiniteBranch>>();
const stationaryBranches = new WeakMap<object, Branches<StationaryBranch>>();

/** Solves both branches of a linear-quadratic problem. */
export function solveLq(problem: LqProblem<number>, options?: SolveOptions): FiniteSolution;
export function solveLq(problem: LqProblem<'infinite'>, options?: SolveOptions): StationarySolution;
export function solveLq(problem: LqProblem, options?: SolveOptions): LqSolution;
export function solveLq(problem: LqProblem, options: SolveOptions = {}): LqSolution {
  const times = sampleTimes(options, problem.horizon);
  return problem.horizon === 'infinite'
    ? solveStationary(problem as LqProblem<'infinite'>)
    : solveFinite(problem as LqProblem<number>, times);
}

/** The times that `options` ask for, checked against the horizon. */
export function sampleTimes(options: SolveOptions, horizon: number | 'infinite'): number[] | undefined {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw unexpected('options', 'a map', options);
  const unknown = Object.keys(options).find((key) => key !== 'at');
  if (unknown !== undefined)
    throw fieldError('UNKNOWN_KEY', `options.${unknown}`, `is not an option. ${suggest(unknown, ['at'])}`);
  if (options.at === undefined) return undefined;
  if (!Array.isArray(options.at)) throw unexpected('at', 'a list of times', options.at);
  if (horizon === 'infinite') {
    throw fieldError('UNSUPPORTED', 'at', 'needs a finite horizon: a stationary solution is the same at all times.');
  }
  return Array.from(options.at, (t, i) => requireTime(t, horizon, `at[${i}]`) + 0);
}

/** The branch of a solution that `solveLq` made. */
export function branchOf(solution: FiniteSolution, sign: Sign): FiniteBranch {
  return pick(recall(finiteBranches, solution), sign);
}

/** The rates under a solution's optimal gain. */
export function closedLoopRates(solution: LqSolution, sign: Sign, t: number): Rates {
  if (solution.horizon !== 'infinite') return branchOf(solution, sign).rates(t);
  requireTime(t, 'infinite');
  return requireStable(pick(recall(stationaryBranches, solution), sign), sign).rates;
}

function solveFinite(problem: LqProblem<number>, times?: readonly number[]): FiniteSolution {
  const { horizon, controls, x0, qT } = problem;
  const equation = { ...branchTimeline(problem), horizon, qT };
  const branches = both((sign) => solveBranch(equation, sign));
  const laws = both((sign) => finiteLaw(pick(branches, sign)));
  const at = (t: number): Sample => ({
    t,
    ...both((sign) => ({ G: pick(branches, sign).G(t), K: pick(branches, sign).K(t) })),
  });
  const { positive, negative } = at(0);
  const law = controlLaw((sign) => pick(laws, sign), x0);
  let binding: Branches<readonly Binding[]> | undefined;
  const solution = withHidden(
    {
      kind: 'lq' as const,
      horizon,
      controls,
      positive,
      negative,
      ...(x0 !== undefined && { value: law.costToGo(0, x0) }),
      ...(times && { samples: times.map(at) }),
      get binding() {
        return (binding ??= both((sign) => pick(branches, sign).binding()));
      },
    },
    { problem, at, ...law },
  );
  finiteBranches.set(solution, branches);
  return solution;
}

function finiteLaw(branch: FiniteBranch): BranchLaw {
  let drift: OfTime | undefined, variance: OfTime | undefined;
  return {
    G: (t) => branch.G(t),
    K: (t) => branch.K(t),
    accumulated(t) {
      drift ??= branch.integral((rates) => rates.A + rates.controlDrift);
      variance ??= branch.integral((rates) => rates.variance);
      return { drift: drift(t), variance: variance(t) };
    },
  };
}

function solveStationary(problem: LqProblem<'infinite'>): StationarySolution {
  const { horizon, controls, x0, constraints } = problem;
  const data = branchTimeline(problem).at(0);
  const branches = both((sign) => new StationaryBranch(data, sign, constraints));
  const results = both((sign) => Object.freeze(pick(branches, sign).result));
  const laws = both((sign) => stationaryLaw(pick(branches, sign), sign));
  const start = x0 === undefined ? undefined : { x0, branch: pick(results, signOf(x0)) };
  const F = (G: number): Branches<number> => {
    requireNumber('G', G, 'a number from 0 on', (value) => value >= 0);
    const values = both((sign) => pick(branches, sign).F(G));
    if (Number.isFinite(values.positive) && Number.isFinite(values.negative)) return values;
    throw new ConelqError('OVERFLOW', `F overflows at G = ${short(G)}. Ask for a smaller G.`);
  };
  const solution = withHidden(
    {
      kind: 'lq' as const,
      horizon,
      controls,
      ...results,
      ...(start?.branch.exists && { value: quadraticCost(start.branch.G, start.x0) }),
    },
    { problem, F, ...controlLaw((sign) => pick(laws, sign), x0) },
  );
  stationaryBranches.set(solution, branches);
  return solution;
}

function stationaryLaw(branch: StationaryBranch, sign: Sign): BranchLaw {
  const at = (t: number): ReturnType<typeof requireStable> => {
    requireTime(t, 'infinite');
    return requireStable(branch, sign);
  };
  return {
    G: (t) => at(t).result.G,
    K: (t) => [...at(t).result.K],
    accumulated(t) {
      const { A, controlDrift, variance } = at(t).rates;
      return { drift: (A + controlDrift) * t, variance: variance * t };
    },
  };
}

function requireStable({ result, rates }: StationaryBranch, sign: Sign): { result: StableBranch; rates: Rates } {
  if (result.exists && rates) return { result, rates };
  const least = result.exists ? '' : `: the least growth rate of E[x²] is ${short(result.minGrowthRate)}`;
  const cause = `No allowed gain stabilises the state for x ${sign > 0 ? '≥' : '<'} 0${least}.`;
  throw new ConelqError('NO_STATIONARY_SOLUTION', `${cause} Loosen the constraints or use a finite horizon.`);
}

function recall<Value>(known: WeakMap<object, Value>, solution: LqSolution): Value {
  const value = known.get(solution);
  if (value === undefined) throw unexpected('solution', 'the object that solve returned, not a copy of it', solution);
  return value;
}
