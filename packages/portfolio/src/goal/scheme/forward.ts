import { normalCdf } from '@conelq/numerics';
import { exposure, type Stages } from '../strategy/ledger.ts';
import type { Strategy } from '../strategy/strategy.ts';
import { cellOf, gridOf, search, type Grid } from './grid.ts';
import { highestGap } from './reach.ts';
import { Step } from './step.ts';

/** Nodes gather at today's gap on this many deviations of the first step, and on no less than this scale. */
const NEAR_START = { deviations: 5, least: 3e-3 };
/** A node with less chance than this is left where it is. */
const NEGLIGIBLE = 1e-13;
/** From this deviation on, gains too rare for a step's quadrature can still carry much of its variance. */
const LONG_TAIL = 0.5;
/** Such steps can also lose nearly everything, so nodes then gather at the wealth of zero, on this share of the stake. */
const NEAR_RUIN = 1e-4;

/** What gains beyond the reach of every step add to the mean of the gap, and to that of its square. */
export type Windfall = readonly [mean: number, square: number];

/** The law of the gap under a strategy. */
export interface Evolution {
  readonly grid: Grid;
  /** The chance at each node, on each date and at the horizon; nothing for as long as the gap is today's for certain. */
  readonly masses: readonly (Float64Array | undefined)[];
  /** One for each entry of `masses`. */
  readonly windfalls: readonly Windfall[];
  /** The chance of falling through the floor. */
  readonly belowFloor: number;
}

/** How finely a strategy is followed. */
export interface Resolution {
  readonly spacing: number;
  /** The scale on which nodes gather at the goal. */
  readonly nearGoal: number;
  /** Whether the strategy goes to cash at the goal. */
  readonly stops: boolean;
  /** Whether to keep the law on every date, or the last alone. */
  readonly keepsAll: boolean;
}

/** Shares a chance at a gap among four nodes, so as to keep its first three moments. A wall turns the stencil back. */
function deposit({ nodes, rooms, walls }: Grid, masses: Float64Array, j: number, gap: number, mass: number): void {
  const last = nodes.length - 1;
  const room = rooms[j];
  if (room !== rooms[j + 1] || gap <= nodes[0] || gap >= nodes[last]) {
    masses[gap < (room === rooms[j + 1] ? nodes[j + 1] : walls[room]) ? j : j + 1] += mass;
  } else if (j === 0 || j + 1 === last || rooms[j - 1] !== rooms[j + 2]) {
    const share = (gap - nodes[j]) / (nodes[j + 1] - nodes[j]);
    masses[j] += mass * (1 - share);
    masses[j + 1] += mass * share;
  } else {
    const a = gap - nodes[j - 1];
    const b = gap - nodes[j];
    const c = gap - nodes[j + 1];
    const d = gap - nodes[j + 2];
    masses[j - 1] += (mass * b * c * d) / ((b - a) * (c - a) * (d - a));
    masses[j] += (mass * a * c * d) / ((a - b) * (c - b) * (d - b));
    masses[j + 1] += (mass * a * b * d) / ((a - c) * (b - c) * (d - c));
    masses[j + 2] += (mass * a * b * c) / ((a - d) * (b - d) * (c - d));
  }
}

/** Carries chances over one period. */
class Carrier {
  belowFloor = 0;
  windfall: Windfall = [0, 0];
  readonly step: Step;

  constructor(
    private readonly stages: Stages,
    private readonly strategy: Strategy,
    private readonly grid: Grid,
    private readonly stops: boolean,
  ) {
    this.step = new Step(grid);
  }

  /** Adds to `next` what becomes of a chance at a gap beside the node `near`. False, with nothing added, in cash. */
  carry(date: number, near: number, gap: number, mass: number, next: Float64Array): boolean {
    const { stages, strategy, step, grid } = this;
    const stake = gap + stages.safe[date];
    const share = exposure(stages, gap, stake);
    const place = strategy.place(date, gap);
    const deviation = share * strategy.menu.volatilityAt(place) * Math.sqrt(stages.period);
    if (deviation === 0) return false;
    const drift = share * strategy.menu.driftAt(place) * stages.period;
    const floor = stages.floor ? stages.floor.gap + stages.safe[date] : 0;
    if (floor > 0) this.belowFloor += mass * normalCdf((Math.log(floor / stake) - drift) / deviation + deviation / 2);

    step.take(near, gap, drift, deviation);
    const { weights, points, from, count } = step;
    if (from < 0) {
      for (let k = 0, j = near; k < count; k++) {
        j = cellOf(grid.nodes, points[k], j);
        deposit(grid, next, j, points[k], mass * weights[k]);
      }
    } else if (from + count < next.length) {
      const scale = mass / step.total;
      for (let k = 0; k < count; k++) next[from + k] += scale * weights[k];
    } else {
      for (let k = 0; k < count; k++) next[from + k] += mass * weights[k];
      next[next.length - 1] += mass * (1 - step.total);
    }
    if (this.stops && deviation > LONG_TAIL)
      this.addWindfall(stages.safe[date], stake * Math.exp(drift), deviation, mass);
    return true;
  }

  /** Adds the exact moments of the last step, less those that it carried. Such gains go to cash, so they stay as they are. */
  private addWindfall(safe: number, meanStake: number, deviation: number, mass: number): void {
    const { nodes } = this.grid;
    const { weights, points, from, count, total } = this.step;
    const top = nodes[nodes.length - 1];
    const passesTop = from >= 0 && from + count === nodes.length;
    const atTop = passesTop ? 1 - total : 0;
    let mean = meanStake - safe - atTop * top;
    let square = (meanStake - safe) ** 2 + meanStake ** 2 * Math.expm1(deviation ** 2) - atTop * top ** 2;
    for (let k = 0; k < count; k++) {
      const gap = from < 0 ? Math.min(points[k], top) : nodes[from + k];
      const weight = passesTop ? weights[k] : weights[k] / total;
      mean -= weight * gap;
      square -= weight * gap * gap;
    }
    this.windfall = [this.windfall[0] + mass * mean, this.windfall[1] + mass * square];
  }
}

/** The deviation of the gap over the first period in which the strategy takes any risk; 0 if it never does. */
function firstDeviation(stages: Stages, strategy: Strategy): number {
  const { start, safe, period } = stages;
  for (let date = 0; date < safe.length; date++) {
    const stake = start + safe[date];
    const risk = stake * exposure(stages, start, stake) * strategy.menu.volatilityAt(strategy.place(date, start));
    if (risk > 0) return risk * Math.sqrt(period);
  }
  return 0;
}

/** Follows a strategy from today to the horizon. */
export function evolve(stages: Stages, strategy: Strategy, resolution: Resolution): Evolution {
  const { start, safe, period } = stages;
  const { spacing, nearGoal, stops, keepsAll } = resolution;
  const nearStart = Math.max(NEAR_START.deviations * firstDeviation(stages, strategy), NEAR_START.least);
  const { menu } = strategy;
  const last = safe[safe.length - 1];
  const wild = last > 0 && menu.volatilityAt(menu.last) * Math.sqrt(period) > LONG_TAIL;
  const grid = gridOf(stages, {
    spacing,
    foci: [
      { at: 0, scale: nearGoal },
      { at: start, scale: nearStart },
      ...(wild ? [{ at: -last, scale: NEAR_RUIN * last }] : []),
    ],
    highest: highestGap(stages, menu, stops ? period : undefined),
    wallAtGoal: stops,
  });
  const { nodes } = grid;
  const carrier = new Carrier(stages, strategy, grid, stops);
  const masses: (Float64Array | undefined)[] = [undefined];
  const windfalls = [carrier.windfall];
  let now: Float64Array | undefined;
  for (let date = 0; date < safe.length; date++) {
    const next = new Float64Array(nodes.length);
    carrier.step.open(safe[date]);
    if (now) {
      for (let j = 0; j < nodes.length; j++) {
        if (Math.abs(now[j]) < NEGLIGIBLE || !carrier.carry(date, j, nodes[j], now[j], next)) next[j] += now[j];
      }
    }
    if (now || carrier.carry(date, search(nodes, start), start, 1, next)) now = next;
    if (!keepsAll && date < safe.length - 1) continue;
    masses.push(now);
    windfalls.push(carrier.windfall);
  }
  return { grid, masses, windfalls, belowFloor: Math.min(Math.max(carrier.belowFloor, 0), 1) };
}
