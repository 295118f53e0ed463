import {
  buildProblem,
  type PortfolioConstraintsFile,
  type PortfolioFile,
  type PortfolioProblem,
  requireKnownOptions,
  type Vector,
} from '@conelq/model';
import fc from 'fast-check';
import { sum } from '../kernels/vectors.ts';
import { savingsOf } from '../plans/savings.ts';
import { highestCappedMean } from '../plans/static-strategies.ts';
import { changes, either, hundredths, kindOf, largestSize, listOf, printable, scheduler, tidy } from './entries.ts';

const CONES = ['none', 'longOnly', 'someLong', 'maxShare', 'groups', 'marketNeutral', 'general'] as const;
const LONG_CONES = ['longOnly', 'maxShare', 'groups'] as const;
const COMMON_FACTORS = 2;
const WEALTH = 100;
/** The least excess drift of the holding that every cone is built to contain. */
const LEAST_PREMIUM = 0.01;

/** A kind of cone of allowed holdings. `general` is `Hu ≤ 0` for a random H. */
export type ConeKind = (typeof CONES)[number];

/** Options of {@link portfolioModels}. A choice that is left out is made at random for each model. */
export interface PortfolioModelOptions {
  /** The most assets in a market, where a market-neutral one has at least two; 4 if absent. */
  readonly maxAssets?: number;
  /** The kinds of cone to draw from. */
  readonly constraints?: readonly ConeKind[];
  /** Whether the contribution follows a schedule, and without a cap the market too. */
  readonly timeVarying?: boolean;
  /** Whether leverage is capped, which needs a long-only cone; false if absent. */
  readonly capped?: boolean;
}

const asset = fc.record({
  premium: hundredths(-0.04, 0.1),
  ownRisk: hundredths(0.1, 0.4),
  loadings: listOf(hundredths(-0.2, 0.2), COMMON_FACTORS),
  normals: listOf(hundredths(-1, 1), COMMON_FACTORS),
});

type Asset = typeof asset extends fc.Arbitrary<infer Value> ? Value : never;

/** Every cone contains equal holdings, but the market-neutral one, which contains the first asset less the second. */
function cone(kind: ConeKind, assets: readonly Asset[], room: number): PortfolioConstraintsFile {
  const names = assets.map((_, i) => `asset${i + 1}`);
  const evenShare = Math.ceil(100 / assets.length) / 100;
  const maxShare = tidy(evenShare + room * (1 - evenShare));
  const normals = assets[0].normals.map((_, k) => assets.map(({ normals }) => normals[k]));
  return {
    none: {},
    longOnly: { longOnly: true },
    someLong: { longOnly: names.filter((_, i) => i % 2 === 0) },
    maxShare: { longOnly: true, maxShare },
    groups: { longOnly: true, groups: [{ assets: [names[0]], minShare: tidy((room * evenShare) / 2), maxShare }] },
    marketNeutral: { marketNeutral: true },
    general: { H: normals.map((row) => row.map((weight) => tidy(sum(row) > 0 ? -weight : weight))) },
  }[kind];
}

/** The drawn premiums, with the first raised as far as it takes to make a target above cash reachable. */
function premiums(kind: ConeKind, assets: readonly Asset[]): Vector {
  const drawn = assets.map(({ premium }) => premium);
  const gain = kind === 'marketNeutral' ? drawn[0] - drawn[1] : sum(drawn);
  return drawn.with(0, drawn[0] + Math.max(0, LEAST_PREMIUM * assets.length - gain));
}

/** A target that is `ambition` of the way from cash to the highest mean under a cap, or else to twice as much. */
function withTarget(problem: PortfolioProblem, ambition: number, capped: boolean): PortfolioProblem {
  const { riskFreeWealth } = savingsOf(problem);
  const highest = capped ? highestCappedMean(problem) : 2 * riskFreeWealth;
  return problem.withTarget(Math.floor(100 * (riskFreeWealth + ambition * (highest - riskFreeWealth))) / 100);
}

/** A fast-check generator of valid portfolio problems with reachable targets, which shrink to few assets. */
export function portfolioModels(options: PortfolioModelOptions = {}): fc.Arbitrary<PortfolioProblem> {
  requireKnownOptions(options, ['maxAssets', 'constraints', 'timeVarying', 'capped']);
  const draws = fc.record({
    assets: listOf(asset, 1, largestSize('maxAssets', options.maxAssets)),
    kind: kindOf<ConeKind>(options.capped ? LONG_CONES : CONES, options.constraints),
    capped: either('capped', options.capped ?? false),
    varying: either('timeVarying', options.timeVarying),
    spare: asset,
    horizon: fc.integer({ min: 1, max: 10 }),
    rate: hundredths(-0.01, 0.05),
    contribution: fc.oneof(fc.constant(0), fc.integer({ min: -3, max: 10 })),
    penalty: fc.oneof(fc.constant(0), hundredths(0, 0.1)),
    ambition: hundredths(0, 0.9),
    room: hundredths(0, 1),
    leverage: hundredths(0.5, 2),
    changes,
  });
  return draws.map(({ kind, capped, varying, spare, horizon, rate, contribution, penalty, ambition, ...rest }) => {
    const assets = kind === 'marketNeutral' && rest.assets.length < 2 ? [...rest.assets, spare] : rest.assets;
    const over = scheduler(horizon, varying ? rest.changes : undefined);
    const market = capped ? scheduler(horizon, undefined) : over;
    const risks = assets.map(({ ownRisk, loadings }, i) => [
      ...assets.map((_, j) => (i === j ? ownRisk : 0)),
      ...loadings,
    ]);
    const file: PortfolioFile = {
      kind: 'portfolio',
      horizon,
      wealth: WEALTH,
      target: WEALTH,
      contribution: over(capped ? 0 : 3, (factor) => tidy(factor * (capped ? Math.abs(contribution) : contribution))),
      penalty: capped ? 0 : penalty,
      market: {
        rate: market(0, (factor) => tidy(rate + LEAST_PREMIUM * (factor - 1))),
        drift: market(1, (factor) => premiums(kind, assets).map((premium) => tidy(rate + premium * factor))),
        volatility: market(2, (factor) => risks.map((row) => row.map((entry) => tidy(entry * factor)))),
      },
      constraints: { ...cone(kind, assets, rest.room), ...(capped && { maxLeverage: rest.leverage }) },
    };
    return printable(withTarget(buildProblem(file), ambition, capped));
  });
}
