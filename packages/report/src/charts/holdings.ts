import { count, money, percent } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { sum } from 'd3-array';
import { bars } from '../drawing/bars.ts';
import { BLUE, GREY, MID_BLUE } from '../drawing/style.ts';
import { sentences, type Figure } from '../view.ts';
import { largest } from './series.ts';
import { moneyAxis } from './vocabulary.ts';

const MOST_BARS = 15;

/** Writes amounts with the decimals that suit a problem's wealth and target. */
export function amountsFor({ wealth, target }: { wealth: number; target: number }): (amount: number) => string {
  return (amount) => money(amount, Math.max(Math.abs(wealth), Math.abs(target)));
}

export function cashName(plan: Plan): string {
  return amountsFor(plan.problem)(plan.cash).startsWith('-') ? 'Cash (borrowed)' : 'Cash';
}

export function holdingsToday(plan: Plan): Figure {
  const { wealth } = plan.problem;
  const amount = amountsFor(plan.problem);
  const held = plan.control(0, wealth);
  const ranked = largest(held.map(Math.abs), MOST_BARS);
  const shown = held.length > MOST_BARS ? ranked.filter((i) => held[i] !== 0) : ranked;
  const others = held.filter((value, i) => value !== 0 && !shown.includes(i));
  const unheld = held.length - shown.length - others.length;
  const [long, short] = [others.filter((value) => value > 0), others.filter((value) => value < 0)];
  const total = (values: number[], kind: string): { name: string; value: number; colour: string }[] =>
    values.length > 0 ? [{ name: count(values.length, `other ${kind}`), value: sum(values), colour: MID_BLUE }] : [];
  const rows = [
    ...shown.map((i) => ({ name: plan.assets[i], value: held[i], colour: BLUE })),
    ...total(long, short.length > 0 ? 'long holding' : 'asset'),
    ...total(short, 'short holding'),
    { name: cashName(plan), value: plan.cash, colour: GREY },
  ];
  const text = (value: number): string => amount(value) + (wealth > 0 ? ` (${percent(value / wealth)})` : '');
  return {
    caption: sentences(
      `Money in each asset at t = 0${wealth > 0 ? ', with its share of wealth' : ''}.`,
      held.some((value) => value < 0) && 'A negative holding is a short sale.',
      unheld > 0 && `The plan holds nothing in the other ${count(unheld, 'asset')}.`,
    ),
    drawing: bars(
      moneyAxis('Holding'),
      rows.map((row) => ({ ...row, text: text(row.value) })),
    ),
  };
}
