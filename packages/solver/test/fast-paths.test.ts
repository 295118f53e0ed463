import { denseRow, type LqProblem } from '@conelq/model';
import { describe, expect, it } from 'vitest';
import { QuadraticProgram } from '@conelq/numerics';
import { type FiniteSolution, qpFailures, solveFinite } from '../src/index.ts';
import { internalsOf } from '../src/solution/control-law.ts';
import { branchTimeline } from '../src/riccati/branch-problem.ts';
import { ExitSearch } from '../src/gain/exit-search.ts';
import { fromZ } from '../src/gain/gain-piece.ts';
import { GainSeries } from '../src/gain/gain-series.ts';
import { GainSolver } from '../src/gain/gain-solver.ts';
import { WIDE_WINDOW } from '../src/tolerances.ts';
import { dot, randomSource, rowOf, times } from '../../numerics/test/known-optimum.ts';
import { randomProblem } from './random-problem.ts';
import { BRANCHES, built, expectAllowed, expectGain, expectRelative, finite, forSeeds } from './support.ts';

const SHARES_OF_HORIZON = [0, 0.13, 0.5, 0.77, 0.99, 0.999999, 1];

/** Solves the problem by the series, and again as if its data varied, with a QP at each stage. */
function expectSameAsGeneral(problem: LqProblem<number>) {
  const [fast, general] = [solveFinite(problem), solveFinite({ ...problem, variation: 'continuous', sampled: true })];
  for (const t of SHARES_OF_HORIZON.map((share) => share * problem.horizon)) {
    for (const branch of BRANCHES) {
      const [found, wanted] = [fast.at(t)[branch], general.at(t)[branch]];
      expectRelative(found.G, wanted.G, 2e-9);
      expectGain(found.K, wanted.K, 1e-8, 1);
      expectAllowed(problem, t, found.K);
      expectAllowed(problem, t, wanted.K);
    }
    const [found, wanted] = [fast, general].map((solution) => Object.values(internalsOf(solution).branch(-1).rates(t)));
    expectGain(found.slice(0, 4), wanted.slice(0, 4), 1e-8, 1);
  }
  return [fast, general];
}

function expectSameBinding([fast, general]: FiniteSolution[]) {
  for (const branch of BRANCHES) {
    const near = general.binding[branch].map(({ constraint, intervals }) => ({
      constraint,
      intervals: intervals.map((ends) => ends.map((t) => expect.closeTo(t, 6))),
    }));
    expect(fast.binding[branch]).toEqual(near);
  }
}

/** A long-only market in which many assets come and go as G falls, with a cap on each share. */
function market(seed: number) {
  const { normal, uniform, integer } = randomSource(seed);
  const n = integer(8, 16);
  const share = uniform(1.5, 4) / n;
  return {
    horizon: 10,
    dynamics: {
      B: times(n, () => 0.05 + 0.05 * normal()),
      D: times(n, () => [0.15, ...times(n, () => 0.05 * normal())]),
    },
    cost: { R: 0.02, qT: 1 },
    constraints: { lower: 0, H: times(n, (i) => times(n, (j) => Number(i === j) - share)) },
  };
}

describe('the series for constant data', () => {
  it('agrees with a QP at each stage, and is always feasible', () => {
    forSeeds(50, (seed) => void expectSameAsGeneral(built(randomProblem(seed))));
  });

  it('agrees through many changes of the active set, and on when each row binds', () => {
    forSeeds(5, (seed) => expectSameBinding(expectSameAsGeneral(built(market(seed)))));
  });

  it('misses no change of a row whose later terms it leaves out', () => {
    forSeeds(40, (seed) => {
      const { normal, uniform } = randomSource(seed + 100);
      const file = market(seed);
      const loadings = file.dynamics.B.map(() => 0.05 * normal());
      const R = loadings.map((a, i) => loadings.map((b, j) => a * b + (i === j ? uniform(0.002, 0.04) : 0)));
      const constraints = [file.constraints, { lower: 0 }, { lower: 0, upper: 1 }][seed % 3];
      const problem = built({ ...file, cost: { R, qT: 1 }, constraints });
      const data = branchTimeline(problem).at(0);
      const solver = new GainSolver(R.length, -1, problem.constraints);
      // A missed change shows most at the far end of a wide window.
      for (const anchor of times(20, () => Math.exp(uniform(-4, 1)))) {
        solver.solve(data, anchor);
        const series = new GainSeries(solver);
        series.start(anchor);
        const exit = new ExitSearch(series, solver.qp.set).find(0, Math.sign(normal()) * WIDE_WINDOW);
        const [G, K] = [fromZ(exit!.z, anchor), new Float64Array(R.length)];
        series.toPiece(G).gainAt(G, 0, K);
        solver.solve(data, G);
        expectGain([...K], [...solver.K], 1e-9, 1);
      }
    });
  });

  it('keeps an equality that the held rows implied until one was released', () => {
    expectSameAsGeneral(built(randomProblem(1567)));
  });

  it.each([520, 572, 800, 1532])('leaves no gap in a binding interval at a degenerate vertex (seed %s)', (seed) => {
    expectSameBinding(expectSameAsGeneral(built(randomProblem(seed))));
  });
});

describe('the series in time', () => {
  const line = (horizon, ...values) => ({ times: [0, horizon], values, interpolation: 'linear' });

  it('agrees with a QP at each stage while A, B, S and q move', () => {
    forSeeds(25, (seed) => {
      const { normal } = randomSource(seed + 1);
      const { horizon, dynamics, cost, ...rest } = randomProblem(seed) as any;
      const [A, B] = [line(horizon, dynamics.A, normal()), line(horizon, dynamics.B, dynamics.B.map(normal))];
      const S =
        cost.S &&
        line(
          horizon,
          cost.S,
          cost.S.map((entry) => -entry / 2),
        );
      const q = line(horizon, cost.q ?? 0, 1 + (cost.q ?? 0));
      expectSameAsGeneral(built({ ...rest, horizon, dynamics: { ...dynamics, A, B }, cost: { ...cost, S, q } }));
    });
  });

  it('agrees through many changes of the active set, and on when each row binds', () => {
    forSeeds(4, (seed) => {
      const file = market(seed);
      const dynamics = { ...file.dynamics, B: line(10, file.dynamics.B, file.dynamics.B.toReversed()) };
      const constraints = seed % 2 ? file.constraints : { lower: 0 };
      expectSameBinding(expectSameAsGeneral(built({ ...file, dynamics, constraints })));
    });
  });
});

describe('a diagonal Hessian', () => {
  it('gives what the same problem gives with a trace of coupling', () => {
    const R = (coupling) => times(14, (i) => times(14, (j) => (i === j ? 1 + i : coupling)));
    const [diagonal, coupled] = [0, 1e-14].map((coupling) => {
      const cost = { R: { times: [0, 1, 2], values: [R(coupling), R(0.1), R(coupling)] }, q: 1 };
      return finite({
        horizon: 3,
        dynamics: { B: times(14, (i) => i - 6) },
        cost,
        constraints: { lower: -0.2, upper: 0.3 },
      });
    });
    expectGain(diagonal.positive.K, coupled.positive.K, 1e-10);
    expectRelative(diagonal.negative.G, coupled.negative.G, 1e-10);
  });
});

describe('a QP at each stage', () => {
  it('counts a bound as binding when other rows imply it only to rounding', () => {
    expectSameBinding(expectSameAsGeneral(built(randomProblem(3224, { mostControls: 9 }))));
  });
});

describe('the single QP for R = 0', () => {
  it('agrees with a QP at each stage', () => {
    forSeeds(15, (seed) => {
      const { cost, ...file } = randomProblem(seed, { regular: true });
      expectSameAsGeneral(built({ ...file, horizon: Math.min(1, file.horizon), cost: { q: cost.q, qT: cost.qT } }));
    });
  });
});

describe('the coordinates for a null space', () => {
  it.each([1e-200, 1e-20, 1e20, 1e200])('keep the gain that the lighter matrix decides, at G = %s', (qT) => {
    forSeeds(20, (seed) => {
      const { uniform, normal } = randomSource(seed);
      const angle = uniform(0, 6);
      const axes = [
        [Math.cos(angle), Math.sin(angle)],
        [-Math.sin(angle), Math.cos(angle)],
      ];
      const turn = (vector: readonly number[]) => axes.map((axis) => dot(axis, vector));
      // Along one axis there is only noise, and along the other only a cost, so the two gains separate.
      const [noisy, costly] = [turn([1, 0]), turn([0, 1])];
      const [drift, cross] = [normal(), normal()];
      const solution = finite({
        horizon: 1e-9,
        dynamics: { B: turn([drift, 0]), D: noisy.map((d) => [d]) },
        cost: { R: costly.map((a) => costly.map((b) => a * b)), S: turn([0, cross]), q: 1 + cross ** 2, qT },
      });
      expectGain(solution.at(1e-9).positive.K, turn([-drift, -cross]), 1e-9);
    });
  });
});

describe('bounds and shares', () => {
  it('give the optimum that the same rows give as dense ones, in turned variables', () => {
    forSeeds(100, (seed) => {
      const { normal, integer, uniform } = randomSource(seed);
      const n = integer(2, 20);
      const factor = times(n, () => times(n + 2, normal));
      const c = times(n, normal);
      const share = uniform(1, 3) / n;
      const rows = times(n, (j) => [
        { indices: [j], weights: [-1], total: 0, limit: 0, equality: false },
        { indices: [j], weights: [1], total: -share, limit: 0, equality: false },
      ]).flat();
      const mirror = times(n, normal);
      const reflect = (v: number[]) =>
        v.map((entry, j) => entry - (2 * dot(v, mirror) * mirror[j]) / dot(mirror, mirror));
      const P = factor.map((a) => factor.map((b) => dot(a, b)));
      const half = P.map(reflect);
      const turned = new QuadraticProgram(
        times(n, (j) => reflect(half.map((row) => row[j]))),
        rows.map((row) => rowOf(reflect(denseRow(row, n)), 0)),
        qpFailures(),
      );
      expectGain(
        new QuadraticProgram(P, rows, qpFailures()).minimise(c).x,
        reflect(turned.minimise(reflect(c)).x),
        1e-9,
        1,
      );
    });
  });
});
