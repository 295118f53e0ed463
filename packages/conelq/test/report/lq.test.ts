import { describe, expect, it } from 'vitest';
import { caseExpected } from '../../../../test/support/cases.ts';
import { parseProblem, simulate, solve } from '../../src/index.ts';
import { charts, summary } from '../../src/report.ts';
import { EXPLOSIVE, expectThrough, manyControls, miss, readChart, solved } from './support.ts';

const SIDES = ['positive', 'negative'] as const;
const TIMES = [0, 0.013, 0.05, 0.0912, 0.0963, 0.0991, 0.1];

describe('a finite horizon', async () => {
  const solution = await solved('example1-finite');

  it.each(SIDES)('draws the %s gains between their bounds', (side) => {
    const chart = readChart(solution, `gains-${side}`);
    solution.controls.forEach((name, i) => {
      expectThrough(
        chart,
        name,
        TIMES.map((t) => [t, solution.at(t)[side].K[i]]),
      );
    });
    const bounds = chart.series('Bounds').map(([[, y]]) => chart.y.value(y));
    expect(bounds).toEqual([expect.closeTo(-0.2, 3), expect.closeTo(0.5, 3)]);
  });

  it('draws both G', () => {
    const chart = readChart(solution, 'cost-to-go');
    expectThrough(
      chart,
      'Ĝ',
      TIMES.map((t) => [t, solution.at(t).positive.G]),
    );
    expectThrough(
      chart,
      'Ḡ',
      TIMES.map((t) => [t, solution.at(t).negative.G]),
    );
  });

  it('draws the control on both sides of zero', () => {
    const chart = readChart(solution, 'control');
    solution.controls.forEach((name, i) => {
      expectThrough(
        chart,
        name,
        [-0.7, 0, 0.4].map((x) => [x, solution.control(0, x)[i]]),
      );
    });
  });

  it('draws sample paths over the exact quantiles', () => {
    const chart = readChart(solution, 'paths');
    const quantiles = (p) => [0.02, 0.06].map((t) => [t, solution.stateAt(t, 1).quantile(p)]);
    expect(chart.series('6 sample paths')).toHaveLength(6);
    expectThrough(chart, 'Median', quantiles(0.5));
    expectThrough(chart, '5% to 95%', [...quantiles(0.05), ...quantiles(0.95)]);
  });

  it("draws a simulation's own paths", () => {
    const run = simulate(solution, { paths: 50 });
    const chart = readChart(run, 'paths');
    expectThrough(
      chart,
      '5 sample paths',
      run.times.map((t, k) => [t, run.samplePaths[0].state[k]]),
    );
  });

  it('opens with both costs', () => {
    expect(summary(solution).answer).toContain('0.55893·x² from x ≥ 0, and 0.69858·x² from x < 0');
  });

  it('shows a spell of a schedule that is shorter than the sampling step', async () => {
    const scheduled = await solved('schedules');
    expectThrough(readChart(scheduled, 'gains-positive'), 'u3', [[0.4001, 0.5]]);
  });

  it('uses a log scale for a G that spans fifty powers of ten', async () => {
    const explosive = await solved(EXPLOSIVE);
    const chart = readChart(explosive, 'cost-to-go', { logY: true });
    expect(chart.texts).toContain('G (cost per x², log scale)');
    expectThrough(
      chart,
      'Ĝ',
      [0, 11, 29].map((t) => [t, explosive.at(t).positive.G]),
    );
  });

  it('puts the power of ten of a tiny G in the name of its axis', async () => {
    const tiny = await solved('tiny-costs');
    const chart = readChart(tiny, 'cost-to-go');
    expect(chart.texts).toContain('G (cost per x², in units of 1e-9)');
    expectThrough(chart, 'Ĝ', [[0, 1e9 * caseExpected('tiny-costs').positive.G]]);
  });

  it('names the largest of 50 controls with their bounds, and covers the rest', async () => {
    const many = await manyControls(2);
    const chart = readChart(many, 'gains-positive');
    const sizes = many.positive.K.map(Math.abs);
    const top = sizes.indexOf(Math.max(...sizes));
    expect(chart.texts).toContain('43 others');
    expect(chart.texts.find((text) => text.startsWith(`u${top + 1} `))).toMatch(/\(-0\.\d+ to 0\.\d+\)$/);
    expectThrough(chart, `u${top + 1} `, [[0, many.positive.K[top]]]);
  });
});

describe('an infinite horizon', () => {
  it("marks the paper's roots on F", async () => {
    const solution = await solved('example1-stationary');
    const chart = readChart(solution, 'root');
    expectThrough(
      chart,
      'x ≥ 0: root Ĝ = 0.71914',
      [0.1, 0.7191, 1.5].map((G) => [G, solution.F(G).positive]),
    );
    expectThrough(chart, 'x < 0: root Ḡ = 1.2032', [[1.2032, 0]]);
    [0.7191, 1.2032].forEach((G, i) => expect(miss(chart, [chart.dots[i]], G, 0)).toBeLessThan(0.5));
  });

  it('gives the stationary gains as bars', async () => {
    const chart = readChart(await solved('example1-stationary'), 'stationary-gains');
    const ends = chart.all('[stroke-width="12"] line').map((bar) => chart.x.value(Number(bar.getAttribute('x2'))));
    expect(ends).toEqual([0.3815, -0.2, 0.2032, -0.2, -0.2, 0.1689].map((K) => expect.closeTo(K, 3)));
  });

  it("follows a branch without a root as far down as the other's dip", async () => {
    const file = { kind: 'lq', horizon: 'infinite', dynamics: { A: 2, B: [1] }, cost: { R: 1, q: 1 } };
    const solution = solve(await parseProblem({ ...file, constraints: { lower: 0 } }));
    expectThrough(readChart(solution, 'root'), 'x ≥ 0: no root', [[4, -17]]);
  });

  it('shows F without a root, and says why the other charts are missing', async () => {
    const solution = await solved('example1-no-stationary-solution');
    const chart = readChart(solution, 'root');
    expectThrough(chart, 'x ≥ 0: no root', [[0.1, solution.F(0.1).positive]]);
    expectThrough(chart, 'x < 0: no root', [[0.1, solution.F(0.1).negative]]);
    expect(chart.dots).toEqual([]);
    const reasons = charts(solution).map(({ reason }) => reason);
    expect(reasons).toEqual([undefined, ...Array(3).fill('Neither branch has a stationary solution.')]);
    expect(summary(solution).tone).toBe('bad');
  });

  it('draws the control only on the branch that has a solution', async () => {
    const solution = await solved('one-branch-only');
    const chart = readChart(solution, 'control');
    expect(chart.series('u1')[0].map(([x]) => chart.x.value(x))).toEqual([expect.closeTo(-1), expect.closeTo(0)]);
    expect(summary(solution).answer).toMatch(/^There is no stationary solution for x ≥ 0:.* 0\.692827·x² from x < 0/);
  });
});
