import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CASE_NAMES, caseFile } from '../../../test/support/cases.ts';
import { ConelqError, LIMITS, parseProblem, problemJsonSchema } from '../src/index.ts';
import { changed, failure, LQ, PORTFOLIO } from './support.ts';

const lq = (changes: Record<string, unknown>) => changed(LQ, changes);
const saver = (changes: Record<string, unknown>) => changed(PORTFOLIO, changes);
const capped = (changes: Record<string, unknown>) =>
  saver({ constraints: { longOnly: true, maxLeverage: 1 }, ...changes });

/** Faults of structure, which the JSON Schema sees too. */
const MALFORMED = [
  [lq({ kind: 'LQ' }), 'INVALID_VALUE', 'kind must be "lq" or "portfolio", but found the text "LQ"'],
  [lq({ version: 2, novelty: 1 }), 'UNSUPPORTED_VERSION', 'version is 2, but this release reads up to version 1'],
  [lq({ horizon: 0 }), 'INVALID_VALUE', 'horizon must be a positive number or "infinite", but found 0'],
  [lq({ horizon: 'forever' }), 'INVALID_VALUE', 'horizon must be a positive number or "infinite", but found the text'],
  [lq({ horizon: undefined, horizen: 1 }), 'UNKNOWN_KEY', 'horizen is not a known key. Did you mean "horizon"?'],
  [lq({ 'constraints.uper': 1 }), 'UNKNOWN_KEY', 'constraints.uper is not a known key. Did you mean "upper"?'],
  [lq({ constraints: [{}, { lowr: 1 }] }), 'UNKNOWN_KEY', 'constraints[1].lowr is not a known key'],
  [lq({ 'dynamics.B': undefined }), 'MISSING_FIELD', 'dynamics.B is missing: expected a list of numbers'],
  [lq({ 'dynamics.A': null }), 'INVALID_VALUE', 'dynamics.A must be a number, but found nothing'],
  [lq({ 'dynamics.B': [1, null] }), 'INVALID_VALUE', 'dynamics.B[1] must be a finite number, but found nothing'],
  [lq({ 'dynamics.D': [1, 2] }), 'WRONG_SHAPE', 'dynamics.D must be a list of rows'],
  [lq({ 'cost.qT': -1 }), 'INVALID_VALUE', 'cost.qT must be zero or more, but found -1'],
  [
    lq({ 'cost.q': { times: [0], value: [1] } }),
    'UNKNOWN_KEY',
    'cost.q.value is not a known key. Did you mean "values"?',
  ],
  [
    lq({ 'cost.q': { times: [0], values: [1], interpolation: 'cubic' } }),
    'INVALID_VALUE',
    'must be "step" or "linear"',
  ],
  [lq({ 'cost.q': 't+'.repeat(600) }), 'LIMIT_EXCEEDED', 'cost.q has 1,200 characters, past the limit of 1,000'],
  [saver({ horizon: 'infinite' }), 'INVALID_VALUE', 'horizon must be a positive number, but found the text'],
  [saver({ wealth: '100,000' }), 'INVALID_VALUE', 'wealth must be a finite number, but found the text "100,000"'],
  [saver({ 'market.assets': ['A', 7203] }), 'INVALID_VALUE', 'market.assets[1] must be text (in quotes'],
  [saver({ 'constraints.longOnly': 'yes' }), 'INVALID_VALUE', 'constraints.longOnly must be true, false or a list'],
  [saver({ 'constraints.maxLeverage': 0 }), 'INVALID_VALUE', 'constraints.maxLeverage must be a positive number'],
] as const;

const INCONSISTENT = [
  [lq({ 'dynamics.A': NaN }), 'INVALID_VALUE', 'dynamics.A must be a finite number, but found NaN'],
  [
    lq({ 'dynamics.D': [[1], [Infinity]] }),
    'INVALID_VALUE',
    'dynamics.D[1][0] must be a finite number, but found Infinity',
  ],
  [lq({ 'dynamics.D': [[1]] }), 'WRONG_SHAPE', 'dynamics.D has 1 row but there are 2 controls'],
  [
    lq({ 'dynamics.C': [1, 2] }),
    'WRONG_SHAPE',
    'dynamics.C has 2 entries but there is 1 Brownian motion, going by dynamics.D[0]',
  ],
  [lq({ controls: ['a', 'a'] }), 'INVALID_VALUE', 'controls must be distinct, but "a" is repeated'],
  [
    lq({
      'cost.R': [
        [1, 0.5],
        [0.4, 1],
      ],
    }),
    'NOT_SYMMETRIC',
    'entry [0][1] is 0.5 and entry [1][0] is 0.4',
  ],
  [
    lq({
      'cost.R': [
        [1e-9, 5e-10],
        [4e-10, 1e-9],
      ],
    }),
    'NOT_SYMMETRIC',
    'cost.R must be symmetric',
  ],
  [
    lq({
      'cost.R': [
        [1, 2],
        [2, 1],
      ],
    }),
    'NOT_DEFINITE',
    'cost.R must be positive semidefinite, but its quadratic form is -0.75',
  ],
  [lq({ 'cost.R': [1e-12, -1e-15] }), 'NOT_DEFINITE', 'in the direction b'],
  [lq({ 'cost.S': [2, 0] }), 'NOT_DEFINITE', 'cost.S is too large for R and q'],
  [lq({ 'cost.q': -1e-30 }), 'INVALID_VALUE', 'cost.q must be zero or more'],
  [lq({ 'cost.R': 0 }), 'NOT_DEFINITE', 'the control a - 2·b has neither cost nor noise'],
  [lq({ horizon: 'infinite', 'cost.qT': 1 }), 'UNSUPPORTED', 'an infinite horizon has no terminal cost'],
  [lq({ horizon: 'infinite', 'cost.q': '1 + t' }), 'UNSUPPORTED', 'cost.q varies with time'],
  [lq({ 'constraints.d': [1] }), 'MISSING_FIELD', 'constraints.H is missing'],
  [
    lq({ constraints: { H: [[1, 1]], d: [1, 2] } }),
    'WRONG_SHAPE',
    'constraints.d has 2 entries but there is 1 constraint row',
  ],
  [lq({ 'constraints.lower': Infinity }), 'INVALID_VALUE', 'constraints.lower must be a finite number'],
  [lq({ 'constraints.upper': { times: [0, 0.5], values: [null, 1] } }), 'UNSUPPORTED', 'at all times or at none'],
  [lq({ 'cost.q': { times: [0.1], values: [1] } }), 'INVALID_VALUE', 'cost.q.times must start at 0'],
  [lq({ 'cost.q': { times: [0, 2, 1], values: [1, 1, 1] } }), 'INVALID_VALUE', 'must rise, but 1 follows 2'],
  [lq({ 'cost.q': { times: [0, 1], values: [1] } }), 'WRONG_SHAPE', 'cost.q.values has 1 value for 2 times'],
  [lq({ controls: undefined, 'dynamics.B': Array(LIMITS.controls + 1).fill(1) }), 'LIMIT_EXCEEDED', '2,000 controls'],
  [lq({ 'constraints.H': Array(LIMITS.rows + 1).fill([1, 1]) }), 'LIMIT_EXCEEDED', '20,000 constraint rows'],
  [lq({ constraints: { H: Array(LIMITS.rows).fill([1, 1]), lower: 0 } }), 'LIMIT_EXCEEDED', 'at least 20,002 rows'],
  [saver({ 'constraints.longOnly': ['Stoks'] }), 'UNKNOWN_NAME', 'unknown asset "Stoks". Did you mean "Stocks"?'],
  [
    saver({ 'market.drift': { Stocks: 0.1, Gold: 0.1 } }),
    'UNKNOWN_NAME',
    'market.drift names the unknown asset "Gold"',
  ],
  [saver({ 'market.drift': { Stocks: 0.1 } }), 'MISSING_FIELD', 'market.drift.Bonds is missing'],
  [
    saver({ 'market.assets': undefined, 'market.drift': { 9984: 0.1, 7203: 0.2 } }),
    'MISSING_FIELD',
    'to fix their order',
  ],
  [
    saver({
      'market.covariance': [
        [1, 1],
        [1, 1],
      ],
    }),
    'NOT_DEFINITE',
    'Stocks - Bonds has none',
  ],
  [
    saver({
      'market.covariance': [
        [1, 2],
        [2, 1],
      ],
      penalty: 9,
    }),
    'NOT_DEFINITE',
    'market.covariance must be positive semi',
  ],
  [saver({ 'market.volatility': [[1], [1]] }), 'UNSUPPORTED', 'are both given'],
  [saver({ 'market.covariance': undefined }), 'MISSING_FIELD', 'market.covariance is missing'],
  [saver({ market: { history: 'prices.csv' } }), 'UNSUPPORTED', 'parseProblem needs its option readFile'],
  [saver({ target: '150_000' }), 'INVALID_VALUE', 'without separators'],
  [saver({ 'constraints.maxShare': 30 }), 'INVALID_VALUE', 'such as 0.3 for 30%, but found 30'],
  [saver({ 'constraints.groups': [{ assets: ['Bonds'] }] }), 'MISSING_FIELD', 'needs a minShare, a maxShare or both'],
  [capped({ 'constraints.longOnly': ['Bonds'] }), 'UNSUPPORTED', 'Stocks may be sold short'],
  [capped({ penalty: 0.1 }), 'UNSUPPORTED', 'needs no penalty'],
  [capped({ 'market.rate': '0.01 * t' }), 'UNSUPPORTED', 'needs a constant market'],
  [capped({ contribution: -1 }), 'UNSUPPORTED', 'needs no withdrawals'],
  [
    capped({ contribution: { times: [0, 5], values: [1, -1] } }),
    'UNSUPPORTED',
    'At t = 5, constraints.maxLeverage needs no',
  ],
] as const;

const VALID = [
  ...CASE_NAMES.map(caseFile),
  lq({ version: 1, $schema: 'problem.schema.json', constraints: null }),
  lq({ 'cost.R': [1e-12, 1e12], 'dynamics.D': undefined }),
  lq({ cost: { R: 1e-9, S: [1e-9, 0], q: 1e-9 } }),
  lq({
    'cost.R': [
      [1, 0.1 + 0.2],
      [0.3, 1],
    ],
    constraints: { H: [], d: [] },
  }),
  saver({
    'market.covariance': [
      [1, 1],
      [1, 1],
    ],
    penalty: 1e-20,
  }),
  capped({ contribution: { times: [0, 5], values: [1, 0] } }),
];

describe('a problem file', () => {
  it.each([...MALFORMED, ...INCONSISTENT].map(([file, code, message]) => [code, message, file] as const))(
    'is refused with %s: %s',
    async (code, message, file) => {
      expect(await failure(() => parseProblem(file))).toMatchObject({
        code,
        message: expect.stringContaining(message),
      });
    },
  );

  it('is accepted at any scale, and with rounding in a symmetric matrix', async () => {
    for (const file of VALID) expect((await parseProblem(file)).kind).toBe(file.kind);
  });

  it('gives a problem or a typed error, whatever one field holds', async () => {
    const paths = (node: any, prefix = ''): string[] =>
      Object.keys(node).flatMap((key) => [
        prefix + key,
        ...(node[key] instanceof Object ? paths(node[key], `${prefix}${key}.`) : []),
      ]);
    const edit = fc
      .constantFrom(...['schedules', 'equality', 'example2-caps', 'capped-contributions'].map(caseFile))
      .chain((file) =>
        fc.tuple(fc.constant(file), fc.constantFrom(...paths(file)), fc.anything({ withBigInt: true, maxDepth: 2 })),
      );
    const typed = fc.asyncProperty(edit, async ([file, path, value]) => {
      const outcome = await parseProblem(changed(file, { [path]: value })).catch((error) => error);
      expect(outcome instanceof ConelqError ? file.kind : (outcome.kind ?? outcome)).toBe(file.kind);
    });
    await fc.assert(typed, { seed: 1, numRuns: 2000 });
  });
});

describe('the JSON Schema', () => {
  const fits = new Ajv({ allowUnionTypes: true }).compile(problemJsonSchema());

  it('accepts what the validator accepts', () => {
    expect(VALID.filter((file) => !fits(JSON.parse(JSON.stringify(file))))).toEqual([]);
  });

  it('rejects every fault of structure', () => {
    expect(MALFORMED.filter(([file]) => fits(JSON.parse(JSON.stringify(file))))).toEqual([]);
  });
});

it.each([0.03, '3%', '0.03 + t/100', { times: [0, 1], values: [0.03, 0.04] }])(
  "estimates a history at today's rate, given as %j",
  async (rate) => {
    const seen: unknown[] = [];
    await parseProblem(saver({ market: { rate, history: 'prices.csv' } }), async (_files, _options, today) => {
      seen.push(today);
      return { assets: ['A'], drift: [0.08], covariance: [[0.04]] };
    });
    expect(seen).toEqual([0.03]);
  },
);
