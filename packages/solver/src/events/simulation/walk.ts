import type { Vector } from '@conelq/model';
import { evenGrid } from '../../simulation/blocks.ts';
import type { PathModel } from '../../simulation/experiment.ts';
import { landing } from '../gain/moves.ts';
import type { Loop } from '../gain/loop.ts';
import type { EventPolicy } from '../policy.ts';
import { branchOf, converted, eachBranch, regimeOf, requireRoom, sideOf } from '../system.ts';
import { Lottery, requireFewEvents, waiting } from './lottery.ts';

/** The work of a step and of an event, in normal draws. */
const WORK = { step: 2, event: 6 };

/** One branch over one step. */
interface Stage {
  readonly loop: Loop;
  readonly lottery: Lottery;
  /** The controls that are not zero, and their gains. */
  readonly used: Int32Array;
  readonly gains: Float64Array;
}

/** A pulse lies between close breaks, and one step there would miss its shape. So each stretch gets this many. */
const STRETCH_STEPS = { each: 8, inAll: 2_000 };

/** Even steps up to `end`. Continuous time is also cut at the data's breaks, and between them if it varies there. */
export function gridOf(
  { time, breaks, variation }: Pick<EventPolicy['system'], 'time' | 'breaks' | 'variation'>,
  end: number,
  steps: number,
): number[] {
  if (time === 'discrete') return evenGrid(end, steps);
  const edges = [0, ...breaks.filter((t) => t < end), end];
  const afforded = Math.max(1, Math.min(STRETCH_STEPS.each, Math.floor(STRETCH_STEPS.inAll / edges.length)));
  const parts = variation === 'continuous' ? afforded : 1;
  const cuts = edges.slice(1).flatMap((to, k) => {
    const length = (to - edges[k]) / parts;
    return Array.from({ length: length < end / steps ? parts : 1 }, (_, i) => edges[k] + i * length);
  });
  return [...new Set([...evenGrid(end, steps), ...cuts])].sort((a, b) => a - b);
}

/** For each step, each branch under the gain and the data of the step's middle. One without a solution has no stage. */
function stagesOf(policy: EventPolicy, grid: Vector): (Stage | undefined)[][] {
  const { system } = policy;
  requireRoom(system, grid.length - 1, 'steps');
  const lotteries = system.regimes.map((regime) =>
    converted(
      (t) => regime.at(t).events,
      (events) => new Lottery(events),
    ),
  );
  const readers = eachBranch(system, (branch) =>
    converted(policy.follow(branch), (loop, t) => {
      if (!loop) return undefined;
      const used = Int32Array.from(loop.K.keys()).filter((i) => loop.K[i] !== 0);
      return { loop, lottery: lotteries[regimeOf(branch)](t), used, gains: Float64Array.from(used, (i) => loop.K[i]) };
    }),
  );
  return grid.slice(1).map((to, k) => readers.map((read) => read(system.time === 'discrete' ? k : (grid[k] + to) / 2)));
}

/** One path at a time, under the optimal control. */
class Path {
  x = 0;
  regime = 0;
  /** The discounted running cost, averaged over the Brownian motion within each stretch between two events. */
  cost = 0;
  /** What is left of the integrated rate before the next event. */
  wait = 0;

  constructor(
    private readonly discount: number,
    private readonly normal: () => number,
  ) {}

  /** One step in discrete time, whose cost counts `worth` times. */
  leap(stages: readonly (Stage | undefined)[], worth: number): void {
    const stage = this.stageIn(stages);
    if (!stage) return;
    this.cost += worth * stage.loop.cost * this.x * this.x;
    this.strike(stage);
  }

  /** Between events the state is a geometric Brownian motion, which is drawn exactly. */
  flow(stages: readonly (Stage | undefined)[], from: number, to: number): void {
    for (let t = from, stage = this.stageIn(stages); stage; stage = this.stageIn(stages)) {
      const { drift, variance, cost } = stage.loop;
      const { total } = stage.lottery;
      const strikes = this.wait < total * (to - t);
      const span = strikes ? this.wait / total : to - t;
      if (cost !== 0) {
        const growth = (2 * drift + variance - this.discount) * span;
        const mean = growth === 0 ? 1 : Math.expm1(growth) / growth;
        this.cost += Math.exp(-this.discount * t) * cost * this.x * this.x * span * mean;
      }
      this.x *= Math.exp((drift - variance / 2) * span + Math.sqrt(variance * span) * this.normal());
      this.wait = strikes ? waiting(this.normal()) : this.wait - total * span;
      if (!strikes) return;
      t = Math.min(t + span, to);
      this.strike(stage);
    }
  }

  /** The policy keeps out of a branch that has no solution, so a state that is found there is zero but for rounding. */
  private stageIn(stages: readonly (Stage | undefined)[]): Stage | undefined {
    const stage = stages[branchOf(this.regime, this.x)];
    if (!stage) this.x = 0;
    return stage;
  }

  private strike({ lottery, used, gains }: Stage): void {
    const { a, f, next } = lottery.pick(this.normal());
    let steered = 0;
    for (let j = 0; j < used.length; j++) steered += f[used[j]] * gains[j];
    this.x = Math.abs(this.x) * landing(sideOf(branchOf(0, this.x)) * a, steered);
    this.regime = next;
  }
}

/**
 * Paths of the state from x0 in the starting regime. The outcomes are the cost and the final state, and the series are
 * the state and the regime.
 */
export function statePaths(policy: EventPolicy, x0: number, grid: Vector): Omit<PathModel<never>, 'conclude'> {
  const { regimes, start, discount, time } = policy.system;
  const table = stagesOf(policy, grid);
  const isDiscrete = time === 'discrete';
  const busiest = (k: number): number => Math.max(...table[k].map((stage) => stage?.lottery.total ?? 0));
  const events = requireFewEvents(
    Math.floor(table.reduce((sum, _, k) => sum + busiest(k) * (grid[k + 1] - grid[k]), 0)),
  );
  const lastDiscount = Math.exp(-discount * grid[table.length]);
  return {
    grid,
    work: WORK.step + (WORK.event * events) / table.length,
    quantities: { outcomes: 2, averages: 0, series: 2 },
    walk({ size, recorded, outcomes: [costs, ends], series: [states, places] }, normal, slots) {
      const paths = Array.from({ length: size }, () =>
        Object.assign(new Path(discount, normal), { x: x0, regime: start, wait: waiting(normal()) }),
      );
      for (let k = 0; k <= table.length; k++) {
        const slot = slots.get(k);
        for (let p = 0; slot !== undefined && p < recorded; p++) {
          states[slot * recorded + p] = paths[p].x;
          places[slot * recorded + p] = paths[p].regime;
        }
        if (k === table.length) break;
        const worth = Math.exp(-discount * k);
        if (isDiscrete) for (const path of paths) path.leap(table[k], worth);
        else for (const path of paths) path.flow(table[k], grid[k], grid[k + 1]);
      }
      paths.forEach(({ x, regime, cost }, p) => {
        costs[p] = cost + lastDiscount * regimes[regime].qT * x * x;
        ends[p] = x;
      });
    },
  };
}
