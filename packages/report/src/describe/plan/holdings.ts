import { count, percent } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { Block, Data, TableBlock } from '../../document/document.ts';
import { listedAssets } from '../../document/ranking.ts';
import { amountsFor, cashName, distinctCash, exactPercent, sentences, singular } from '../../document/words.ts';

/** With more assets than this, holdings are listed by size, and those of zero are left out. */
const FEW_ASSETS = { brief: 8, full: 15 };
/** Past this many holdings, a brief table sums the smallest. */
const MOST_HOLDINGS = 25;

const cashLeft = (wealth: number, held: readonly number[]): number => held.reduce((left, each) => left - each, wealth);

/** The money in each asset and in cash at a time and wealth, with its share of a positive wealth. */
export function holdingsTable(title: string, plan: Plan, time: number, wealth: number, regime?: string): TableBlock {
  return heldTable(title, plan, wealth, plan.control(time, wealth, regime));
}

/** The same for the given money in each asset. */
export function heldTable(title: string, plan: Plan, wealth: number, held: readonly number[]): TableBlock {
  const { problem, assets } = plan;
  const amount = amountsFor({ wealth: Math.max(Math.abs(wealth), Math.abs(problem.wealth)), target: problem.target });
  const row = (name: string, value: number): string[] => [
    name,
    amount(value),
    wealth > 0 ? percent(value / wealth) : '',
  ];
  const listed = listedAssets(held, FEW_ASSETS.brief);
  const rows = listed.slice(0, MOST_HOLDINGS).map((i) => row(assets[i], held[i]));
  const hidden = assets.length - rows.length;
  const rest = listed.slice(MOST_HOLDINGS).reduce((sum, i) => sum + held[i], 0);
  if (hidden > 0) rows.push(row(rows.length ? count(hidden, 'other asset') : `All ${count(hidden, 'asset')}`, rest));
  const cash = cashLeft(wealth, held);
  rows.push(row(cashName(amount(cash), assets), cash));
  return { title, header: ['Asset', 'Money', 'Share'], obviousHeader: true, rows };
}

export function everyHolding({ problem, assets, cash, control }: Plan, unit?: string, wealth = problem.wealth): Block {
  const { drift, covariance, rate } = problem.at(0);
  const amount = amountsFor(problem);
  const row = (name: string, held: number, growth: number, variance: number): string[] => [
    name,
    amount(held),
    ...(wealth > 0 ? [percent(held / wealth)] : []),
    ...[growth, Math.sqrt(variance)].map((figure) => exactPercent(figure, 3)),
  ];
  const held = control(0, wealth);
  const listed = listedAssets(held, FEW_ASSETS.full);
  const unheld = listed.length < assets.length ? assets.filter((_, i) => held[i] === 0) : [];
  return {
    title: 'Every holding today',
    only: 'page',
    caption: sentences(
      `The drift is the expected rate of return. It and the volatility are today's, for one ${unit ? singular(unit) : 'unit of time'}.`,
      unheld.length > 0 && `Not held (${count(unheld.length, 'asset')}): ${unheld.join(', ')}.`,
    ),
    header: ['Asset', 'Money', ...(wealth > 0 ? ['Share'] : []), 'Drift', 'Volatility'],
    rows: [
      ...listed.map((i) => row(assets[i], held[i], drift[i], covariance[i][i])),
      row(cashName(amount(cash), assets), cash, rate, 0),
    ],
  };
}

export function holdingsData(
  { assets }: Plan,
  wealth: number,
  held: readonly number[],
  cash = cashLeft(wealth, held),
): Data {
  const row = (name: string, value: number): Data[number] => [name, value, wealth > 0 ? value / wealth : undefined];
  return [
    ['asset', 'holding', 'share'],
    ...assets.map((name, i) => row(name, held[i])),
    row(distinctCash('cash', assets), cash),
  ];
}
