import { justBefore, percent, short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { max, quantile, range, sum, ticks, transpose } from 'd3-array';
import { decimalsFor, type Axis } from '../drawing/axis.ts';
import { graph, zip, type Point } from '../drawing/graph.ts';
import type { Shading } from '../drawing/shading.ts';
import type { Drawing } from '../drawing/sheet.ts';
import { INK, PAPER, RAMP, VERMILION } from '../drawing/style.ts';
import { evenly } from './sampling.ts';
import { moneyAxis } from './vocabulary.ts';

const GRID = { times: 33, levels: 97 };
/** The classes divide the shares up to this quantile, and the last takes the rest. */
const TOP_QUANTILE = 0.9;
/** Past this share, even classes would put all the likely wealths in the first. They then grow as 1, 2, 5, 10. */
const MOST_EVEN = 4;
/** A share that is this close to the cap is at the cap. */
const AT_CAP = 0.995;

function evenEdges(top: number, most: number): number[] {
  const candidates = range(most - 1, 1, -1).map((count) => ticks(0, top, count));
  return candidates.find(({ length }) => length <= most) ?? [0, top];
}

function growingEdges(top: number): number[] {
  const ladder = range(-2, Math.log10(top)).flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));
  return [0, ...ladder.filter((edge) => edge <= top).slice(1 - RAMP.length)];
}

export const rampColour = (rank: number, classes: number): string =>
  RAMP[Math.round((rank * (RAMP.length - 1)) / Math.max(classes - 1, 1))];

export function classesFor(shares: readonly number[], cap = Infinity): Shading['classes'] {
  const top = quantile(shares, TOP_QUANTILE) || max(shares) || 1;
  const capped = top >= AT_CAP * cap;
  const ownClass = Number(capped);
  const below = capped ? AT_CAP * cap : top;
  const edges =
    below > MOST_EVEN ? growingEdges(below).slice(0, RAMP.length - ownClass) : evenEdges(below, RAMP.length - ownClass);
  const ends = capped ? [...edges, cap] : edges;
  const label = (share: number): string => percent(share, Math.max(0, decimalsFor(edges) - 2));
  const last = (from: number): string => (capped ? `At the cap, ${short(100 * cap)}%` : `${label(from)} or more`);
  return ends.map((from, i) => ({
    from: Math.min(from, AT_CAP * cap),
    name: i + 1 < ends.length ? `${label(from).slice(0, -1)}–${label(ends[i + 1])}` : last(from),
    colour: rampColour(i, ends.length),
  }));
}

/** What a map shades, and where. */
export interface PolicyMap {
  name(sellsShort: boolean): string;
  /** The figure that is shaded. */
  measure(held: readonly number[], wealth: number, t: number): number;
  /** The classes for all the figures. By default they are ranges of a share of wealth. */
  readonly classes?: (figures: readonly number[]) => Shading['classes'];
  /** The plan may hold more than cash above the safe wealth, so the map goes on there. */
  readonly pastSafe?: boolean;
  /** The most that this share may be. */
  readonly cap?: number;
  /** At how many times to read the policy. One that changes steeply needs many. */
  readonly samples?: number;
  readonly times: readonly number[];
  /** The median wealth at each of `times`. */
  readonly median: readonly number[];
  /** The least and the most wealth. */
  readonly bottom: number;
  readonly top: number;
}

export const RISKY_SHARE: Pick<PolicyMap, 'name' | 'measure'> = {
  name: (sellsShort) =>
    sellsShort ? 'Long plus short holdings, as a share of wealth' : 'Share of wealth in risky assets',
  measure: (held, wealth) => sum(held, Math.abs) / wealth,
};

/** A plan's policy by time and wealth, up to the safe wealth. */
export function policyMap(
  plan: Pick<Plan, 'horizon' | 'safeWealth' | 'control'>,
  time: Axis,
  { name, measure, classes, pastSafe, cap, samples = GRID.times, times, median, bottom, top }: PolicyMap,
): Drawing {
  const { horizon } = plan;
  let sellsShort = false;
  const levels = evenly(bottom, top, GRID.levels - 1);
  const columns = evenly(0, justBefore(horizon), samples - 1).map((t) => {
    const ceiling = pastSafe ? Infinity : plan.safeWealth(t);
    return levels.map((wealth) => {
      if (wealth >= ceiling) return 0;
      const held = plan.control(t, wealth);
      sellsShort ||= held.some((amount) => amount < 0);
      return measure(held, wealth, t);
    });
  });
  const values = transpose<number>(columns).flat();
  const shading: Shading = {
    shape: 'shading',
    name: name(sellsShort),
    corners: [
      [0, bottom],
      [horizon, top],
    ],
    ...{ columns: samples, values, classes: classes?.(values) ?? classesFor(values, cap) },
  };
  const safe = times.map((t) => plan.safeWealth(t));
  const inFrame = (series: readonly number[]): Point[] =>
    zip(
      times,
      series.map((wealth) => (wealth >= bottom && wealth <= top ? wealth : NaN)),
    );
  const unreached = times.map((t, k) => [t, Math.min(top, Math.max(bottom, safe[k])), top] as const);
  return graph(time, moneyAxis('Wealth', { tight: true }), [
    shading,
    { shape: 'area', pen: { colour: PAPER }, points: pastSafe ? [] : unreached },
    { shape: 'line', name: 'Safe wealth', pen: { colour: VERMILION, dash: '7 4' }, points: inFrame(safe) },
    { shape: 'line', pen: { colour: PAPER, width: 4 }, points: inFrame(median) },
    { shape: 'line', name: 'Median wealth', pen: { colour: INK }, points: inFrame(median) },
  ]);
}
