import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { frontier, simulate } from '../../src/index.ts';
import { charts, report, summary } from '../../src/report.ts';
import { QUICK_SUITES, verify } from '../../src/verify.ts';
import { HARD_NAMES, readChart, solved, withHardNames } from './support.ts';

const plan = await solved('example2');

function expectSound(html: string) {
  expect(html).not.toMatch(/NaN|undefined|Infinity|\[object|could not be made/);
  expect(html).not.toMatch(/<script|\ssrc=|url\(|@import|href="(?!data:)/);
  expect(html.length).toBeLessThan(300_000);
}

describe('a page', () => {
  it.each([
    'capped-contributions',
    'equality',
    'example2-market-neutral',
    'long-horizon',
    'newton-trap',
    'no-control-noise',
    'rate-schedule',
    'unconstrained',
    'zero-not-feasible',
  ])('is sound for %s', async (name) => {
    const html = report(await solved(name));
    expectSound(html);
    expect(html).toContain('<svg');
  });

  it.each([
    ['no wealth', { wealth: 0, contribution: 1e4, target: 150_000 }],
    ['a debt', { wealth: -5e4, contribution: 2e4, target: 220_000 }],
    ['a debt that is never repaid', { wealth: -5e4, target: -6e4 }],
    ['millionths', { wealth: 1e-6, target: 1.9e-6 }],
    ['a target just above cash', { target: 134_986 }],
  ])('is sound for %s', async (_, changes) => {
    const each = await solved('three-assets', changes);
    expectSound(report(each));
    expectSound(report(simulate(each, { paths: 2, samplePaths: 0 })));
  });

  it('is sound when nothing costs anything', async () => {
    expectSound(report(await solved({ kind: 'lq', horizon: 1, x0: 0, dynamics: { B: [1] }, cost: { R: 1 } })));
  });

  it('has the answer before the charts, and the same words and charts as summary and charts', () => {
    const { document } = parseHTML(report(plan, { title: 'Mine', notes: ['Take care.'] }));
    const { answer, tables, warnings } = summary(plan);
    const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
    expect(texts('main > header:first-child :is(h1, .answer, li)')).toEqual([
      'Mine',
      answer,
      'Take care.',
      ...warnings,
    ]);
    expect(texts('h2')).toEqual([...charts(plan), ...tables].map(({ title }) => title));
  });

  it('shows names, titles and notes as text', async () => {
    const [script] = HARD_NAMES;
    const html = report(await withHardNames(), { title: `</title>${script}`, notes: [script], timeUnit: script });
    expectSound(html);
    const rows = [...parseHTML(html).document.querySelectorAll('tbody th')].map((cell) => cell.textContent);
    expect(rows).toEqual(expect.arrayContaining([...HARD_NAMES.slice(0, -1), 'bell\ufffd and half a pair \ufffd']));
  });

  it('is the same each time, and for a result that went through JSON', () => {
    const curve = frontier(plan);
    expect(report(plan)).toBe(report(plan));
    expect(report(JSON.parse(JSON.stringify(curve)))).toBe(report(curve));
  });
});

describe('a verification', async () => {
  const passed = await verify(await solved('example1-stationary'), { suites: QUICK_SUITES });

  it('lists and draws every check with its method and residual', () => {
    const { rows } = summary(passed).tables.find(({ title }) => title === 'Every check')!;
    expect(rows.map(([name, result]: any) => [name.text, result.text, result.remark])).toEqual(
      passed.checks.map(({ name, status, method }) => [name, status, method]),
    );
    const { texts } = readChart(passed, 'residuals');
    for (const { name, method, residual } of passed.checks) {
      expect(texts).toEqual(expect.arrayContaining([name, `Method: ${method}`]));
      if (residual && method === 'numerical') expect(texts).toContain(residual.toExponential(1));
    }
    expect(summary(passed)).toMatchObject({ tone: 'good', answer: expect.stringMatching(/^Verified/) });
  });

  it('states the problem, as a file that a referee can run', async () => {
    const text = parseHTML(report(passed)).document.querySelector('pre')!.textContent!;
    expect(text).toContain('"B": [-5, -10, 20]');
    expect(JSON.parse(text)).toEqual((await solved('example1-stationary')).problem.toJSON());
  });

  it('names a failure first, and draws it past the tolerance', async () => {
    const failed = await verify(plan.problem, { candidate: { lambda: 189.78 }, tolerance: 1e-3 });
    expect(summary(failed)).toMatchObject({ tone: 'bad', answer: expect.stringMatching(/^Refuted.*lambda/) });
    const chart = readChart(failed, 'residuals', { logX: true });
    const end = chart.x.value(Number(chart.all('[stroke-width="12"] line')[0].getAttribute('x2')));
    expect(end / (failed.checks[0].residual! / 1e-3)).toBeCloseTo(1, 1);
    expect(chart.texts).toContain('FAILED 2.8e-1');
  });

  it('shows an infinite residual and a counterexample', () => {
    const counterexample = { seed: 7, problem: plan.problem.toJSON() };
    const check = { ...passed.checks[0], status: 'failed', residual: Infinity, counterexample };
    const html = report({ ...passed, passed: false, checks: [check] } as any);
    expectSound(html);
    expect(html).toContain('FAILED infinite');
    expect(JSON.parse(parseHTML(html).document.querySelector('pre')!.textContent!)).toEqual(counterexample.problem);
  });
});

describe('options', () => {
  it('choose the charts, their width and the unit of time', () => {
    const chosen = charts(plan, { only: ['wealth-fan', 'root'], width: 300, timeUnit: 'months' });
    expect(chosen.map(({ id }) => id)).toEqual(['wealth-fan']);
    expect(chosen[0].svg).toMatch(/^<svg xmlns="[^"]+" width="300".*Time t \(months\)/);
  });

  it.each([
    [() => charts(plan, { width: 100 }), /width must be from 280 to 4000/],
    [() => charts(plan, { only: ['holding'] } as any), /Did you mean "holdings"/],
    [() => charts(plan, { only: 'holdings' } as any), /only must be a list/],
    [() => report(plan, { titel: '' } as any), /Did you mean "title"/],
    [() => report(plan, { notes: [1] } as any), /notes\[0\] must be a piece of text/],
    [() => summary(plan, { timeUnit: 1 } as any), /timeUnit must be a piece of text/],
    [() => report(plan.problem), /result must be what solve/],
    [() => report({ ...plan }), /not a copy/],
    [() => report(null as any), /result must be/],
    [() => report({ checks: 1 } as any), /result must be/],
    [() => report({ kind: 'frontier' } as any), /result must be/],
    [() => report(Promise.resolve(plan) as any), /await/],
  ])('and results that are wrong are refused (%#)', (call, message) => {
    expect(call).toThrow(expect.objectContaining({ name: 'ConelqError', message: expect.stringMatching(message) }));
  });
});
