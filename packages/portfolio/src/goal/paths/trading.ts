import type { GoalProblem } from '@conelq/model';
import { choleskyRows, correlate } from '@conelq/numerics';
import type { Walk } from '@conelq/solver';
import { Account } from '../../simulation/account.ts';
import { AVERAGES } from '../../simulation/walk.ts';
import type { Ledger } from '../strategy/ledger.ts';
import { positionAt, type Strategy } from '../strategy/strategy.ts';

/** The assets that some strategy may hold. */
export function assetsHeld(strategies: readonly Strategy[]): number[] {
  const mixes = strategies.flatMap(({ menu }) => menu.mixes);
  return [...mixes[0].keys()].filter((i) => mixes.some((weights) => weights[i] !== 0));
}

/**
 * Follows strategies on the same prices of the assets `held`. Between two dates wealth grows as it does at constant
 * weights, and the trades on a date are those from holdings that were left to drift. The outcomes are each strategy's
 * terminal wealth, and the series are their wealth and then the first one's risky holdings.
 */
export function goalWalk(
  problem: GoalProblem,
  ledger: Ledger,
  strategies: readonly Strategy[],
  held: readonly number[],
  { tradingCost, premiumScale }: { tradingCost: number; premiumScale: number },
): Walk {
  const { rate, drift, covariance } = problem.at(0);
  const { times, flows, period } = ledger;
  const [n, m] = [held.length, strategies.length];
  const interest = Math.exp(rate * period);
  const factor = choleskyRows(held.map((i) => held.map((j) => covariance[i][j] * period)));
  const premium = Float64Array.from(held, (i) => premiumScale * (drift[i] - rate) * period);
  const logShift = Float64Array.from(held, (i) => (rate - covariance[i][i] / 2) * period);
  const mixes = strategies.map(({ menu }) => menu.mixes.map((weights) => Float64Array.from(held, (i) => weights[i])));
  const [excess, growth] = [new Float64Array(n), new Float64Array(n)];
  const wanted = held.map(() => 0);

  /** Trades on a date. Returns the deviation of the log of wealth until the next one. */
  function trade(account: Account, s: number, t: number): number {
    const { place, amount } = positionAt(ledger, strategies[s], t, account.wealth);
    const [from, to, blend] = [mixes[s][place | 0], mixes[s][Math.ceil(place)], place % 1];
    for (let i = 0; i < n; i++) wanted[i] = from[i] + blend * (to[i] - from[i]);
    const scale = account.trade(wanted, amount);
    return scale === 0 ? 0 : (scale / account.wealth) * strategies[s].menu.volatilityAt(place) * Math.sqrt(period);
  }

  function advance(account: Account, deviation: number, flow: number): void {
    const { wealth, held: amounts } = account;
    let [gain, drifted] = [0, (wealth - account.invested) * interest];
    for (let i = 0; i < n; i++) {
      gain += amounts[i] * excess[i];
      drifted += amounts[i] * growth[i];
    }
    const kept = deviation > 0 ? wealth * interest * Math.exp(gain / wealth - (deviation * deviation) / 2) : drifted;
    account.advance(growth, interest, kept - drifted + flow);
  }

  const rules = { tradingCost, maxLeverage: tradingCost > 0 ? problem.maxLeverage : undefined };
  const accounts = strategies.map(() => new Account(n, 0, rules));
  const deviations = new Float64Array(m);
  return ({ size, recorded, outcomes, averages, series }, normal, slots) => {
    const [traded, costs, debts] = AVERAGES.map((_, a) => strategies.map((_, s) => averages[s * AVERAGES.length + a]));
    for (let path = 0; path < size; path++) {
      for (const account of accounts) account.reopen(problem.wealth + flows[0]);
      for (let k = 0; k < times.length; k++) {
        const slot = path < recorded ? slots.get(k) : undefined;
        for (let s = 0; s < m; s++) {
          if (slot !== undefined) series[s][slot * recorded + path] = accounts[s].wealth;
          if (k > 0 && accounts[s].wealth < 0) debts[s][path] = 1;
          if (k < times.length - 1) deviations[s] = trade(accounts[s], s, times[k]);
        }
        if (slot !== undefined) series[m][slot * recorded + path] = accounts[0].invested;
        if (k === times.length - 1) break;
        for (let i = 0; i < n; i++) excess[i] = normal();
        correlate(factor, excess, n);
        for (let i = 0; i < n; i++) growth[i] = Math.exp(logShift[i] + (excess[i] += premium[i]));
        for (let s = 0; s < m; s++) advance(accounts[s], deviations[s], flows[k + 1]);
      }
      accounts.forEach((account, s) => {
        outcomes[s][path] = account.wealth;
        traded[s][path] = account.traded;
        costs[s][path] = account.costs;
      });
    }
  };
}
