import { buildProblem, lq } from '@conelq/model';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assertPassed, lqModels, portfolioModels, QUICK_SUITES, verify, verifyRandomModels } from '../src/index.ts';
import { isDefinite } from '../src/kernels/matrices.ts';
import { checkOf, misread, solved } from './support.ts';

const sample = <Value>(generator: fc.Arbitrary<Value>, numRuns = 25) => fc.sample(generator, { seed: 5, numRuns });

describe('generators', () => {
  test.each(['none', 'box', 'cone', 'polyhedron', 'equalities', 'degenerate'] as const)(
    'models with constraints of kind %s are valid and verify',
    async (kind) => {
      const generator = lqModels({ constraints: [kind], maxControls: 3 });
      const rows = sample(generator).flatMap((problem) => problem.at(0).rows);
      expect(rows.length > 0).toBe(kind !== 'none');
      expect(rows.some(({ equality }) => equality)).toBe(kind === 'equalities');
      expect(rows.some(({ limit }) => limit !== 0)).toBe(kind !== 'none' && kind !== 'cone');
      assertPassed(await verifyRandomModels({ generator, models: 4, suites: QUICK_SUITES }));
    },
  );

  test.each([true, false])('each choice can be fixed at %s', (wanted) => {
    for (const { at } of sample(lqModels({ singularR: wanted }))) expect(isDefinite(at(0).R)).toBe(!wanted);
    for (const generator of [lqModels({ timeVarying: wanted }), portfolioModels({ timeVarying: wanted })]) {
      for (const { variation } of sample<any>(generator)) expect(variation !== 'none').toBe(wanted);
    }
    for (const { positive, negative } of sample(lqModels({ stabilisable: wanted })).map(solved)) {
      expect(positive.exists && negative.exists).toBe(wanted);
    }
    for (const { maxLeverage } of sample(portfolioModels({ capped: wanted })))
      expect(maxLeverage !== undefined).toBe(wanted);
  });

  test('markets have reachable targets and verify', async () => {
    assertPassed(await verifyRandomModels({ generator: portfolioModels(), models: 10, suites: QUICK_SUITES }));
    assertPassed(
      await verifyRandomModels({ generator: portfolioModels({ capped: true }), models: 2, suites: QUICK_SUITES }),
    );
  });

  test("in a user's own property, fast-check prints the shrunk model as a problem file", () => {
    const property = fc.property(lqModels(), ({ controls }) => controls.length < 2);
    const file = /Counterexample: \[(.*)\]/.exec(fc.defaultReportMessage(fc.check(property, { seed: 1 }))!)![1];
    expect(buildProblem(JSON.parse(file))).toMatchObject({ controls: ['u1', 'u2'], constraints: [] });
  });

  test.each([
    [() => lqModels({ timeVarying: true, stabilisable: true }), 'Drop one'],
    [() => lqModels({ maxControls: 0 }), 'maxControls must be a whole number'],
    [() => lqModels({ constraints: ['boxes' as any] }), 'one of none, box'],
    [() => portfolioModels({ capped: true, constraints: ['none'] }), 'one of longOnly'],
  ])('options that cannot be met are refused (%#)', (make, words) => expect(make).toThrow(words));
});

describe("a user's solver", () => {
  const solver = (problem: any) => misread(problem, ({ cost }) => (cost.S = cost.S.map((entry: number) => -entry)));
  const options = { solver, generator: lqModels({ horizon: 'infinite' }), suites: ['optimality'] as const, seed: 3 };

  test('a fault is shrunk to a small file that fails again, and is printed with its seed', async () => {
    const verification = await verifyRandomModels(options);
    const { name, counterexample } = verification.checks.find(({ status }) => status === 'failed')!;
    const shrunk = buildProblem(counterexample!.problem as any);
    expect(shrunk.controls).toHaveLength(1);
    expect(shrunk.constraints).toHaveLength(0);
    expect(checkOf(await verify(shrunk, { solver, suites: options.suites, seed: 3 }), name).status).toBe('failed');
    expect((await verify(shrunk, { suites: options.suites })).passed).toBe(true);
    expect(() => assertPassed(verification)).toThrow(
      `Seed 3 gives this problem file, which fails "${name}":\n${JSON.stringify(shrunk)}`,
    );
  });

  test('one that throws fails a check of its own', async () => {
    const throwing = (problem: any) => (problem.controls.length > 1 ? JSON.parse('{') : solved(problem));
    const verification = await verifyRandomModels({ ...options, solver: throwing });
    const { status, counterexample } = checkOf(verification, 'Solver: answers a valid problem');
    expect([status, (counterexample!.problem as any).dynamics.B]).toEqual(['failed', [0, 0]]);
  });
});

test("a user's generator may give problems that no file can hold, and must give problems", async () => {
  const model = (q: number) =>
    lq()
      .dynamics({ A: (t) => t, B: [1] })
      .cost({ R: 1, q })
      .horizon(1)
      .build();
  const generator = fc.integer({ min: 1, max: 9 }).map(model);
  const verification = await verifyRandomModels({ generator, solver: () => solved(model(10)), suites: ['hjb'] });
  expect(checkOf(verification, 'HJB: residual').status).toBe('failed');
  expect(checkOf(verification, 'HJB: residual')).not.toHaveProperty('counterexample');
  await expect(verifyRandomModels({ generator: fc.constant<any>({ kind: 'lq' }) })).rejects.toThrow('parseProblem');
});

test('a run on random models repeats with its seed, counts its models and can be stopped', async () => {
  const options = { models: 5, suites: ['separation'] as const, seed: 9 };
  const verification = await verifyRandomModels(options);
  expect(verification).toMatchObject({ passed: true, models: 5, seed: 9 });
  expect(await verifyRandomModels(options)).toEqual(verification);
  const stop = new AbortController();
  const stopped = verifyRandomModels({ ...options, models: 1e6, signal: stop.signal, onProgress: () => stop.abort() });
  await expect(stopped).rejects.toMatchObject({ code: 'CANCELLED' });
});
