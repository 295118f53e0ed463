// Prices and regimes from one trading date to the next, in a market whose drifts are off by each path's own error.
import type { Matrix, Vector } from '@conelq/model';
import { cholesky, lowerProduct } from '../../kernels/matrices.ts';
import { memoised } from '../../kernels/memo.ts';
import { normalPair } from '../../kernels/random.ts';
import { dot, largest, rising, sum, withRidge } from '../../kernels/vectors.ts';
import { pieces } from '../../riccati/equation.ts';
import { Inconclusive } from '../../run/check.ts';
import { among } from '../flow/perron.ts';
import { type Lottery, lotteryOf, waiting } from '../paths/lottery.ts';
import type { RegimeTerms } from '../system/system.ts';
import type { EventsPlanTrial } from './trial.ts';

/** A covariance that is only semidefinite is given this share of its largest entry as a ridge. */
const RIDGE = 1e-10;

/** One regime's market for the assets that are held. */
interface Climate {
  readonly lottery: Lottery;
  /** Each move's returns; in discrete time, over those of cash. */
  readonly returns: readonly Vector[];
  /** The mean rate of each log price between events; in discrete time, what is added to every return. */
  readonly trend: Vector;
  readonly factor: readonly Float64Array[];
}

/** One path's regime and its error in each drift. */
export interface Future {
  regime: number;
  readonly error: Vector;
}

/** What the holdings u earn over cash from one date to the next. It moves the path's regime on. */
export type Earning = (future: Future, u: Vector) => number;

export function factorOf(covariance: Matrix): Float64Array[] {
  const ridge = RIDGE * largest(covariance.map(largest)) + Number.MIN_VALUE;
  const factor = cholesky(covariance) ?? cholesky(withRidge(covariance, ridge));
  if (factor) return factor;
  throw new Inconclusive('A covariance is too far from definite to draw from.');
}

/** A market that is stated for the outlook stands for a history, so it says nothing of several regimes. */
function climates({ problem, system }: EventsPlanTrial, held: readonly number[]): (terms: RegimeTerms) => Climate {
  const cautious = system.regimes.length === 1 ? problem.outlookMarket : undefined;
  const factorFor = memoised((covariance: Matrix) => factorOf(among(covariance, held)));
  return memoised(({ A, B, DD, moves }: RegimeTerms): Climate => {
    const covariance = cautious?.covariance ?? DD;
    const trend = held.map((i) => {
      const ofMoves = sum(moves.map(({ f, ways }) => f[i] * sum(ways.map(({ weight }) => weight))));
      if (system.discrete) return cautious ? cautious.drift[i] - Math.expm1(A) - ofMoves : 0;
      return (cautious?.drift[i] ?? A + B[i]) - ofMoves - covariance[i][i] / 2;
    });
    const returns = moves.map(({ f }) => held.map((i) => f[i]));
    return { lottery: lotteryOf(moves), returns, trend, factor: system.discrete ? [] : factorFor(covariance) };
  });
}

/** The times between which a market that varies is held constant. */
export function marketCuts({ problem, system, times }: EventsPlanTrial): number[] {
  return problem.constantMarket ? [] : rising([...system.knots, ...times]);
}

/** For two dates, and what cash is multiplied by between them. Every price that is held is drawn exactly. */
export function earnings(trial: EventsPlanTrial, held: readonly number[], random: () => number) {
  const [{ system }, climateOf, cuts] = [trial, climates(trial, held), marketCuts(trial)];
  const marketAt = (t: number): Climate[] => system.regimes.map(({ at }) => climateOf(at(t)));
  const [logs, shocks] = [new Float64Array(held.length), new Float64Array(held.length + 1)];
  const pass = (future: Future, market: readonly Climate[], length: number): void => {
    for (let left = length; ;) {
      const { lottery, returns, trend, factor } = market[future.regime];
      const span = Math.min(left, waiting(random) / lottery.total);
      for (let i = 0; i < held.length; i += 2) [shocks[i], shocks[i + 1]] = normalPair(random);
      const noise = lowerProduct(factor, shocks);
      for (let i = 0; i < held.length; i++) logs[i] += (trend[i] + future.error[i]) * span + Math.sqrt(span) * noise[i];
      left -= span;
      if (!(left > 0)) return;
      const { move, next } = lottery.draw(random());
      returns[move].forEach((gain, i) => (logs[i] += Math.log1p(gain)));
      future.regime = next;
    }
  };
  const stepped =
    (market: readonly Climate[]): Earning =>
    (future, u) => {
      const { lottery, returns, trend } = market[future.regime];
      const { move, next } = lottery.draw(random());
      future.regime = next;
      return dot(u, returns[move]) + dot(u, trend) + dot(u, future.error);
    };
  return (from: number, to: number, interest: number): Earning => {
    if (system.discrete) return stepped(marketAt(from));
    const spells = pieces(cuts, from, to).map(([a, b]) => ({ length: b - a, market: marketAt((a + b) / 2) }));
    return (future, u) => {
      logs.fill(0);
      for (const { market, length } of spells) pass(future, market, length);
      return u.reduce((total, amount, i) => total + amount * (Math.exp(logs[i]) - interest), 0);
    };
  };
}
