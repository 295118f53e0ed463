import { ConelqError, type GoalProblem } from '@conelq/model';
import { largest, sum } from '@conelq/numerics';
import { evenGrid, integral } from '@conelq/solver';

/** A time this small a share of a period before a date is that date, but for rounding. */
const SAME_DATE = 1e-9;
/** A gap this small is rounding. */
export const NO_GAP = 1e-13;

/**
 * A goal problem in the terms of its one state, the gap: the terminal wealth that a switch to cash would give, less
 * the goal. Neither flows nor interest move the gap, so one grid serves every date. The money in the account, grown to
 * the horizon, is the stake `gap + safe[date]`, and a mix multiplies the stake by a lognormal factor.
 */
export interface Stages {
  /** The gap today. */
  readonly start: number;
  /** On each trading date, the stake from which cash reaches the goal. */
  readonly safe: Float64Array;
  /** The time between dates. */
  readonly period: number;
  /** The gap at the floor, and the multiple of the cushion above it that the full mixes may take. */
  readonly floor?: { readonly gap: number; readonly multiple: number };
}

/** The dates and flows of a goal problem, and the way between money and gaps. */
export interface Ledger extends Stages {
  /** The trading dates, and then the horizon. */
  readonly times: readonly number[];
  /** The money that comes in at each of `times`. */
  readonly flows: readonly number[];
  readonly goal: number;
  /** The money at the horizon that a gap of 1 stands for. */
  readonly unit: number;
  /** Today's wealth plus all flows, without interest. */
  readonly paidIn: number;
  /** The index of the last of `times` that is not after `t`. */
  dateOf(t: number): number;
  /** The money at time `t` that a gap of 1 stands for. */
  worth(t: number): number;
  /** The wealth at time `t` that has no gap. */
  safeWealth(t: number): number;
}

/** Terms to take in place of a problem's own. */
export interface Changes extends Partial<Pick<GoalProblem, 'wealth' | 'goal' | 'horizon' | 'rebalance'>> {
  /** Money paid in per unit of time, on top of the problem's contribution. */
  readonly extra?: number;
}

function flowsOf(problem: GoalProblem, times: readonly number[], dateOf: Ledger['dateOf'], extra: number): number[] {
  const { variation } = problem;
  const rebalance = times.length - 1;
  const horizon = times[rebalance];
  const until = variation === 'none' ? undefined : integral((t) => problem.at(t).contribution, problem);
  const steady = (problem.at(0).contribution * horizon) / rebalance;
  const flows = times.map((t, k) =>
    k === rebalance ? 0 : (until ? until(times[k + 1]) - until(t) : steady) + (extra * horizon) / rebalance,
  );
  for (const { time, amount } of problem.payments) flows[dateOf(time)] += amount;
  return flows;
}

export function ledgerOf(problem: GoalProblem, changes: Changes = {}): Ledger {
  const { wealth = problem.wealth, goal = problem.goal, extra = 0 } = changes;
  const { horizon = problem.horizon, rebalance = problem.rebalance } = changes;
  const { floor } = problem;
  const { rate } = problem.at(0);
  const period = horizon / rebalance;
  const times = evenGrid(horizon, rebalance);
  const dateOf = (t: number): number => Math.min(Math.floor(t / period + SAME_DATE), rebalance);
  const flows = flowsOf(problem, times, dateOf, extra);
  const growth = (t: number): number => Math.exp(rate * (horizon - t));

  const needed = times.map(() => goal);
  for (let k = rebalance; k > 0; k--) needed[k - 1] = needed[k] - flows[k] * growth(times[k]);
  const gap = (wealth + flows[0]) * growth(0) - needed[0];
  if (!Number.isFinite(gap + growth(0) + 1 / growth(0))) {
    throw new ConelqError(
      'OVERFLOW',
      'Interest over the horizon takes wealth outside the range of double precision. Check that market.rate is a ' +
        'fraction, such as 0.03 for 3%, and that it has the time unit of the horizon.',
      { field: 'market.rate' },
    );
  }
  const unit = Math.max(largest(needed), Math.abs(gap)) || 1;
  return {
    start: Math.abs(gap) <= NO_GAP * unit ? 0 : gap / unit,
    safe: Float64Array.from(needed.slice(0, -1), (amount) => amount / unit),
    period,
    floor:
      floor === undefined
        ? undefined
        : { gap: (floor - goal) / unit, multiple: problem.floorMultiple / problem.maxLeverage },
    times,
    flows,
    goal,
    unit,
    paidIn: wealth + sum(flows),
    dateOf,
    worth: (t) => unit / growth(t),
    safeWealth: (t) => needed[dateOf(t)] / growth(t),
  };
}

/** The terminal wealth from cash and the flows alone. */
export function cashOutcome({ goal, unit, start }: Ledger): number {
  return goal + unit * start;
}

/** What paying in at unit rate on the trading dates comes to at the horizon. */
export function savedPerUnit({ times, period, unit, worth }: Ledger): number {
  return sum(times.slice(0, -1).map((t) => (period * unit) / worth(t)));
}

/** Whether cash alone ends at or above the floor, if there is one. */
export function securesFloor({ start, floor }: Stages): boolean {
  return !floor || start >= floor.gap - NO_GAP;
}

/** The factor on every mix at a gap and stake: 0 with nothing to invest, and less than 1 near a floor. */
export function exposure({ floor }: Stages, gap: number, stake: number): number {
  if (stake <= 0) return 0;
  return floor ? Math.min(1, (floor.multiple * Math.max(gap - floor.gap, 0)) / stake) : 1;
}

/** The stages with runs of neighbouring dates merged into at most `most`, for a quick and rough look at a strategy. */
export function merged(stages: Stages, most: number): Stages {
  const dates = stages.safe.length;
  if (dates <= most) return stages;
  const ends = evenGrid(dates, most).map(Math.round);
  const meanOf = (run: Float64Array): number => run.reduce((total, safe) => total + safe, 0) / run.length;
  const safe = Float64Array.from(ends.slice(1), (end, k) => meanOf(stages.safe.subarray(ends[k], end)));
  return { start: stages.start, floor: stages.floor, safe, period: (stages.period * dates) / most };
}
