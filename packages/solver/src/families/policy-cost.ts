import {
  count,
  endOf,
  type EventsLqProblem,
  fieldError,
  type LqFamily,
  type LqProblem,
  requireNumber,
  short,
  type Timeline,
  unexpected,
  type Vector,
} from '@conelq/model';
import { largest, ROUNDING } from '@conelq/numerics';
import { finiteCosts, type GivenGains, stationaryCosts } from '../events/policy-cost.ts';
import { byRegime } from '../events/solution.ts';
import { type EventSystem, regimeOf, sideOf, systemOf } from '../events/system.ts';
import { both, pick, signOf } from '../solution/branches.ts';
import { quadraticCost } from '../solution/control-law.ts';
import { requireKeys, requireTime } from '../solution/results.ts';
import { atTime, type BranchData, branchTimeline, growthRate, type Sign } from '../riccati/branch-problem.ts';
import { Coefficients } from '../gain/coefficients.ts';
import { stabilises } from '../riccati/stationary-branch.ts';
import { type RatesOf, sweep } from '../riccati/sweep.ts';
import type { Branches } from '../solution/types.ts';
import { valueAt } from '../riccati/integrator.ts';
import { stretchesOf } from '../time/stretches.ts';
import { POLICY_FEASIBILITY } from '../tolerances.ts';

type GivenGain = Vector | ((t: number) => Vector);

/** The policy `u = |x|·K`, with a gain K for each branch: constant, or on a finite horizon a function of t. */
export interface Policy extends Branches<Vector | ((t: number) => Vector)> {
  /** The gains of some regimes. The others have the top-level ones. */
  readonly regimes?: Readonly<Record<string, Branches<Vector | ((t: number) => Vector)>>>;
  /** Times at which a gain jumps. Other jumps are found too, but a short pulse can be missed unless it is listed. */
  readonly breaks?: readonly number[];
}

/** What a policy costs on one branch. */
export interface BranchCost {
  /** The expected cost per x0². `Infinity` on an infinite horizon if the gain has a cost and does not stabilise. */
  readonly G: number;
  /** On an infinite horizon: N(K) in `E[x(t)²] = x0²·exp(N·t)`. The gain stabilises if it is negative. */
  readonly growthRate?: number;
}

/** What a policy costs. */
export interface PolicyCost extends Branches<BranchCost> {
  /** The expected cost from `x0`, if the problem gives one. */
  readonly value?: number;
  /** The cost from each regime, if the problem has regimes. The top-level branches are the starting regime's. */
  readonly regimes?: Readonly<Record<string, Branches<BranchCost>>>;
}

const SIDE_KEYS = ['positive', 'negative'];
const BOTH_GAINS = 'a map with the gains positive and negative';

const COSTS: Record<LqFamily, (problem: LqProblem, policy: Policy) => PolicyCost> = {
  finite: branchByBranch(finiteCost),
  stationary: branchByBranch(stationaryCost),
  'events-finite': coupled((system, gains) => finiteCosts(system, gains).map((G) => ({ G }))),
  'events-stationary': coupled(stationaryCosts),
};

/**
 * The exact expected cost of a policy, from `-dG/dt = N(K)·G + c(K)`, `G(T) = qT`, or `G = c(K)/(-N(K))` on an infinite
 * horizon. Throws `INVALID_VALUE`, naming the constraint and the time, if a gain is not allowed.
 */
export function policyCost(problem: LqProblem, policy: Policy): PolicyCost {
  if (!Object.hasOwn(COSTS, problem?.family) || typeof problem.at !== 'function') {
    throw unexpected('problem', 'a linear-quadratic problem from lq() or parseProblem', problem);
  }
  requirePolicy(policy, problem);
  const costs = COSTS[problem.family](problem, policy);
  if (problem.x0 === undefined) return costs;
  const { G } = pick(costs, signOf(problem.x0));
  return { ...costs, value: problem.x0 === 0 ? 0 : G === Infinity ? G : quadraticCost(G, problem.x0) };
}

function requirePolicy(policy: Policy, problem: LqProblem & Partial<Pick<EventsLqProblem, 'regimes'>>): void {
  const names = (problem.regimes ?? []).map(({ name }) => name).filter(Boolean);
  const keys = [...SIDE_KEYS, 'breaks', ...(names.length > 0 ? ['regimes'] : [])];
  requireKeys('policy', policy, keys, BOTH_GAINS, 'part of a policy');
  const { breaks = [], regimes = {} } = policy;
  const horizon = endOf(problem.horizon);
  requireKeys('policy.regimes', regimes, names, 'a map from regimes to their gains', 'a regime');
  for (const [name, own] of Object.entries(regimes)) {
    requireKeys(`policy.regimes.${name}`, own, SIDE_KEYS, BOTH_GAINS, 'a branch');
  }
  if (!Array.isArray(breaks)) throw unexpected('policy.breaks', 'a list of times', breaks);
  breaks.forEach((t, i) => requireTime(t, horizon, `policy.breaks[${i}]`));
}

/** Without events the state keeps its sign, so each branch is priced by itself. */
function branchByBranch(cost: typeof finiteCost): (problem: LqProblem, policy: Policy) => PolicyCost {
  return (problem, policy) =>
    both((sign) => cost(policyBranch(problem, policy, sign), endOf(problem.horizon), problem.qT));
}

/** With events all the branches are priced together. */
function coupled(costs: (system: EventSystem, gains: GivenGains) => BranchCost[]) {
  return (problem: LqProblem, policy: Policy): PolicyCost => {
    const system = systemOf(problem as EventsLqProblem);
    const { regimes, size, horizon } = system;
    const gains: GivenGains = (branch) => {
      const { name, constraints } = regimes[regimeOf(branch)];
      const own = policy.regimes && Object.hasOwn(policy.regimes, name) ? policy.regimes[name] : undefined;
      const field = `policy${own ? `.regimes.${name}` : ''}.${SIDE_KEYS[branch % 2]}`;
      const gain = pick(own ?? policy, sideOf(branch));
      if (horizon === Infinity && typeof gain === 'function') throw notConstant(field);
      const coefficients = new Coefficients(size, sideOf(branch));
      return (data, t) => {
        coefficients.load(data);
        return requireGain(field, gainAt(field, gain, t), coefficients, { constraints });
      };
    };
    const all = [policy, ...Object.values(policy.regimes ?? {})];
    const varies = all.some(({ positive, negative }) =>
      [positive, negative].some((gain) => typeof gain === 'function'),
    );
    const breaks = breaksOf(problem, policy).filter((t) => t > 0 && t < horizon);
    const priced = costs({ ...system, breaks, ...(varies && { variation: 'continuous' }) }, gains);
    return byRegime(system, (branch) => priced[branch]);
  };
}

function breaksOf(problem: LqProblem, policy: Policy): number[] {
  return [...new Set([...problem.breaks, ...(policy.breaks ?? [])])].sort((a, b) => a - b);
}

/** One branch of a policy on a problem. */
interface PolicyBranch {
  readonly field: string;
  readonly varies: boolean;
  readonly timeline: Timeline<BranchData>;
  readonly ratesOf: RatesOf;
}

function policyBranch(problem: LqProblem, policy: Policy, sign: Sign): PolicyBranch {
  const field = sign > 0 ? 'policy.positive' : 'policy.negative';
  const gain = pick(policy, sign);
  const varies = typeof gain === 'function';
  const timeline: Timeline<BranchData> = {
    ...branchTimeline(problem),
    breaks: breaksOf(problem, policy),
    ...(varies && { variation: 'continuous' }),
  };
  const coefficients = new Coefficients(problem.controls.length, sign);
  const ratesOf: RatesOf = (data, _G, t) => {
    coefficients.load(data);
    return coefficients.ratesOf(requireGain(field, gainAt(field, gain, t), coefficients, problem));
  };
  return { field, varies, timeline, ratesOf };
}

function finiteCost({ timeline, ratesOf }: PolicyBranch, horizon: number, qT: number): BranchCost {
  const equation = { ...timeline, horizon, qT, breaks: timeline.breaks.filter((t) => t > 0 && t < horizon) };
  atTime(equation, 0, () => ratesOf(timeline.at(0), 0, 0));
  let G = qT;
  for (const stretch of stretchesOf(equation).reverse()) {
    for (const { step } of sweep(equation, stretch, G, ratesOf)) G = valueAt(step, step.to);
  }
  return { G };
}

function gainAt(field: string, gain: GivenGain, t: number): Vector {
  try {
    return typeof gain === 'function' ? gain(t) : gain;
  } catch (cause) {
    throw fieldError(
      'INVALID_VALUE',
      field,
      `is a function that threw: ${cause instanceof Error ? cause.message : cause}`,
    );
  }
}

function notConstant(field: string): Error {
  return fieldError('UNSUPPORTED', field, 'must be a constant gain on an infinite horizon, not a function.');
}

function stationaryCost({ field, varies, timeline, ratesOf }: PolicyBranch): BranchCost {
  if (varies) throw notConstant(field);
  const rates = ratesOf(timeline.at(0), 0, 0);
  const growth = growthRate(rates);
  if (stabilises(rates)) return { G: rates.cost / -growth, growthRate: growth };
  return { G: rates.cost === 0 ? 0 : Infinity, growthRate: growth > rates.growthNoise ? growth : 0 };
}

function requireGain(
  field: string,
  gain: Vector,
  { size, rows }: Coefficients,
  problem: Pick<LqProblem, 'constraints'>,
): Float64Array {
  if (!Array.isArray(gain)) throw unexpected(field, 'a list with a number for each control', gain);
  if (gain.length !== size) {
    throw fieldError(
      'WRONG_SHAPE',
      field,
      `has ${count(gain.length, 'entry', 'entries')} but the problem has ${count(size, 'control')}.`,
    );
  }
  const K = Float64Array.from(gain, (entry, j) => requireNumber(`${field}[${j}]`, entry));
  const values = new Float64Array(rows.count);
  const noise = ROUNDING * largest(K);
  rows.multiply(K, values);
  values.forEach((value, row) => {
    const excess = rows.equality[row] ? Math.abs(value - rows.limits[row]) : value - rows.limits[row];
    if (excess <= 0 || excess <= POLICY_FEASIBILITY * rows.magnitude(row, K) + noise * rows.norms[row]) return;
    const cause = `is not allowed: it misses ${problem.constraints[row].label} by ${short(excess)}|x|.`;
    throw fieldError('INVALID_VALUE', field, `${cause} Change the gain or the constraint.`);
  });
  return K;
}
