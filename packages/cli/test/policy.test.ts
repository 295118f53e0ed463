import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseProblem, solve } from '@conelq/api';
import { caseFile } from '../../../test/support/cases.ts';
import { conelq, scratchFile } from '../../../test/support/command.ts';

/** Saves a case's solution, and removes the problem file. */
function saved(name: string) {
  const problem = scratchFile('problem.json', caseFile(name));
  conelq('solve', problem, '--out', `${problem}.solution`);
  rmSync(problem);
  return `${problem}.solution`;
}

const solved = async (name: string) => solve(await parseProblem(caseFile(name)));

describe('conelq policy', () => {
  it.each(['expressions', 'schedules', 'example1-stationary'])("gives the library's control for %s", async (name) => {
    const { json } = conelq('policy', saved(name), '--time', '0.4', '--state', '-2', '--json');
    expect(json.control).toEqual((await solved(name)).control(0.4, -2));
  });

  it.each(['rate-schedule', 'capped-contributions'])("gives the library's holdings for %s", async (name) => {
    const { json } = conelq('policy', saved(name), '--time', '4', '--wealth', '120_000', '--json');
    const holdings = (await solved(name)).control(4, 120_000);
    expect(Object.values(json.holdings)).toEqual(holdings);
    expect(json.cash).toBeCloseTo(120_000 - holdings[0] - holdings[1] - holdings[2], 6);
  });

  it('prints the holdings for a person', () => {
    expect(conelq('policy', saved('three-assets'), '--time', '0', '--wealth', '1e5').stdout).toMatch(
      /Stocks +117,039 +117\.0%/,
    );
  });

  it.each([
    ['example2', ['--time', '1', '--state', '1'], 2, 'give --wealth, not --state'],
    ['example2', ['--wealth', '1'], 2, 'Give --time, from 0 to 12'],
    ['example2', ['--time', '13', '--wealth', '1'], 2, '13'],
    ['example2', ['--time', '1', '--wealth', '5%'], 2, 'Expected an amount'],
    ['example2', ['--time', '1', '--wealth', '1,5'], 2, 'Expected an amount'],
    ['one-branch-only', ['--state', '1'], 3, 'NO_STATIONARY_SOLUTION'],
  ])('refuses %s with %j', (name, args, status, message) => {
    expect(conelq('policy', saved(name), ...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });

  it('gives no control at the state zero, although that branch has no solution', () => {
    const run = conelq('policy', saved('one-branch-only'), '--state', '0', '--json');
    expect([run.status, run.json.value, new Set(run.json.control)]).toEqual([0, 0, new Set([0])]);
  });

  it('names the file that is of the wrong kind', () => {
    const file = saved('example1-finite');
    expect(conelq('policy', file, '--time', '0', '--wealth', '1').stderr).toContain(`${file} is a linear-quadratic`);
    expect(conelq('frontier', file).stderr).toContain(`${file}: a frontier needs`);
  });

  it('lists the trades from a file of holdings, in whole shares', async () => {
    const holdings = scratchFile('held.csv', 'asset,shares,price\nStocks,100,412.5\nTSLA,10,200\nCash,58750,1\n');
    const flags = ['--time', '4', '--holdings', holdings, '--json', '--csv', `${holdings}.csv`];
    const { json, stderr } = conelq('policy', saved('three-assets'), ...flags);
    const wanted = (await solved('three-assets')).control(4, 100_000);
    expect(json).toMatchObject({ wealth: 100_000, unknown: ['TSLA'], missing: ['Property', 'Bonds'] });
    expect(Number.isInteger(json.trades[0].shares)).toBe(true);
    expect(Math.abs(json.trades[0].after - wanted[0])).toBeLessThan(412.5);
    expect(stderr).toContain('Not in the plan: TSLA');
    expect(readFileSync(`${holdings}.csv`, 'utf8')).toMatch(/^asset,held,amount,shares,price,after\r\nStocks,41250,/);
  });

  it('tells a problem file from a solution', () => {
    expect(conelq('policy', 'examples/example1.yaml', '--time', '0', '--state', '1').stderr).toContain(
      'not a saved solution',
    );
  });
});
