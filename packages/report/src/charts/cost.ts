import { short } from '@conelq/model';
import type { FiniteSolution, StationarySolution } from '@conelq/solver';
import { sentences } from '../document/words.ts';
import { typeFor, type Axis } from '../drawing/axis.ts';
import { graph, zip, type Layer } from '../drawing/graph.ts';
import type { Figure } from '../drawing/sheet.ts';
import { evenly, sampleCurves } from './sampling.ts';
import { BRANCHES } from './vocabulary.ts';

const PROBES = 8;
const F_INTERVALS = 80;
/** F is drawn this far past the larger root. */
const PAST_ROOT = 1.5;
/** Roots further apart than this factor get a logarithmic axis, which starts this factor below the smaller. */
const FAR_APART = 30;
/** A curve ends where |F| is this many times its size at G = 0 or the deepest dip, so that it does not flatten the other. */
const F_REACH = 4;

export function costToGo(solution: FiniteSolution, time: Axis): Figure {
  const { horizon, problem } = solution;
  const bothG = (t: number): number[] => {
    const sample = solution.at(t);
    return BRANCHES.map(({ side }) => sample[side].G);
  };
  const type = typeFor(evenly(0, horizon, PROBES).flatMap(bothG));
  const { at } = sampleCurves((t) => (type === 'log' ? bothG(t).map(Math.log) : bothG(t)), horizon, problem.breaks);
  const values = at.map(bothG);
  const lines = BRANCHES.map(({ label, G, pen }, i): Layer => {
    return { shape: 'line', name: `${G}, for ${label}`, pen, points: at.map((t, k) => [t, values[k][i]]) };
  });
  return {
    caption: `The least expected cost from state x at time t is G(t)·x². Both end at G(T) = ${short(problem.qT)}.`,
    drawing: graph(time, { name: 'G', unit: 'cost per x²', type, include: [0] }, lines),
  };
}

/** Without a root, a G by which the steeper F has fallen well below its start. */
function rootlessReach(solution: StationarySolution, start: number): number {
  const fall = (G: number): number => Math.max(...BRANCHES.map(({ side }) => -solution.F(G)[side]));
  const slope = Math.max(...BRANCHES.map(({ side }) => (solution[side].exists ? 0 : solution[side].minGrowthRate)));
  // -F is concave and its slope never falls below the least growth rate, so it has passed the reach by this G.
  let G = slope > 0 ? ((F_REACH - 1) * start) / slope : 1;
  while (G > 0 && fall(G / 2) > F_REACH * start) G /= 2;
  return G;
}

export function root(solution: StationarySolution): Figure {
  const roots = BRANCHES.flatMap(({ side }) => (solution[side].exists ? solution[side].G : []));
  const [least, most] = [Math.min(...roots), Math.max(...roots)];
  const start = Math.max(...BRANCHES.map(({ side }) => Math.abs(solution.F(0)[side])));
  const end = roots.length > 0 ? PAST_ROOT * most : rootlessReach(solution, start);
  const type = most > FAR_APART * least ? 'log' : 'linear';
  const grid =
    type === 'log'
      ? evenly(Math.log(least / FAR_APART), Math.log(end), F_INTERVALS).map(Math.exp)
      : evenly(0, end, F_INTERVALS);
  const at = [...grid, ...roots].sort((a, b) => a - b);
  const values = at.map((G) => solution.F(G));
  // F is convex, so it may dip far below its start on the way to a root. All of that is shown.
  const dips = BRANCHES.flatMap(({ side }) => (solution[side].exists ? values.map((both) => -both[side]) : []));
  const reach = F_REACH * Math.max(start, ...dips);

  const layers = BRANCHES.flatMap(({ side, label, G, pen }): Layer[] => {
    const branch = solution[side];
    const F = values.map((both) => both[side]);
    const points = zip(at, F).filter(([, value], k) => k < 2 || Math.abs(value) <= reach || roots.length === 0);
    if (!branch.exists) return [{ shape: 'line', name: `${label}: no root`, pen, points }];
    return [
      { shape: 'line', name: `${label}: root ${G} = ${short(branch.G, 5)}`, pen, points },
      { shape: 'dots', pen: { colour: pen.colour }, points: [[branch.G, 0]] },
    ];
  });
  return {
    caption: sentences(
      'The stationary Riccati equation is F(G) = 0. Its positive root gives the least expected cost, G·x².',
      roots.length < BRANCHES.length && 'Where no allowed gain stabilises the state, F never rises, so it has no root.',
    ),
    drawing: graph(
      { name: 'G', unit: 'cost per x²', type, tight: true },
      { name: 'F(G)', unit: 'cost per x² and unit of time', include: [0] },
      layers,
    ),
  };
}
