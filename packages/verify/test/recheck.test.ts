import { buildProblem, parseProblem } from '@conelq/model';
import { describe, expect, test } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { certify, recheck } from '../src/index.ts';
import { caseProblem, largeMarket, solved } from './support.ts';

const SIDES = ['positive', 'negative'] as const;
const lq = (rest: object): any => ({ kind: 'lq', horizon: 1, dynamics: { B: [1] }, cost: { R: 1, q: 1 }, ...rest });
const steps = (...values: unknown[]) => ({ times: values.map((_, i) => 0.3 * i), values });

/** As it comes back from a file. */
const written = async (content: any): Promise<any> =>
  JSON.parse(JSON.stringify(await certify(content.at ? content : await parseProblem(content))));

/** The fraction moved by `millionths` of its size, or of 1 if it is zero. */
function moved(text: string, millionths: bigint): string {
  const [top, under = 1n] = text.split('/').map(BigInt);
  return `${top * 1_000_000n + ((top < 0n ? -top : top) || under) * millionths}/${under * 1_000_000n}`;
}

async function verdictAfter(certificate: any, path: string, change: (value: any) => any): Promise<string> {
  const [copy, keys] = [structuredClone(certificate), path.split('.')];
  const holder = keys.slice(0, -1).reduce((part, key) => part[key], copy);
  holder[keys.at(-1)!] = change(holder[keys.at(-1)!]);
  return (await recheck(copy)).verdict;
}

describe('a certificate is narrow, holds G and passes its recheck', () => {
  const stepped = lq({
    dynamics: { A: steps(0.1, -0.4, '1/3'), B: [1, -1], D: [[0.3], [0.1]] },
    cost: { R: [1, 2], q: steps(1, 0), qT: 0.5 },
    constraints: [{ upper: steps(0.3, 0.1) }, { H: [[-0.3, 0.7]], d: 0.1, Heq: [[0.7, 0.3]], deq: -0.1 }],
  });
  test.each<[string, any]>([
    ...['example1-stationary', 'newton-trap', 'free-control-zero-terminal', 'long-horizon', 'example2-caps'].map(
      (name): [string, any] => [name, caseFile(name)],
    ),
    ['step schedules and an equality', stepped],
    ['a fast fall from the horizon', lq({ cost: { R: 1, q: 1, qT: 30 } })],
    [
      'no cost at first, where zero is not allowed',
      lq({ dynamics: { B: [1], D: [[1]] }, cost: { q: 0.1 }, horizon: 0.1, constraints: { lower: 0.5 } }),
    ],
    [
      'a plan at a rate of zero',
      {
        ...largeMarket(1, { penalty: 0.02, constraints: { longOnly: true } }),
        market: { drift: [0.01], volatility: [[0.19, 0.01]] },
      },
    ],
    [
      'a plan with inflation and drifts by name',
      largeMarket(1, { market: { rate: 0.03, inflation: 0.02, drift: { a: 0.07 }, covariance: [[0.04]] } }),
    ],
  ])('%s', async (_, content) => {
    const [certificate, answer] = [await written(content), solved(await parseProblem(content))];
    const infinite = content.horizon === 'infinite';
    for (const side of SIDES) {
      const [{ lower, upper }, { G }] = [certificate[side], (infinite ? answer : answer.at(0))[side]];
      expect(upper / lower - 1).toBeLessThan(infinite ? 1e-10 : 1e-5);
      expect([lower <= G * (1 + 1e-9), upper >= G * (1 - 1e-9)]).toEqual([true, true]);
    }
    const { lower, upper } = certificate.negative;
    expect(await recheck(certificate)).toMatchObject({
      verdict: 'verified',
      certificate: { negative: { lower, upper } },
    });
  });

  test("the rows start with the file's own H, and an equality is two of them", async () => {
    const { rows } = await written(
      lq({ constraints: { lower: steps(-1, -2), H: [[0.5]], d: 3, Heq: [[2]], deq: 0.25 } }),
    );
    expect(rows).toEqual({
      H: [['1/2'], ['-1'], ['2'], ['-2']],
      d: steps(['3', '1', '1/4', '-1/4'], ['3', '2', '1/4', '-1/4']),
    });
  });

  test('G = tanh(T) is enclosed, and G = 0 exactly', async () => {
    const { lower, upper } = (await written(lq({}))).positive;
    expect([lower < Math.tanh(1), Math.tanh(1) < upper]).toEqual([true, true]);
    for (const horizon of [1, 'infinite']) {
      const free = await written(lq({ horizon, dynamics: { A: -1, B: [1] }, cost: { R: 1 } }));
      expect([free.positive.lower, free.positive.upper, (await recheck(free)).passed]).toEqual([0, 0, true]);
    }
  });
});

describe('one number past its bound is refuted', () => {
  const [up, down] = [(text: string) => moved(text, 100n), (text: string) => moved(text, -100n)];
  const common: [string, (value: any) => any][] = [
    ['positive.lower', (bound) => bound * (1 + 1e-13)],
    ['negative.upper', (bound) => bound * (1 - 1e-13)],
    ['rows.d.0', up],
    ['rows.H.0.0', down],
    ['rows.H', (H) => H.slice(1)],
    ['problem.cost.q', (q) => q * (1 + 1e-6)],
    ['problem.cost.q', (q) => q * (1 - 1e-6)],
    ['problem.constraints.lower', (bound) => bound * 1.1],
  ];

  test('on an infinite horizon', async () => {
    const certificate = await written(caseProblem('example1-stationary'));
    const changes: typeof common = [
      ['positive.witness.g', up],
      ['positive.witness.g', down],
      ['positive.witness.K.0', () => '1'],
      ['positive.witness.K.1', (K) => moved(K, 10_000n)],
      ['positive.witness.nu.5', () => '-1/1000000000000000000000000'],
      ['negative.witness.nu.5', () => '1'],
    ];
    for (const [path, change] of [...common, ...changes])
      expect([path, await verdictAfter(certificate, path, change)]).toEqual([path, 'refuted']);
  });

  test('on a finite horizon, in the first, a middle and the last piece', async () => {
    const certificate = await written(
      lq({ horizon: 0.2, cost: { R: 1, q: 1, qT: 0.5 }, constraints: { lower: -0.55 } }),
    );
    const { length } = certificate.positive.witness.pieces;
    const changes = [0, length >> 1, length - 1].flatMap((index) => {
      const own: typeof common = [
        ...[0, 1, 2].flatMap((i): typeof common => [
          [`lower.${i}`, up],
          [`upper.${i}`, down],
          [`nu.${i}.0`, () => '-1/1000000000000000000000000'],
          [`nu.${i}.0`, () => '5'],
        ]),
        ['length', up],
        ['length', down],
        ['K.0', () => '-56/100'],
        ['K.0', () => '0'],
      ];
      return own.map(([path, change]) => [`positive.witness.pieces.${index}.${path}`, change] as const);
    });
    const whole: typeof common = [
      ['positive.witness.pieces', (pieces) => pieces.slice(0, -1)],
      ['positive.witness.pieces', (pieces) => [...pieces, pieces.at(-1)]],
      ['problem.horizon', () => 0.21],
      ['problem.cost.qT', () => 0.51],
    ];
    for (const [path, change] of [...common, ...changes, ...whole])
      expect([path, await verdictAfter(certificate, path, change)]).toEqual([path, 'refuted']);
  });

  test('a piece may not span a step of the data', async () => {
    const certificate = await written(lq({ cost: { R: 1, q: steps(1, 2) } }));
    expect(await verdictAfter(certificate, 'problem.cost.q.times.1', () => 0.3001)).toBe('refuted');
  });

  test.each([
    ['with noise', caseFile('one-branch-only')],
    ['without noise', lq({ horizon: 'infinite', dynamics: { A: 1, B: [0.3] }, constraints: { lower: -1, upper: 9 } })],
  ])('for a branch without a solution, %s', async (_, content) => {
    const certificate = await written(content);
    expect((await recheck(certificate)).certificate).toMatchObject({ positive: { exists: false } });
    expect(await verdictAfter(certificate, 'positive.growthRateAtLeast', (rate) => rate * (1 + 1e-13))).toBe('refuted');
    expect(await verdictAfter(certificate, 'negative', () => certificate.positive)).toBe('refuted');
  });
});

test.each([
  ['positive.witness.g', '1/0', /positive.witness.g must be a fraction/],
  ['positive.witness.K', ['0'], /has 1 entry, but needs 3/],
  ['positive.lower', null, /positive.lower/],
  ['positive.G', 5, /positive.G is not part of a certificate/],
  ['negative', undefined, /negative/],
  ['rows', undefined, /not a certificate/],
  ['version', 2, /Upgrade/],
])('%s = %j is not in the format', async (path, value, message) => {
  const certificate = await written(caseProblem('example1-stationary'));
  await expect(verdictAfter(certificate, path, () => value)).rejects.toThrow(message);
});

test.each([
  [caseFile('expressions'), /dynamics has an expression/],
  [caseFile('schedules'), /cost has a linear schedule/],
  [caseFile('capped-no-borrowing'), /cap on leverage/],
  [lq({ discount: 0.1 }), /a discount/],
  [largeMarket(61, {}), /60 assets/],
  [lq({ dynamics: { A: -30, B: [0] }, cost: { R: 1, qT: 1 } }), /takes about [\d,]+ pieces/],
  [lq({ constraints: { H: [[-0.29], [-0.87], [0.29]], d: [-0.0812, -0.2436, 0.0812] } }), /exact binary values/],
])('out of reach says why: %#', async (content, message) => {
  await expect(written(content)).rejects.toMatchObject({ exitCode: 2, message: expect.stringMatching(message) });
});

test('a function is out of reach even where G does not depend on it', async () => {
  await expect(certify(buildProblem(largeMarket(2, { contribution: (t: number) => t })))).rejects.toThrow(/function/);
});
