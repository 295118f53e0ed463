import { percent, short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { max, min, quantile, range, sum, ticks, transpose } from 'd3-array';
import { sentences } from '../document/words.ts';
import { decimalsFor, type Axis } from '../drawing/axis.ts';
import { graph, zip } from '../drawing/graph.ts';
import type { Shading } from '../drawing/shading.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { INK, RAMP, VERMILION } from '../drawing/style.ts';
import { evenly, wealthTimes } from './sampling.ts';
import { moneyAxis } from './vocabulary.ts';

const GRID = { times: 33, levels: 97 };
/** The share of wealth has no bound near zero wealth, so the map starts no lower than this share of its top. */
const LOWEST = 0.05;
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

function classesFor(shares: readonly number[], cap = Infinity): Shading['classes'] {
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
    colour: RAMP[Math.round((i * (RAMP.length - 1)) / (ends.length - 1))],
  }));
}

export function riskyShare(plan: Plan, time: Axis): Figure | Reason {
  const { horizon, problem } = plan;
  const times = wealthTimes(problem);
  const laws = times.map((t) => plan.wealthAt(t));
  const [safe, median] = [times.map((t) => plan.safeWealth(t)), laws.map((law) => law.quantile(0.5))];
  const top = max(safe) ?? 0;
  if (top <= 0) return 'Wealth is never positive under this plan, so it has no shares.';
  const lowest = min(laws, (law) => law.quantile(0.01)) ?? 0;
  const bottom = Math.max(LOWEST * top, lowest - LOWEST * (top - lowest));

  let sellsShort = false;
  const levels = evenly(bottom, top, GRID.levels - 1);
  const columns = evenly(0, horizon, GRID.times - 1).map((t) => {
    const ceiling = plan.safeWealth(t);
    return levels.map((wealth) => {
      if (wealth >= ceiling) return 0;
      const held = plan.control(t, wealth);
      sellsShort ||= held.some((amount) => amount < 0);
      return sum(held, Math.abs) / wealth;
    });
  });
  const values = transpose<number>(columns).flat();
  const inFrame = (series: readonly number[]): number[] => series.map((wealth) => (wealth >= bottom ? wealth : NaN));
  const shading: Shading = {
    shape: 'shading',
    name: sellsShort ? 'Long plus short holdings, as a share of wealth' : 'Share of wealth in risky assets',
    corners: [
      [0, bottom],
      [horizon, top],
    ],
    ...{ columns: GRID.times, values, classes: classesFor(values, problem.maxLeverage) },
  };
  const unreached = times.map((t, k) => [t, Math.max(bottom, safe[k]), top] as const);
  return {
    caption: sentences(
      'Find the time and your wealth, and read off how much to invest.',
      'The plan takes more risk the further it is below the safe wealth.',
    ),
    drawing: graph(time, moneyAxis('Wealth', { tight: true }), [
      shading,
      { shape: 'area', pen: { colour: '#fff' }, points: unreached },
      {
        shape: 'line',
        name: 'Safe wealth',
        pen: { colour: VERMILION, dash: '7 4' },
        points: zip(times, inFrame(safe)),
      },
      { shape: 'line', pen: { colour: '#fff', width: 4 }, points: zip(times, inFrame(median)) },
      { shape: 'line', name: 'Median wealth', pen: { colour: INK }, points: zip(times, inFrame(median)) },
    ]),
  };
}
