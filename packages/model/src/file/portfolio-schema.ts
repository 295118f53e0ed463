import * as z from 'zod/mini';
import { described, finite, names, optional, positive, section, text } from './fields.ts';
import { MEASURES } from './format.ts';
import { historySchema } from './history-schema.ts';
import { blocks, checker, events, header, regimes, switchTo, type Leaf } from './schema.ts';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- a schema's type is what zod infers from it */

const block = (leaf: Leaf) =>
  section({
    longOnly: optional(
      'true forbids every short position; a list forbids them in those assets. Default: true with a goal.',
      z.union([z.boolean(), names()], 'true, false or a list of assets'),
    ),
    maxShare: optional('Each holding is at most this share of the sum of the risky holdings.', leaf('scalar')),
    groups: optional(
      'Limits on the joint share of several assets. Groups may overlap.',
      z.array(
        section({
          name: optional('What results call the group.', text()),
          assets: described("The group's assets.", names()),
          minShare: optional('Their least share of the sum of the risky holdings.', leaf('scalar')),
          maxShare: optional('Their greatest share of the sum of the risky holdings.', leaf('scalar')),
        }),
        'a list of groups',
      ),
    ),
    marketNeutral: optional('true makes the risky holdings sum to zero.', z.boolean('true or false')),
    H: optional('Any other cone H u ≤ 0, with one column for each asset.', leaf('matrix')),
    maxLeverage: optional(
      'The risky holdings sum to at most this times wealth. 1 forbids borrowing, and is the default with a goal.',
      positive(),
    ),
    maxWeight: optional(
      'With a goal, the greatest share of wealth in each asset: one number, or a map from name to share.',
      leaf('limits', 'fixed'),
    ),
    maxVolatility: optional('With a goal, the greatest volatility of wealth.', leaf('scalar', 'fixed')),
  });

/** What a regime may have of its own. */
const parts = (leaf: Leaf) => {
  const returns = described("Each asset's simple return: a list, or a map from name to value.", leaf('named'));
  return {
    rate: optional('The risk-free rate, continuously compounded. Default: zero.', leaf('scalar')),
    drift: optional("Each asset's drift: a list, or a map from name to value.", leaf('named')),
    covariance: optional('The covariance rate Σ.', leaf('matrix')),
    volatility: optional("The matrix σ with Σ = σσ': a row for each asset.", leaf('matrix')),
    ...events(leaf, { returns }, { returns }),
  };
};

const regime = (leaf: Leaf) => section({ ...parts(leaf), switchTo: switchTo(leaf) });

const market = (leaf: Leaf) =>
  section({
    assets: optional("The assets' names. With history, the ones to keep.", names()),
    ...parts(leaf),
    history: optional(
      'Price files from which to estimate the market. In discrete time their rows are the scenarios.',
      historySchema,
    ),
    cash: optional("The history's column of risk-free returns, over which the others are taken in excess.", text()),
    driftError: optional(
      "The covariance of the drift's error: a number, a diagonal or a matrix. With it, a plan has an outlook.",
      leaf('square', 'fixed'),
    ),
    expect: optional(
      'Views: a map from asset to the drift that you expect. The other drifts follow through driftError.',
      z.record(z.string(), leaf('scalar', 'fixed'), 'a map from asset to drift'),
    ),
    inflation: optional("Taken off the rate and every drift, so that all money is today's.", leaf('scalar', 'fixed')),
    outlook: optional(
      "The market that the outlook draws from, where it is not the plan's own. A history fills it in.",
      section({
        drift: described('The mean of its drifts.', leaf('named', 'fixed')),
        covariance: optional("Its covariance. Default: the plan's.", leaf('matrix', 'fixed')),
      }),
    ),
    ...regimes('Regimes by name. Each replaces the keys of the market that it gives.', regime(leaf)),
  });

const goalTerms = (leaf: Leaf) => ({
  goal: optional('In place of target, the wealth to have at the horizon. 0 means not running out.', finite()),
  measure: optional(
    'What a goal plan makes least: squared-shortfall (the default), shortfall, or the chance of missing.',
    z.enum(MEASURES, `one of ${MEASURES.join(', ')}`),
  ),
  payments: optional(
    'With a goal, money paid in once.',
    z.array(
      section({
        time: described('From 0 to the horizon.', finite()),
        amount: described('Negative if it is taken out.', finite()),
      }),
      'a list of payments',
    ),
  ),
  rebalance: optional(
    'With a goal, the number of trading dates. Default: 12 for each unit of time.',
    z.int('a whole number of trading dates').check(z.positive('a whole number of trading dates, 1 or more')),
  ),
  floor: optional('With a goal, the wealth below which the plan tries not to end.', finite()),
  floorMultiple: optional('Risky holdings are at most this times the cushion above the floor. Default: 3.', positive()),
  mixes: optional(
    "With a goal and in place of constraints, the only mixes allowed: a map from name to each asset's share of wealth.",
    z.record(z.string(), leaf('named', 'fixed'), 'a map from name to mix'),
  ),
});

export const portfolioSchema = (leaf: Leaf) =>
  section({
    ...header(),
    kind: described('An investment plan.', z.literal('portfolio')),
    horizon: described("The final time, in the unit of the market's rates: years, if it has a history.", positive()),
    wealth: described('Wealth today.', finite()),
    target: optional('The expected terminal wealth. Give one of target, goal and lambda.', finite()),
    lambda: optional('In place of target, the λ for which the plan makes E[(x(T) - λ)²] least.', finite()),
    contribution: optional('Money paid in per unit of time; negative for withdrawals. Default: zero.', leaf('scalar')),
    penalty: optional("R in the penalty ∫u'Ru dt: a number, a diagonal or a matrix. Default: zero.", leaf('square')),
    ...goalTerms(leaf),
    market: described(
      'Give drift with covariance or volatility; or history; or in discrete time scenarios.',
      market(leaf),
    ),
    constraints: blocks(block(leaf)),
  });

/* eslint-enable @typescript-eslint/explicit-function-return-type */

export type PortfolioSpec = z.infer<ReturnType<typeof portfolioSchema>>;
export type MarketSpec = PortfolioSpec['market'];
export type MarketRegimeSpec = z.infer<ReturnType<typeof regime>>;
export type PortfolioBlock = z.infer<ReturnType<typeof block>>;

export const checkPortfolio = checker(portfolioSchema);
export const checkMarketRegime = checker(regime);
