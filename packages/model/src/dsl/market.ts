import { isMap } from '../coefficient/shapes.ts';
import type { LoadedMarket } from '../file/history.ts';
import { fieldError, listNames } from '../messages/messages.ts';
import type { Vector } from '../problem/base.ts';
import type { Market } from './portfolio-inputs.ts';

type Fields = Readonly<Record<string, unknown>>;

/** What the DSL takes from a result of `estimate`, whose drifts have its views in and its inflation off. */
interface Estimated extends Market {
  readonly drift: Vector;
  readonly expect?: Fields;
  readonly inflation?: number;
  readonly forPlan?: (rate: number) => Pick<LoadedMarket, 'drift' | 'driftError' | 'outlook'>;
}

/** The steps that each set a key of the market, in whatever order they are called. */
const STEPS = ['assets', 'rate', 'expect', 'inflation', 'jumps', 'scenarios', 'regimes', 'regime'];

/** What `.market()` records. An estimate also says how it was made, which is no part of the problem. */
export function marketStep(given: unknown): Fields {
  if (!isMap(given) || !('observations' in given)) return { market: given, forPlan: null };
  const { rate, assets, drift, covariance, driftError, expect, inflation, forPlan } = given as unknown as Estimated;
  const nominal = inflation ? drift.map((mu) => mu + inflation) : drift;
  return {
    market: { rate, assets, drift: nominal, covariance, driftError, expect, inflation },
    forPlan: forPlan ?? null,
  };
}

/** The market that all the steps state together. */
export function marketOf(fields: Fields): Partial<Market> {
  const { assets, market, forPlan } = fields as { assets?: string[]; market?: Estimated } & Pick<Estimated, 'forPlan'>;
  if (market !== undefined && !isMap(market)) return market;
  if (assets && market?.assets && JSON.stringify(assets) !== JSON.stringify(market.assets)) {
    const found = `is ${listNames([market.assets].flat())}, but .assets() gave ${listNames(assets)}`;
    throw fieldError('INVALID_VALUE', 'market.assets', `${found}. Name the assets in one place.`);
  }
  const stated = {
    ...market,
    ...Object.fromEntries(STEPS.filter((key) => key in fields).map((key) => [key, fields[key]])),
  };
  const expect = market?.expect && { expect: { ...market.expect, ...stated.expect } };
  // The prior is a belief about returns over the rate, so an estimate gives its drifts again at the plan's own.
  const { rate = 0 } = stated;
  return { ...stated, ...expect, ...(typeof rate === 'number' && !('regimes' in stated) && forPlan?.(rate)) };
}

export function withoutMarket(fields: Fields): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => key !== 'forPlan' && !STEPS.includes(key)));
}
