import type { Matrix, PortfolioProblem, Vector } from '@conelq/model';
import { dot, largest, scaled, zeros } from '../kernels/vectors.ts';
import { minimise, type Minimum } from '../qp/minimise.ts';
import type { DenseRow } from '../qp/programme.ts';
import { marketEquation } from '../riccati/equation.ts';
import { requirePolicy, requireSolves } from '../riccati/hamiltonian.ts';
import { backwardPath, linear, plainRates } from '../riccati/integrate.ts';
import { Inconclusive } from '../run/check.ts';
import { flowPath } from './savings.ts';

const BISECTIONS = 60;
/** A ridge this small next to the drifts leaves a linear programme's solution where it is. */
const LINEAR_RIDGE = 1e-7;

/**
 * A strategy that holds fixed shares or fixed amounts, with the target as its mean and the least variance of its kind.
 */
export interface StaticStrategy {
  /** Money in each asset today. */
  readonly holdings: Vector;
  readonly std: number;
}

/** The cone, and `sum(u) ≤ L·wealth` if leverage is capped. */
export function allowedHoldings(problem: PortfolioProblem, wealth: number): DenseRow[] {
  const { rows } = marketEquation(problem).at(0);
  if (problem.maxLeverage === undefined) return [...rows];
  return [...rows, { normal: problem.assets.map(() => 1), limit: problem.maxLeverage * wealth, equality: false }];
}

function leastVariance(problem: PortfolioProblem, P: Matrix, gains: Vector, wanted: number): Minimum {
  requireSolves(marketEquation(problem), 1);
  const rows = [...allowedHoldings(problem, 1), { normal: gains, limit: wanted, equality: true }];
  return minimise({ P, c: zeros(gains.length), rows });
}

/** Excess gross returns have mean `e^{μT} - e^{rT}` and covariance `e^{(μᵢ+μⱼ)T}(e^{ΣᵢⱼT} - 1)`. No contributions. */
export function buyAndHold(problem: PortfolioProblem): StaticStrategy {
  const { horizon: T, wealth, target } = problem;
  const { rate, drift, covariance } = problem.at(0);
  const gains = drift.map((mu) => Math.exp(rate * T) * Math.expm1((mu - rate) * T));
  const P = covariance.map((row, i) =>
    row.map((entry, j) => Math.exp((drift[i] + drift[j]) * T) * Math.expm1(entry * T)),
  );
  const { x, value } = leastVariance(problem, P, gains, Math.max(0, target / wealth - Math.exp(rate * T)));
  return { holdings: scaled(x, wealth), std: wealth * Math.sqrt(value) };
}

/** Expected wealth at each time when it grows at a constant rate, with contributions that may vary. */
function meanPath(problem: PortfolioProblem, growth: number): (t: number) => number {
  const toCome = flowPath(problem, 1, 0, growth);
  const worth = problem.wealth + toCome(0);
  return (t) => worth * Math.exp(growth * t) - toCome(t);
}

/** The excess return `b'w` that gives a constant mix the target as its mean. */
function neededExcess(problem: PortfolioProblem): number {
  const reaches = (excess: number): boolean =>
    meanPath(problem, problem.at(0).rate + excess)(problem.horizon) >= problem.target;
  if (reaches(0)) return 0;
  let [low, high] = [0, 1 / problem.horizon];
  for (let k = 0; k < BISECTIONS && !reaches(high); k++) high *= 2;
  if (!reaches(high)) throw new Inconclusive('No constant mix has the target as its mean.');
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (low + high) / 2;
    [low, high] = reaches(middle) ? [low, middle] : [middle, high];
  }
  return high;
}

/**
 * With growth g and variance rate v, the variance V of wealth obeys `V' = (2g + v)V + v·mean²`, and so rises with v.
 */
export function constantMix(problem: PortfolioProblem): StaticStrategy {
  const { horizon: T, wealth } = problem;
  const { DD, lean } = marketEquation(problem).at(0);
  requirePolicy(marketEquation(problem));
  const excess = neededExcess(problem);
  const { x, value: v } = leastVariance(problem, DD, lean, excess);
  const growth = problem.at(0).rate + excess;
  const mean = meanPath(problem, growth);
  const slope = linear((t) => plainRates(0, v * mean(t) ** 2 * Math.exp((2 * growth + v) * (T - t))));
  return { holdings: scaled(x, wealth), std: Math.sqrt(backwardPath(marketEquation(problem), slope, 0)(0).y) };
}

/** Under a cap, the mean grows fastest in the allowed mix with the largest `b'w`. */
export function highestCappedMean(problem: PortfolioProblem): number {
  const { DD, lean } = marketEquation(problem).at(0);
  const ridge = (LINEAR_RIDGE * largest(lean)) / (problem.maxLeverage ?? 1) || 1;
  const P = DD.map((row, i) => zeros(row.length).with(i, ridge));
  const { x } = minimise({ P, c: scaled(lean, -1), rows: allowedHoldings(problem, 1) });
  return meanPath(problem, problem.at(0).rate + dot(lean, x))(problem.horizon);
}
