import { describe, expect, it } from 'vitest';
import { parseProblem } from '../src/index.ts';
import { changed, failure, LQ } from './support.ts';

const HORIZON = 30;
const withA = (A: unknown, more = {}) =>
  parseProblem({ ...changed(LQ, { horizon: HORIZON, ...more }), dynamics: { ...LQ.dynamics, A } });

/** Five-point Gauss rules, four between each two breaks: an integrator that sees nothing for itself. */
function integral({ breaks, at }) {
  const rule = [
    [0, 128 / 225],
    ...[-1, 1].flatMap((side) => [
      [side * 0.5384693101056831, 0.47862867049936647],
      [side * 0.906179845938664, 0.23692688505618908],
    ]),
  ];
  const knots = [0, ...breaks, HORIZON];
  let sum = 0;
  knots.slice(1).forEach((end, i) => {
    const half = (end - knots[i]) / 8;
    for (const centre of [1, 3, 5, 7])
      for (const [x, weight] of rule) sum += half * weight * at(knots[i] + half * (centre + x)).A;
  });
  return sum;
}

const ROOT_PI = Math.sqrt(Math.PI);
const PULSES: [string, (t: number) => number, number][] = [
  ['max(0, 1 - 365*abs(t - 12))', (t) => Math.max(0, 1 - 365 * Math.abs(t - 12)), 1 / 365],
  ['exp(-((t - 7.3)/0.002)^2)', (t) => Math.exp(-(((t - 7.3) / 0.002) ** 2)), 0.002 * ROOT_PI],
  ['exp(-1e4*(t - 21.7)*(t - 21.7))', (t) => Math.exp(-1e4 * (t - 21.7) ** 2), 0.01 * ROOT_PI],
  ['tanh(1e4*(t - 3)) - tanh(1e4*(t - 3.01))', (t) => Math.tanh(1e4 * (t - 3)) - Math.tanh(1e4 * (t - 3.01)), 0.02],
  ['1/(1 + 1e6*(t - 15.1)^2)', (t) => 1 / (1 + 1e6 * (t - 15.1) ** 2), (Math.atan(15100) + Math.atan(14900)) / 1000],
  ['1/cosh(900*(t - 29))', (t) => 1 / Math.cosh(900 * (t - 29)), Math.PI / 900],
  [
    'max(0, sin(2*pi*t) - 0.999)',
    (t) => Math.max(0, Math.sin(2 * Math.PI * t) - 0.999),
    (30 / Math.PI) * (Math.sqrt(1 - 0.999 ** 2) - 0.999 * Math.acos(0.999)),
  ],
];

describe('a short pulse', () => {
  it.each(PULSES)('is found in the tree of %s', async (text, _, area) => {
    const problem = await withA(`t/10 + ${text}`);
    expect((integral(problem) - 45) / area).toBeCloseTo(1, 5);
    expect(problem.warnings).toEqual([]);
  });

  it.each(PULSES)('is found by scanning the function %s', async (_, pulse, area) => {
    const problem = await withA((t) => t / 10 + pulse(t));
    expect((integral(problem) - 45) / area).toBeCloseTo(1, 4);
    expect(problem.warnings).toEqual([]);
  });

  it('needs few breaks where its square is multiplied out', async () => {
    const problem = await withA('exp(-1e6*(t*t - 3*t + 2.25))');
    expect(integral(problem) / (1e-3 * ROOT_PI)).toBeCloseTo(1, 5);
    expect(problem.breaks.length).toBeLessThan(200);
  });

  it('is found in an expression however short it is', async () => {
    expect(integral(await withA('exp(-((t - 4.4)/1e-7)^2)')) / (1e-7 * ROOT_PI)).toBeCloseTo(1, 5);
    expect((await withA('max(0, 1 - 1e6*abs(t - 12))')).breaks).toEqual([11.999999, 12, 12.000001]);
  });

  it('is found inside one value of a schedule', async () => {
    const problem = await withA({ times: [0, 10], values: [0, 'max(0, 1 - 365*abs(t - 12)) + 0*sqrt(t - 10)'] });
    expect(365 * integral(problem)).toBeCloseTo(1, 9);
  });
});

describe('breaks', () => {
  it("are a function's jumps, to the last bit", async () => {
    expect((await withA((t) => (t >= 12.3 && t < 12.31 ? 5 : t < 20 ? 1 : 2))).breaks).toEqual([12.3, 12.31, 20]);
  });

  it.each(['0.2 + sin(6*t)', 't/(10 + t)', 'exp(-0.05*t)', 'sqrt(t)', 'sin(2*pi*365*t)', (t) => Math.exp(-0.05 * t)])(
    'are not made for the smooth %s',
    async (A) => expect(await withA(A)).toMatchObject({ breaks: [], warnings: [] }),
  );

  it('can be given, for a pulse that no scan would see', async () => {
    const problem = await withA((t) => (t >= 12.3 && t < 12.300001 ? 1e6 : 0), { breaks: [12.3, 12.300001] });
    expect(integral(problem)).toBeCloseTo(1, 6);
    expect((await failure(() => withA('t', { breaks: [31] }))).message).toContain('breaks[0] must be a time from 0 to');
  });

  it('are asked for when the search runs out of its budget', async () => {
    const { warnings } = await withA((t) => Math.sin(1e6 * t));
    expect(warnings).toEqual([expect.stringMatching(/dynamics.A ran out of its budget.*breaks/)]);
  });
});
