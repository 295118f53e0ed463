import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseProblem, solve } from '@conelq/api';
import { CASE_NAMES, caseExpected, caseFile, casePath } from '../../../test/support/cases.ts';
import { conelq, scratchFile, scratchFolder } from '../../../test/support/command.ts';
import { mismatches } from '../../../test/support/compare.ts';

const variant = (name: string, changes: object) => scratchFile('problem.json', { ...caseFile(name), ...changes });

describe('conelq solve --json', () => {
  it.each(CASE_NAMES)('matches the reference result of %s, and the library', async (name) => {
    const expected = caseExpected(name);
    const at = expected.samples?.map(({ t }: any) => t);
    const run = conelq('solve', casePath(name), '--json', ...(at ? ['--at', at.join(',')] : []));
    expect(run.status).toBe(expected.positive?.exists === false ? 3 : 0);
    expect(mismatches(run.json, expected, caseFile(name))).toEqual([]);
    expect(run.json).toEqual(JSON.parse(JSON.stringify(solve(await parseProblem(caseFile(name)), { at }))));
  });

  it.each([
    [-2, 0, expect.closeTo(4 * 0.692827272387, 9)],
    [2, 3, undefined],
    [0, 3, 0],
  ])("judges a stationary problem by x0's branch: x0 = %d exits %d", (x0, status, value) => {
    const run = conelq('solve', variant('one-branch-only', { x0 }), '--json');
    expect([run.status, run.json.negative.exists]).toEqual([status, true]);
    expect(run.json.value).toEqual(value);
  });
});

describe('the summary', () => {
  it("gives Example 1's values and the constraints that bind", () => {
    expect(conelq('solve', 'examples/example1-stationary.yaml').stdout).toMatch(/G +0\.719139 +1\.20321\n/);
    expect(conelq('solve', 'examples/example1.yaml').stdout).toMatch(/c ≥ -0\.2\|x\| +x . 0 +\[0, 0\.09\d+\]/);
  });

  it("gives Example 2's λ, holdings and benchmarks", () => {
    const { stdout } = conelq('solve', 'examples/example2.yaml');
    for (const line of [
      /λ = 148\.2701/,
      /Toys +36\.81 +36\.8%/,
      /Cash \(borrowed\) +-13\.19/,
      /Buy and hold +20\.91.*simulated/,
    ]) {
      expect(stdout).toMatch(line);
    }
  });

  it('says when cash is enough', () => {
    expect(conelq('solve', variant('three-assets', { target: 120_000 })).stdout).toContain(
      'which meets the target of 120,000',
    );
  });

  it("keeps users' text as text, on the terminal and in CSV", () => {
    const { market } = caseFile('three-assets');
    const file = variant('three-assets', { market: { ...market, assets: ['\u001b[2Jred\nx', '=1+1', 'a,"b"'] } });
    const csv = join(dirname(file), 'holdings.csv');
    const { stdout } = conelq('solve', file, '--csv', csv);
    expect(stdout).toContain('\\u001b[2Jred\\u000ax');
    expect(stdout).not.toContain('\u001b');
    expect(readFileSync(csv, 'utf8')).toMatch(/\r\n'=1\+1,0,0\r\n"a,""b""",63200\.979/);
  });

  it('has help with examples', () => {
    expect(conelq('solve', '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Examples:') });
  });
});

describe('bad input', () => {
  const conflict = {
    lower: 0,
    upper: 0.5,
    H: [
      [1, 1, 0],
      [0, 0, 1],
    ],
    d: [-0.1, 9],
  };
  const losing = { ...caseFile('three-assets').market, drift: [0.01, 0.02, 0.03] };
  const oversized = () => {
    const path = scratchFile('huge.json', '');
    truncateSync(path, 2 ** 29);
    return path;
  };

  it.each([
    [2, 'UNREADABLE_FILE', 'no such file', () => ['missing.yaml']],
    [2, 'UNREADABLE_FILE', 'it is a folder', () => ['examples']],
    [2, 'UNREADABLE_FILE', 'it is empty', () => [scratchFile('empty.yaml', '')]],
    [2, 'UNREADABLE_FILE', 'Expected YAML or JSON', () => [scratchFile('prices.csv', 'date,A\n2020-01-01,1\n')]],
    [2, 'LIMIT_EXCEEDED', 'limit of 256 MB', () => [oversized()]],
    [2, 'UNKNOWN_KEY', 'problem.json: horizen', () => [variant('example2', { horizen: 1 })]],
    [2, 'USAGE', 'Did you mean --out', () => ['examples/example1.yaml', '--oot', 'x']],
    [2, 'USAGE', 'Expected a number', () => ['examples/example1.yaml', '--at', '0.01,soon']],
    [
      2,
      'INVALID_VALUE',
      '--at must be a time from 0 to the horizon 0.1',
      () => ['examples/example1.yaml', '--at', '7'],
    ],
    [3, 'INFEASIBLE', 'u1 + u2 ≤ -0.1|x|', () => [variant('example1-finite', { constraints: conflict })]],
    [3, 'UNREACHABLE_TARGET', '134,985', () => [variant('three-assets', { market: losing })]],
  ])('exits %d with %s: %s', (status, code, message, args) => {
    const given = args();
    expect(conelq('solve', ...given, '--json')).toMatchObject({
      status,
      json: { error: { code, message: expect.stringContaining(message) } },
    });
    const plain = conelq('solve', ...given);
    expect([plain.status, plain.stdout]).toEqual([status, '']);
    expect(plain.stderr).toMatch(new RegExp(`^error: .*\\[${code}\\]\\n$`));
  });

  it('names only the constraints that conflict', () => {
    const { error } = conelq('solve', variant('example1-finite', { constraints: conflict }), '--json').json;
    expect(error.conflict.toSorted()).toEqual(['u1 + u2 ≤ -0.1|x|', 'u1 ≥ 0', 'u2 ≥ 0']);
  });
});

describe('--out', () => {
  it('leaves nothing behind when it cannot write', () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'taken'));
    for (const out of ['taken', 'absent/solution.json']) {
      expect(conelq('solve', 'examples/example1.yaml', '--out', join(folder, out), '--json').json.error.code).toBe(
        'UNWRITABLE_FILE',
      );
    }
    expect(readdirSync(folder)).toEqual(['taken']);
  });

  it('writes no file for a problem that has no solution', () => {
    const file = variant('example1-finite', { constraints: { lower: 1, upper: 0 } });
    expect(conelq('solve', file, '--out', `${file}.out`).status).toBe(3);
    expect(existsSync(`${file}.out`)).toBe(false);
  });

  it('never replaces its own input, even through a link', () => {
    const file = variant('example2', {});
    symlinkSync(file, `${file}.link`);
    expect(conelq('solve', file, '--out', `${file}.link`).status).toBe(2);
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(caseFile('example2'));
  });
});
