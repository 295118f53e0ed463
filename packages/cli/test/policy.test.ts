import { rmSync } from 'node:fs';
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

  it('tells a problem file from a solution', () => {
    expect(conelq('policy', 'examples/example1.yaml', '--time', '0', '--state', '1').stderr).toContain(
      'not a saved solution',
    );
  });
});
