// Wrong answers that a verifier with gaps would pass, through the built command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { casePath } from '../../../test/support/cases.ts';
import { conelq, scratchFile, scratchFolder } from '../../../test/support/command.ts';

const PULSE = {
  kind: 'portfolio',
  horizon: 30,
  wealth: 100,
  target: 600,
  contribution: '36500*max(0, 1-365*abs(t-12))',
  market: { rate: 0, drift: [0.05], volatility: [[0.2]] },
};

/** These examine every claim. The rest are second opinions and proofs, which take longer. */
const NEEDED = ['--suites', 'separation,hjb,optimality,stability,portfolio,figures'];

function outcome(...args: string[]) {
  const { status, json } = conelq('verify', ...args, '--json');
  const failed = json.checks.filter((check: any) => check.status === 'failed').map(({ name }: any) => name);
  return { status, verdict: json.verdict, failed, unexamined: json.unexamined };
}

function saved(path: string) {
  const out = join(scratchFolder(), 'solution.json');
  conelq('solve', path, '--out', out);
  return JSON.parse(readFileSync(out, 'utf8'));
}

test('one right figure does not carry an invented plan', () => {
  const candidate = scratchFile('c.json', { cashOnly: false, lambda: 999, terminalWealth: { std: 0.001 } });
  const file = casePath('three-assets');
  expect(outcome(file, '--candidate', candidate)).toMatchObject({
    status: 1,
    verdict: 'refuted',
    failed: ['Candidate: lambda', 'Candidate: terminalWealth.std'],
  });
});

test("a saved solution's own figures are examined, and the proofs alone verify none of them", () => {
  const solution = saved(casePath('example1-finite'));
  solution.result.positive.G = -7;
  const path = scratchFile('s.json', solution);
  expect(outcome(path, '--suites', 'figures')).toMatchObject({ status: 1, failed: ['Figure: positive.G'] });
  const { stdout } = conelq('verify', path, '--suites', 'proofs');
  expect(stdout).toMatch(/^Inconclusive: the chosen suites passed, but G, K, .* were not examined\.\n/);
});

test('a key that no check knows makes the verdict inconclusive, with exit code 4', () => {
  const solution = saved(casePath('one-branch-only'));
  solution.result.guarantee = 1;
  const { status, stdout } = conelq('verify', scratchFile('s.json', solution));
  expect(status).toBe(4);
  expect(stdout).toMatch(/^Inconclusive: no check failed, but guarantee was not examined\.\n/);
  expect(stdout).toMatch(
    /\nProved in exact[^]*\nProved symbolically\n[^]*\nChecked numerically\n[^]*\nNot examined\n +guarantee: /,
  );
});

test('a short pulse is solved and verified, and the answer that steps over it is refuted', () => {
  const solution = saved(scratchFile('p.json', PULSE));
  expect(solution.result).toMatchObject({
    riskFreeWealth: expect.closeTo(200, 6),
    terminalWealth: { std: expect.closeTo(170.24, 2) },
  });
  expect(outcome(scratchFile('s.json', solution), ...NEEDED)).toMatchObject({
    status: 0,
    verdict: 'verified',
    unexamined: [],
  });
  const candidate = scratchFile('c.json', { riskFreeWealth: 100, terminalWealth: { std: 212.8 } });
  expect(outcome(scratchFile('p.json', PULSE), '--candidate', candidate, '--tolerance', '1e-3').failed).toHaveLength(2);
});

test('a plan from history is verified with its outlook', () => {
  const { status, json } = conelq('verify', 'examples/from-history.yaml', ...NEEDED, '--json');
  expect([status, json.verdict]).toEqual([0, 'verified']);
  expect(json.checks.map(({ name }: any) => name)).toContain('Figure: outlook, by simulation');
});
