import { count, percent } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { max, min, sum } from 'd3-array';
import { listedAssets } from '../document/ranking.ts';
import { amountsFor, cashName, sentences } from '../document/words.ts';
import type { Axis } from '../drawing/axis.ts';
import { bars, type Bar } from '../drawing/bars.ts';
import { graph } from '../drawing/graph.ts';
import type { Figure } from '../drawing/sheet.ts';
import { BLUE, GREY } from '../drawing/style.ts';
import { wealthTimes, type Curves } from './sampling.ts';
import { namedCurves } from './series.ts';
import { moneyAxis } from './vocabulary.ts';

const MOST_BARS = 15;
/** Shares of wealth have no bound near zero wealth, so they need a wealth that stays above this share of its peak. */
const LEAST_WEALTH = 0.05;

export function holdingsToday(plan: Plan, wealth = plan.problem.wealth): Figure {
  const amount = amountsFor(plan.problem);
  const text = (value: number): string => amount(value) + (wealth > 0 ? ` (${percent(value / wealth)})` : '');
  const held = plan.control(0, wealth);
  const listed = listedAssets(held, MOST_BARS);
  const others = listed.slice(MOST_BARS).map((i) => held[i]);
  const unheld = held.length - listed.length;
  const [long, short] = [others.filter((value) => value > 0), others.filter((value) => value < 0)];
  // A sum of many holdings gets no bar, which would dwarf the single ones.
  const total = (values: number[], kind: string): Bar[] =>
    values.length > 0 ? [{ name: `${values.length} more${kind}`, text: text(sum(values)) }] : [];
  const rows = [
    ...listed
      .slice(0, MOST_BARS)
      .map((i) => ({ name: plan.assets[i], value: held[i], text: text(held[i]), colour: BLUE })),
    ...total(long, short.length > 0 ? ', long' : ''),
    ...total(short, ', short'),
    { name: cashName(amount(plan.cash), plan.assets), value: plan.cash, text: text(plan.cash), colour: GREY },
  ];
  return {
    caption: sentences(
      `Money in each asset at t = 0${wealth > 0 ? ', with its share of wealth' : ''}.`,
      held.some((value) => value < 0) && 'A negative holding is a short sale.',
      unheld > 0 && `The plan holds nothing in ${count(unheld, 'asset')} of ${held.length}.`,
    ),
    drawing: bars(moneyAxis('Holding'), rows),
  };
}

export function glidePath(plan: Plan, time: Axis): Figure {
  const at = wealthTimes(plan.problem);
  const median = at.map((t) => plan.wealthAt(t).quantile(0.5));
  return holdingsOverTime(plan.assets, { at, values: at.map((t, k) => plan.control(t, median[k])) }, median, time);
}

/** Named holdings at the `median` wealth of each time: as shares of it, if it stays well above zero. */
export function holdingsOverTime(
  names: readonly string[],
  money: Curves,
  median: readonly number[],
  time: Axis,
): Figure {
  const inShares = (min(median) ?? 0) > LEAST_WEALTH * (max(median, Math.abs) ?? 0);
  const values = money.values.map((held, k) => (inShares ? held.map((amount) => amount / median[k]) : held));
  const { lines, rest, remark } = namedCurves(names, { at: money.at, values });
  const axis: Axis = inShares ? { name: 'Holding', unit: 'share of wealth', type: 'percent' } : moneyAxis('Holding');
  return {
    caption: sentences('What the plan holds at each time, if wealth is then at its median.', remark),
    drawing: graph(time, { ...axis, include: [0] }, [...rest, ...lines]),
  };
}
