import * as z from 'zod/mini';
import { described, finite, names, optional, section } from './fields.ts';
import { blocks, checker, events, header, regimes, switchTo, type Leaf } from './schema.ts';

/** What other tools call the parts of a problem. */
const ELSEWHERE = {
  top: { beta: 'Use discount, a rate: a factor beta is the rate -ln(beta).', T: 'Did you mean "horizon"?' },
  cost: {
    N: 'Did you mean "S"? The cross cost is 2x·S\'u.',
    Qf: 'Did you mean "qT"?',
    Rf: 'Did you mean "qT"?',
  },
};

/* eslint-disable @typescript-eslint/explicit-function-return-type -- a schema's type is what zod infers from it */

const block = (leaf: Leaf) =>
  section({
    lower: optional('lower·|x| ≤ u. One number, or a list with null for no bound.', leaf('bounds')),
    upper: optional('u ≤ upper·|x|. One number, or a list with null for no bound.', leaf('bounds')),
    H: optional('The rows of H u ≤ d|x|, with one column for each control.', leaf('matrix')),
    d: optional('The right-hand sides of H u ≤ d|x|. Default: zero.', leaf('filled')),
    Heq: optional('The rows of Heq u = deq|x|.', leaf('matrix')),
    deq: optional('The right-hand sides of Heq u = deq|x|. Default: zero.', leaf('filled')),
  });

/** What a regime may have of its own. */
const parts = (leaf: Leaf) => ({
  dynamics: optional(
    "In continuous time, dx = (A x + B'u) dt + (x C' + u'D) dW.",
    section({
      A: optional("The state's own drift. Default: zero.", leaf('scalar')),
      B: optional('The drift from each control. A single control may have a number.', leaf('filled')),
      C: optional("The state's loading on each Brownian motion. Default: zero.", leaf('filled')),
      D: optional('A row for each control and a column for each Brownian motion. Default: zero.', leaf('loadings')),
    }),
  ),
  cost: optional(
    "E[∫ (u'Ru + 2x S'u + q x²) dt + qT x(T)²].",
    z.nullable(
      section(
        {
          R: optional(
            'A number (times the identity), a list (the diagonal) or a matrix. Default: zero.',
            leaf('square'),
          ),
          S: optional('The cross cost of the state and each control. Default: zero.', leaf('filled')),
          q: optional('The running cost of the state. Default: zero.', leaf('scalar')),
          qT: optional('The terminal cost, on a finite horizon. Default: zero.', z.number('a number, zero or more')),
        },
        ELSEWHERE.cost,
      ),
    ),
  ),
  constraints: blocks(block(leaf)),
  ...events(
    leaf,
    {
      E: optional("x jumps by E·x + F'u. Default: zero.", leaf('scalar')),
      F: optional('The jump from each control. Default: zero.', leaf('filled')),
    },
    {
      A: optional("x becomes A·x + B'u. Default: zero.", leaf('scalar')),
      B: described('The effect of each control.', leaf('filled')),
    },
  ),
});

const regime = (leaf: Leaf) => section({ ...parts(leaf), switchTo: switchTo(leaf) });

export const lqSchema = (leaf: Leaf) =>
  section(
    {
      ...header(),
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
      ...parts(leaf),
      ...regimes(
        'Regimes by name. Each overrides dynamics and cost key by key, and replaces constraints, jumps and scenarios.',
        regime(leaf),
      ),
      discount: optional('The rate at which costs are discounted. Default: zero.', leaf('scalar', 'fixed')),
      indefinite: optional('true allows a cost that is not positive semidefinite.', z.boolean('true or false')),
    },
    ELSEWHERE.top,
  );

/* eslint-enable @typescript-eslint/explicit-function-return-type */

export type LqSpec = z.infer<ReturnType<typeof lqSchema>>;
export type LqRegimeSpec = z.infer<ReturnType<typeof regime>>;

export const checkLq = checker(lqSchema);
export const checkLqRegime = checker(regime);
