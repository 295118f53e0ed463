import { describe, expect, it } from 'vitest';
import { familyFile } from '../../../../test/support/family.ts';
import { frontier, loadSolution, saveSolution, simulate, toCsv, toText } from '../../src/index.ts';
import { report } from '../../src/report.ts';
import { expectThrough, HARD_NAMES, readChart, solved } from './support.ts';

const UNSOUND = /NaN|undefined|Infinity|\[object|could not be made|<script/;

describe('a solution with events', () => {
  it.each(['discrete-markov', 'regimes-jumps-stationary', 'discrete-no-stationary-solution', 'li-ng', 'given-lambda'])(
    'has a sound page, text and table: %s',
    async (name) => {
      const solution = await solved(familyFile(name));
      expect(report(solution) + toText(solution) + toCsv(solution)).not.toMatch(UNSOUND);
    },
  );

  it("draws each regime's own G and gains", async () => {
    const solution = await solved(familyFile('regimes'));
    const at = (read: (regimes: any) => number) => [0.2, 1, 1.9].map((t) => [t, read(solution.at(t).regimes)]);
    expectThrough(
      readChart(solution, 'cost-to-go'),
      'x < 0, calm',
      at(({ calm }) => calm.negative.G),
    );
    expectThrough(
      readChart(solution, 'gains-negative'),
      'u1, storm',
      at(({ storm }) => storm.negative.K[0]),
    );
  });

  it('keeps the names of regimes as text, and through a saved file', async () => {
    const names = [HARD_NAMES[0], '__proto__'];
    const regimes = Object.fromEntries(
      names.map((name, i) => [name, { cost: { q: 1 + i }, switchTo: { [names[1 - i]]: 1 } }]),
    );
    const solution = await solved({ kind: 'lq', horizon: 1, dynamics: { B: [1] }, cost: { R: 1 }, regimes });
    const page = report(solution);
    expect(page).not.toMatch(UNSOUND);
    expect(page).toContain('&#60;script&#62;alert(1)');
    const reloaded = await loadSolution(JSON.stringify(saveSolution(solution)));
    expect(reloaded.control(0, 1, '__proto__')).toEqual(solution.regimes['__proto__'].positive.K);
    expect(toCsv(simulate(solution, { paths: 20, samplePaths: 20, steps: 5 }))).toContain(',__proto__,');
  });

  it("says wherever a plan's tails are shown that they are simulated", async () => {
    const plan = await solved(familyFile('discrete-long-only'));
    expect(toText(plan)).toMatch(/5% quantile .*simulated/);
    expect(toText(plan)).not.toMatch(/Standard deviation .*simulated/);
    expect(toText(frontier(plan))).toMatch(/quantiles\s+are\s+simulated/);
    expect(readChart(plan, 'wealth-fan').caption).toContain('simulated');
  });
});
