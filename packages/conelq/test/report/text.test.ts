import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../../../test/support/command.ts';
import { advise, frontier, policyAt, simulate, toCsv, toText } from '../../src/index.ts';
import { estimate, readHistory } from '../../src/market.ts';
import { report, summary, summaryHtml } from '../../src/report.ts';
import { HARD_NAMES, manyControls, solved, withHardNames } from './support.ts';

const history = await readHistory([{ name: 'prices.csv', bytes: readFileSync(`${ROOT}/examples/prices.csv`) }]);
const plan = await solved('example2');

describe('text', () => {
  const terms = { wealth: 100, target: 130, years: 2, maxLeverage: 'none' } as const;
  const advice = advise(estimate(history), terms, { warnings: ['Take care.'] });

  it('opens with the warnings, unless the caller takes them', () => {
    expect(toText(advice)).toMatch(/^This plan rests on noise.*\n(.+\n)*\n?warning: Take care\.\n+Allowing/);
    const taken: string[] = [];
    expect(toText(advice, { onWarning: (warning) => taken.push(warning) })).not.toContain('Take care.');
    expect([advice.outlook.warning, ...taken]).toEqual(advice.warnings);
  });

  it("has a plan's stress table and error bar, as its page has", () => {
    const median = advice.stress[0].terminalWealth.median.toFixed(2);
    for (const output of [toText(advice), report(advice)]) {
      expect(output).toMatch(new RegExp(`Half of the cases end below\\D+${median}`));
      expect(output).toContain(`give or take ${(200 * advice.premium!.standardError).toFixed(1)}%`);
    }
  });

  it("names an estimate's methods, and a frontier's start and horizon", () => {
    expect(toText(estimate(history, { drift: 'bayes-stein' }))).toMatch(
      /Drift: Bayes-Stein.*\nCovariance: Ledoit-Wolf/,
    );
    expect(toText(frontier(plan, { points: 2 }))).toContain('at t = 12, from 100.00 today');
    expect(toText(frontier(plan, { points: 2 }), { timeUnit: 'months' })).toContain('after 12 months, from');
    expect(toText(simulate(plan, { paths: 2 }), { timeUnit: 'months' })).toContain('The plan ends after 12 months');
  });

  it('cuts a long table that a page has whole', async () => {
    const many = await manyControls('infinite');
    expect(toText(many)).toMatch(/K: u20 .*\n {2}and 30 more/);
    expect(summary(many).tables[0].rows.at(-1)![0]).toBe('K: u50');
  });

  it('lines up a column after wide letters', async () => {
    const market = { ...plan.problem.toJSON().market, assets: ['日本株式', 'abcdefgh', 'c', 'd', 'e', 'f'] };
    const lines = toText(await solved('example2', { market, constraints: {} })).split('\n');
    const [wide, narrow] = ['日本株式', 'abcdefgh'].map((name) => lines.find((line) => line.includes(name))!);
    expect(narrow.length - wide.length).toBe(4);
  });

  it('refuses a wrong option', () => {
    expect(() => toText(plan, { titel: '' } as any)).toThrow('Did you mean "title"');
    expect(() => toText(plan, { onWarning: 1 } as any)).toThrow('onWarning must be a function');
  });
});

it('a policy has the rows of the plan that it starts', () => {
  expect(toCsv(policyAt(plan, { time: 0, wealth: 100 })).split('\r\n', 7)).toEqual(toCsv(plan).split('\r\n', 7));
});

it('pieces of HTML are those of the page, with names as text', async () => {
  const hard = await withHardNames();
  const { headline, tables } = summaryHtml(hard);
  for (const piece of [headline, tables]) expect(report(hard)).toContain(piece);
  expect(tables).toContain('&#60;script&#62;');
  expect(headline + tables).not.toContain(HARD_NAMES[0]);
});
