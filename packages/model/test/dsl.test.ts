import { describe, expect, it } from 'vitest';
import { lq, parseProblem, portfolio } from '../src/index.ts';
import { changed, denseRows, failure, LQ, observed, PORTFOLIO } from './support.ts';

const model = lq().controls('a', 'b').dynamics(LQ.dynamics).cost(LQ.cost).horizon(1);
const saver = portfolio().market(PORTFOLIO.market).wealth(100).target(150).horizon(10);
const labels = (problem: { constraints: readonly { label: string }[] }) => problem.constraints.map((one) => one.label);

describe('lq()', () => {
  it('gives the same problem as YAML and JSON files', async () => {
    const built = model
      .cost({ q: (t) => 1 + t, qT: 2 })
      .dynamics({
        B: {
          times: [0, 0.5],
          values: [
            [1, 2],
            [3, 4],
          ],
        },
      })
      .bounds(-1, [2, null])
      .subjectTo(({ u, absX }) => [u.a.plus(u.b).atMost(absX.times(0.6)), u.a.equals(u.b.times(2))])
      .initialState(-2)
      .build();
    const yaml = `
      kind: lq
      horizon: 1
      x0: -2
      controls: [a, b]
      dynamics: { A: 1e-1, B: { times: [0, 0.5], values: [[1, 2], [3, 4]] }, C: [0.3], D: [[1], [0.5]] }
      cost: { R: [1, 1], q: 1 + t, qT: 2 }
      constraints: { lower: -1, upper: [2, null], H: [[1, 1]], d: [0.6], Heq: [[1, -2]] }`;
    const fromYaml = await parseProblem(yaml);
    const times = [0, 0.25, 0.5, 1];
    expect(observed(built, times)).toEqual(observed(fromYaml, times));
    expect(observed(await parseProblem(JSON.stringify(fromYaml)), times)).toEqual(observed(built, times));
  });

  it('turns each kind of constraint into rows with readable names', () => {
    const problem = model
      .nonNegative('b')
      .cone([[1, -3]])
      .inequalities([[2, 0]], 1)
      .equalities([[1, 1]], [0.1])
      .subjectTo(({ total, absX }) => total.atLeast(absX.times(-0.4)))
      .subjectTo(({ u, absX }) => u.a.minus(absX).atMost(0))
      .build();
    expect(denseRows(problem)).toEqual([
      [0, -1, 0],
      [1, -3, 0],
      [2, 0, 1],
      [1, 1, 0.1],
      [-1, -1, 0.4],
      [1, 0, 1],
    ]);
    expect(labels(problem)).toEqual([
      'b ≥ 0',
      'a - 3·b ≤ 0',
      '2·a ≤ |x|',
      'a + b = 0.1|x|',
      'a + b ≥ -0.4|x|',
      'a ≤ |x|',
    ]);
  });

  it('lets a constraint vary with time', () => {
    const problem = model.subjectTo(({ u, absX }) => u.a.times((t) => 1 + t).atMost(absX.times((t) => 2 * t))).build();
    expect(denseRows(problem, 0.5)).toEqual([[1.5, 0, 1]]);
  });

  it("is immutable, and keeps its own copy of the caller's data", () => {
    const B = [1, 2];
    const base = lq().dynamics({ B }).cost({ R: 1 }).horizon(1);
    base.bounds(0, 1).cost({ q: 5 });
    B[0] = 99;
    const problem = base.build();
    expect(problem.at(0)).toMatchObject({ B: [1, 2], q: 0, rows: [] });
    expect(Object.isFrozen(B)).toBe(false);
    expect([problem, problem.controls, problem.at(0), problem.at(0).R[0]].every(Object.isFrozen)).toBe(true);
  });

  it('takes typed arrays and infinite bounds', () => {
    const problem = lq()
      .dynamics({ B: Float64Array.of(1, 2) })
      .cost({ R: 1 })
      .bounds(-Infinity, [1, Infinity])
      .horizon(1)
      .build();
    expect(labels(problem)).toEqual(['u1 ≤ |x|']);
  });

  it.each([
    [
      'MISSING_FIELD',
      'call .horizon() before .build()',
      () =>
        (
          lq()
            .dynamics({ B: [1] })
            .cost({ R: 1 }) as any
        ).build(),
    ],
    ['UNKNOWN_NAME', 'unknown control "c"', () => model.subjectTo(({ u }: any) => u.c.atMost(0))],
    ['UNKNOWN_NAME', 'unknown control "c"', () => model.nonNegative('c' as any)],
    ['UNKNOWN_KEY', 'cost.Q is not a known key. Did you mean "q"?', () => (model as any).cost({ Q: 1 }).build()],
    ['INVALID_VALUE', 'as in absX.times(0.5), but found 0.5', () => model.subjectTo(({ u }) => u.a.atMost(0.5 as any))],
    ['INVALID_VALUE', 'made by atMost, atLeast or equals', () => model.subjectTo((({ u }: any) => u.a) as any)],
    ['INVALID_VALUE', 'cost.q is a function that threw', () => model.cost({ q: (t) => (t as any).x.y }).build()],
    [
      'INVALID_VALUE',
      'cost.q must be a finite number, but found the text',
      () => (model as any).cost({ q: 't' }).build(),
    ],
    ['UNSUPPORTED', 'cost.q varies with time', () => (model.cost({ q: (t) => t }).horizon('infinite') as any).build()],
    [
      'UNSUPPORTED',
      'cost.q is a function, which a file cannot hold',
      () =>
        model
          .cost({ q: (t) => t })
          .build()
          .toJSON(),
    ],
  ])('refuses at run time with %s: %s', async (code, message, action) => {
    expect(await failure(action)).toMatchObject({ code, message: expect.stringContaining(message) });
  });
});

describe('portfolio()', () => {
  it('gives the same problem as a file', async () => {
    const built = portfolio()
      .assets('Stocks', 'Bonds')
      .market({ rate: 0.02, drift: { Bonds: 0.03, Stocks: 0.08 }, covariance: PORTFOLIO.market.covariance })
      .longOnly()
      .maxShare(0.8)
      .group(['Bonds'], { minShare: 0.25 })
      .maxLeverage(1.5)
      .contribution(3)
      .wealth(100)
      .target(150)
      .horizon(10)
      .build();
    const constraints = {
      longOnly: true,
      maxShare: 0.8,
      groups: [{ assets: ['Bonds'], minShare: 0.25 }],
      maxLeverage: 1.5,
    };
    expect(observed(built)).toEqual(observed(await parseProblem(changed(PORTFOLIO, { contribution: 3, constraints }))));
    expect(observed(await parseProblem(built.toJSON()))).toEqual(observed(built));
  });

  it('writes every cone as Hu ≤ 0', () => {
    const problem = saver
      .longOnly('Bonds')
      .maxShare(0.75)
      .group(['Stocks'], { name: 'Equity', minShare: 0.25, maxShare: 0.5 })
      .marketNeutral()
      .subjectTo(({ u }) => u.Bonds.equals(u.Stocks.times(2)))
      .build();
    expect(denseRows(problem).map((row) => row.slice(0, 2))).toEqual([
      [0, -1],
      [0.25, -0.75],
      [-0.75, 0.25],
      [-0.75, 0.25],
      [0.5, -0.5],
      [1, 1],
      [-2, 1],
      [2, -1],
    ]);
    expect(
      problem
        .at(0)
        .rows.map((row) => row.equality)
        .indexOf(true),
    ).toBe(5);
    expect(labels(problem)).toContain('Equity ≥ 25% of risky holdings');
  });

  it('takes an estimate as its market', () => {
    const estimate = { ...PORTFOLIO.market, observations: 100, shrinkage: 0.1 };
    expect(observed(saver.market(estimate).build())).toEqual(observed(saver.build()));
  });

  it('changes the target alone with withTarget', () => {
    expect(saver.build().withTarget(170).toJSON()).toEqual(saver.target(170).build().toJSON());
  });

  it('treats any name as text', () => {
    const drift = JSON.parse('{"__proto__": 0.08, "times": 0.03}');
    const problem = portfolio()
      .market({ drift, covariance: PORTFOLIO.market.covariance })
      .wealth(1)
      .target(2)
      .horizon(1)
      .build();
    expect(problem.assets).toEqual(['__proto__', 'times']);
    expect(problem.at(0).drift).toEqual([0.08, 0.03]);
  });

  it('refuses two lists of assets that differ', async () => {
    expect((await failure(() => saver.assets('Bonds', 'Stocks').build())).details.field).toBe('market.assets');
  });
});
