import * as z from 'zod/mini';
import { conform, described, finite, names, optional, positive, section, text } from './fields.ts';
import { PROBLEM_VERSION } from './format.ts';
import { historySchema } from './history-schema.ts';

/** The written forms of a coefficient, by the kind of value that it has. */
export type CoefficientKind = 'scalar' | 'vector' | 'filled' | 'bounds' | 'named' | 'matrix' | 'square';

type Leaf = (kind: CoefficientKind) => z.ZodMiniType;

/* eslint-disable @typescript-eslint/explicit-function-return-type -- a schema's type is what zod infers from it */

export const scheduleSchema = (value: z.ZodMiniType) =>
  section({
    times: described('Rising times, starting at 0.', z.array(finite(), 'a list of times')),
    values: described('One value for each time. The last holds to the end.', z.array(value, 'a list of values')),
    interpolation: optional(
      'step (the default) holds each value until the next time; linear joins them.',
      z.enum(['step', 'linear'], '"step" or "linear"'),
    ),
  });

const header = {
  $schema: optional('Where an editor finds this schema. Ignored otherwise.', text()),
  version: optional('The version of the format.', z.literal(PROBLEM_VERSION, String(PROBLEM_VERSION))),
};

const blocks = <Block extends z.ZodMiniType>(block: Block) =>
  optional(
    'A map of constraints, or a list of such maps. All of them apply together.',
    z.nullable(z.union([block, z.array(block)], 'a map of constraints, or a list of them')),
  );

const lqBlock = (leaf: Leaf) =>
  section({
    lower: optional('lower·|x| ≤ u. One number, or a list with null for no bound.', leaf('bounds')),
    upper: optional('u ≤ upper·|x|. One number, or a list with null for no bound.', leaf('bounds')),
    H: optional('The rows of H u ≤ d|x|, with one column for each control.', leaf('matrix')),
    d: optional('The right-hand sides of H u ≤ d|x|. Default: zero.', leaf('filled')),
    Heq: optional('The rows of Heq u = deq|x|.', leaf('matrix')),
    deq: optional('The right-hand sides of Heq u = deq|x|. Default: zero.', leaf('filled')),
  });

export const lqSchema = (leaf: Leaf) =>
  section({
    ...header,
    kind: described('A linear-quadratic problem.', z.literal('lq')),
    horizon: described(
      'The final time T, or "infinite".',
      z.union(
        [z.number().check(z.positive('a positive number or "infinite"')), z.literal('infinite')],
        'a positive number or "infinite"',
      ),
    ),
    x0: optional('The initial state. With it, the result has the least cost as value.', finite()),
    controls: optional('A name for each control. Default: u1, u2 and so on.', names()),
    dynamics: described(
      "dx = (A x + B'u) dt + (x C' + u'D) dW.",
      section({
        A: optional("The state's own drift. Default: zero.", leaf('scalar')),
        B: described('The drift from each control.', leaf('vector')),
        C: optional("The state's loading on each Brownian motion. Default: zero.", leaf('vector')),
        D: optional('A row for each control and a column for each Brownian motion. Default: zero.', leaf('matrix')),
      }),
    ),
    cost: optional(
      "E[∫ (u'Ru + 2x S'u + q x²) dt + qT x(T)²].",
      z.nullable(
        section({
          R: optional(
            'A number (times the identity), a list (the diagonal) or a matrix. Default: zero.',
            leaf('square'),
          ),
          S: optional('The cross cost of the state and each control. Default: zero.', leaf('vector')),
          q: optional('The running cost of the state. Default: zero.', leaf('scalar')),
          qT: optional(
            'The terminal cost, on a finite horizon. Default: zero.',
            z.number('a number, zero or more').check(z.nonnegative('zero or more')),
          ),
        }),
      ),
    ),
    constraints: blocks(lqBlock(leaf)),
  });

const portfolioBlock = (leaf: Leaf) =>
  section({
    longOnly: optional(
      'true forbids every short position; a list forbids them in those assets.',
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
    maxLeverage: optional('The risky holdings sum to at most this times wealth. 1 forbids borrowing.', positive()),
  });

export const portfolioSchema = (leaf: Leaf) =>
  section({
    ...header,
    kind: described('A mean-variance problem.', z.literal('portfolio')),
    horizon: described("The final time, in the unit of the market's rates: years, if it has a history.", positive()),
    wealth: described('Wealth today.', finite()),
    target: described('The expected terminal wealth.', finite()),
    contribution: optional('Money paid in per unit of time; negative for withdrawals. Default: zero.', leaf('scalar')),
    penalty: optional("R in the penalty ∫u'Ru dt: a number, a diagonal or a matrix. Default: zero.", leaf('square')),
    market: described(
      'Give drift with covariance or volatility, or else history.',
      section({
        rate: optional('The risk-free rate, continuously compounded. Default: zero.', leaf('scalar')),
        assets: optional("The assets' names. With history, the ones to keep.", names()),
        drift: optional("Each asset's drift: a list, or a map from name to value.", leaf('named')),
        covariance: optional('The covariance rate Σ.', leaf('matrix')),
        volatility: optional("The matrix σ with Σ = σσ': a row for each asset.", leaf('matrix')),
        history: optional('Price files from which to estimate drift and covariance.', historySchema),
      }),
    ),
    constraints: blocks(portfolioBlock(leaf)),
  });

/* eslint-enable @typescript-eslint/explicit-function-return-type */

export type LqSpec = z.infer<ReturnType<typeof lqSchema>>;
export type PortfolioSpec = z.infer<ReturnType<typeof portfolioSchema>>;
export type PortfolioBlock = z.infer<ReturnType<typeof portfolioBlock>>;

/** At run time a coefficient only has to be there: its reader checks the entries, together with their sizes. */
const present: Leaf = (kind) => {
  const expected = kind === 'scalar' ? 'a number' : kind === 'matrix' ? 'a matrix' : 'a list of numbers';
  return z.custom((value) => value !== undefined && (value !== null || kind === 'bounds'), expected);
};

/** Building a schema takes a millisecond, which is too long to repeat or to spend on a kind that is not used. */
function checker<Schema extends z.ZodMiniType>(make: () => Schema): (value: unknown, root?: string) => z.infer<Schema> {
  let schema: Schema | undefined;
  return (value, root) => conform((schema ??= make()), value, root);
}

export const checkLq = checker(() => lqSchema(present));
export const checkPortfolio = checker(() => portfolioSchema(present));
export const checkSchedule = checker(() => scheduleSchema(z.unknown()));
