import * as z from 'zod/mini';
import { LIMITS } from '../limits.ts';
import { conform, described, finite, optional, section, text } from './fields.ts';
import { PROBLEM_VERSION, TIME_UNITS } from './format.ts';

/** The written forms of a coefficient, by the kind of value that it has. */
export type CoefficientKind = 'scalar' | 'filled' | 'bounds' | 'named' | 'limits' | 'loadings' | 'matrix' | 'square';

/** The schema of a coefficient, which may vary with time unless it is `fixed`. */
export type Leaf = (kind: CoefficientKind, fixed?: 'fixed') => z.ZodMiniType;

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

/** The keys that both kinds of problem have. */
export const header = () => ({
  $schema: optional('Where an editor finds this schema. Ignored otherwise.', text()),
  version: optional('The version of the format.', z.literal(PROBLEM_VERSION, String(PROBLEM_VERSION))),
  time: optional(
    'continuous (the default) or discrete, in which the horizon counts steps.',
    z.enum(['continuous', 'discrete'], '"continuous" or "discrete"'),
  ),
  timeUnit: optional(
    'What results call the unit of the horizon and of all rates.',
    z.enum(TIME_UNITS, `one of ${TIME_UNITS.join(', ')}`),
  ),
  breaks: optional(
    'Times at which a function of t jumps, bends or has a pulse. Integration restarts at each.',
    z.array(finite(), 'a list of times').check(z.maxLength(LIMITS.scheduleTimes, `at most ${LIMITS.scheduleTimes}`)),
  ),
});

export const blocks = <Block extends z.ZodMiniType>(block: Block) =>
  optional(
    'A map of constraints, or a list of such maps. All of them apply together.',
    z.nullable(z.union([block, z.array(block)], 'a map of constraints, or a list of them')),
  );

/** Jumps and scenarios, each of which has the keys that say what it does. */
export const events = <Jump extends z.core.$ZodLooseShape, Scenario extends z.core.$ZodLooseShape>(
  leaf: Leaf,
  jump: Jump,
  scenario: Scenario,
) => {
  const next = optional('The regime that it leads to.', text());
  const rate = described('How many are expected in a unit of time.', leaf('scalar'));
  const probability = optional('Its probability. Default: all are equally likely.', leaf('scalar'));
  return {
    jumps: optional(
      'What can happen at any moment. The drift remains the whole expected change.',
      z.array(section({ rate, ...jump, next }), 'a list of jumps'),
    ),
    scenarios: optional(
      'In discrete time, what can happen in one step.',
      z.array(section({ probability, ...scenario, next }), 'a list of scenarios'),
    ),
  };
};

export const switchTo = (leaf: Leaf) =>
  optional(
    'The rate of a switch to each other regime, or in discrete time its probability.',
    z.record(z.string(), leaf('scalar'), 'a map from regime to rate'),
  );

export const regimes = <Regime extends z.ZodMiniType>(description: string, regime: Regime) => ({
  regimes: optional(description, z.record(z.string(), z.nullable(regime), 'a map from name to regime')),
  regime: optional('The starting regime. Default: the first.', text()),
});

/* eslint-enable @typescript-eslint/explicit-function-return-type */

/** At run time a coefficient only has to be there: its reader checks the entries, together with their sizes. */
const present: Leaf = (kind) => {
  const expected =
    kind === 'scalar' ? 'a number' : kind === 'matrix' || kind === 'loadings' ? 'a matrix' : 'a list of numbers';
  return z.custom((value) => value !== undefined && (value !== null || kind === 'bounds'), expected);
};

/** Building a schema takes a millisecond, which is too long to repeat or to spend on a kind that is not used. */
export function checker<Schema extends z.ZodMiniType>(
  make: (leaf: Leaf) => Schema,
): (value: unknown, root?: string) => z.infer<Schema> {
  let schema: Schema | undefined;
  return (value, root) => conform((schema ??= make(present)), value, root);
}

export const checkSchedule = checker(() => scheduleSchema(z.unknown()));
