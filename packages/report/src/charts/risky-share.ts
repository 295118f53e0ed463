import { percent } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { max, min, quantile, range, sum, ticks, transpose } from 'd3-array';
import { decimalsFor, type Axis } from '../drawing/axis.ts';
import { graph, zip, type Shading } from '../drawing/graph.ts';
import { INK, RAMP, VERMILION } from '../drawing/style.ts';
import { sentences, type Figure, type Reason } from '../view.ts';
import { evenly } from './sampling.ts';
import { moneyAxis } from './vocabulary.ts';

const GRID = { times: 40, levels: 48, lineIntervals: 24 };
/** The share of wealth has no bound near zero wealth, so the map starts no lower than this share of its top. */
const LOWEST = 0.05;
/** The classes divide the shares up to this quantile evenly, and the last takes the rest. */
const TOP_QUANTILE = 0.9;
/** A class does not start within this share of the largest value, where a cap would leave its edge to rounding. */
const BELOW_CAP = 0.999;

const centres = (from: number, to: number, cells: number): number[] =>
  range(cells).map((i) => from + ((to - from) * (i + 0.5)) / cells);

function classesFor(shares: readonly number[]): Shading['classes'] {
  const top = BELOW_CAP * (quantile(shares, TOP_QUANTILE) || max(shares) || 1);
  const candidates = range(RAMP.length - 1, 2, -1).map((count) => ticks(0, top, count));
  const edges = candidates.find(({ length }) => length <= RAMP.length) ?? [0, top];
  const label = (share: number): string => percent(share, Math.max(0, decimalsFor(edges) - 2));
  return edges.map((from, i) => ({
    from,
    name: i + 1 < edges.length ? `${label(from).slice(0, -1)}–${label(edges[i + 1])}` : `${label(from)} or more`,
    colour: RAMP[Math.round((i * (RAMP.length - 1)) / (edges.length - 1))],
  }));
}

export function riskyShare(plan: Plan, time: Axis): Figure | Reason {
  const { horizon, problem } = plan;
  const times = evenly(0, horizon, GRID.lineIntervals);
  const laws = times.map((t) => plan.wealthAt(t));
  const [safe, median] = [times.map((t) => plan.safeWealth(t)), laws.map((law) => law.quantile(0.5))];
  const top = max(safe) ?? 0;
  if (top <= 0) return 'Wealth is never positive under this plan, so it has no shares.';
  const lowest = min(laws, (law) => law.quantile(0.01)) ?? 0;
  const bottom = Math.max(LOWEST * top, lowest - LOWEST * (top - lowest));

  let sellsShort = false;
  const levels = centres(bottom, top, GRID.levels);
  const columns = centres(0, horizon, GRID.times).map((t) => {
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
    ...{ columns: GRID.times, values, classes: classesFor(values) },
  };
  const unreached = times.map((t, k) => [t, Math.max(bottom, safe[k]), top] as const);
  return {
    caption: sentences(
      'Find the time and your wealth, and read off how much to invest.',
      'From the safe wealth, cash alone ends at λ; the plan stays below it, and takes more risk the further behind it is.',
      problem.maxLeverage !== undefined && `The cap is ${percent(problem.maxLeverage, 0)}.`,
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
