import { constant, derive, type Coefficient } from '../coefficient/coefficient.ts';
import type { Reader } from '../coefficient/reader.ts';
import { isSchedule } from '../coefficient/schedule.ts';
import { byName, Dimension, isMap, matrix, scalar, vector, type Shape } from '../coefficient/shapes.ts';
import type { MarketRegimeSpec, MarketSpec } from '../file/portfolio-schema.ts';
import { fieldError, quote, unexpected } from '../messages/messages.ts';
import type { Matrix, PortfolioData, Vector } from '../problem/base.ts';
import type { StateEvent } from '../problem/events.ts';
import { realDrift, realReturns, type Beliefs } from './beliefs.ts';
import { freeDirection, symmetrised, type ControlCost } from './cost.ts';
import { flatDirection, gram, requireSemidefinite } from './definiteness.ts';
import { describeTwins, doubtPercent, extreme, IMPLAUSIBLE, nearlyFlat } from './doubts.ts';
import { checkNames, numbered } from './names.ts';
import { eventLoadings, eventsOf, listedEvents, partOf, type Cast, type StatedRegime } from './regimes.ts';
import type { Columns } from './rows.ts';
import { convexCheck } from './timeline.ts';

type Stated = StatedRegime<MarketRegimeSpec>;

/** What all the regimes of a market share. */
export interface Setting extends Columns {
  readonly cast: Cast<MarketRegimeSpec>;
  readonly beliefs: Beliefs;
  /** Whether the figures came from a history, and so hold no slip of a typist's. */
  readonly isEstimated: boolean;
  /** After inflation. */
  readonly rate: Coefficient<number>;
  readonly penalty: Coefficient<ControlCost>;
  readonly isLongOnly: boolean;
}

/** How the assets' prices move in one regime. */
export type Returns = Pick<PortfolioData, 'drift' | 'covariance'> & { readonly events: readonly StateEvent[] };

/** The assets: those under `assets`, or else the keys of the first map of drifts or returns, or else numbered ones. */
export function assetsOf({ assets }: MarketSpec, first: Stated, read: Reader): Columns {
  const [events, eventsField] = listedEvents(first, read.isDiscrete);
  const [raw, field] = read.isDiscrete ? [events[0].returns, `${eventsField}[0].returns`] : driftOf(first);
  const value: unknown = isSchedule(raw) && Array.isArray(raw.values) ? raw.values[0] : raw;
  const names = assets ?? (isMap(value) && !isSchedule(value) ? Object.keys(value) : undefined);
  if (!names) {
    const size = new Dimension('asset');
    read(raw, field, vector(size));
    return { names: numbered('asset', size.size), size, read };
  }
  checkNames(names, assets ? 'market.assets' : field, 'asset');
  // JavaScript sorts keys that are whole numbers, which would pair drifts with the wrong rows of the covariance.
  if (assets || !names.some((name) => /^\d+$/.test(name)))
    return { names, size: new Dimension('asset', names.length), read };
  throw fieldError('MISSING_FIELD', 'market.assets', 'is missing: names that are numbers need it to fix their order.');
}

function driftOf(regime: Stated): [raw: unknown, field: string] {
  const [raw, field] = partOf(regime, 'drift');
  return [raw, raw === undefined ? `${regime.path}drift` : field];
}

/** The risk-free rate after inflation, which must be the same in every regime. */
export function rateOf(
  { regimes }: Cast<MarketRegimeSpec>,
  read: Reader,
  { inflation = 0 }: Beliefs,
): Coefficient<number> {
  const [[raw = 0, field], ...others] = regimes.map((regime) => partOf(regime, 'rate'));
  const rate = read(raw, field, scalar);
  for (const [other = 0, otherField] of others) {
    if (otherField === field) continue;
    const own = read(other, otherField, scalar);
    const isConstant = rate.variation === 'none' && own.variation === 'none';
    const isSame = isConstant
      ? own.at(0) === rate.at(0)
      : other === raw || (isMap(raw) && JSON.stringify(other) === JSON.stringify(raw));
    if (isSame) continue;
    const remedy = 'Every regime must have the same rate: give it once, as market.rate.';
    throw fieldError('UNSUPPORTED', otherField, `differs from ${field}. ${remedy}`);
  }
  doubtPercent(extreme(rate, (now) => [now]).value, IMPLAUSIBLE.rate, field, read);
  return inflation ? derive([rate], ([now]) => now - inflation) : rate;
}

function covarianceOf(regime: Stated, { size, read }: Columns): { field: string; covariance: Coefficient<Matrix> } {
  const isOwn = regime.own.covariance !== undefined || regime.own.volatility !== undefined;
  const [{ covariance, volatility }, path] = isOwn ? [regime.own, regime.path] : [regime.shared, regime.sharedPath];
  if (volatility === undefined) {
    const field = `${covariance === undefined ? regime.path : path}covariance`;
    if (covariance === undefined) throw unexpected(field, 'a matrix, or else volatility or history', undefined);
    return { field, covariance: symmetrised(read(covariance, field, matrix(size, size)), field, read.horizon) };
  }
  const field = `${path}volatility`;
  if (covariance !== undefined)
    throw fieldError('UNSUPPORTED', field, `and ${path}covariance are both given. Keep one of them.`);
  const sigma = read(volatility, field, matrix(size, new Dimension('Brownian motion')));
  return { field, covariance: derive([sigma], ([now]) => gram(now, field)) };
}

function simpleReturns({ names, size }: Columns): Shape<Vector> {
  const shape = byName(names, size);
  return (raw, field) => {
    const returns = shape(raw, field);
    const ruin = returns.findIndex((gain) => gain < -1);
    if (ruin < 0) return returns;
    throw unexpected(
      `${field}[${ruin}]`,
      'a simple return of -1 or more, such as -0.3 for a fall of 30%',
      returns[ruin],
    );
  };
}

function requireRisk(
  risk: Matrix,
  penalty: ControlCost,
  names: readonly string[],
  field: string,
  remedy: string,
): void {
  const free = flatDirection(risk) && freeDirection(penalty, () => risk, names);
  if (free)
    throw fieldError('NOT_DEFINITE', field, `must give every holding some risk, but ${free} has none. ${remedy}`);
}

/** The check that every holding has a risk or a penalty. A constant, healthy covariance needs one factorisation. */
function riskCheck(
  covariance: Coefficient<Matrix>,
  events: Coefficient<StateEvent[]>,
  field: string,
  setting: Setting,
): Coefficient<void> {
  const { names, read, penalty, isLongOnly } = setting;
  const twins = nearlyFlat(covariance.at(0), isLongOnly);
  if (!twins && covariance.variation === 'none') return constant(undefined);
  const isUnchecked = penalty.at(0).diagonal?.every((entry) => entry === 0);
  const hasJumps = events.at(0).some(({ kind }) => kind === 'jump');
  if (twins && isUnchecked && !hasJumps) read.warnings.add(describeTwins(twins, covariance.at(0), names, isLongOnly));
  const chances = { ...events, straight: events.variation !== 'continuous' };
  return convexCheck([covariance, penalty, chances], read.horizon, ([Sigma, R, now]) => {
    if (!flatDirection(Sigma)) return;
    requireSemidefinite(Sigma, names, field);
    const jumps = now.length ? gram(eventLoadings(now, names.length), field) : undefined;
    const risk = jumps ? Sigma.map((row, i) => row.map((entry, j) => entry + jumps[i][j])) : Sigma;
    requireRisk(risk, R, names, field, 'Drop one of its assets, shrink the covariance, or add a penalty.');
  });
}

function continuousReturns(index: number, setting: Setting): Coefficient<Returns> {
  const { cast, names, size, read, beliefs } = setting;
  const regime = cast.regimes[index];
  const [raw, driftField] = driftOf(regime);
  const drift = read(raw, driftField, byName(names, size));
  const { field, covariance } = covarianceOf(regime, setting);
  const events = eventsOf(cast, index, read, size.size, ({ returns }, path) =>
    derive([read(returns, `${path}.returns`, simpleReturns(setting))], ([f]) => ({ a: 1, f })),
  );
  const regular = riskCheck(covariance, events, field, setting);
  if (!setting.isEstimated) {
    const most = extreme(drift, (now) => now);
    doubtPercent(most.value, IMPLAUSIBLE.drift, `The drift of ${quote(names[most.index])}`, read);
    const wildest = extreme(covariance, (now) => now.map((row, i) => Math.sqrt(Math.abs(row[i]))));
    doubtPercent(wildest.value, IMPLAUSIBLE.volatility, `The volatility of ${quote(names[wildest.index])}`, read);
  }
  const real = derive([drift], ([now]) => realDrift(now, names, beliefs));
  return derive([real, covariance, events, regular], ([drift, covariance, events]) => ({ drift, covariance, events }));
}

function discreteReturns(index: number, setting: Setting): Coefficient<Returns> {
  const { cast, names, size, read, beliefs, rate, penalty } = setting;
  const regime = cast.regimes[index];
  for (const key of ['drift', 'covariance', 'volatility'] as const) {
    const [raw, field] = partOf(regime, key);
    if (raw !== undefined)
      throw fieldError('UNSUPPORTED', field, 'needs continuous time. In discrete time the scenarios are the market.');
  }
  const field = partOf(regime, 'scenarios')[1];
  const shape = simpleReturns(setting);
  const events = eventsOf(cast, index, read, size.size, ({ returns }, path) =>
    derive([read(returns, `${path}.returns`, shape), rate], ([gains, r]) => ({
      a: Math.exp(r),
      f: realReturns(gains, beliefs).map((gain) => gain - Math.expm1(r)),
    })),
  );
  const moments = derive([events, rate], ([now, r]) => {
    const mean = names.map((_, i) => now.reduce((sum, { weight, f }) => sum + weight * f[i], 0));
    const centred = now.map((event) => ({ ...event, f: event.f.map((entry, i) => entry - mean[i]) }));
    const covariance = gram(eventLoadings(centred, names.length), field);
    return { mean, returns: { drift: mean.map((excess) => excess + Math.expm1(r)), covariance, events: now } };
  });
  return derive([moments, penalty], ([{ mean, returns }, R]) => {
    const squares = returns.covariance.map((row, i) => row.map((entry, j) => entry + mean[i] * mean[j]));
    requireRisk(squares, R, names, field, 'Give more scenarios than assets, drop an asset, or add a penalty.');
    return returns;
  });
}

/** Reads and checks the returns in one regime. */
export function returnsOf(index: number, setting: Setting): Coefficient<Returns> {
  return (setting.read.isDiscrete ? discreteReturns : continuousReturns)(index, setting);
}
