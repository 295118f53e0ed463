import { short, type Row, type Timeline, type Vector } from '@conelq/model';
import type { StationarySolution } from '@conelq/solver';
import { group, max } from 'd3-array';
import type { Axis } from '../drawing/axis.ts';
import { bars, type Bar } from '../drawing/bars.ts';
import { graph, zip, type Layer } from '../drawing/graph.ts';
import { GREY, SERIES } from '../drawing/style.ts';
import { sentences, type Figure, type Reason } from '../view.ts';
import { MOST_BREAKS, sampleCurves, type Curves } from './sampling.ts';
import { largest, namedCurves } from './series.ts';
import { BRANCHES } from './vocabulary.ts';

interface Gains {
  readonly problem: Timeline<{ readonly rows: readonly Row[] }> & { readonly horizon: number };
  readonly names: readonly string[];
  K(t: number): Vector;
}

/** A bound this many times the largest gain would flatten the gains, and is left out. */
const DISTANT = 4;
const MOST_CONTROLS = 12;
const BOUND = { dash: '1 2', width: 1.25 };

/** The tightest bounds on one gain that the rows of a single control give; infinite where there is none. */
function boundsOn(control: number, rows: readonly Row[]): [lower: number, upper: number] {
  let [lower, upper] = [-Infinity, Infinity];
  for (const { indices, weights, total, limit, equality } of rows) {
    if (indices.length !== 1 || indices[0] !== control || total !== 0 || weights[0] === 0) continue;
    if (weights[0] < 0 || equality) lower = Math.max(lower, limit / weights[0]);
    if (weights[0] > 0 || equality) upper = Math.min(upper, limit / weights[0]);
  }
  return [lower, upper];
}

/** Each distinct bound of the `shown` controls: in its control's colour, or in grey if several share it. */
function boundLayers({ problem }: Gains, { at, values }: Curves, shown: number[]): { layers: Layer[]; remark: string } {
  const reach = DISTANT * (max(values.flat(), Math.abs) || Infinity);
  const rows = at.map((t) => problem.at(t).rows);
  const bounds = shown.flatMap((control, rank) => {
    const pairs = rows.map((now) => boundsOn(control, now));
    return [0, 1].map((end) => ({ rank, levels: pairs.map((pair) => pair[end]) }));
  });
  const finite = bounds.filter(({ levels }) => levels.some(Number.isFinite));
  const near = finite.filter(({ levels }) => levels.some((level) => Math.abs(level) <= reach));
  const layers = [...group(near, ({ levels }) => levels.join()).values()].map((same): Layer => {
    const levels = same[0].levels.map((level) => (Math.abs(level) <= reach ? level : NaN));
    const colour = same.length > 1 ? GREY : SERIES[same[0].rank].colour;
    return { shape: 'line', pen: { ...BOUND, colour }, points: zip(at, levels) };
  });
  const key: Layer = { shape: 'line', name: 'Bounds', pen: { ...BOUND, colour: GREY }, points: [] };
  const remark = sentences(
    near.length > 0 && 'Fine dotted lines are bounds: grey if shared, and otherwise in the colour of their gain.',
    near.length < finite.length && 'Bounds far from the gains are left out.',
  );
  return { layers: near.length > 0 ? [...layers, key] : [], remark };
}

/** One branch's K over time, with the bounds on its entries. */
export function gainsOverTime(gains: Gains, time: Axis, unit: string, meaning: string): Figure {
  const { horizon, breaks } = gains.problem;
  const curves = sampleCurves(gains.K, horizon, breaks);
  const lines = namedCurves(gains.names, curves);
  const bounds = boundLayers(gains, curves, lines.shown);
  const thinned = breaks.length > MOST_BREAKS && 'The schedule is finer than the chart, so short spells may not show.';
  return {
    caption: sentences(meaning, bounds.remark, lines.remark, thinned),
    drawing: graph(time, { name: 'Gain K', unit, include: [0] }, [...lines.layers, ...bounds.layers]),
  };
}

export const NO_BRANCH = 'Neither branch has a stationary solution.';

export function stationaryGains(solution: StationarySolution): Figure | Reason {
  const { controls } = solution;
  const stable = BRANCHES.flatMap(({ side, label, pen }) => {
    const branch = solution[side];
    return branch.exists ? [{ label, pen, K: branch.K }] : [];
  });
  if (stable.length === 0) return NO_BRANCH;
  const sizes = controls.map((_, i) => Math.max(...stable.map(({ K }) => Math.abs(K[i]))));
  const shown = largest(sizes, MOST_CONTROLS);
  const rows = shown.flatMap((i) =>
    stable.map(({ label, pen, K }): Bar => {
      return { name: `${controls[i]}, ${label}`, value: K[i], text: short(K[i], 4), colour: pen.colour };
    }),
  );
  return {
    caption: sentences(
      'The optimal control is u = |x|·K at all times.',
      shown.length < controls.length && `These are the ${shown.length} largest of ${controls.length} controls.`,
    ),
    drawing: bars({ name: 'Gain K', unit: 'control per |x|' }, rows),
  };
}
