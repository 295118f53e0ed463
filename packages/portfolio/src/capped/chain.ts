import { dot, intervalOf, shareOf } from '@conelq/numerics';
import type { Grid } from './grid.ts';
import type { CappedMarket } from './market.ts';
import { carry, expectAfter, Mover, type Moves } from './moves.ts';

/**
 * In a step of length `(STAGES - 1)·dt` the chain rests with chance 1/STAGES, and otherwise makes STAGES moves. This is
 * the strong-stability-preserving Runge-Kutta method SSPRK(s, 2): second order in time, and as monotone as one move.
 */
const STAGES = 4;
/** The highest chance of leaving a node in one move. Below 1, odd and even nodes mix. */
const MOST_MOVEMENT = 0.85;
/** V is kept at no more than this many times. The moves between them are worked out again when needed. */
const MOST_CHECKPOINTS = 400;

/** The number of steps in which no move on the grid has a negative chance. */
export function stepsFor(market: CappedMarket, grid: Grid): number {
  return Math.ceil((market.horizon * grid.highestRate) / (MOST_MOVEMENT * (STAGES - 1)));
}

/** The controlled Markov chain that minimises `E[(y(T) - λ)²]` on one grid. */
export class Chain {
  readonly grid: Grid;
  /** E[y(T)] - 1. */
  readonly meanGain: number;
  /** λ - 1. */
  readonly headroom: number;
  /** Each node as `y - 1 - origin`: measured from the start or from λ, whichever is nearer the mean, where digits matter most. */
  readonly nodes: Float64Array;
  readonly origin: number;
  private readonly mover: Mover;
  private readonly horizon: number;
  private readonly steps: number;
  private readonly stepLength: number;
  /** The steps from one checkpoint to the next; fewer before the last. */
  private readonly stride: number;
  /** The time of each checkpoint, and V there. */
  private readonly times: Float64Array;
  private readonly values: Float64Array[] = [];
  /** The chance of each node at the checkpoints that have been asked for so far. */
  private readonly masses: Float64Array[];
  /** Room for the moves between two checkpoints. */
  private blockMoves?: Moves[];

  constructor(market: CappedMarket, grid: Grid) {
    this.grid = grid;
    this.mover = new Mover(market, grid);
    this.horizon = market.horizon;
    this.steps = stepsFor(market, grid);
    this.stepLength = market.horizon / this.steps;
    this.stride = Math.ceil(this.steps / MOST_CHECKPOINTS);
    const blocks = Math.ceil(this.steps / this.stride);
    this.times = Float64Array.from({ length: blocks + 1 }, (_, block) => this.firstStep(block) * this.stepLength);
    this.masses = [grid.y.map((_, i) => (i === grid.start ? 1 : 0))];

    this.meanGain = this.sweepBack();
    this.headroom = grid.gap[grid.start];
    const nearStart = this.meanGain < this.headroom / 2;
    this.nodes = nearStart ? grid.gain : grid.gap.map((gap) => -gap);
    this.origin = nearStart ? 0 : this.headroom;
  }

  /** `-V_y/V_yy` as a share of λ - y at each node. The outer nodes take their neighbours' values. */
  boldnessAt(t: number): Float64Array {
    const { grid, times, mover, values } = this;
    const block = intervalOf(times, t);
    const later = shareOf(times, block, t);
    return grid.gap.map((_, node) => {
      const i = Math.min(Math.max(node, 1), grid.gap.length - 2);
      const budget = (1 - later) * mover.riskBudget(values[block], i) + later * mover.riskBudget(values[block + 1], i);
      return budget / grid.gap[i];
    });
  }

  /** The mean and standard deviation of `nodes`, given the chance of each. */
  momentsOf(mass: Float64Array): { mean: number; std: number } {
    const mean = dot(mass, this.nodes);
    return { mean, std: Math.sqrt(this.nodes.reduce((total, node, i) => total + mass[i] * (node - mean) ** 2, 0)) };
  }

  terminalStd(): number {
    return this.momentsOf(this.massAt(this.steps * this.stepLength)).std;
  }

  /** The chance of each node at time `t`. Inside a step, the chances at its two ends are mixed. */
  massAt(t: number): Float64Array {
    const position = Math.min(t / this.stepLength, this.steps);
    const step = Math.min(Math.floor(position), this.steps - 1);
    const block = Math.floor(step / this.stride);
    for (let known = this.masses.length - 1; known < block; known++) {
      this.masses.push(this.carryThrough(known, this.firstStep(known + 1)));
    }
    const mass = this.carryThrough(block, step + 1);
    mixIn(mass, this.carryThrough(block, step), step + 1 - position);
    return mass;
  }

  /** Fills in V at the checkpoints, and returns E[y(T)] - 1. */
  private sweepBack(): number {
    const { grid, values } = this;
    const value = grid.gap.map((gap) => gap * gap);
    const gain = grid.gain.slice();
    const [moves, valueBefore, gainBefore] = [this.mover.emptyMoves(), value.slice(), gain.slice()];
    values.push(value.slice());
    for (let step = this.steps - 1; step >= 0; step--) {
      valueBefore.set(value);
      gainBefore.set(gain);
      for (let stage = 0; stage < STAGES; stage++) {
        this.moveBack(value, step, stage, moves);
        expectAfter(moves, gain);
      }
      mixIn(value, valueBefore, 1 / STAGES);
      mixIn(gain, gainBefore, 1 / STAGES);
      if (step % this.stride === 0) values.push(value.slice());
    }
    values.reverse();
    return gain[grid.start];
  }

  private firstStep(block: number): number {
    return Math.min(block * this.stride, this.steps);
  }

  private moveBack(value: Float64Array, step: number, stage: number, moves: Moves): void {
    const dt = this.stepLength / (STAGES - 1);
    // As a share of the horizon, a stage's time cannot be rounded out of it.
    const share = (step + 1 - stage / (STAGES - 1)) / this.steps;
    this.mover.stepBack(value, share * this.horizon, dt, moves);
  }

  /** The mass at the start of step `end`, from that at the start of `block`. */
  private carryThrough(block: number, end: number): Float64Array {
    const first = this.firstStep(block);
    const moves = (this.blockMoves ??= Array.from({ length: this.stride * STAGES }, () => this.mover.emptyMoves()));
    const value = this.values[block + 1].slice();
    const before = value.slice();
    for (let step = this.firstStep(block + 1) - 1; step >= first; step--) {
      before.set(value);
      for (let stage = 0; stage < STAGES; stage++) {
        this.moveBack(value, step, stage, moves[(step - first) * STAGES + stage]);
      }
      mixIn(value, before, 1 / STAGES);
    }
    const mass = this.masses[block].slice();
    for (let step = first; step < end; step++) {
      before.set(mass);
      for (let stage = STAGES - 1; stage >= 0; stage--) carry(moves[(step - first) * STAGES + stage], mass);
      mixIn(mass, before, 1 / STAGES);
    }
    return mass;
  }
}

/** Moves `values` the given share of the way to `other`. */
function mixIn(values: Float64Array, other: Float64Array, share: number): void {
  for (let i = 0; i < values.length; i++) values[i] += share * (other[i] - values[i]);
}
