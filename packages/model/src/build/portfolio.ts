import { deepFreeze, derive, jointVariation } from '../coefficient/coefficient.ts';
import type { Coefficient, ExpressionCompiler } from '../coefficient/coefficient.ts';
import { coefficientReader } from '../coefficient/reader.ts';
import { isSchedule } from '../coefficient/schedule.ts';
import { byName, Dimension, isMap, matrix, scalar, vector } from '../coefficient/shapes.ts';
import type { PortfolioFile } from '../file/format.ts';
import type { PortfolioSpec } from '../file/schema.ts';
import { asFile, asStated } from '../file/snapshot.ts';
import { fieldError, listNames, requireNumber, unexpected } from '../messages/messages.ts';
import type { Matrix, PortfolioProblem } from '../problem/base.ts';
import { coneRows, longAssets } from './cone.ts';
import { flatDirection, gram, requireSemidefinite, sharedFlatDirection } from './definiteness.ts';
import { controlCost, symmetrised } from './lq.ts';
import { checkNames, numbered } from './names.ts';
import { blocksOf, gatherRows, type Columns } from './rows.ts';
import { checkedOverTime, convexCheck } from './timeline.ts';

type Market = PortfolioSpec['market'];

/** The names under `assets`, or else the keys of a map of drifts. */
function givenAssets({ assets, drift }: Market): readonly string[] | undefined {
  const first: unknown = isSchedule(drift) && Array.isArray(drift.values) ? drift.values[0] : drift;
  const names = assets ?? (isMap(first) && !isSchedule(first) ? Object.keys(first) : undefined);
  if (!names) return undefined;
  checkNames(names, assets ? 'market.assets' : 'market.drift', 'asset');
  // JavaScript sorts keys that are whole numbers, which would pair drifts with the wrong rows of the covariance.
  if (assets || !names.some((name) => /^\d+$/.test(name))) return names;
  throw fieldError('MISSING_FIELD', 'market.assets', 'is missing: names that are numbers need it to fix their order.');
}

function readCovariance(
  market: Market,
  { size, read }: Columns,
  horizon: number,
): { field: string; covariance: Coefficient<Matrix> } {
  if (market.volatility === undefined) {
    const field = 'market.covariance';
    if (market.covariance === undefined) throw unexpected(field, 'a matrix, or else volatility or history', undefined);
    const given = read(market.covariance, field, matrix(size, size));
    return { field, covariance: symmetrised(given, field, horizon) };
  }
  const field = 'market.volatility';
  if (market.covariance !== undefined) {
    throw fieldError('UNSUPPORTED', field, 'and market.covariance are both given. Keep one of them.');
  }
  const sigma = read(market.volatility, field, matrix(size, new Dimension('Brownian motion')));
  return { field, covariance: derive([sigma], ([now]) => gram(now, field)) };
}

function requireRiskOrPenalty(covariance: Matrix, penalty: Matrix, assets: readonly string[], field: string): void {
  if (!flatDirection(covariance)) return;
  requireSemidefinite(covariance, assets, field);
  const free = flatDirection(penalty) && sharedFlatDirection(covariance, penalty, assets);
  if (!free) return;
  const remedy = 'Drop one of its assets, shrink the covariance, or add a penalty.';
  throw fieldError('NOT_DEFINITE', field, `must give every holding some risk, but ${free} has none. ${remedy}`);
}

function refuseCap(needs: string, found: string, field: string): never {
  throw fieldError(
    'UNSUPPORTED',
    'constraints.maxLeverage',
    `needs ${needs}, but ${found}. Change ${field}, or drop the cap.`,
  );
}

/** Refuses what the equation for a capped plan does not cover, but for withdrawals, which depend on time. */
function checkCap(spec: PortfolioSpec, assets: readonly string[], constantMarket: boolean, penalty: Matrix): void {
  const long = new Set(blocksOf(spec.constraints).flatMap(([block, path]) => longAssets(block, path, assets)));
  const shortable = assets.filter((_, i) => !long.has(i));
  if (shortable.length)
    refuseCap('long-only holdings', `${listNames(shortable)} may be sold short`, 'longOnly to true');
  if (!constantMarket) refuseCap('a constant market', 'the market, penalty or constraints vary with time', 'that data');
  if (penalty.some((row, i) => row[i] !== 0)) refuseCap('no penalty', 'there is one', 'penalty to 0');
  if (spec.wealth < 0) refuseCap('a wealth of zero or more', `it is ${spec.wealth}`, 'wealth');
}

/** The frozen problem that `spec` states. The DSL and problem files both end here. */
export function portfolioProblem(spec: PortfolioSpec, compile?: ExpressionCompiler): PortfolioProblem {
  const { horizon, wealth, market } = spec;
  const read = coefficientReader(horizon, compile);
  const named = givenAssets(market);
  const size = new Dimension('asset', named?.length);
  const rate = read(market.rate ?? 0, 'market.rate', scalar);
  const drift = read(market.drift, 'market.drift', named ? byName(named, size) : vector(size));
  const assets = named ?? numbered('asset', size.size);
  const columns = { names: assets, size, read };
  const blocks = blocksOf(spec.constraints);
  const { constraints, rows } = gatherRows(blocks, (block, path) => coneRows(block, path, columns));
  const { field, covariance } = readCovariance(market, columns, horizon);
  const penalty = controlCost(spec.penalty, 'penalty', columns, horizon);
  const regular = convexCheck([covariance, penalty], horizon, ([Sigma, R]) =>
    requireRiskOrPenalty(Sigma, R, assets, field),
  );

  const constantMarket = jointVariation([rate, drift, covariance, penalty, rows]).variation === 'none';
  const caps = blocks.flatMap(([block]) => block.maxLeverage ?? []);
  if (caps.length) checkCap(spec, assets, constantMarket, penalty.at(0));
  const contribution = derive([read(spec.contribution ?? 0, 'contribution', scalar)], ([paid]) =>
    caps.length && paid < 0 ? refuseCap('no withdrawals', `the contribution is ${paid}`, 'contribution') : paid,
  );
  const data = derive(
    [rate, drift, covariance, penalty, contribution, rows, regular],
    ([rate, drift, covariance, penalty, contribution, rows]) => ({
      rate,
      drift,
      covariance,
      penalty,
      contribution,
      rows,
    }),
  );
  const timeline = checkedOverTime(data, horizon);

  const withTarget = (target: number): PortfolioProblem =>
    deepFreeze({
      kind: 'portfolio',
      family: caps.length ? 'capped' : 'cone',
      horizon,
      assets,
      wealth,
      target: requireNumber('target', target),
      ...(caps.length ? { maxLeverage: Math.min(...caps) } : {}),
      constantMarket,
      constraints,
      ...timeline,
      withTarget,
      warnings: [],
      stated: () => asStated({ ...spec, target }, compile),
      toJSON: () => asFile<PortfolioFile>({ ...spec, target }),
    });
  return withTarget(spec.target);
}
