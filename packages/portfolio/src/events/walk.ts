import { count, fieldError, type EventsPlanProblem, type Vector } from '@conelq/model';
import { branchOf, evenGrid, type FinitePolicy, type PathModel } from '@conelq/solver';
import type { Planner } from '../mean-variance/planner.ts';
import { Account } from '../simulation/account.ts';
import { defaultDates, tradingDates } from '../simulation/rebalancing.ts';
import type { Rebalancing } from '../simulation/types.ts';
import { AVERAGES } from '../simulation/walk.ts';
import { EventMarket, type Drawing } from './market.ts';

/** A step of one path costs about this many draws: in all, for each asset, and for each pair of them in a diffusion. */
const WORK = { fixed: 6, asset: 0.5, drawn: 1, pair: 0.015 };

/** A plan, as far as following it needs. */
export interface Followed extends Pick<Planner, 'cash'> {
  readonly problem: EventsPlanProblem;
  readonly lambda: number;
  /** Nothing for a plan that holds only cash. */
  readonly policy?: FinitePolicy;
}

/** The trading dates, and then the horizon. In discrete time they are the problem's own steps. */
export function datesOf({ time, horizon }: EventsPlanProblem, rebalance?: Rebalancing): number[] {
  if (time === 'continuous') return evenGrid(horizon, tradingDates(rebalance ?? defaultDates(horizon), horizon));
  if (rebalance === undefined || rebalance === horizon) return evenGrid(horizon, horizon);
  const complaint = `is for continuous time. This plan trades once in each of its ${count(horizon, 'step')}: leave it out.`;
  throw fieldError('UNSUPPORTED', 'rebalance', complaint);
}

/** Each branch's gain on each date, for the assets that are ever held. */
function gainsOf({ problem, policy }: Followed, dates: Vector): { held: Vector; gains: Vector[][] } {
  const whole = Array.from({ length: 2 * problem.regimes.length }, (_, branch) => {
    const loopAt = policy?.follow(branch);
    return dates.slice(0, -1).map((t) => loopAt?.(t).K ?? []);
  });
  const held = [...problem.assets.keys()].filter((i) => whole.some((gains) => gains.some((K) => K[i])));
  const isWhole = held.length === problem.assets.length;
  return { held, gains: isWhole ? whole : whole.map((gains) => gains.map((K) => held.map((i) => K[i]))) };
}

/**
 * Paths of a plan that trades on some dates only, and knows the regime on each. The outcome is terminal wealth, the
 * averages are `AVERAGES`, and the series are wealth, the money in risky assets and the regime.
 */
export function tradingPaths(
  followed: Followed,
  drawing: Omit<Drawing, 'held'>,
  tradingCost = 0,
): Omit<PathModel<never>, 'conclude'> {
  const { problem, cash, lambda } = followed;
  const { dates } = drawing;
  const { held, gains } = gainsOf(followed, dates);
  const market = new EventMarket(problem, { ...drawing, held });
  const [discount, pending] = [dates.map((t) => cash.discount(t)), dates.map((t) => cash.pending(t))];
  const last = dates.length - 1;
  const n = held.length;
  const diffusions = problem.time === 'discrete' ? 0 : (market.spells + market.events) / last;
  return {
    grid: dates,
    work: WORK.fixed + WORK.asset * n + diffusions * (WORK.drawn * n + WORK.pair * n * n),
    quantities: { outcomes: 1, averages: AVERAGES.length, series: 3 },
    walk({ size, recorded, outcomes: [ends], averages: [traded, costs, debts], series }, normal, slots) {
      const account = new Account(n, problem.wealth, { tradingCost });
      const growth = new Float64Array(n);
      const [wealths, invested, regimes] = series;
      const places = Int32Array.from(dates, (_, k) => slots.get(k) ?? -1);
      for (let p = 0; p < size; p++) {
        account.reopen(problem.wealth);
        const path = market.begin(normal);
        for (let k = 0; k <= last; k++) {
          const { wealth } = account;
          const z = wealth - discount[k] * (lambda - pending[k]);
          if (k < last) account.trade(gains[branchOf(path.regime, z)][k], Math.abs(z));
          if (p < recorded && places[k] >= 0) {
            const entry = places[k] * recorded + p;
            wealths[entry] = wealth;
            invested[entry] = account.invested;
            regimes[entry] = path.regime;
          }
          if (k === last) break;
          market.advance(path, k, normal, growth);
          account.advance(growth, discount[k + 1] / discount[k], discount[k + 1] * (pending[k] - pending[k + 1]));
          if (account.wealth < 0) debts[p] = 1;
        }
        [ends[p], traded[p], costs[p]] = [account.wealth, account.traded, account.costs];
      }
    },
  };
}
