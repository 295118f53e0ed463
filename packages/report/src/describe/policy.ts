import { count, exactMoney, grouped, money, percent, quote, short } from '@conelq/model';
import type { GoalPlan, Plan, Trade, Trades } from '@conelq/portfolio';
import type { LqSolution } from '@conelq/solver';
import type { Document, Sentence, TableBlock } from '../document/document.ts';
import { cashName, distinctCash, sentences, type Amount } from '../document/words.ts';
import { mixHeld } from './goal/mix.ts';
import { heldTable, holdingsData } from './plan/holdings.ts';

interface Point<Solution> {
  readonly solution: Solution;
  readonly time: number;
  readonly regime?: string;
}

interface Held extends Point<Plan> {
  readonly wealth: number;
  readonly holdings: Plan['holdings'];
  readonly safeWealth: number;
  readonly priceLevel?: number;
  readonly mix?: string;
  readonly warnings?: readonly string[];
}

type PlanPoint = Held & (Trades | { trades?: undefined });

/** A time that is this share of a period before a trading date is that date, as it is for the plan. */
const SAME_DATE = 1e-9;

const inRegime = ({ regime }: Point<unknown>): string =>
  regime === undefined ? '' : ` in the regime ${quote(regime)}`;

export function describeControl(point: Point<LqSolution> & { readonly state: number }): Document {
  const { solution, time, state, regime } = point;
  const control = solution.control(time, state, regime);
  const rows = solution.controls.map((name, i) => [name, short(control[i])]);
  const cost = short(solution.costToGo(time, state, regime));
  return {
    subject: 'Optimal control',
    answer: `From t = ${time} and x = ${state}${inRegime(point)} the expected cost is ${cost}.`,
    blocks: [{ title: 'The optimal control there', header: ['Control', 'Value'], obviousHeader: true, rows }],
    data: () => [['control', 'value'], ...solution.controls.map((name, i) => [name, control[i]])],
  };
}

/** A trade as an order. One in money that is too small to show is none. */
function orderOf({ amount: spent, shares, price = 0 }: Trade, amount: Amount): string | undefined {
  const verb = spent > 0 ? 'Buy' : 'Sell';
  if (shares === undefined) return amount(Math.abs(spent)) === amount(0) ? undefined : verb;
  if (shares === 0) return undefined;
  return `${verb} ${grouped(Math.abs(shares))} at ${exactMoney(Number(short(price, 9)))}`;
}

function tradeTable(
  { trades, cashHeld, cashLeft }: Trades,
  { solution, wealth }: PlanPoint,
  amount: Amount,
): TableBlock {
  const share = (value: number): string => (wealth > 0 ? percent(value / wealth) : '');
  // Sales come first, since they pay for the purchases.
  const rows = trades
    .toSorted((a, b) => Number(b.amount < 0) - Number(a.amount < 0))
    .map((trade) => {
      const order = orderOf(trade, amount);
      const spent = order ? amount(Math.abs(trade.amount)) : '';
      return [trade.asset, order ?? 'Keep', spent, amount(trade.held), amount(trade.after), share(trade.after)];
    });
  const cash = [
    cashName(amount(cashLeft), solution.assets),
    '',
    '',
    amount(cashHeld),
    amount(cashLeft),
    share(cashLeft),
  ];
  return {
    title: 'Trades',
    header: ['Asset', 'Trade', 'Money', 'Before', 'After', 'Share'],
    wordColumns: 2,
    rows: [...rows, cash],
  };
}

function describeTrades(point: PlanPoint & Trades, opening: string): Document {
  const { solution, wealth, trades, cashHeld, cashLeft, warnings } = point;
  const amount: Amount = (value) => money(value, wealth);
  const orders = trades.filter((trade) => orderOf(trade, amount));
  const inShares = trades.some(({ shares }) => shares !== undefined);
  const end = cashLeft < 0 ? `${amount(-cashLeft)} borrowed` : `${amount(cashLeft)} in cash`;
  return {
    subject: 'Trades',
    answer: sentences(
      opening,
      orders.length > 0 ? `Make ${count(orders.length, 'trade')}, to end with ${end}.` : `There is nothing to trade.`,
    ),
    warnings,
    blocks: [tradeTable(point, point, amount)],
    caveats: [
      inShares && 'Shares are traded in whole numbers, so a holding may be off the plan by about one share.',
      inShares && orders.some(({ shares }) => shares === undefined) && 'An asset without a price is traded in money.',
      orders.length > 0 && 'Fees and taxes are not counted.',
    ],
    data: () => [
      ['asset', 'held', 'amount', 'shares', 'price', 'after'],
      ...trades.map((trade) => [trade.asset, trade.held, trade.amount, trade.shares, trade.price, trade.after]),
      [distinctCash('cash', solution.assets), cashHeld, cashLeft - cashHeld, undefined, undefined, cashLeft],
    ],
  };
}

/** What a plan holds at a point, or the trades that lead there, after a `remark` from its family. */
export function describePlanPoint(point: PlanPoint, remark: Sentence): Document {
  const { solution, time, wealth, holdings, warnings } = point;
  const opening = sentences(`At t = ${time}${inRegime(point)} the wealth is ${money(wealth)}.`, remark);
  if (point.trades) return describeTrades(point, opening);
  const held = solution.assets.map((asset) => holdings[asset]);
  return {
    subject: 'Holdings',
    answer: opening,
    warnings,
    blocks: [heldTable('Hold', solution, wealth, held)],
    data: () => holdingsData(solution, wealth, held),
  };
}

export function describeHoldings(point: PlanPoint): Document {
  const safe = point.safeWealth;
  const ahead = `This is above ${money(safe)}, from which cash alone reaches λ. The plan counts any more as variance.`;
  return describePlanPoint(point, point.wealth > safe && !point.solution.cashOnly && ahead);
}

/** A goal plan counts wealth after the flows of its last trading date, which a user could take either way. */
function flowText({ times, flows }: GoalPlan, time: number, priceLevel = 1): Sentence {
  const date = times.findLastIndex((t) => t <= time + SAME_DATE * times[1]);
  if (!flows[date]) return undefined;
  const done = flows[date] > 0 ? 'paid in' : 'taken out';
  return `That is with the ${money(priceLevel * Math.abs(flows[date]))} due at t = ${short(times[date], 4)} already ${done}.`;
}

export function describeGoalHoldings(point: PlanPoint): Document {
  const { solution, time, wealth, mix, priceLevel, safeWealth: safe } = point;
  return describePlanPoint(
    point,
    sentences(
      flowText(solution as GoalPlan, time, priceLevel),
      time === solution.horizon && 'The plan ends here, so make a new one for any money that stays invested.',
      mix !== undefined && `Hold ${mixHeld(solution as GoalPlan, mix, time, wealth / (priceLevel ?? 1))}.`,
      wealth >= safe && 'From here, cash alone reaches the goal.',
      wealth < safe && `Cash alone would reach the goal if the wealth were ${money(safe)}.`,
      wealth <= 0 && wealth < safe && 'There is nothing to invest.',
    ),
  );
}
