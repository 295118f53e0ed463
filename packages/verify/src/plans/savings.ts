import type { PortfolioProblem } from '@conelq/model';
import { marketEquation } from '../riccati/equation.ts';
import { backwardPath, linear, plainRates } from '../riccati/integrate.ts';

/** What cash and contributions alone do. */
export interface Savings {
  /** `ρ(t) = exp(-∫r)` from t to the horizon. */
  discount(t: number): number;
  /** `P(t)`: the value at t of the contributions still to come. */
  toCome(t: number): number;
  /** `λρ(t) - P(t)`: the wealth at t from which they end at λ. */
  safeWealth(t: number, lambda: number): number;
  /** `w0/ρ(0)`: where they end from today's wealth. */
  readonly riskFreeWealth: number;
  /** Today's wealth plus all contributions, without interest. */
  readonly paidIn: number;
}

/** The value at each time, discounted at `rate`, of `terminal` at the horizon and `share` of the contributions. */
export function flowPath(
  problem: PortfolioProblem,
  share: number,
  terminal: number,
  rate?: number,
): (t: number) => number {
  const slope = linear((t) => plainRates(-(rate ?? problem.at(t).rate), share * problem.at(t).contribution));
  const integral = backwardPath(marketEquation(problem), slope, terminal);
  return (t) => integral(t).y;
}

export function savingsOf(problem: PortfolioProblem): Savings {
  const [discount, toCome] = [flowPath(problem, 0, 1), flowPath(problem, 1, 0)];
  return {
    discount,
    toCome,
    safeWealth: (t, lambda) => lambda * discount(t) - toCome(t),
    riskFreeWealth: (problem.wealth + toCome(0)) / discount(0),
    paidIn: problem.wealth + flowPath(problem, 1, 0, 0)(0),
  };
}

/** The size against which errors in an amount of money are judged. */
export function moneyScale({ wealth, target }: PortfolioProblem, { riskFreeWealth }: Savings): number {
  return Math.max(Math.abs(wealth), Math.abs(target), Math.abs(riskFreeWealth));
}
