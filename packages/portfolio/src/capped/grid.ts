import type { CappedMarket } from './market.ts';

/** Cells grow away from the start: twofold at this many standard deviations of the whole horizon, plus the drift. */
const PLAUSIBLE_DEVIATIONS = 2.5;
/** Times the resolution, a cell is at most this multiple of its distance from λ, and of y + `FINE_WEALTH`. */
const RELATIVE_WIDTH = 2;
/**
 * Towards λ that multiple rises to this one with half of θ√T, the deviation of log(λ - y) over the horizon. The cells
 * there set the time step, and V is nearly quadratic across them, so that the scheme loses little by their width.
 */
const WIDEST_RELATIVE_WIDTH = 4;
/** The plausible range is cut into no more than this many of the lengths that are resolved, which bounds the nodes. */
const MOST_LENGTHS = 45;
/** Below this y, cells need not keep shrinking with wealth. That keeps the time step long under a loose cap. */
const FINE_WEALTH = 0.25;
/** No cell but the two outermost takes more than this share of the way to 0 or to λ. */
const LARGEST_SHARE = 0.35;
/** The lowest node above zero is near this y. */
const LOWEST_NODE = 1e-5;
/** The last node under λ is this much nearer to it than the mean and the point at which the cap starts to bind. */
const TOP_MARGIN = 1e-3;
/** It is never nearer than this share of the distance from λ to the start, or to where the cap binds. */
const SMALLEST_GAP = 1e-7;
/** Per unit of resolution, the highest volatility over the whole horizon that the chain may choose. */
const VOLATILITY_LIMIT = 0.4;

/** Nodes from y = 0 to y = λ. Each position is kept in three forms, so that none is a difference of large numbers. */
export interface Grid {
  /** The position of each node. */
  readonly y: Float64Array;
  /** y - 1. */
  readonly gain: Float64Array;
  /** λ - y. */
  readonly gap: Float64Array;
  /** The distance from each node to the next. */
  readonly widths: Float64Array;
  /** The index of the node y = 1. */
  readonly start: number;
  /** The highest risk tolerance that the chain may choose. It grows without bound with the resolution. */
  readonly toleranceLimit: number;
  /** A bound on the rate at which the chain leaves any node, whatever it chooses. */
  readonly highestRate: number;
}

interface Node {
  readonly y: number;
  readonly gain: number;
  readonly gap: number;
  /** The distance to the neighbour on the start's side. */
  readonly width: number;
}

/**
 * Lays out nodes for `λ = 1 + headroom`, with `resolution` cells to a standard deviation near the start.
 *
 * √V is convex and vanishes at λ, so `-V_y/V_yy ≤ λ - y`. That bounds the best risk tolerance by (λ - y)/o, and with it
 * the volatility of y. Cells follow this bound, so one time step suits them all, whatever the scale of the problem.
 */
export function layOutGrid({ horizon, curve }: CappedMarket, headroom: number, resolution: number): Grid {
  const toleranceLimit = curve.toleranceForVariance(0, (VOLATILITY_LIMIT * resolution) ** 2 / horizon);
  const volatility = (y: number, gap: number): number =>
    y * Math.sqrt(curve.varianceAt(Math.min(gap / y, toleranceLimit)));
  const sharpe = Math.sqrt(curve.squaredSharpe);
  const reward = sharpe * Math.sqrt(horizon);
  const plausible = PLAUSIBLE_DEVIATIONS + reward;
  const widthPerGap = Math.min(Math.max(reward / 2, RELATIVE_WIDTH), WIDEST_RELATIVE_WIDTH);
  // V falls e-fold over about 1/(θ√T) of a deviation, and a high Sharpe ratio makes that the length to resolve.
  const fineness = Math.min(1, Math.max(WIDEST_RELATIVE_WIDTH / reward, plausible / MOST_LENGTHS));

  function walk(direction: 1 | -1, goesOn: (node: Node) => boolean): Node[] {
    const nodes: Node[] = [];
    let node: Node = { y: 1, gain: 0, gap: headroom, width: 0 };
    let deviations = 0;
    do {
      const { y, gain, gap } = node;
      const deviation = volatility(y, gap) * Math.sqrt(horizon);
      const stretched = deviation * fineness * (1 + (deviations / plausible) ** 2);
      const scale = Math.min(stretched, widthPerGap * gap, RELATIVE_WIDTH * (y + FINE_WEALTH));
      const width = Math.min(scale / resolution, LARGEST_SHARE * Math.min(gap, y));
      const move = direction * width;
      deviations += width / deviation;
      node = { y: y + move, gain: gain + move, gap: gap - move, width };
      nodes.push(node);
    } while (goesOn(node));
    return nodes;
  }

  const meanShare = Math.exp(-curve.squaredSharpe * horizon);
  const lastGap = Math.min(headroom, curve.starts[1]) * Math.max(TOP_MARGIN * meanShare, SMALLEST_GAP);
  const below = walk(-1, (node) => node.y > LOWEST_NODE).reverse();
  const above = walk(1, (node) => node.gap > lastGap);
  const column = (key: keyof Node, bottom: number, start: number, top: number): Float64Array =>
    Float64Array.from([bottom, ...below.map((node) => node[key]), start, ...above.map((node) => node[key]), top]);
  const y = column('y', 0, 1, 1 + headroom);
  const gap = column('gap', 1 + headroom, headroom, 0);
  const widths = Float64Array.from([y[1], ...[...below, ...above].map((node) => node.width), gap[gap.length - 2]]);

  let highestRate = 0;
  for (let i = 1; i < widths.length; i++) {
    const bound = volatility(y[i], gap[i]);
    highestRate = Math.max(highestRate, bound ** 2 / (widths[i - 1] * widths[i]), (sharpe * bound) / widths[i]);
  }
  return {
    y,
    gain: column('gain', -1, 0, headroom),
    gap,
    widths,
    start: below.length + 1,
    toleranceLimit,
    highestRate,
  };
}
