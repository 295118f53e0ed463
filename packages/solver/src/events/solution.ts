import { ConelqError, fieldError, requireNumber, short, unexpected } from '@conelq/model';
import type { Events, EventsLqProblem, Vector } from '@conelq/model';
import { both } from '../solution/branches.ts';
import { inRange, quadraticCost } from '../solution/control-law.ts';
import { requestedTimes, withHidden } from '../solution/results.ts';
import type { Binding, Branches, ControlLaw, Gain, Sample, SolveOptions } from '../solution/types.ts';
import { bindingOf, finitePolicy, gainAt, requireMoment } from './finite/branches.ts';
import { type Moments, momentsOf } from './moments.ts';
import type { EventPolicy } from './policy.ts';
import { stationaryPolicy } from './stationary/iteration.ts';
import { branchName, branchOf, converted, eachBranch, requireRegime, systemOf } from './system.ts';
import type { EventsFiniteSolution, EventsSolution, EventsStationarySolution } from './types.ts';

/** The starting regime's branches, and those of every regime if the problem names any. */
export function byRegime<Value>(
  { regimes, start }: Pick<Events<unknown>, 'regimes' | 'start'>,
  make: (branch: number) => Value,
): Branches<Value> & { regimes?: Record<string, Branches<Value>> } {
  const all = regimes.map((_, regime) => both((sign) => make(branchOf(regime, sign))));
  if (!regimes[0].name) return all[0];
  return { ...all[start], regimes: Object.fromEntries(regimes.map(({ name }, regime) => [name, all[regime]])) };
}

/** The policy that hangs on a solution, outside its public type. Throws for a copy of a solution, which lacks it. */
export function policyOf(solution: EventsSolution): EventPolicy {
  const { policy } = solution as { policy?: EventPolicy };
  if (!policy) throw unexpected('solution', 'the object that solve returned, not a copy of it', solution);
  return policy;
}

function heading({
  kind,
  controls,
  time,
  regimes,
  start,
}: EventsLqProblem): Pick<ControlLaw, 'kind' | 'time' | 'controls' | 'regime'> {
  const { name } = regimes[start];
  return { kind, ...(time === 'discrete' && { time }), controls, ...(name && { regime: name }) };
}

function noQuantile(): never {
  throw new ConelqError('UNSUPPORTED', 'With events the state has no exact quantiles. Estimate them with simulate.');
}

/** The methods of a solution, given its gains. */
function lawOf(
  policy: EventPolicy,
  problemX0: number | undefined,
  gainOf: (branch: number, t: number) => Gain,
): Pick<ControlLaw, 'control' | 'costToGo' | 'stateAt'> {
  const { system } = policy;
  const gainFor = (t: number, x: number, regime?: string): Gain => {
    const [branch, time] = [branchOf(requireRegime(system, regime), requireNumber('x', x)), requireMoment(system, t)];
    // The state zero stays there at no cost, whether or not its branch has a solution.
    return x === 0 ? { G: 0, K: new Array<number>(system.size).fill(0) } : gainOf(branch, time);
  };
  const known = new Map<number, (t: number) => Moments>();
  const momentsAt = (branch: number, t: number): Moments => {
    if (system.horizon === Infinity) return momentsOf(policy, branch, t)(t);
    const moments = known.get(branch) ?? momentsOf(policy, branch, system.horizon);
    known.set(branch, moments);
    return moments(t);
  };
  return {
    control: (t, x, regime) => gainFor(t, x, regime).K.map((gain) => inRange(Math.abs(x) * gain + 0, 'The control', x)),
    costToGo: (t, x, regime) => quadraticCost(gainFor(t, x, regime).G, x) + 0,
    stateAt(t, x0 = problemX0) {
      if (x0 === undefined) {
        throw fieldError('MISSING_FIELD', 'x0', 'is missing: give it in the problem or to stateAt.');
      }
      gainFor(t, requireNumber('x0', x0));
      const { mean, secondMoment, std } = momentsAt(branchOf(system.start, x0), t);
      const size = Math.abs(x0);
      return {
        mean: size * mean,
        secondMoment: quadraticCost(secondMoment, x0),
        std: size * std,
        quantile: noQuantile,
      };
    },
  };
}

/** Solves the coupled equations for G on a finite horizon. */
export function solveEventsFinite(problem: EventsLqProblem<number>, options: SolveOptions = {}): EventsFiniteSolution {
  const { horizon, x0 } = problem;
  const system = systemOf(problem);
  const times = requestedTimes(options)?.map((t, i) => requireMoment(system, t, `at[${i}]`) + 0);
  const policy = finitePolicy(system);
  const branchesAt = (t: number): Omit<Sample, 't'> => byRegime(system, (branch) => gainAt(policy, branch, t));
  const lastGains = eachBranch(system, (branch) =>
    converted(
      (t) => t,
      (t) => gainAt(policy, branch, t),
    ),
  );
  const at = (t: number): Sample => ({ t, ...branchesAt(requireMoment(system, t)) });
  const law = lawOf(policy, x0, (branch, t) => ({
    G: policy.G(t)[branch],
    get K() {
      return lastGains[branch](t).K;
    },
  }));
  let binding: Branches<readonly Binding[]> | undefined;
  return withHidden(
    {
      ...heading(problem),
      horizon,
      ...branchesAt(0),
      ...(x0 !== undefined && { value: law.costToGo(0, x0) }),
      ...(times && { samples: times.map(at) }),
      get binding() {
        return (binding ??= both((sign) => system.regimes.flatMap((_, i) => bindingOf(policy, branchOf(i, sign)))));
      },
    },
    { family: 'events-finite' as const, problem, policy, at, ...law },
  );
}

function unstable(problem: EventsLqProblem, branches: Vector, growth: number): ConelqError {
  const moment = problem.discount > 0 ? 'the discounted E[x²]' : 'E[x²]';
  const pace =
    problem.time === 'discrete'
      ? `by a factor of at least ${short(Math.exp(growth))} a step`
      : `at a rate of at least ${short(growth)}`;
  const where = branches.map((branch) => branchName(problem, branch)).join(' or ');
  const remedy = 'Loosen the constraints, raise the discount, or give a finite horizon.';
  const message = `No allowed control stabilises the state from ${where}: ${moment} grows ${pace}. ${remedy}`;
  return new ConelqError('NO_STATIONARY_SOLUTION', message);
}

/** Throws `NO_STATIONARY_SOLUTION` unless the starting regime has a solution for the sign of x0, or with none for both. */
export function requireEventsSolved(solution: EventsStationarySolution, x0 = solution.problem.x0): void {
  const missing = (x0 === undefined ? [1, -1] : [x0]).flatMap((x) => {
    const result = x < 0 ? solution.negative : solution.positive;
    return result.exists ? [] : [{ branch: branchOf(solution.problem.start, x), growth: result.minGrowthRate }];
  });
  if (missing.length === 0) return;
  const least = Math.min(...missing.map(({ growth }) => growth));
  throw unstable(
    solution.problem,
    missing.map(({ branch }) => branch),
    least,
  );
}

function noF(): never {
  throw new ConelqError('UNSUPPORTED', "With events F depends on the G of every branch. Read a branch's iterations.");
}

/** Solves the coupled equations for G on an infinite horizon, on each branch that has a solution. */
export function solveEventsStationary(
  problem: EventsLqProblem<'infinite'>,
  options: SolveOptions = {},
): EventsStationarySolution {
  if (requestedTimes(options)) {
    throw fieldError('UNSUPPORTED', 'at', 'needs a finite horizon: a stationary solution is the same at all times.');
  }
  const { horizon, x0, start } = problem;
  const policy = stationaryPolicy(systemOf(problem));
  const law = lawOf(policy, x0, (branch) => {
    const result = policy.results[branch];
    if (!result.exists) throw unstable(problem, [branch], result.minGrowthRate);
    return result;
  });
  return withHidden(
    {
      ...heading(problem),
      horizon,
      ...byRegime(policy.system, (branch) => policy.results[branch]),
      ...(x0 !== undefined &&
        (x0 === 0 || policy.results[branchOf(start, x0)].exists) && { value: law.costToGo(0, x0) }),
    },
    { family: 'events-stationary' as const, problem, policy, F: noF, ...law },
  );
}
