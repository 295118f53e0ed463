import { frontier, parseProblem } from '@conelq/api';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { caseExpected, caseFile, casePath } from '../../../test/support/cases.ts';
import { conelq, scratchFolder } from '../../../test/support/command.ts';
import { csvText } from '../../report/src/render/csv.ts';

describe('conelq frontier', () => {
  it("gives the library's points as JSON and as CSV", async () => {
    const path = join(scratchFolder(), 'frontier.csv');
    const { json } = conelq('frontier', casePath('three-assets'), '--points', '3', '--json', '--csv', path);
    expect(json).toEqual(frontier((await parseProblem(caseFile('three-assets'))) as any, { points: 3 }));
    const [header, , middle] = readFileSync(path, 'utf8')
      .split('\r\n')
      .map((line) => line.split(','));
    const cell = (name: string) => Number(middle[header.indexOf(name)]);
    const { terminalWealth, benchmarks } = caseExpected('three-assets');
    expect(cell('std')).toBeCloseTo(terminalWealth.std, 2);
    expect(cell('buyAndHoldStd')).toBeCloseTo(benchmarks.buyAndHold.std, 2);
    expect(cell('constantMixStd')).toBeCloseTo(benchmarks.constantMix.std, 2);
  });

  it('finds the target for a deviation, and marks what is simulated', () => {
    const { std } = caseExpected('three-assets').terminalWealth;
    const { stdout } = conelq('frontier', casePath('three-assets'), '--std', String(std));
    expect(stdout).toMatch(/^ +190,000 /m);
    expect(stdout).toContain('buy and hold is simulated');
  });

  it('says when it lists cash in place of a target', () => {
    const { stderr } = conelq('frontier', casePath('three-assets'), '--targets', '152,500', '--no-benchmarks');
    expect(stderr.replace(/\s+/g, ' ')).toContain('listed in place of 152, 500');
  });

  it.each([
    [2, 'USAGE', ['three-assets', '--targets', '150,000']],
    [2, 'UNSUPPORTED', ['example1-finite']],
    [2, 'USAGE', ['three-assets', '--std', '1', '--points', '3']],
    [3, 'UNREACHABLE_TARGET', ['capped-no-borrowing', '--targets', '230_000']],
  ])('exits %d with %s', (status, code, [name, ...flags]) => {
    expect(conelq('frontier', casePath(name), ...flags, '--json')).toMatchObject({ status, json: { error: { code } } });
  });
});

describe('CSV output', () => {
  it('keeps formulas as text and negative numbers as numbers', () => {
    const row = ['=1+1', ' +A', '-B', '@C', 'a,"b"', -1.5, undefined];
    expect(csvText([row])).toBe(`'=1+1,' +A,'-B,'@C,"a,""b""",-1.5,\r\n`);
  });

  it('has a byte-order mark when a name needs one', () => {
    expect(csvText([['Nestlé']])).toBe('\uFEFFNestlé\r\n');
  });
});
