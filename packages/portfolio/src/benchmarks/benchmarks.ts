import { ConelqError, flatDirection, type PortfolioProblem, type Vector } from '@conelq/model';
import { normalQuantile } from '@conelq/numerics';
import { byAsset } from '../plan/by-asset.ts';
import type { CashAccount } from '../plan/cash.ts';
import type { EfficientCurve } from '../efficient/curve.ts';
import { marketToday, type StaticMarket } from '../efficient/trace.ts';
import { once } from '../plan/lazy.ts';
import type { BenchmarkRisk, Benchmarks, Plan, ReachableBenchmark, UnreachableBenchmark } from '../plan/types.ts';
import { logSpread } from '../wealth/lognormal.ts';
import { simulateLowGain } from './buy-and-hold-tail.ts';
import { cappedChoice, choiceIn, type Choice } from './choice.ts';

/** A strategy that cannot reach a target aims this share below its highest gain, to be clear of rounding. */
const BELOW_HIGHEST = 1e-12;

/** The benchmarks for one target, or the reason that there are none. */
export type Comparison = Pick<Plan, 'benchmarks' | 'benchmarksNote'>;

/** A static strategy, with terminal wealth in units of the risk-free wealth. */
interface StaticStrategy {
  readonly p05Method: BenchmarkRisk['p05Method'];
  readonly highestGain: number;
  /** The best weights whose terminal wealth has the mean `1 + gain`, for a gain in (0, `highestGain`]. */
  at(gain: number): { weights: Vector; std: number; p05(): number };
}

/** Fixed weights w make wealth lognormal, with the mean `exp(b'w·T)` and the variance `w'Σw·T` in its logarithm. */
function constantMix(choice: Choice, horizon: number): StaticStrategy {
  return {
    p05Method: 'exact',
    highestGain: Math.expm1(choice.highestDrift * horizon),
    at(gain) {
      const { weights, variance } = choice.at(Math.min(Math.log1p(gain) / horizon, choice.highestDrift));
      const v = variance * horizon;
      const p05 = (1 + gain) * Math.exp(Math.sqrt(v) * normalQuantile(0.05) - v / 2);
      return { weights, std: (1 + gain) * Math.exp(logSpread(v)), p05: () => p05 };
    },
  };
}

/** The returns over the whole horizon, relative to cash. */
function overHorizon({ premium, covariance, rows }: StaticMarket, horizon: number): StaticMarket {
  const growth = premium.map((b) => Math.exp(b * horizon));
  const returns = covariance.map((row, i) =>
    row.map((entry, j) => growth[i] * growth[j] * Math.expm1(entry * horizon)),
  );
  if (!returns.every((row, i) => row[i] > 0 && row[i] < Infinity)) throw outOfRange();
  return { premium: premium.map((b) => Math.expm1(b * horizon)), covariance: returns, rows };
}

function buyAndHold(market: StaticMarket, horizon: number, cap?: number): StaticStrategy | undefined {
  const choice = choiceIn(overHorizon(market, horizon), cap);
  if (!choice) return undefined;
  const lowGain = (gain: number): number => simulateLowGain(market, horizon, choice.at(gain).weights);
  const sampleGain = Math.min(choice.proportionalUpTo, 1);
  const lowPerGain = once(() => lowGain(sampleGain) / sampleGain);
  return {
    p05Method: 'simulated',
    highestGain: choice.highestDrift,
    at(gain) {
      const { weights, variance } = choice.at(gain);
      const low = (): number => (gain <= choice.proportionalUpTo ? gain * lowPerGain() : lowGain(gain));
      return { weights, std: Math.sqrt(variance), p05: () => 1 + low() };
    },
  };
}

function outOfRange(): ConelqError {
  return new ConelqError('OVERFLOW', 'their variance is outside the range of double precision.');
}

function whyNoBenchmarks(problem: PortfolioProblem, cash: CashAccount): string | undefined {
  if (!problem.constantMarket) return 'Benchmarks need a market and constraints that do not vary with time.';
  const paysIn = problem.variation === 'none' ? problem.at(0).contribution !== 0 : true;
  if (paysIn) return 'Benchmarks need a plan without contributions or withdrawals.';
  if (cash.riskFreeWealth <= 0) return 'Benchmarks need a positive wealth.';
  // Only a problem with a penalty can have a singular covariance, and the benchmarks take no notice of the penalty.
  const { covariance, penalty } = problem.at(0);
  const singular = penalty.some((row, i) => row[i] > 0) && flatDirection(covariance);
  return singular ? 'Benchmarks need a covariance that is not singular.' : undefined;
}

function strategiesOf(
  problem: PortfolioProblem,
  capped?: EfficientCurve,
): Record<keyof Benchmarks, StaticStrategy | undefined> {
  const { horizon, maxLeverage } = problem;
  const market = marketToday(problem);
  const choice = capped ? cappedChoice(capped) : choiceIn(market, maxLeverage);
  return { buyAndHold: buyAndHold(market, horizon, maxLeverage), constantMix: choice && constantMix(choice, horizon) };
}

/** A benchmark's weights for one unit to grow to `growth` on average, or else to the most that it can. */
export type StaticChoice = (name: keyof Benchmarks, growth: number) => { weights: Vector; reachable: boolean };

/** The weights alone, which cost far less than the benchmarks' risks. The problem's wealth and flows play no part. */
export function staticChoice(problem: PortfolioProblem): StaticChoice {
  const strategies = once(() => strategiesOf(problem));
  const cashGrowth = Math.exp(problem.at(0).rate * problem.horizon);
  const nothing = problem.assets.map(() => 0);
  return (name, growth) => {
    const gain = (growth - cashGrowth) / cashGrowth;
    if (gain <= 0) return { weights: nothing, reachable: true };
    const strategy = strategies()[name];
    if (!strategy || strategy.highestGain <= 0) return { weights: nothing, reachable: false };
    const reachable = gain <= strategy.highestGain;
    return { weights: strategy.at(reachable ? gain : strategy.highestGain * (1 - BELOW_HIGHEST)).weights, reachable };
  };
}

/** Compares targets with buy and hold and with constant mix. `curve` is that of the problem's cap, if it is known. */
export function benchmarksOf(
  problem: PortfolioProblem,
  cash: CashAccount,
  curve?: () => EfficientCurve | undefined,
): (target: number) => Comparison {
  const { wealth, assets } = problem;
  const unit = cash.riskFreeWealth;
  const obstacle = once(() => whyNoBenchmarks(problem, cash));
  const strategies = once(() => strategiesOf(problem, curve?.()));

  function evaluate(name: keyof Benchmarks, target: number): ReachableBenchmark | UnreachableBenchmark {
    if (target <= unit) {
      const nothing = assets.map(() => 0);
      return { reachable: true, std: 0, p05: unit, p05Method: 'exact', holdings: byAsset(assets, nothing) };
    }
    const gain = (target - unit) / unit;
    const strategy = strategies()[name];
    if (!strategy || gain > strategy.highestGain) {
      return { reachable: false, highestTarget: unit * (1 + (strategy?.highestGain ?? 0)) };
    }
    const { weights, std, p05: quantile } = strategy.at(gain);
    const p05 = quantile();
    if (!Number.isFinite(unit * std + p05)) throw outOfRange();
    const amounts = weights.map((weight) => wealth * weight);
    const { p05Method } = strategy;
    return { reachable: true, std: unit * std, p05: unit * p05, p05Method, holdings: byAsset(assets, amounts) };
  }

  return (target) => {
    const benchmarksNote = obstacle();
    if (benchmarksNote) return { benchmarksNote };
    try {
      return {
        benchmarks: { buyAndHold: evaluate('buyAndHold', target), constantMix: evaluate('constantMix', target) },
      };
    } catch (error) {
      // The plan stands without its benchmarks.
      if (!(error instanceof ConelqError)) throw error;
      const reason = error.code === 'NOT_DEFINITE' ? 'the covariance is singular.' : error.message;
      return { benchmarksNote: `Benchmarks cannot be computed: ${reason}` };
    }
  };
}
