import { count, short } from '@conelq/model';
import type { Bands, LqSimulation, LqSolution } from '@conelq/solver';
import { sentences } from '../document/words.ts';
import { typeFor, type Axis } from '../drawing/axis.ts';
import { graph, zip, type Layer } from '../drawing/graph.ts';
import type { Figure } from '../drawing/sheet.ts';
import { GREY } from '../drawing/style.ts';
import { fanLayers, quantileBands } from './fan.ts';
import { namedCurves } from './series.ts';

const MOST_PATHS = 8;

/** The control at the states in `sides`, one for each branch that has a solution. `when` names the time, if it matters. */
export function controlByState(solution: LqSolution, sides: readonly number[], when: string): Figure {
  const reach = Math.abs(sides[0]);
  const at = [0, ...sides].sort((a, b) => a - b);
  const values = at.map((x) => (x === 0 ? solution.controls.map(() => 0) : solution.control(0, x)));
  const { lines, rest, remark } = namedCurves(solution.controls, { at, values });
  return {
    caption: sentences(
      `The optimal control${when} is linear on each side of x = 0.`,
      sides.length === 1 && 'The empty side has no stationary solution.',
      remark,
    ),
    drawing: graph({ name: 'State x', include: [-reach, reach], tight: true }, { name: 'Control u' }, [
      ...rest,
      ...lines,
    ]),
  };
}

/** A simulation's paths over a fan of quantiles. A log scale can show the size of a state that keeps its sign. */
export function statePaths(run: LqSimulation, bands: Omit<Bands, 'paths'>, time: Axis, source: string): Figure {
  const { times, x0 } = run;
  const paths = run.samplePaths.slice(0, MOST_PATHS).map(({ state }) => state);
  const type = typeFor([bands.p05, bands.p95, ...paths].flat().map((x) => (x0 < 0 ? -x : x)));
  const shown = (states: readonly number[]): readonly number[] => (type === 'log' ? states.map(Math.abs) : states);
  const lines = paths.map((path, i): Layer => {
    const name = i === 0 ? count(paths.length, 'sample path') : undefined;
    return { shape: 'line', name, pen: { colour: GREY, width: 0.8 }, points: zip(times, shown(path)) };
  });
  const { areas, median } = fanLayers(times, bands, shown);
  const name = type === 'log' && x0 < 0 ? 'Size of the state, −x' : 'State x';
  return {
    caption: `The optimally controlled state from x0 = ${short(x0)}${run.events ? '' : ', which never changes sign'}. ${source}`,
    drawing: graph(time, { name, type, include: [0] }, [...areas, ...lines, median]),
  };
}

export function samplePaths(solution: LqSolution, run: LqSimulation, time: Axis): Figure {
  const bands = quantileBands(run.times.map((t) => solution.stateAt(t, run.x0)));
  return statePaths(run, bands, time, `The quantiles are exact, and the paths have seed ${run.seed}.`);
}
