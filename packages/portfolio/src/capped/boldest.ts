import type { PortfolioProblem } from '@conelq/model';
import { integral } from '@conelq/solver';
import type { Corner } from '../efficient/curve.ts';

/** The mean and standard deviation of terminal wealth at the highest allowed drift. Plans approach them as λ grows. */
export function boldestPlan(
  problem: PortfolioProblem,
  { drift, variance }: Pick<Corner, 'drift' | 'variance'>,
): { mean: number; std(): number } {
  const { horizon, wealth } = problem;
  const growth = problem.at(0).rate + drift;
  // E[x(t)] = (wealth + paid(t))·exp(growth·t), and dVar/dt = (2·growth + variance)·Var + variance·E[x]².
  const paid = integral((t) => problem.at(t).contribution * Math.exp(-growth * t), problem);
  const stake = wealth + paid(horizon);
  const source = (t: number): number => variance * Math.exp(-variance * t) * ((wealth + paid(t)) / stake) ** 2;
  const mean = stake * Math.exp(growth * horizon);
  return { mean, std: () => mean * Math.exp((variance * horizon) / 2) * Math.sqrt(integral(source, problem)(horizon)) };
}
