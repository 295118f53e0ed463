import { short, type Row, type Timeline, type Vector } from '@conelq/model';
import type { StationarySolution } from '@conelq/solver';
import { NO_BRANCH, sentences } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { bars, type Bar } from '../drawing/bars.ts';
import { graph } from '../drawing/graph.ts';
import { leftToRight } from '../drawing/markup.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { boundLayers } from './bounds.ts';
import { MOST_BREAKS, sampleCurves } from './sampling.ts';
import { largest, namedCurves, namedIndices } from './series.ts';
import { BRANCHES } from './vocabulary.ts';

interface Gains {
  readonly problem: Pick<Timeline<{ readonly rows: readonly Row[] }>, 'at' | 'breaks'> & { readonly horizon: number };
  readonly names: readonly string[];
  K(t: number): Vector;
}

const MOST_CONTROLS = 12;

/** One branch's K over time, with the bounds on its entries. */
export function gainsOverTime(gains: Gains, time: Axis, unit: string, meaning: string): Figure {
  const { horizon, breaks } = gains.problem;
  const curves = sampleCurves(gains.K, horizon, breaks);
  const shown = namedIndices(curves);
  const rows = curves.at.map((t) => gains.problem.at(t).rows);
  const bounds = boundLayers(rows, curves, shown);
  const names = gains.names.map((name, i) => leftToRight(name + (bounds.ranges[shown.indexOf(i)] ?? '')));
  const { lines, rest, remark } = namedCurves(names, curves);
  const thinned = breaks.length > MOST_BREAKS && 'The schedule is finer than the chart, so short spells may not show.';
  return {
    caption: sentences(meaning, bounds.remark, remark, thinned),
    drawing: graph(time, { name: 'Gain K', unit, include: [0] }, [...rest, ...bounds.layers, ...lines]),
  };
}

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
