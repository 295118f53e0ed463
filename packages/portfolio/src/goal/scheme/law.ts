import { interpolate, intervalOf } from '@conelq/numerics';
import type { WealthDistribution } from '../../plan/types.ts';
import { certainWealth } from '../../wealth/certain.ts';
import { NO_GAP, type Ledger, type Stages } from '../strategy/ledger.ts';
import type { GoalFigures } from '../types.ts';
import type { Evolution } from './forward.ts';
import type { Grid } from './grid.ts';

/** `E[(-gap)₊^power]` at the horizon. */
export function expectedLoss({ start }: Stages, { grid, masses }: Evolution, power: number): number {
  const end = masses.at(-1);
  if (!end) return start < 0 ? (-start) ** power : 0;
  let loss = 0;
  for (let j = 0; j < grid.aboveGoal; j++) loss += end[j] * (-grid.nodes[j]) ** power;
  return Math.max(loss, 0);
}

export function figuresOf(ledger: Ledger, evolution: Evolution): GoalFigures {
  const end = evolution.masses.at(-1);
  const miss = expectedLoss(ledger, evolution, 0);
  // The smaller of the two chances is summed, so that rounding turns neither into a certainty.
  const reached = end && miss > 0.5 ? end.subarray(evolution.grid.aboveGoal).reduce((a, b) => a + b) : 1 - miss;
  return Object.freeze({
    chance: Math.max(reached, 0),
    shortfall: ledger.unit * expectedLoss(ledger, evolution, 1),
    rmsShortfall: ledger.unit * Math.sqrt(expectedLoss(ledger, evolution, 2)),
  });
}

/** The ends of the nodes' cells, none of which is below `lowest`. */
function edgesOf({ nodes, widths, walls, rooms, aboveGoal }: Grid, lowest: number): Float64Array {
  const last = nodes.length - 1;
  const between = (j: number): number => {
    if (j === aboveGoal) return 0;
    if (rooms[j - 1] !== rooms[j]) return walls[rooms[j - 1]];
    return (nodes[j - 1] + nodes[j]) / 2 + (widths[j - 1] - widths[j]) / 8;
  };
  return Float64Array.from({ length: last + 2 }, (_, j) =>
    Math.max(j === 0 ? nodes[0] : j > last ? nodes[last] : between(j), lowest),
  );
}

/** The chance below each edge. Shares of a chance among nodes can be slightly negative, which this smooths away. */
function cumulative(masses: Float64Array): Float64Array {
  const chances = new Float64Array(masses.length + 1);
  for (let j = 0, total = 0; j < masses.length; j++) {
    total += masses[j];
    chances[j + 1] = Math.min(Math.max(total, chances[j]), 1);
  }
  chances[masses.length] = 1;
  return chances;
}

/** The law of wealth at time `t`: that of the last date up to it, with interest since. Each cell's chance is spread evenly. */
export function lawAt(ledger: Ledger, evolution: Evolution, t: number): WealthDistribution {
  const date = ledger.dateOf(t);
  const kept = Math.min(date, evolution.masses.length - 1);
  const [masses, [extra, extraSquare]] = [evolution.masses[kept], evolution.windfalls[kept]];
  const [worth, safeWealth] = [ledger.worth(t), ledger.safeWealth(t)];
  if (!masses) return certainWealth(safeWealth + worth * ledger.start);
  const { nodes } = evolution.grid;
  // A step never takes more than the stake.
  const lowest = ledger.safe.subarray(0, date).reduce((least, safe) => Math.min(least, -safe), ledger.start);
  const levels = edgesOf(evolution.grid, lowest).map((gap) => safeWealth + worth * gap);
  const chances = cumulative(masses);
  const mean = masses.reduce((total, mass, j) => total + mass * nodes[j], extra);
  const variance = masses.reduce(
    (total, mass, j) => total + mass * (nodes[j] - mean) ** 2,
    extraSquare - 2 * mean * extra,
  );
  const quantile = (probability: number): number => interpolate(chances, levels, probability);
  return {
    mean: safeWealth + worth * mean,
    std: worth * Math.sqrt(Math.max(variance, 0)),
    quantile,
    probabilityBelow: (level) => (level <= levels[0] + NO_GAP * worth ? 0 : interpolate(levels, chances, level)),
    expectedShortfall(probability) {
      const cell = intervalOf(chances, probability);
      let area = ((probability - chances[cell]) * (levels[cell] + quantile(probability))) / 2;
      for (let k = 0; k < cell; k++) area += ((chances[k + 1] - chances[k]) * (levels[k] + levels[k + 1])) / 2;
      return area / probability;
    },
  };
}
