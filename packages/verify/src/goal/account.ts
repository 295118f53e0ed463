// A goal problem's dates and flows, from its statement. The state is the gap: the terminal wealth that a switch to cash
// would give, less the goal. Only gains and losses move it. The stake is the wealth, grown to the horizon at the rate.
import type { GoalProblem, Measure, Payment, Vector } from '@conelq/model';
import { contentOf } from '../content/stated.ts';
import { largest, sum, zeros } from '../kernels/vectors.ts';
import { flowPath } from '../plans/savings.ts';

const DEFAULTS = { datesPerUnit: 12, floorMultiple: 3, measure: 'squared-shortfall' } as const;
const POWERS: Readonly<Record<Measure, number>> = { chance: 0, shortfall: 1, 'squared-shortfall': 2 };
/** A time this share of a period before a date is that date. */
const SAME_DATE = 1e-9;
/** A gap of this share of the money at stake is rounding. */
export const NO_GAP = 1e-11;

interface Stated {
  readonly horizon: number;
  readonly wealth: number;
  readonly goal: number;
  readonly measure?: Measure;
  readonly contribution?: unknown;
  readonly payments?: readonly Payment[];
  readonly rebalance?: number;
  readonly floor?: number;
  readonly floorMultiple?: number;
}

/** All that moves a gap. */
export interface Stages {
  readonly start: number;
  readonly period: number;
  /** On each trading date, the stake that has no gap. */
  readonly safe: Vector;
  /** The size of the gaps and stakes that matter. */
  readonly money: number;
  /** The factor on every mix: 0 with nothing to invest, and less than 1 near a floor. */
  share(gap: number, stake: number): number;
}

export interface Account extends Stages {
  readonly goal: number;
  readonly floor?: number;
  readonly measure: Measure;
  /** The p of `E[(goal - x)₊^p]`. */
  readonly power: number;
  /** The trading dates and the horizon, and the money that comes in at each. */
  readonly times: Vector;
  readonly flows: Vector;
  readonly startingWealth: number;
  readonly paidIn: number;
  /** The contribution's mean over the horizon. */
  readonly contribution: number;
  /** The least terminal wealth that is within 1% of the goal. */
  readonly nearGoal: number;
  dateOf(t: number): number;
  /** What money at time t comes to at the horizon. */
  growth(t: number): number;
  wealthAt(t: number, gap: number): number;
}

function contributions(problem: GoalProblem, { contribution = 0 }: Stated, times: Vector): number[] {
  const toCome =
    typeof contribution === 'number' ? (t: number) => contribution * (problem.horizon - t) : flowPath(problem, 1, 0, 0);
  return times.map((t, k) => (k + 1 < times.length ? toCome(t) - toCome(times[k + 1]) : 0));
}

/** `leverage` is the cap on the sum of a mix, and `extra` is paid in for each unit of time beside the contribution. */
export function accountOf(problem: GoalProblem, leverage: number, extra = 0): Account {
  const stated = contentOf(problem) as unknown as Stated;
  const { horizon, wealth, goal, floor, payments = [] } = stated;
  const { measure = DEFAULTS.measure, floorMultiple = DEFAULTS.floorMultiple } = stated;
  const dates = stated.rebalance ?? Math.max(1, Math.round(DEFAULTS.datesPerUnit * horizon));
  const [period, { rate }] = [horizon / dates, problem.at(0)];
  const times = zeros(dates + 1).map((_, k) => (k === dates ? horizon : (horizon * k) / dates));
  const dateOf = (t: number): number => Math.min(dates, Math.floor(t / period + SAME_DATE));
  const growth = (t: number): number => Math.exp(rate * (horizon - t));

  const flows = contributions(problem, stated, times).map((flow, k) => (k < dates ? flow + extra * period : flow));
  const contribution = sum(flows) / horizon;
  for (const { time, amount } of payments) flows[dateOf(time)] += amount;
  const needed = times.map(() => goal);
  for (let k = dates - 1; k >= 0; k--) needed[k] = needed[k + 1] - flows[k + 1] * growth(times[k + 1]);
  const startingWealth = wealth + flows[0];
  const start = startingWealth * growth(0) - needed[0];
  const money = Math.max(largest(needed), Math.abs(start)) || 1;
  return {
    ...{ goal, floor, measure, period, times, flows, startingWealth, contribution, money, dateOf, growth },
    start: Math.abs(start) <= NO_GAP * money ? 0 : start,
    safe: needed.slice(0, dates),
    power: POWERS[measure],
    paidIn: wealth + sum(flows),
    nearGoal: goal - (goal || money) / 100,
    wealthAt: (t, gap) => (gap + needed[dateOf(t)]) / growth(t),
    share(gap, stake) {
      if (!(stake > 0)) return 0;
      return floor === undefined
        ? 1
        : Math.min(1, (floorMultiple * Math.max(0, goal + gap - floor)) / (stake * leverage));
    },
  };
}
