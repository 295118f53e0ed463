import { grouped, LIMITS, requireKnownOptions, requireNumber } from '@conelq/model';
import { signOf } from '../solution/branches.ts';
import { internalsOf } from '../solution/control-law.ts';
import type { LqSolution, StateDistribution } from '../solution/types.ts';
import { evenGrid, type Walk } from './blocks.ts';
import { closedLoop, type ClosedLoop, type Step } from './closed-loop.ts';
import { Experiment, requireCount, SAMPLING_KEYS, type Findings } from './experiment.ts';
import { estimated, requireInRange } from './statistics.ts';
import type { LqSimulation, LqSimulationOptions, Spread } from './types.ts';

/** By default x² changes by about `change` of itself in a step, as far as the bounds on their number allow. */
const DEFAULT_STEPS = { change: 0.02, fewest: 200, most: 5_000 };
/** When x² changes by more than this in a step, averaging within steps hides a visible part of the cost's spread. */
const COARSE_CHANGE = 0.1;

/** The outcomes are the cost and the final state, and the one series is the state. */
function lqWalk(x0: number, qT: number, steps: readonly Step[]): Walk {
  return ({ size, recorded, outcomes: [cost, state], series: [states] }, normal, slots) => {
    const record = (k: number): void => {
      const slot = slots.get(k);
      if (slot !== undefined) states.set(state.subarray(0, recorded), slot * recorded);
    };
    state.fill(x0);
    steps.forEach(({ drift, deviation, weight }, k) => {
      record(k);
      for (let path = 0; path < size; path++) {
        const x = state[path];
        cost[path] += weight * x * x;
        state[path] = x * Math.exp(drift + deviation * normal());
      }
    });
    record(steps.length);
    for (let path = 0; path < size; path++) cost[path] += qT * state[path] * state[path];
  };
}

function spreadOf(law: StateDistribution): Spread {
  const [median, p05, p95] = [0.5, 0.05, 0.95].map((probability) => law.quantile(probability));
  return { mean: law.mean, std: law.std, median, p05, p95 };
}

function warnOfLongSteps({ change }: ClosedLoop, steps: number): string[] {
  if (change <= COARSE_CHANGE * steps) return [];
  return [
    'The state changes much within one step. The mean cost is still exact, but its deviation and quantiles show too ' +
      `little spread. They take about ${grouped(Math.ceil(change / COARSE_CHANGE))} steps or more.`,
  ];
}

/** Paths of the state under the optimal control. It is a geometric Brownian motion, so each step is drawn exactly. */
export function lqExperiment(solution: LqSolution, options: LqSimulationOptions): Experiment<LqSimulation> {
  requireKnownOptions(options, [...SAMPLING_KEYS, 'x0', 'steps', 'time']);
  const { problem, controls } = solution;
  const x0 = requireNumber('x0', options.x0 ?? problem.x0 ?? 1);
  const { branch, simulatedUntil, costShare } = internalsOf(solution);
  const end = simulatedUntil(x0, options.time);
  const sign = signOf(x0);
  const loop = closedLoop(problem, branch(sign), end);
  const { change, fewest, most } = DEFAULT_STEPS;
  const enough = Math.min(Math.max(Math.ceil(loop.change / change), fewest), most);
  const steps = requireCount('steps', options.steps ?? enough, 1, LIMITS.steps);
  const grid = evenGrid(end, steps);
  const table = grid.slice(1).map((to, k) => loop.step(grid[k], to));

  const conclude = ({ run, outcomes: [cost, state], samplePaths, bands }: Findings): LqSimulation => {
    const value = requireInRange(solution.costToGo(0, x0));
    const law = spreadOf(solution.stateAt(end, x0));
    const gains = samplePaths.length > 0 ? run.times.map((t) => solution.control(t, sign)) : [];
    const controlsOf = (path: number[]): number[][] => path.map((x, k) => gains[k].map((K) => Math.abs(x) * K + 0));
    return {
      ...run,
      problemKind: 'lq',
      controls,
      x0,
      steps,
      cost: estimated(cost.spread()),
      terminalState: estimated(state.spread()),
      exact: {
        cost: value * costShare(loop.growth(end)),
        value,
        terminalState: law,
      },
      warnings: [
        ...cost.doubts('the cost'),
        ...state.doubts('the final state', law.std / law.mean),
        ...warnOfLongSteps(loop, steps),
      ],
      samplePaths: samplePaths.map(([path]) => ({ state: path, control: controlsOf(path) })),
      bands,
    };
  };
  const quantities = { outcomes: 2, averages: 0, series: 1 };
  return new Experiment({ grid, work: 1, quantities, walk: lqWalk(x0, problem.qT, table), conclude }, options);
}
