import type { Backtest, BacktestWindow } from '@conelq/portfolio';
import { least } from 'd3-array';
import type { Axis } from '../drawing/axis.ts';
import { graph, zip, type Layer } from '../drawing/graph.ts';
import { BLUE, GREY, INK, PALE_BLUE, REFERENCE } from '../drawing/style.ts';
import { sentences, type Figure } from '../view.ts';
import { BACKTESTED, moneyAxis, STRATEGIES } from './vocabulary.ts';

/** Points are marked on a line that has no more than this many. */
const FEW_WINDOWS = 12;
const START: Axis = { name: 'Start of the window', type: 'date' };
const HALF_YEAR = 183 * 86_400_000;

const target = ({ settings }: Backtest): Layer => {
  return { shape: 'horizontal', name: 'Target', pen: REFERENCE, at: settings.target };
};

/** The dates of a backtest's starts, with room beside a lone one. */
function startAxis({ windows }: Backtest): Axis {
  const first = Date.parse(windows[0].start);
  return windows.length > 1 ? START : { ...START, include: [first - HALF_YEAR, first + HALF_YEAR] };
}

function byStart({ windows }: Backtest, value: (window: BacktestWindow) => number): [number, number][] {
  return windows.map((window) => [Date.parse(window.start), value(window)]);
}

export function outcomes(backtest: Backtest): Figure {
  const layers = BACKTESTED.flatMap((strategy): Layer[] => {
    const { name, pen } = STRATEGIES[strategy];
    const points = byStart(backtest, ({ strategies }) => strategies[strategy].realised);
    const dots: Layer = { shape: 'dots', pen: { colour: pen.colour, hollow: strategy !== 'plan' }, points };
    return [{ shape: 'line', name, pen, points }, ...(points.length > FEW_WINDOWS ? [] : [dots])];
  });
  return {
    caption: 'What each strategy ended with on the real prices. Each window uses only the history before its start.',
    drawing: graph(startAxis(backtest), moneyAxis('Terminal wealth'), [...layers, target(backtest)]),
  };
}

export function promises(backtest: Backtest): Figure {
  const realised = (name: string, reachable: boolean): Layer[] => {
    const all = byStart(backtest, ({ strategies }) => strategies.plan.realised);
    const points = all.filter((_, i) => backtest.windows[i].reachable === reachable);
    const pen = { colour: reachable ? BLUE : GREY, hollow: !reachable };
    return points.length > 0 ? [{ shape: 'dots', name, pen, points }] : [];
  };
  const mean = byStart(backtest, ({ strategies }) => strategies.plan.promised);
  const low = byStart(backtest, ({ promisedRisk }) => promisedRisk?.p05 ?? NaN);
  const ranges = low.flatMap(([date, p05], i) => [[date, p05] as const, mean[i], [date, NaN] as const]);
  const promisedTails = backtest.windows.filter(({ promisedRisk }) => promisedRisk);
  const breaches = promisedTails.filter(({ promisedRisk, strategies }) => {
    return promisedRisk && strategies.plan.realised < promisedRisk.p05;
  });
  const bar: Layer = {
    shape: 'line',
    name: 'Promised mean to 5% quantile',
    pen: { colour: PALE_BLUE, width: 6 },
    points: ranges,
  };
  return {
    caption: sentences(
      'If the estimates were right, about one outcome in twenty would fall below its bar.',
      promisedTails.length > 0 && `Here ${breaches.length} of ${promisedTails.length} did.`,
    ),
    drawing: graph(startAxis(backtest), moneyAxis("The plan's terminal wealth"), [
      ...(promisedTails.length > 0 ? [bar] : []),
      { shape: 'line', name: 'Promised mean', pen: { colour: INK, width: 1 }, points: mean },
      ...realised('Realised', true),
      ...realised('Realised, target out of reach', false),
    ]),
  };
}

export function worstWindow(backtest: Backtest): Figure {
  const { windows } = backtest;
  const { start, end, dates, strategies } = least(windows, (window) => window.strategies.plan.realised) ?? windows[0];
  const lines = BACKTESTED.map((strategy): Layer => {
    const { name, pen } = STRATEGIES[strategy];
    const points = zip(dates.map(Date.parse), strategies[strategy].wealth);
    return { shape: 'line', name, pen: { ...pen, width: 1.5 }, points };
  });
  return {
    caption: `Each strategy on the real prices from ${start} to ${end}, the window in which the plan ended lowest.`,
    drawing: graph({ name: 'Date', type: 'date' }, moneyAxis('Wealth'), [...lines, target(backtest)]),
  };
}
