import { denseRow } from '@conelq/model';
import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { familyFile } from '../../../test/support/family.ts';
import { dot, randomSource } from '../../numerics/test/known-optimum.ts';
import { eventsExperiment, policyCost, requireEventsSolved } from '../src/index.ts';
import { endless, randomEvents } from './random-events.ts';
import { forever, randomProblem } from './random-problem.ts';
import { BRANCHES, errorOf, expectGain, expectRelative, forSeeds, problemOf, solved, solveLq } from './support.ts';

const TWINS = { regimes: { one: { switchTo: { two: 0.7 } }, two: { switchTo: { one: 3 } } } };

function expectSame(actual: any, expected: any, tolerance = 1e-8) {
  for (const side of BRANCHES) {
    expect(actual[side].exists).toBe(expected[side].exists);
    if (expected[side].exists === false) {
      expect(actual[side].minGrowthRate).toBeCloseTo(expected[side].minGrowthRate, 7);
      continue;
    }
    expectRelative(actual[side].G, expected[side].G, tolerance);
    expectGain(actual[side].K, expected[side].K, 10 * tolerance, 1);
  }
}

const eachRegime = (result: any): any[] => Object.values(result.regimes ?? { result });

describe('what the family shares with the base model', () => {
  it('identical regimes change nothing, on either horizon', () => {
    forSeeds(10, (seed) => {
      const file = randomProblem(seed, { regular: true, mostControls: 3 });
      for (const base of [file, forever(file)]) {
        for (const regime of eachRegime(solved({ ...base, ...TWINS }))) expectSame(regime, solved(base));
      }
    });
  });

  it('nor do twelve of them, whose equations are solved by sweeps, however fast they switch', () => {
    const file = randomProblem(7, { regular: true, mostControls: 2 });
    for (const rate of [0.5, 1e4]) {
      const ring = Array.from({ length: 12 }, (_, i) => [`r${i}`, { switchTo: { [`r${(i + 1) % 12}`]: rate } }]);
      const [base, many] = [solved(file), solved({ ...file, regimes: Object.fromEntries(ring) })];
      expectSame(many.regimes.r5, base);
      expectRelative(many.stateAt(file.horizon, -1).secondMoment, base.stateAt(file.horizon, -1).secondMoment, 1e-7);
    }
  });

  it.each(['expressions', 'schedules', 'free-control-zero-terminal'])('nor do they in the case %s', async (name) => {
    const file = caseFile(name);
    const [base, twins] = [solveLq(await problemOf(file)), solveLq(await problemOf({ ...file, ...TWINS }))];
    for (const t of [0, 0.37 * file.horizon]) expectSame(twins.at(t).regimes.two, base.at(t));
  });

  it('a jump of rate zero changes nothing', () => {
    forSeeds(10, (seed) => {
      const file = randomProblem(seed, { regular: true, mostControls: 3 });
      const jumps = [{ rate: 0, E: -3, F: file.dynamics.B }];
      for (const base of [file, forever(file)]) expectSame(solved({ ...base, jumps }), solved(base));
    });
  });

  it('a discount δ is the drift A - δ/2', () => {
    forSeeds(8, (seed) => {
      const file = randomProblem(seed, { regular: true, mostControls: 3 });
      const dynamics = { ...file.dynamics, A: file.dynamics.A - 0.4 };
      for (const base of [file, forever(file)]) {
        expectSame(solved({ ...base, discount: 0.8 }), solved({ ...base, dynamics }));
      }
    });
  });

  it('discrete time tends to continuous time, with an error in proportion to the step', () => {
    forSeeds(5, (seed) => {
      const { dynamics, cost, constraints } = randomProblem(seed, { regular: true, mostControls: 2 });
      const { A, B, C = [], D = [] } = dynamics;
      const exact = solved({ horizon: 0.2, dynamics, cost: { ...cost, qT: 1 }, constraints });
      const [coarse, fine] = [100, 1_000].map((steps) => {
        const h = 0.2 / steps;
        const shocks = C.flatMap((_, k) => [-1, 1].map((side) => ({ k, size: side * Math.sqrt(h * C.length) })));
        const stepped = solved({
          time: 'discrete',
          horizon: steps,
          scenarios: shocks.map(({ k, size }) => ({
            A: 1 + A * h + C[k] * size,
            B: B.map((drift, i) => drift * h + D[i][k] * size),
          })),
          cost: {
            R: cost.R.map((row) => row.map((entry) => entry * h)),
            S: cost.S.map((entry) => entry * h),
            q: cost.q * h,
            qT: 1,
          },
          constraints,
        });
        return Math.max(...BRANCHES.map((side) => Math.abs(stepped[side].G / exact[side].G - 1)));
      });
      expect(fine).toBeLessThan(0.01);
      expect(fine / coarse).toBeCloseTo(0.1, 1);
    });
  });
});

describe('the classical forms, without constraints', () => {
  it('a jump is one more Brownian motion, with the loadings √rate·E and √rate·F', () => {
    forSeeds(8, (seed) => {
      const file = { ...randomProblem(seed, { regular: true, mostControls: 3 }), constraints: {} };
      const { normal } = randomSource(seed + 1);
      const { C = [], D = [] } = file.dynamics;
      const [E, F] = [normal() - 1, D.map(normal)];
      const dynamics = { ...file.dynamics, C: [...C, 0.5 * E], D: D.map((row, i) => [...row, 0.5 * F[i]]) };
      for (const base of [file, forever(file)]) {
        expectSame(solved({ ...base, jumps: [{ rate: 0.25, E, F }] }), solved({ ...base, dynamics }));
      }
    });
  });

  it('a certain step gives the discrete Riccati equation, whose root for unit data is the golden ratio', () => {
    const file = { time: 'discrete', scenarios: [{ A: 1, B: [1] }], cost: { R: 1, q: 1 } };
    const golden = (1 + Math.sqrt(5)) / 2;
    expectRelative(solved({ ...file, horizon: 'infinite' }).positive.G, golden, 1e-14);
    expectRelative(solved({ ...file, horizon: 'infinite' }).negative.K[0], 1 / golden, 1e-14);
    expectRelative(solved({ ...file, horizon: 5 }).negative.G, 55 / 34, 1e-14);
  });

  it('regimes give the coupled recursion of Markov jump systems, with data that varies by step', () => {
    const [a, b, stay] = [(k: number) => [1.1 + 0.05 * k, -0.6], [0.5, 2], [0.9, 0.4]] as const;
    const regime = (i: number, other: string) => ({
      scenarios: [{ A: (k: number) => a(k)[i], B: [b[i]] }],
      switchTo: { [other]: 1 - stay[i] },
    });
    const regimes = { up: regime(0, 'down'), down: regime(1, 'up') };
    const solution = solved({ time: 'discrete', horizon: 7, discount: 0.1, cost: { R: 3, q: 1, qT: 2 }, regimes });
    let G = [2, 2];
    for (let k = 6; k >= 0; k--) {
      const later = G.map((own, i) => Math.exp(-0.1) * (stay[i] * own + (1 - stay[i]) * G[1 - i]));
      G = later.map((next, i) => 1 + (3 * next * a(k)[i] ** 2) / (3 + next * b[i] ** 2));
      eachRegime(solution.at(k)).forEach(({ negative }, i) => expectRelative(negative.G, G[i], 1e-13));
    }
  });
});

describe('events that cross zero, under constraints', () => {
  /** The expected cost of a discrete policy, over the whole tree of scenarios. */
  function treeCost(solution: any, k: number, x: number, place: number): number {
    const { regimes, horizon, discount } = solution.problem;
    if (k === horizon) return regimes[place].qT * x * x;
    const { R, S, q, events } = regimes[place].at(k);
    const u = solution.control(k, x, regimes[place].name || undefined);
    const now =
      dot(
        u,
        R.map((row: number[]) => dot(row, u)),
      ) +
      2 * x * dot(S, u) +
      q * x * x;
    const later = events.map(({ a, f, next }: any) => treeCost(solution, k + 1, a * x + dot(f, u), next));
    return (
      now +
      Math.exp(-discount) *
        dot(
          events.map(({ weight }: any) => weight),
          later,
        )
    );
  }

  it('the value is what the control costs over the whole tree of scenarios', () => {
    forSeeds(8, (seed) => {
      const solution = solved({ ...randomEvents(seed, { discrete: true }), horizon: 3 });
      for (const x of [2, -0.5]) {
        expectRelative(treeCost(solution, 0, x, solution.problem.start), solution.costToGo(0, x), 1e-11);
      }
    });
  });

  it('the gain and its multipliers meet the conditions of an optimum', () => {
    forSeeds(30, (seed) => {
      const solution = solved({ ...randomEvents(seed, { discrete: true }), horizon: 2 });
      const { regimes, start, discount } = solution.problem;
      const { R, S, events, rows } = regimes[start].at(0);
      BRANCHES.forEach((side, s) => {
        const [{ K, multipliers }, sign] = [solution[side], 1 - 2 * s];
        const pulls = events.map(({ weight, a, f, next }: any) => {
          const y = sign * a + dot(f, K);
          return (
            Math.exp(-discount) * weight * y * solution.costToGo(1, y < 0 ? -1 : 1, regimes[next].name || undefined)
          );
        });
        const H = rows.map((row: any) => denseRow(row, K.length));
        const gradient = K.map(
          (_: number, i: number) =>
            2 *
            (dot(R[i], K) +
              sign * S[i] +
              dot(
                pulls,
                events.map(({ f }: any) => f[i]),
              )),
        );
        expectGain(
          K.map(
            (_: number, i: number) =>
              -dot(
                multipliers,
                H.map((row: number[]) => row[i]),
              ),
          ),
          gradient,
          1e-9,
          solution[side].G,
        );
        rows.forEach(({ limit, equality }: any, r: number) => {
          const slack = limit - dot(H[r], K);
          expect(Math.min(slack, equality ? 0 : multipliers[r])).toBeGreaterThan(-1e-10);
          expect(slack * multipliers[r]).toBeCloseTo(0, 7);
        });
      });
    });
  });

  it('the moments do not depend on the unit of cost', () => {
    const file = familyFile('jumps-across-zero');
    const dear = solved({ ...file, cost: { R: [5e6, 8e6], S: [1e6, 0], q: 1e7, qT: 2e7 } });
    expectRelative(dear.stateAt(1, 1).secondMoment, solved(file).stateAt(1, 1).secondMoment, 1e-8);
  });

  it('a stationary solution is the limit of long horizons, and costs what its gains cost', () => {
    let stable = 0;
    forSeeds(24, (seed) => {
      const file = { ...endless(randomEvents(seed)), discount: 2 };
      const solution = solved(file);
      const branches = eachRegime(solution).flatMap((regime) => BRANCHES.map((side) => regime[side]));
      if (!branches.every(({ exists, growthRate }) => exists && growthRate < -0.5)) return;
      stable++;
      const gainsOf = ({ positive, negative }: any) => ({ positive: positive.K, negative: negative.K });
      const regimes = Object.entries(solution.regimes ?? {}).map(([name, own]) => [name, gainsOf(own)]);
      const policy = { ...gainsOf(solution), ...(solution.regimes && { regimes: Object.fromEntries(regimes) }) };
      const [priced, long] = [policyCost(solution.problem, policy), solved({ ...file, horizon: 60 })];
      for (const side of BRANCHES) {
        expectRelative(priced[side].G, solution[side].G, 1e-10);
        expectRelative(long[side].G, solution[side].G, 1e-8);
      }
    });
    expect(stable).toBeGreaterThan(12);
  });

  it.each(['jumps-across-zero', 'discrete-markov', 'regimes-jumps-stationary'])(
    'paths of %s match the theory',
    (name) => {
      const run = eventsExperiment(solved(familyFile(name)), { paths: 3_000, samplePaths: 40, x0: -1 }).run();
      const { cost, terminalState, exact, samplePaths } = run;
      expect(Math.abs(cost.mean - exact.cost)).toBeLessThan(4 * cost.standardErrors.mean);
      expect(Math.abs(terminalState.mean - exact.terminalState.mean)).toBeLessThan(
        4 * terminalState.standardErrors.mean,
      );
      expect(samplePaths.some(({ state }) => state.some((x) => x > 0))).toBe(true);
    },
  );
});

describe('what only solving finds', () => {
  const indefinite = { horizon: 2, indefinite: true, dynamics: { B: [0], D: [[1]] } };

  it("names the time at which R + G·DD' stops being definite", () => {
    // G = 1 - (2 - t)/2 reaches 0.4 at t = 0.8.
    const error = errorOf(() => solved({ ...indefinite, cost: { R: -0.4, q: -0.5, qT: 1 } }));
    expect(error).toMatchObject({ code: 'NOT_DEFINITE', details: { time: expect.closeTo(0.8, 6) } });
    expect(error.message).toContain('t = 0.8');
  });

  it('names the time at which the cost stops having a lower bound', () => {
    // G = -tan(2 - t).
    const error = errorOf(() => solved({ ...indefinite, dynamics: { B: [1] }, cost: { R: 1, q: -1 } }));
    expect(error).toMatchObject({ code: 'NOT_DEFINITE', details: { time: expect.closeTo(2 - Math.PI / 2, 5) } });
    const { positive } = solved({ ...indefinite, horizon: 1.5, dynamics: { B: [1] }, cost: { R: 1, q: -1 } });
    expectRelative(positive.G, -Math.tan(1.5), 1e-8);
  });

  it('names the step at which definiteness is lost', () => {
    // G is 1 at the horizon, and -1 one step before.
    const file = { time: 'discrete', horizon: 4, indefinite: true, scenarios: [{ A: 1, B: [1] }] };
    const error = errorOf(() => solved({ ...file, cost: { R: -0.5, qT: 1 } }));
    expect(error).toMatchObject({ code: 'NOT_DEFINITE', details: { time: 2 } });
  });

  it('gives the least growth where no control stabilises', () => {
    // E[(A + K)²] is least at K = -E[A], where it is the variance of A.
    const scenarios = [3, -1].map((A) => ({ A, B: [1] }));
    const solution = solved({ time: 'discrete', horizon: 'infinite', scenarios, cost: { R: 1, q: 1 } });
    expect(solution.positive).toEqual({ exists: false, minGrowthRate: expect.closeTo(Math.log(4), 9) });
    const error = errorOf(() => requireEventsSolved(solution));
    expect(error).toMatchObject({
      code: 'NO_STATIONARY_SOLUTION',
      message: expect.stringContaining('at least 4 a step'),
    });
  });

  it('finds the least growth although the search meets gains that rounding hides', () => {
    const solution = solved({
      horizon: 'infinite',
      cost: {
        R: [
          [0.5209, -0.0174, 0.024],
          [-0.0174, 0.8364, -0.464],
          [0.024, -0.464, 1.14],
        ],
        S: [-0.0084, 0.1624, -0.224],
        q: 0.5684,
      },
      constraints: { H: [[0.9, -0.31, -0.22]], d: [0.0141] },
      dynamics: { A: 0.65, B: [0.87, 0.59, 1.46] },
      discount: 1.13,
      regimes: {
        calm: {
          jumps: [
            { rate: 0.96, E: 0.64, F: [-0.07, -0.7, -0.9] },
            { rate: 0.07, E: 0.69, F: [-0.09, -0.32, 0.88] },
            { rate: 0.46, E: 0.19, F: [0.29, 0.75, -0.75], next: 'storm' },
            { rate: 0.75, E: 0.78, F: [0.65, -0.47, 0.23], next: 'calm' },
          ],
          dynamics: { A: -1.68 },
          switchTo: { storm: 0.1, thaw: 0.15 },
        },
        storm: {
          jumps: [
            { rate: 0.68, E: -1.82, F: [-0.18, -0.54, 0.78], next: 'calm' },
            { rate: 0.65, E: -1.23, F: [-0.68, 0.98, 0.98], next: 'storm' },
            { rate: 0.97, E: -0.62, F: [0.09, 0.57, -0.94], next: 'thaw' },
          ],
          dynamics: { A: -0.16 },
          constraints: { lower: -0.08, upper: 1 },
          switchTo: { calm: 0, thaw: 0 },
        },
        thaw: {
          jumps: [
            { rate: 0.41, E: -0.66, F: [0.03, 0.98, -0.71], next: 'storm' },
            { rate: 0.44, E: -1.74, F: [0.22, -0.31, -0.59] },
          ],
          dynamics: { A: -0.24 },
          switchTo: { calm: 0, storm: 1.1 },
        },
      },
    });
    // On a long horizon G grows at the least rate, first in the regime that is the cause.
    const long = solved({ ...solution.problem.toJSON(), horizon: 16 });
    const growth = Math.log(long.regimes.storm.positive.G / long.at(1).regimes.storm.positive.G);
    expect(solution.positive).toEqual({ exists: false, minGrowthRate: expect.closeTo(growth, 2) });
  });

  it('keeps out of a branch that has no solution', () => {
    // From x < 0 a control that cannot be positive only does harm. From x > 0 it must not overshoot zero.
    const scenarios = [1.1, 1.5].map((A) => ({ A, B: [1] }));
    const file = {
      time: 'discrete',
      horizon: 'infinite',
      scenarios,
      cost: { R: 0.01, q: 1 },
      constraints: { upper: 0 },
    };
    const { positive, negative } = solved(file);
    expect(negative).toEqual({ exists: false, minGrowthRate: expect.closeTo(Math.log(1.73), 9) });
    expectGain(positive.K, [-1.1], 1e-12);
    expectRelative(positive.G, (1 + 0.01 * 1.21) / (1 - 0.5 * 0.16), 1e-12);
  });

  it('simulates from a branch that has a solution while another lacks one', () => {
    const regimes = { free: {}, stuck: { constraints: { lower: 0, upper: 0 } } };
    const solution = solved({ horizon: 'infinite', dynamics: { A: 1, B: [1] }, cost: { R: 1, q: 1 }, regimes });
    expect(solution.regimes.stuck.positive).toEqual({ exists: false, minGrowthRate: expect.closeTo(2, 9) });
    expectRelative(eventsExperiment(solution, { paths: 2 }).run().cost.mean, 0.999 * (1 + Math.SQRT2), 1e-9);
  });

  it('simulates whole steps in discrete time, wherever the data bends', () => {
    const A = { times: [0, 1.5, 2], values: [1, 1.3, 0.8], interpolation: 'linear' };
    const solution = solved({ time: 'discrete', horizon: 4, scenarios: [{ A, B: [1] }], cost: { R: 1, q: 1, qT: 1 } });
    const { times, cost } = eventsExperiment(solution, { paths: 2 }).run();
    expect(times).toEqual([0, 1, 2, 3, 4]);
    expectRelative(cost.mean, solution.at(0).positive.G, 1e-12);
  });

  it.each([
    ['continuous', { dynamics: { B: [1] } }, 1.5],
    ['discrete', { scenarios: [{ A: 1, B: [1] }] }, 2],
  ])("names when a regime's constraints begin to conflict, in %s time", (time, model, onset) => {
    const regimes = { loose: {}, tight: { constraints: { lower: 0.5, H: [[1]], d: [(t: number) => 2 - t] } } };
    const error = errorOf(() => solved({ time, horizon: 4, ...model, cost: { R: 1, q: 1 }, regimes }));
    expect(error).toMatchObject({ code: 'INFEASIBLE', details: { time: expect.closeTo(onset, 6) } });
    expect(error.message).toContain('regimes.tight');
  });

  it('refuses a time between steps, and suggests a regime', () => {
    const solution = solved(familyFile('discrete-markov'));
    expect(errorOf(() => solution.control(0.5, 1)).message).toContain('whole number');
    expect(errorOf(() => solution.control(0, 1, 'dwon')).message).toContain('down');
  });
});
