import { fieldError, LIMITS, requireKnownOptions, requireNumber } from '@conelq/model';
import { Experiment, type Findings, requireCount, SAMPLING_KEYS } from '../../simulation/experiment.ts';
import { estimated, requireInRange } from '../../simulation/statistics.ts';
import type { LqSimulation, LqSimulationOptions, Spread } from '../../simulation/types.ts';
import type { StableBranch } from '../../solution/types.ts';
import { momentsOf } from '../moments.ts';
import type { EventPolicy } from '../policy.ts';
import { policyOf, requireEventsSolved } from '../solution.ts';
import { branchOf, eachBranch } from '../system.ts';
import type { EventsSolution } from '../types.ts';
import { gridOf, statePaths } from './walk.ts';

/** By default x² changes between events by about `change` of itself in a step, as far as the bounds allow. */
const DEFAULT_STEPS = { change: 0.05, fewest: 200, most: 5_000 };
/** On an infinite horizon the default time is that over which the discounted E[x²] falls to this share. */
const COST_LEFT_OUT = 1e-3;
/** A simulated mean this many standard errors from the exact one is no accident. */
const FAR_OFF = 4;
/** Unless it is within this share, which holding the gains over a step can account for. */
const NEAR = 1e-3;

/** When the paths end. */
function endOf(solution: EventsSolution, x0: number, time: number | undefined): number {
  if (solution.family === 'events-finite') {
    if (time === undefined) return solution.horizon;
    throw fieldError('UNSUPPORTED', 'time', 'is for an infinite horizon. A finite one is simulated to its end.');
  }
  requireEventsSolved(solution, x0);
  const { growthRate } = (x0 < 0 ? solution.negative : solution.positive) as StableBranch;
  const enough = Math.log(COST_LEFT_OUT) / growthRate;
  const { regimes, time: kind } = solution.problem;
  if (kind === 'continuous') return requireNumber('time', time ?? enough, 'a number above zero', (t) => t > 0);
  // The rate tells of the long run, and the state may pass through every branch before that.
  return requireCount('time', time ?? Math.min(Math.ceil(enough) + 2 * regimes.length, LIMITS.steps), 1, LIMITS.steps);
}

/** The number of even steps up to `end`, given the option `steps`. */
export function stepsOf(policy: EventPolicy, end: number, steps?: number, fewest = DEFAULT_STEPS.fewest): number {
  if (policy.system.time === 'discrete') {
    if (steps === undefined || steps === end) return end;
    throw fieldError(
      'UNSUPPORTED',
      'steps',
      "is for continuous time. In discrete time the steps are the problem's own.",
    );
  }
  const paces = eachBranch(policy.system, (branch) => {
    const { drift = 0, variance = 0 } = policy.follow(branch)(0) ?? {};
    return Math.abs(2 * drift + variance) + variance;
  });
  const enough = Math.ceil((end * Math.max(...paces)) / DEFAULT_STEPS.change);
  return requireCount('steps', steps ?? Math.min(Math.max(enough, fewest), DEFAULT_STEPS.most), 1, LIMITS.steps);
}

function warnOfMiss({ mean, standardErrors }: LqSimulation['cost'], exact: number): string[] {
  if (Math.abs(mean - exact) <= FAR_OFF * standardErrors.mean + NEAR * Math.abs(exact)) return [];
  return [
    'The simulated mean cost is further from the exact one than its standard error allows. Rare paths carry much of ' +
      'the cost, or the steps are too long for the gains: rely on the exact cost, or use more paths and steps.',
  ];
}

/** Paths of the state under the optimal control, which may cross zero and change regime. */
export function eventsExperiment(solution: EventsSolution, options: LqSimulationOptions): Experiment<LqSimulation> {
  requireKnownOptions(options, [...SAMPLING_KEYS, 'x0', 'steps', 'time']);
  const policy = policyOf(solution);
  const { system } = policy;
  const x0 = requireNumber('x0', options.x0 ?? solution.problem.x0 ?? 1);
  const end = endOf(solution, x0, options.time);
  const grid = gridOf(system, end, stepsOf(policy, end, options.steps));

  function samplesOf({ run: { times }, samplePaths }: Findings): LqSimulation['samplePaths'] {
    const readers = eachBranch(system, (branch) => policy.follow(branch));
    const gains = samplePaths.length > 0 ? times.map((t) => readers.map((read) => read(t)?.K)) : [];
    const isOver = (k: number): boolean => system.time === 'discrete' && times[k] === system.horizon;
    return samplePaths.map(([state, places]) => ({
      state,
      control: state.map((x, k) => {
        const K = isOver(k) ? undefined : gains[k][branchOf(places[k], x)];
        return solution.controls.map((_, i) => Math.abs(x) * (K?.[i] ?? 0) + 0);
      }),
      ...(solution.regime && { regime: places.map((place) => system.regimes[place].name) }),
    }));
  }

  function conclude(findings: Findings): LqSimulation {
    const [costs, states] = findings.outcomes;
    const value = solution.costToGo(0, x0);
    const { mean, std, runningCost } = momentsOf(policy, branchOf(system.start, x0), end)(end);
    const exactCost = end === system.horizon ? value : requireInRange(runningCost * x0 * x0);
    const cost = estimated(costs.spread());
    return {
      ...findings.run,
      problemKind: 'lq',
      controls: solution.controls,
      x0,
      steps: grid.length - 1,
      ...(system.regimes.some((regime) => regime.at(0).events.length > 0) && { events: true }),
      ...(solution.time && { time: solution.time }),
      ...(solution.regime && { regime: solution.regime }),
      ...(system.time === 'continuous' && end === system.horizon && { gainsHeld: true }),
      cost,
      terminalState: estimated(states.spread()),
      exact: {
        cost: exactCost,
        value,
        terminalState: { mean: Math.abs(x0) * mean, std: Math.abs(x0) * std } as Spread,
      },
      warnings: [...costs.doubts('the cost'), ...states.doubts('the final state'), ...warnOfMiss(cost, exactCost)],
      samplePaths: samplesOf(findings),
      bands: findings.bands,
    };
  }

  return new Experiment({ ...statePaths(policy, x0, grid), conclude }, options);
}
