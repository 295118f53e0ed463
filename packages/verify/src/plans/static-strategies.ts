import type { Matrix, PortfolioProblem, Vector } from '@conelq/model';
import type { Benchmarks } from '@conelq/portfolio';
import { dot, largest, quadratic, scaled, zeros } from '../kernels/vectors.ts';
import { confirmed, minimise, type Minimum } from '../qp/minimise.ts';
import { rowOf } from '../qp/rows.ts';
import { marketEquation } from '../riccati/equation.ts';
import { backwardPath, linear, plainRates } from '../riccati/integrate.ts';
import { Inconclusive } from '../run/check.ts';
import { allowedHoldings, type PlanTrial } from './plan-trial.ts';
import { flowPath } from './savings.ts';

const BISECTIONS = 60;
/** A ridge this small next to the drifts leaves a linear programme's solution where it is. */
const LINEAR_RIDGE = 1e-7;

/** A strategy that holds fixed shares or fixed amounts, with the target as its mean and the least variance of its kind. */
export interface Reached {
  /** Money in each asset today. */
  readonly holdings: Vector;
  readonly std: number;
}

export type StaticStrategy = Reached | { readonly highestTarget: number };

/** Under a cap, the largest `gains'w` of an allowed mix. */
export function highestGain(problem: PortfolioProblem, gains: Vector): number {
  const ridge = (LINEAR_RIDGE * largest(gains)) / (problem.maxLeverage ?? 1) || 1;
  const P = gains.map((_, i) => zeros(gains.length).with(i, ridge));
  return dot(gains, minimise({ P, c: scaled(gains, -1), rows: allowedHoldings(problem, 1) }).x);
}

/** The mix that the plan under test gives for a benchmark, if it gives one. */
function offeredMix({ plan, problem }: PlanTrial, name: keyof Benchmarks): Vector | undefined {
  const holdings = Object(plan).benchmarks?.[name]?.holdings;
  return holdings && problem.assets.map((asset) => holdings[asset] / problem.wealth);
}

/**
 * The allowed mix with the least `w'Pw` that gains what is wanted, or else the most that any gains. The `offered` one
 * saves a large solve, if it meets the KKT conditions.
 */
function leastVariance(
  problem: PortfolioProblem,
  P: Matrix,
  gains: Vector,
  wanted: number,
  offered?: Vector,
): Pick<Minimum, 'x' | 'value'> | number {
  const [none, rows] = [zeros(gains.length), allowedHoldings(problem, 1)];
  if (wanted <= 0) return { x: none, value: 0 };
  if (rows.every(({ limit }) => limit === 0)) {
    // In a cone, the best mixes are multiples of one.
    const programme = { P, c: scaled(gains, -1), rows };
    const guess = offered && scaled(offered, dot(gains, offered) / quadratic(P, offered));
    const { x } = (guess && confirmed(programme, guess)) ?? minimise(programme);
    const scale = wanted / dot(gains, x);
    return scale > 0 && scale < Infinity ? { x: scaled(x, scale), value: scale * scale * quadratic(P, x) } : 0;
  }
  const programme = { P, c: none, rows: [...rows, rowOf(gains, wanted, true)] };
  if (offered && confirmed(programme, offered)) return { x: offered, value: quadratic(P, offered) };
  const highest = highestGain(problem, gains);
  return wanted > highest ? highest : minimise(programme);
}

/** Excess gross returns have mean `e^{μT} - e^{rT}` and covariance `e^{(μᵢ+μⱼ)T}(e^{ΣᵢⱼT} - 1)`. No contributions. */
export function buyAndHold(trial: PlanTrial): StaticStrategy {
  const { problem, cashOnly, target } = trial;
  const { horizon: T, wealth } = problem;
  const { rate, drift, covariance } = problem.at(0);
  const [growth, cash] = [drift.map((mu) => Math.exp(mu * T)), Math.exp(rate * T)];
  const gains = drift.map((mu) => cash * Math.expm1((mu - rate) * T));
  const P = covariance.map((row, i) => row.map((entry, j) => growth[i] * growth[j] * Math.expm1(entry * T)));
  const best = leastVariance(
    problem,
    P,
    gains,
    cashOnly ? 0 : target() / wealth - cash,
    offeredMix(trial, 'buyAndHold'),
  );
  if (typeof best === 'number') return { highestTarget: wealth * (cash + best) };
  return { holdings: scaled(best.x, wealth), std: wealth * Math.sqrt(best.value) };
}

/** Expected wealth at each time when it grows at a constant rate, with contributions that may vary. */
function meanPath(problem: PortfolioProblem, growth: number): (t: number) => number {
  const toCome = flowPath(problem, 1, 0, growth);
  const worth = problem.wealth + toCome(0);
  return (t) => worth * Math.exp(growth * t) - toCome(t);
}

/** The excess return `b'w` that gives a constant mix the target as its mean. */
function neededExcess(problem: PortfolioProblem, target: number): number {
  const reaches = (excess: number): boolean =>
    meanPath(problem, problem.at(0).rate + excess)(problem.horizon) >= target;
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
export function constantMix(trial: PlanTrial): StaticStrategy {
  const { problem, cashOnly, target } = trial;
  const { horizon: T, wealth } = problem;
  const { DD, lean } = marketEquation(problem).at(0);
  const excess = cashOnly ? 0 : neededExcess(problem, target());
  const best = leastVariance(problem, DD, lean, excess, offeredMix(trial, 'constantMix'));
  if (typeof best === 'number') return { highestTarget: meanPath(problem, problem.at(0).rate + best)(T) };
  const { x, value: v } = best;
  const growth = problem.at(0).rate + excess;
  const mean = meanPath(problem, growth);
  const slope = linear((t) => plainRates(0, v * mean(t) ** 2 * Math.exp((2 * growth + v) * (T - t))));
  return { holdings: scaled(x, wealth), std: Math.sqrt(backwardPath(marketEquation(problem), slope, 0)(0).y) };
}

/** Under a cap, the mean grows fastest in the allowed mix with the largest `b'w`. */
export function highestCappedMean(problem: PortfolioProblem): number {
  const { A: rate, lean } = marketEquation(problem).at(0);
  return meanPath(problem, rate + highestGain(problem, lean))(problem.horizon);
}
