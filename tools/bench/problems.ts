import type { LqFile, Matrix, PortfolioFile, Vector } from '@conelq/model';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { dot, randomSource, times } from '../../packages/numerics/test/known-optimum.ts';
import { EXAMPLE_1 } from './built.ts';

const RATE = 0.03;
const SECTORS = 10;

export interface Market {
  readonly assets: readonly string[];
  readonly drift: Vector;
  readonly covariance: Matrix;
}

/** Stocks that load on the market and on one of ten sectors, each with a risk and an alpha of its own. */
export function factorMarket(size: number): Market {
  const { normal, uniform } = randomSource(size);
  const stocks = times(size, (i) => ({
    beta: 1 + 0.3 * normal(),
    sector: i % SECTORS,
    loading: uniform(0.05, 0.15),
    own: uniform(0.15, 0.35),
    alpha: 0.02 * normal(),
  }));
  return {
    assets: stocks.map((_, i) => `S${i + 1}`),
    drift: stocks.map(({ beta, alpha }) => RATE + 0.06 * beta + alpha),
    covariance: stocks.map((a) =>
      stocks.map(
        (b) =>
          0.16 ** 2 * (a.beta * b.beta) +
          (a.sector === b.sector ? a.loading * b.loading : 0) +
          (a === b ? a.own ** 2 : 0),
      ),
    ),
  };
}

/** Assets with loadings of either sign on five factors, so that a long-only plan holds most of them. */
export function fiveFactorMarket(size: number): Market {
  const { normal, uniform } = randomSource(size + 5);
  const assets = times(size, () => ({ loadings: times(5, () => 0.1 * normal()), own: uniform(0.1, 0.3) }));
  return {
    assets: assets.map((_, i) => `S${i + 1}`),
    drift: assets.map(() => RATE + 0.02 + 0.03 * normal()),
    covariance: assets.map((a) => assets.map((b) => dot(a.loadings, b.loadings) + (a === b ? a.own ** 2 : 0))),
  };
}

function plan({ assets, drift, covariance }: Market): PortfolioFile {
  return {
    kind: 'portfolio',
    horizon: 10,
    wealth: 100,
    target: 190,
    market: { rate: RATE, assets, drift, covariance },
  };
}

export function penalisedPlan(market: Market): PortfolioFile {
  return { ...plan(market), penalty: 0.05, constraints: { longOnly: true } };
}

/** The same, with drifts that move along straight lines to their reverse order. */
export function reversingPlan(market: Market): PortfolioFile {
  const file = penalisedPlan(market);
  const values = [market.drift, market.drift.toReversed()];
  return { ...file, market: { ...file.market, drift: { times: [0, file.horizon], values, interpolation: 'linear' } } };
}

/** A long-only plan that does not borrow. */
export function cappedPlan(market: Market): PortfolioFile {
  return { ...plan(market), constraints: { longOnly: true, maxLeverage: 1 } };
}

export function example1(horizon?: number): LqFile {
  return { ...(parse(readFileSync(EXAMPLE_1, 'utf8')) as LqFile), ...(horizon && { horizon }) };
}

/** 50 controls and 50 dense rows. A, B, R, q and the rows' limits move linearly over the horizon. */
export function varyingProblem(): LqFile {
  const size = 50;
  const { normal, uniform } = randomSource(1);
  const normals = (scale: number): number[] => times(size, () => scale * normal());
  const moving = <Value>(make: () => Value): { times: number[]; values: Value[]; interpolation: 'linear' } => ({
    times: [0, 1],
    values: [make(), make()],
    interpolation: 'linear',
  });
  const B = normals(0.3);
  const definite = (): number[][] => {
    const factor = times(size, () => normals(0.1));
    return factor.map((a) => factor.map((b) => dot(a, b) + (a === b ? 0.5 : 0)));
  };
  return {
    kind: 'lq',
    horizon: 1,
    dynamics: {
      A: moving(() => uniform(0, 0.5)),
      B: moving(() => B.map((entry) => entry + 0.1 * normal())),
      C: normals(0.05),
      D: times(size, () => normals(0.1)),
    },
    cost: { R: moving(definite), q: moving(() => uniform(1, 2)), qT: 1 },
    constraints: { H: times(size, () => normals(1)), d: moving(() => times(size, () => uniform(0.2, 1))) },
  };
}

/** A CSV file of daily prices that follow one common factor. */
export function priceFile(assets: number, days: number): string {
  const { normal } = randomSource(2);
  const prices = times(assets, () => 100);
  const lines = [['Date', ...times(assets, (i) => `S${i + 1}`)].join()];
  for (const date = new Date('2000-01-03'); lines.length <= days; date.setUTCDate(date.getUTCDate() + 1)) {
    if (date.getUTCDay() % 6 === 0) continue;
    const common = 0.0003 + 0.01 * normal();
    prices.forEach((_, i) => (prices[i] *= Math.exp(common + 0.012 * normal())));
    lines.push([date.toISOString().slice(0, 10), ...prices.map((price) => price.toFixed(4))].join());
  }
  return lines.join('\n');
}

/** A long-only plan over 120 months, whose scenarios are drawn from a market with one factor. */
export function scenarioPlan(count: number, assets: number): object {
  const { normal } = randomSource(count);
  const scenarios = times(count, () => {
    const market = 0.006 + 0.045 * normal();
    return { returns: times(assets, () => market + 0.05 * normal()) };
  });
  const terms = { horizon: 120, wealth: 100, target: 250, constraints: { longOnly: true } };
  return { kind: 'portfolio', time: 'discrete', ...terms, market: { rate: RATE / 12, scenarios } };
}
