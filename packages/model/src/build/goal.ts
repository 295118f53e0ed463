import { isMap, byName, scalar, type Shape } from '../coefficient/shapes.ts';
import type { Payment } from '../file/format.ts';
import type { PortfolioBlock, PortfolioSpec } from '../file/portfolio-schema.ts';
import { LIMITS } from '../limits.ts';
import { count, fieldError, quote, requireNumber, unexpected } from '../messages/messages.ts';
import type { PortfolioProblem, Vector } from '../problem/base.ts';
import type { GoalProblem, NamedMix } from '../problem/goal.ts';
import { doubtPercent, IMPLAUSIBLE } from './doubts.ts';
import { checkNames, indexOfName } from './names.ts';
import { blocksOf, type Columns } from './rows.ts';

const DATES_PER_TIME_UNIT = 12;
const FLOOR_MULTIPLE = 3;

type Blocks = [PortfolioBlock, string][];
type Limits = Pick<GoalProblem, 'maxLeverage' | 'maxWeight' | 'maxVolatility' | 'mixes'>;
type Terms = Omit<GoalProblem, keyof PortfolioProblem | keyof Limits | 'withTerms'>;

/** A goal plan's constraints, which forbid short sales unless they, or `mixes`, say otherwise. */
export function goalBlocks({ constraints, mixes }: PortfolioSpec): Blocks {
  const blocks = blocksOf(constraints);
  if (mixes && blocks.some(([block]) => Object.keys(block).length > 0)) {
    throw fieldError(
      'UNSUPPORTED',
      'mixes',
      'and constraints are both given. Keep one of them: a mix is held as it is.',
    );
  }
  const isSettled = mixes || blocks.some(([block]) => block.longOnly !== undefined || block.marketNeutral);
  return isSettled ? blocks : [...blocks, [{ longOnly: true }, 'constraints']];
}

const ceiling: Shape<number> = (raw, field) =>
  requireNumber(field, raw, 'zero or more, such as 0.6 for 60%', (value) => value >= 0);

function ceilings({ names }: Columns): Shape<Vector> {
  return (raw, field) => {
    if (typeof raw === 'number') return names.map(() => ceiling(raw, field));
    if (!isMap(raw)) throw unexpected(field, 'one share of wealth, or a map from asset to share', raw);
    const limits = names.map(() => Infinity);
    for (const [name, value] of Object.entries(raw))
      limits[indexOfName(name, names, field, 'asset')] = ceiling(value, `${field}.${name}`);
    return limits;
  };
}

function mixesOf(mixes: NonNullable<PortfolioSpec['mixes']>, { names, size, read }: Columns): NamedMix[] {
  checkNames(Object.keys(mixes), 'mixes', 'mix');
  const none = Object.fromEntries(names.map((name) => [name, 0]));
  const shape: Shape<Vector> = (raw, field) => byName(names, size)(isMap(raw) ? { ...none, ...raw } : raw, field);
  return Object.entries(mixes).map(([name, raw]) => {
    const weights = read.fixed(raw, `mixes.${name}`, shape);
    doubtPercent(Math.max(...weights), IMPLAUSIBLE.mix, `The largest share in the mix ${quote(name)}`, read);
    return { name, weights };
  });
}

/** The limits that are shares of wealth, and so no part of the cone. The tightest of each holds. */
export function goalLimits(spec: PortfolioSpec, blocks: Blocks, columns: Columns): Limits {
  const { names, read } = columns;
  if (spec.mixes) {
    const mixes = mixesOf(spec.mixes, columns);
    return { mixes, maxLeverage: Math.max(1, ...mixes.map(({ weights }) => weights.reduce((sum, w) => sum + w, 0))) };
  }
  const given = <Value>(key: keyof Limits & keyof PortfolioBlock, shape: Shape<Value>): Value[] =>
    blocks.flatMap(([block, path]) =>
      block[key] === undefined ? [] : [read.fixed(block[key], `${path}.${key}`, shape)],
    );
  const [caps, weights, volatilities] = [
    given('maxLeverage', scalar),
    given('maxWeight', ceilings(columns)),
    given('maxVolatility', ceiling),
  ];
  const maxLeverage = caps.length ? Math.min(...caps) : 1;
  const idle = weights.flat().find((weight) => weight > maxLeverage && weight < Infinity) ?? 0;
  doubtPercent(idle, IMPLAUSIBLE.share, 'maxWeight', read);
  for (const volatility of volatilities) doubtPercent(volatility, IMPLAUSIBLE.mostVolatility, 'maxVolatility', read);
  return {
    maxLeverage,
    ...(weights.length > 0 && { maxWeight: names.map((_, i) => Math.min(...weights.map((limits) => limits[i]))) }),
    ...(volatilities.length > 0 && { maxVolatility: Math.min(...volatilities) }),
  };
}

function paymentsOf({ payments = [], horizon }: PortfolioSpec): Payment[] {
  const stray = payments.findIndex(({ time }) => time < 0 || time > horizon);
  if (stray < 0) return [...payments].sort((a, b) => a.time - b.time);
  throw unexpected(`payments[${stray}].time`, `a time from 0 to the horizon, ${horizon}`, payments[stray].time);
}

function datesOf({ rebalance, horizon }: PortfolioSpec): number {
  const dates = rebalance ?? Math.max(1, Math.round(DATES_PER_TIME_UNIT * horizon));
  if (dates <= LIMITS.tradingDates) return dates;
  const found = `${rebalance ? 'is' : `defaults to ${DATES_PER_TIME_UNIT} for each unit of time, or`} ${count(dates, 'trading date')}`;
  throw fieldError(
    'LIMIT_EXCEEDED',
    'rebalance',
    `${found}, past the limit of ${count(LIMITS.tradingDates, 'date')}. Give fewer.`,
  );
}

/** What a goal plan aims at, and when money moves. */
export function goalTerms(spec: PortfolioSpec): Terms {
  const { floor, floorMultiple, measure = 'squared-shortfall' } = spec;
  const goal = requireNumber('goal', spec.goal, 'zero or more', (value) => value >= 0);
  if (floor !== undefined) requireNumber('floor', floor, 'zero or more', (value) => value >= 0);
  else if (floorMultiple)
    throw fieldError('MISSING_FIELD', 'floor', 'is missing: floorMultiple is given, and needs it.');
  return {
    goal,
    measure,
    payments: paymentsOf(spec),
    rebalance: datesOf(spec),
    ...(floor !== undefined && { floor }),
    floorMultiple: floorMultiple ?? FLOOR_MULTIPLE,
  };
}

/** The statement with some terms changed. Trading dates that were given keep their spacing. */
export function changedTerms(spec: PortfolioSpec, terms: Parameters<GoalProblem['withTerms']>[0]): PortfolioSpec {
  const given = Object.entries(terms).filter(([, value]) => value !== undefined);
  const changed = { ...spec, ...Object.fromEntries(given.map(([key, value]) => [key, requireNumber(key, value)])) };
  requireNumber('horizon', changed.horizon, 'a positive number', (value) => value > 0);
  if (spec.rebalance === undefined) return changed;
  return { ...changed, rebalance: Math.max(1, Math.round((spec.rebalance * changed.horizon) / spec.horizon)) };
}
