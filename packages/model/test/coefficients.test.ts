import { describe, expect, it } from 'vitest';
import { buildProblem, justBefore, parseProblem, type LqProblem } from '../src/index.ts';
import { changed, failure, LQ } from './support.ts';

const parse = async (changes: Record<string, unknown>) => (await parseProblem(changed(LQ, changes))) as LqProblem;

describe('schedules', () => {
  it('steps from the right, and holds the last value', async () => {
    const problem = await parse({ 'cost.q': { times: [0, 0.4, 0.401], values: [1, 50, 3] } });
    expect([0, justBefore(0.4), 0.4, 0.401, 1].map((t) => problem.at(t).q)).toEqual([1, 1, 50, 3, 3]);
    expect(problem).toMatchObject({ variation: 'steps', breaks: [0.4, 0.401] });
    expect(problem.at(0).R).toBe(problem.at(1).R);
  });

  it('ignores a step at or past the horizon', async () => {
    const problem = await parse({ 'cost.q': { times: [0, 1, 2], values: [1, 5, 7] } });
    expect([problem.at(1).q, problem.breaks]).toEqual([1, []]);
  });

  it('interpolates towards a time past the horizon, and between different forms of R', async () => {
    const problem = await parse({
      'cost.R': {
        times: [0, 2],
        values: [
          1,
          [
            [3, 2],
            [2, 5],
          ],
        ],
        interpolation: 'linear',
      },
    });
    expect(problem.at(1).R).toEqual([
      [2, 1],
      [1, 3],
    ]);
  });

  it('keeps an absent bound absent while interpolating', async () => {
    const upper = {
      times: [0, 1],
      values: [
        [1, null],
        [3, null],
      ],
      interpolation: 'linear',
    };
    expect((await parse({ constraints: { upper } })).at(0.5).rows.map((row) => row.limit)).toEqual([2]);
  });
});

describe('expressions', () => {
  it.each([
    ['0.2 + sin(6*t)', 0.2 + Math.sin(3)],
    ['-t^2', -0.25],
    ['0.03 + 2%', 0.05],
    ['3% - .5% * t', 0.0275],
    ['(1/2)t + 2t/4 + t/(2e)', 0.5 + 0.25 / Math.E],
    ['1 - 2', -1],
    ['2^-1^2 * 4t', 1],
    ['1e-3 * exp(-t) / (1 + t)', (1e-3 * Math.exp(-0.5)) / 1.5],
    ['max(0, t - 1, -pi) + min(t, e) + log(e)', 1.5],
  ])('evaluates %s', async (A, value) => {
    expect((await parse({ 'dynamics.A': A })).at(0.5).A).toBeCloseTo(value, 14);
  });

  it.each([
    [{ 'dynamics.A': 't' }, true],
    [{ 'constraints.upper': { times: [0, 0.5], values: [1, '1 + t'] } }, true],
    [{ 'dynamics.A': { times: [0, 0.5], values: [1, 2], interpolation: 'linear' } }, false],
  ])('says whether %j can only be sampled', async (changes, sampled) => {
    expect(await parse(changes)).toMatchObject({ variation: 'continuous', sampled });
  });

  it('counts one without t as constant', async () => {
    expect(await parse({ horizon: 'infinite', 'dynamics.A': '1/4' })).toMatchObject({ variation: 'none' });
  });

  it.each([
    'import("fs")',
    'x + 1',
    't = 3',
    'f(t) = t',
    't.constructor',
    '[1, 2]',
    '"text"',
    't > 1 ? 1 : 0',
    '3!',
    '1; 2',
    '2 cm',
    'sin',
    'sin(1, 2)',
    'max(1)',
    'random()',
    'constructor(t)',
    'true',
    '1 +',
    '',
    '1,5',
    '1 -2',
    '1/2t',
    'exp(-t/2pi)',
    '1 + t%',
    '5 % 2',
    '1e-3%',
    '2i',
    '0x10 & t',
  ])('refuses %j', async (A) => {
    expect(await failure(() => parse({ 'dynamics.A': A }))).toMatchObject({
      code: 'INVALID_EXPRESSION',
      details: { field: 'dynamics.A' },
    });
  });
});

describe('data that turns invalid', () => {
  it.each([
    [{ 'cost.R': ['0.3 - t', 1] }, 'cost.R', 0.3],
    [{ 'dynamics.A': 'sqrt(0.7 - t)' }, 'dynamics.A', 0.7],
    [{ 'dynamics.B': [1, '1 / (t - 0.5)'] }, 'dynamics.B[1]', 0.5],
    [{ 'dynamics.A': 'log(t)' }, 'dynamics.A', 0],
    [{ 'cost.q': { times: [0, 0.4, 0.4001], values: [1, -1, 1] } }, 'cost.q', 0.4],
  ])('gives the time for %j', async (changes, field, time) => {
    const error = await failure(() => parse(changes));
    expect(error.details).toEqual({ field, time: expect.closeTo(time, 9) });
    expect(error.message).toContain(`t = ${time}`);
  });

  it('is caught at its onset, however short the pulse', async () => {
    const { details } = await failure(() => parse({ 'cost.q': '1 - 2*exp(-((t - 0.123)/1e-4)^2)' }));
    expect(details).toEqual({ field: 'cost.q', time: expect.closeTo(0.123 - 1e-4 * Math.sqrt(Math.LN2), 10) });
  });

  it('is caught when it is used, if the scan stepped over it', async () => {
    const problem = await parse({ 'cost.q': (t: number) => (t === 0.123 ? -1 : 1) });
    expect((await failure(() => problem.at(0.123))).details).toEqual({ field: 'cost.q', time: 0.123 });
  });
});

describe('linear schedules of matrices', () => {
  const ramp = (...values: unknown[]) => ({ times: [0, 2], values, interpolation: 'linear' });
  const built = (dynamics: object, cost: object) =>
    buildProblem({ kind: 'lq', horizon: 2, dynamics: { B: [1], ...dynamics }, cost });

  it.each([
    [{}, { R: ramp(1, -3) }, 0.5],
    [{}, { R: 1, q: 1, S: ramp([0], [4]) }, 0.5],
    [{ D: ramp([[1]], [[-1]]) }, { R: 0 }, 1],
  ])('are refused from the time at which they turn invalid: %j %j', (dynamics, cost, time) => {
    const details = { time: expect.closeTo(time, 6) };
    expect(() => built(dynamics, cost)).toThrow(
      expect.objectContaining({ code: 'NOT_DEFINITE', details: expect.objectContaining(details) }),
    );
  });

  it('still vary when their checks have been settled at the ends', () => {
    const problem = built({}, { R: ramp(1, 3) });
    expect(problem.variation).toBe('continuous');
    expect(problem.at(0.5)).toMatchObject({ R: [[1.5]] });
  });
});
