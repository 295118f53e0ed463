import type { Matrix, PortfolioData, PortfolioProblem, Vector } from '@conelq/model';
import { cashAccount } from '../plan/cash.ts';
import { once } from '../plan/lazy.ts';

/** The market between two trading dates, as rates for one unit of time. */
export interface Spell {
  /** Each asset's drift less the risk-free rate. */
  readonly premium: Vector;
  readonly covariance: Matrix;
}

/** The dates, flows and market through which policies are followed. */
export interface Course {
  /** The trading dates, and then the horizon. */
  readonly times: readonly number[];
  readonly wealth: number;
  /** The money that comes in at each of `times`, before that date's trade. */
  readonly flows: ArrayLike<number>;
  /** What one unit of cash grows to after each trading date. */
  readonly interest: ArrayLike<number>;
  /** The market after a trading date. It is the same object for as long as the market stays the same. */
  spell(date: number): Spell;
  /** The covariance of the drift's error. Without it the drifts are known. */
  readonly driftError?: Matrix;
}

/** Gauss's two points on an interval of length 1. */
const GAUSS = [-1, 1].map((side) => (1 + side / Math.sqrt(3)) / 2);

/** The mean of the market from one time to another, with each stretch between breaks taken by itself. */
function meanSpell(at: (t: number) => Spell, breaks: readonly number[], from: number, to: number): Spell {
  const ends = [from, ...breaks.filter((t) => t > from && t < to), to];
  const points = ends.slice(1).flatMap((end, k) => {
    const weight = (end - ends[k]) / (to - from) / GAUSS.length;
    return GAUSS.map((share) => ({ weight, ...at(ends[k] + share * (end - ends[k])) }));
  });
  const mean = (read: (spell: Spell) => number): number =>
    points.reduce((total, point) => total + point.weight * read(point), 0);
  const [{ premium, covariance }] = points;
  return {
    premium: premium.map((_, i) => mean((spell) => spell.premium[i])),
    covariance: points.every((point) => point.covariance === covariance)
      ? covariance
      : covariance.map((row, i) => row.map((_, j) => mean((spell) => spell.covariance[i][j]))),
  };
}

/** The problem's market after each of `times`, with the parts of `other` in place of its own. */
export function spellsOf(
  problem: PortfolioProblem,
  times: readonly number[],
  other?: Partial<Pick<PortfolioData, 'drift' | 'covariance'>>,
): Course['spell'] {
  const at = (t: number): Spell => {
    const { rate, drift, covariance } = problem.at(t);
    return { premium: (other?.drift ?? drift).map((mu) => mu - rate), covariance: other?.covariance ?? covariance };
  };
  return problem.constantMarket ? once(() => at(0)) : (k) => meanSpell(at, problem.breaks, times[k], times[k + 1]);
}

/** The problem's own market, taken as known. Contributions earn interest until the next date, and come in there. */
export function modelCourse(problem: PortfolioProblem, times: readonly number[]): Course {
  const { discount, pending } = cashAccount(problem);
  return {
    times,
    wealth: problem.wealth,
    flows: times.map((t, k) => (k === 0 ? 0 : discount(t) * (pending(times[k - 1]) - pending(t)))),
    interest: times.slice(1).map((t, k) => discount(t) / discount(times[k])),
    spell: spellsOf(problem, times),
  };
}
