import { short, type Events, type Row, type Timeline, type Vector } from '@conelq/model';
import type { EventsFiniteSolution, Gain } from '@conelq/solver';
import { range } from 'd3-array';
import { eachRegime, withRegime } from '../../describe/events/words.ts';
import { sentences } from '../../document/words.ts';
import { typeFor, type Axis } from '../../drawing/axis.ts';
import { bars, type Bar } from '../../drawing/bars.ts';
import { graph } from '../../drawing/graph.ts';
import { leftToRight } from '../../drawing/markup.ts';
import type { Figure } from '../../drawing/sheet.ts';
import { gainsOverTime } from '../gains.ts';
import { evenly, MOST_BREAKS, sampleCurves, type Curves } from '../sampling.ts';
import { largest, namedCurves } from '../series.ts';
import { BRANCHES } from '../vocabulary.ts';

const PROBES = 8;
const MOST_BARS = 24;

type Constrained = { readonly rows: readonly Row[] };

interface RegimeGains {
  readonly problem: Timeline<Constrained> & Events<Constrained> & { readonly horizon: number };
  readonly names: readonly string[];
  /** Each regime's K. */
  gainsAt(t: number): readonly Vector[];
}

/** A branch that has a stationary solution. */
interface Branch extends Gain {
  readonly regime: string;
  readonly side: 'positive' | 'negative';
  readonly label: string;
}

/** The step that a time lies in. The horizon belongs to the last. */
export function stepOf(t: number, horizon: number): number {
  return Math.min(Math.floor(t), horizon - 1);
}

/** One side's K over time in every regime, as if each regime had controls of its own. */
export function regimeGains(
  { problem, names, gainsAt }: RegimeGains,
  time: Axis,
  unit: string,
  meaning: string,
): Figure {
  const { regimes, horizon } = problem;
  const isDiscrete = problem.time === 'discrete';
  const placed = (t: number): number => (isDiscrete ? stepOf(t, horizon) : t);
  const rowsAt = (t: number): Row[] =>
    regimes.flatMap((regime, i) =>
      regime
        .at(placed(t))
        .rows.filter(({ indices }) => indices.length === 1)
        .map((row) => ({ ...row, indices: [i * names.length + row.indices[0]] })),
    );
  const breaks = isDiscrete && horizon <= MOST_BREAKS ? range(1, horizon) : problem.breaks;
  const gains = {
    problem: { horizon, breaks, at: (t: number) => ({ rows: rowsAt(t) }) },
    names: regimes.flatMap((regime) => names.map((name) => withRegime(name, regime.name))),
    K: (t: number) => gainsAt(placed(t)).flat(),
  };
  return gainsOverTime(gains, time, unit, meaning);
}

export function regimeCosts(solution: EventsFiniteSolution, time: Axis): Figure {
  const { horizon, problem } = solution;
  const allG = (t: number): number[] =>
    eachRegime(problem, solution.at(t)).flatMap((regime) => BRANCHES.map(({ side }) => regime[side].G));
  const listed = (at: readonly number[]): Curves => ({ at, values: at.map(allG) });
  function sampled(): Curves {
    if (solution.time) return listed(evenly(0, horizon, Math.min(horizon, MOST_BREAKS)).map(Math.round));
    const isLog = typeFor(evenly(0, horizon, PROBES).flatMap(allG)) === 'log';
    return listed(sampleCurves((t) => (isLog ? allG(t).map(Math.log) : allG(t)), horizon, problem.breaks).at);
  }
  const curves = sampled();
  const type = typeFor((solution.time ? curves.values : evenly(0, horizon, PROBES).map(allG)).flat());
  const names = problem.regimes.flatMap(({ name }) =>
    BRANCHES.map(({ label }) => leftToRight(withRegime(label, name))),
  );
  const { lines, rest, remark } = namedCurves(names, curves);
  return {
    caption: sentences('The least expected cost from state x at time t is G(t)·x².', remark),
    drawing: graph(time, { name: 'G', unit: 'cost per x²', type, include: [0] }, [...rest, ...lines]),
  };
}

function branchBars(
  rows: readonly (readonly [name: string, branch: Branch, value: number])[],
  axis: Axis,
  meaning: string,
): Figure {
  const shown = largest(
    rows.map(([, , value]) => Math.abs(value)),
    MOST_BARS,
  ).map((i): Bar => {
    const [name, { regime, side, label }, value] = rows[i];
    const { colour } = BRANCHES[side === 'positive' ? 0 : 1].pen;
    return { name: leftToRight(name + withRegime(label, regime)), value, text: short(value, 4), colour };
  });
  return {
    caption: sentences(
      meaning,
      shown.length < rows.length && `These are the ${shown.length} largest of ${rows.length}.`,
    ),
    drawing: bars(axis, shown),
  };
}

export function branchCosts(branches: readonly Branch[]): Figure {
  const rows = branches.map((branch) => ['', branch, branch.G] as const);
  return branchBars(rows, { name: 'G', unit: 'cost per x²' }, 'The least expected cost from state x is G·x².');
}

export function branchGains(controls: readonly string[], branches: readonly Branch[]): Figure {
  const rows = controls.flatMap((name, i) => branches.map((branch) => [`${name}, `, branch, branch.K[i]] as const));
  return branchBars(
    rows,
    { name: 'Gain K', unit: 'control per |x|' },
    'The optimal control is u = |x|·K at all times.',
  );
}
