import { count } from '@conelq/model';
import type { BacktestOf } from '@conelq/portfolio';
import { greatest, least, quantile } from 'd3-array';
import { amountsFor, sentences } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { graph, zip, type Layer, type Point } from '../drawing/graph.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import { BLUE, GREY, INK, MID_BLUE, PALE_BLUE, REFERENCE, VERMILION, type Pen } from '../drawing/style.ts';
import { moneyAxis, STRATEGIES } from './vocabulary.ts';

/** The backtest of a target or of a goal. */
type Backtest = BacktestOf<string>;
type BacktestWindow = Backtest['windows'][number];

/** Points are marked on a line that has no more than this many. */
const FEW_WINDOWS = 12;
const START: Axis = { name: 'Start of the window', type: 'date' };
/** The room beside the first and last start: a share of the time between them, or half a year for a lone one. */
const MARGIN = { share: 0.03, lone: 183 * 86_400_000 };
/** An outcome this many times the size of nine in ten of the others would flatten them, and is drawn at the edge. */
const EXTREME = { factor: 3, quantile: 0.9 };

const NO_OUTLOOKS = 'No window has an outlook with any risk in it.';

/** A goal's backtest has a glide path in place of buy and hold. */
const LINES: Record<string, { name: string; pen: Pen }> = {
  ...STRATEGIES,
  glidePath: { ...STRATEGIES.buyAndHold, name: 'Glide path' },
};

const strategiesIn = ({ summary }: Backtest): string[] => Object.keys(summary);

const target = ({ settings }: Backtest): Layer => {
  return { shape: 'horizontal', name: 'goal' in settings ? 'Goal' : 'Target', pen: REFERENCE, at: settings.target };
};

function startAxis({ windows }: Backtest): Axis {
  const [first, last] = [windows[0], windows[windows.length - 1]].map(({ start }) => Date.parse(start));
  const margin = MARGIN.share * (last - first) || MARGIN.lone;
  return { ...START, include: [first - margin, last + margin] };
}

/** Holds extreme outcomes within a frame that suits the rest. `remark` says if any of `values` is such. */
function frameFor({ windows, settings }: Backtest): { held(value: number): number; remark(values: number[]): string } {
  const sizes = windows.flatMap(({ strategies }) => Object.values(strategies).map((run) => Math.abs(run.realised)));
  const reach = EXTREME.factor * Math.max(settings.target, quantile(sizes, EXTREME.quantile) ?? 0);
  return {
    held: (value) => Math.min(Math.max(value, -reach), reach),
    remark(values) {
      const beyond = values.filter((value) => Math.abs(value) > reach);
      const amount = amountsFor(settings);
      const furthest = amount(greatest(beyond, Math.abs) ?? 0);
      const subject = count(beyond.length, 'outcome is', 'outcomes are');
      return beyond.length > 0 ? `The chart stops at ±${amount(reach)}: ${subject} beyond, as far as ${furthest}.` : '';
    },
  };
}

function byStart({ windows }: Backtest, value: (window: BacktestWindow) => number): [number, number][] {
  return windows.map((window) => [Date.parse(window.start), value(window)]);
}

export function outcomes(backtest: Backtest): Figure {
  const { windows } = backtest;
  const { held, remark } = frameFor(backtest);
  const layers = strategiesIn(backtest).map((strategy): Layer => {
    const points = byStart(backtest, ({ strategies }) => held(strategies[strategy].realised));
    return { shape: 'line', ...LINES[strategy], points, marked: points.length <= FEW_WINDOWS };
  });
  return {
    caption: sentences(
      'What each strategy ended with on the prices that followed. Each window uses only the history before its start.',
      remark(windows.flatMap(({ strategies }) => Object.values(strategies).map((run) => run.realised))),
    ),
    drawing: graph(startAxis(backtest), moneyAxis('Terminal wealth'), [...layers, target(backtest)]),
  };
}

export function promises(backtest: Backtest): Figure {
  const { held, remark } = frameFor(backtest);
  const realised = (name: string, reachable: boolean): Layer[] => {
    const all = byStart(backtest, ({ strategies }) => held(strategies.plan.realised));
    const points = all.filter((_, i) => backtest.windows[i].reachable === reachable);
    const pen: Pen = reachable ? { colour: BLUE } : { colour: GREY, outline: 'square' };
    return points.length > 0 ? [{ shape: 'dots', name, pen, points }] : [];
  };
  const mean = byStart(backtest, ({ strategies }) => strategies.plan.promised);
  const low = byStart(backtest, ({ promisedRisk }) => held(promisedRisk?.p05 ?? NaN));
  const ranges = low.flatMap(([date, p05], i) => [[date, p05] as const, mean[i], [date, NaN] as const]);
  const { windows: promised, below, farBelow } = backtest.calibration;
  const far = below > 0 ? `, and ${farBelow} by over 1% of the target` : '';
  const bar: Layer = {
    shape: 'line',
    name: 'Promised mean to 5% quantile',
    pen: { colour: MID_BLUE, width: 6 },
    points: ranges,
  };
  return {
    caption: sentences(
      'If the estimates were exact, about one outcome in twenty would fall below its bar.',
      promised > 0 && `Here ${below} of ${promised} did${far}.`,
      remark(backtest.windows.map(({ strategies }) => strategies.plan.realised)),
    ),
    drawing: graph(startAxis(backtest), moneyAxis("The plan's terminal wealth"), [
      ...(promised > 0 ? [bar] : []),
      { shape: 'line', name: 'Promised mean', pen: { colour: INK, width: 1 }, points: mean },
      ...realised('Realised', true),
      ...realised('Realised, target out of reach', false),
    ]),
  };
}

export function outlooks(backtest: Backtest): Figure | Reason {
  const { held, remark } = frameFor(backtest);
  const { windows, outlookCalibration: score } = backtest;
  if (!score?.windows) return NO_OUTLOOKS;
  const range = (name: string, colour: string, ends: readonly ('p05' | 'p25' | 'p75' | 'p95')[]): Layer => {
    const points = windows.flatMap(({ start, outlook }): Point[] =>
      [...ends.map((end) => held(outlook?.[end] ?? NaN)), NaN].map((wealth) => [Date.parse(start), wealth]),
    );
    return { shape: 'line', name, pen: { colour, width: 6 }, points };
  };
  const realised = byStart(backtest, ({ strategies }) => held(strategies.plan.realised));
  return {
    caption: sentences(
      'Each bar is the outlook on the first date. About one outcome in twenty should fall below its bar.',
      `Here ${score.below} of ${score.windows} did.`,
      remark(windows.map(({ strategies }) => strategies.plan.realised)),
    ),
    drawing: graph(startAxis(backtest), moneyAxis("The plan's terminal wealth"), [
      range('5% to 95%', PALE_BLUE, ['p05', 'p95']),
      range('25% to 75%', MID_BLUE, ['p25', 'p75']),
      { shape: 'dots', name: 'Realised', pen: { colour: BLUE }, points: realised },
    ]),
  };
}

export function calibration({
  outlookCalibration: score,
  calibration: model,
  independentWindows,
}: Backtest): Figure | Reason {
  if (!score?.windows) return NO_OUTLOOKS;
  const share = (name: string): Axis => ({ name, type: 'percent', include: [0, 1] });
  const points = score.quantiles.map(({ probability, below }): Point => [probability, below / score.windows]);
  const exact: Layer = {
    shape: 'dots',
    name: 'If the estimates are exact',
    pen: { colour: VERMILION, outline: 'square' },
    points: [[0.05, model.below / model.windows]],
  };
  return {
    caption: sentences(
      'Odds that are right lie on the diagonal. Above it they promised too much, and below it too little.',
      `With ${count(independentWindows, 'independent window')}, luck alone can take them well off it.`,
    ),
    drawing: graph(share('Promised chance of ending below a quantile'), share('Share of windows that ended below it'), [
      { shape: 'line', name: 'Right odds', pen: REFERENCE, points: zip([0, 1], [0, 1]) },
      { shape: 'line', name: 'Outlook', pen: { colour: BLUE }, points, marked: true },
      ...(model.windows > 0 ? [exact] : []),
    ]),
  };
}

export function worstWindow(backtest: Backtest): Figure {
  const { windows } = backtest;
  const { start, end, dates, strategies } = least(windows, (window) => window.strategies.plan.realised) ?? windows[0];
  const lines = strategiesIn(backtest).map((strategy): Layer => {
    const { name, pen } = LINES[strategy];
    const points = zip(dates.map(Date.parse), strategies[strategy].wealth);
    return { shape: 'line', name, pen: { ...pen, width: 1.5 }, points };
  });
  return {
    caption: `Each strategy on the prices from ${start} to ${end}, the window in which the plan ended lowest.`,
    drawing: graph({ name: 'Date', type: 'date' }, moneyAxis('Wealth'), [...lines, target(backtest)]),
  };
}
