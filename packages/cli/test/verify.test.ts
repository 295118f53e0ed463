import { DOMParser } from 'linkedom';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { caseFile, casePath } from '../../../test/support/cases.ts';
import { conelq, scratchFile, scratchFolder } from '../../../test/support/command.ts';

const EXAMPLE_2 = ['examples/example2.yaml', '--candidate', 'examples/example2-candidate.json'];

test('with no file it checks random models, and runs every proof at full size', () => {
  const { status, json } = conelq('verify', '--models', '2', '--seed', '4', '--json');
  expect([status, json.passed, json.models, json.seed]).toEqual([0, true, 2, 4]);
  const proofs = json.checks.filter(({ method }: any) => method === 'proof');
  expect(proofs.map(({ status }: any) => status)).toEqual(Array(20).fill('passed'));
});

test("Example 1's printed figures pass at 1e-3, beside the exact certificate", () => {
  const { status, json } = conelq(
    'verify',
    'examples/example1-stationary.yaml',
    '--candidate',
    'examples/example1-candidate.json',
    '--tolerance',
    '1e-3',
    '--json',
  );
  expect([status, json.counts.passed]).toEqual([0, 4]);
  expect(json.certificate.positive).toMatchObject({
    lower: expect.closeTo(0.719139125, 9),
    upper: expect.closeTo(0.719139125, 9),
  });
});

test("Example 2's λ fails with exit code 1, and the summary shows the mean that it gives", () => {
  const { status, stdout } = conelq('verify', ...EXAMPLE_2);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Refuted: [^\n]*lambda[^]*a mean of 154\.74/);
});

test('JUnit output has a case for each check, and keeps names as text', () => {
  const name = '<b>&"';
  const file = caseFile('three-assets');
  file.market.assets[0] = name;
  file.contribution = 100;
  const candidate = scratchFile('c.json', {
    holdings: { [name]: 1 },
    terminalWealth: { mean: file.target },
    benchmarks: { constantMix: { reachable: true } },
  });
  const path = join(scratchFolder(), 'checks.xml');
  expect(conelq('verify', scratchFile('p.json', file), '--candidate', candidate, '--junit', path).status).toBe(1);
  const text = readFileSync(path, 'utf8');
  const xml = new DOMParser().parseFromString(text, 'text/xml');
  expect(text).toMatch(/<testsuite [^>]*tests="3" failures="1" errors="0" skipped="1"/);
  expect([...xml.querySelectorAll('testcase')].map((node: any) => node.firstChild.tagName)).toEqual([
    'failure',
    'system-out',
    'skipped',
  ]);
  expect(xml.querySelector('failure').textContent).toContain(name);
});

test('a run without evidence is inconclusive, and fails in JUnit', () => {
  const path = join(scratchFolder(), 'checks.xml');
  const { status, stdout } = conelq(
    'verify',
    casePath('example1-no-stationary-solution'),
    '--suites',
    'hjb',
    '--junit',
    path,
  );
  expect([status, stdout]).toEqual([4, expect.stringContaining('Neither branch has a stationary solution.')]);
  expect(readFileSync(path, 'utf8')).toContain('failures="1"');
});

test('a saved solution serves as a candidate', () => {
  const saved = join(scratchFolder(), 'solution.json');
  conelq('solve', 'examples/example1.yaml', '--out', saved);
  const { verdict, checks } = conelq('verify', 'examples/example1.yaml', '--candidate', saved, '--json').json;
  expect(verdict).toBe('verified');
  expect(checks.map(({ name }: any) => name)).toEqual(
    expect.arrayContaining(['positive.G', 'positive.K', 'negative.G', 'negative.K'].map((key) => `Candidate: ${key}`)),
  );
});

test.each([
  [EXAMPLE_2.slice(1), 'USAGE'],
  [['examples/example2.yaml', '--models', '5'], 'USAGE'],
  [['examples/example1.yaml', ...EXAMPLE_2.slice(1)], 'UNKNOWN_KEY'],
])('verify %j is bad input', (args, code) => {
  const { status, json } = conelq('verify', ...args, '--json');
  expect([status, json.error.code]).toEqual([2, code]);
});

test('a certificate is written and rechecked, fails once a bound is tightened, and says when it is out of reach', () => {
  const path = join(scratchFolder(), 'proof.json');
  const { status, json } = conelq(
    'verify',
    casePath('example1-finite'),
    '--suites',
    'hjb',
    '--certificate',
    path,
    '--json',
  );
  const proof = JSON.parse(readFileSync(path, 'utf8'));
  const { lower, upper } = proof.positive;
  expect([status, json.certificate.positive]).toEqual([0, { exists: true, lower, upper }]);
  expect(conelq('verify', '--recheck', path)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${lower} ≤ G`),
  });
  const tightened = scratchFile('tight.json', { ...proof, positive: { ...proof.positive, lower: upper } });
  expect(conelq('verify', '--recheck', tightened)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Refuted/),
  });
  const refusal = conelq('verify', casePath('expressions'), '--certificate', path);
  expect([refusal.status, refusal.stderr]).toEqual([2, expect.stringContaining('has an expression')]);
});
