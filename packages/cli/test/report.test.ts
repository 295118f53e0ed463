import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { caseFile } from '../../../test/support/cases.ts';
import { conelq, scratchFile, scratchFolder } from '../../../test/support/command.ts';

const TERMS = ['examples/prices.csv', '--wealth', '100', '--target', '115', '--years', '3', '--max-leverage', 'none'];
const PLAN_CHARTS =
  'holdings wealth-fan terminal-wealth risky-share glide-path wealth-paths ' +
  'frontier frontier-tail gains-negative gains-positive';

function withReport(...args: string[]) {
  const path = join(scratchFolder(), 'report.html');
  const run = conelq(...args, '--report', path, '--json');
  const html = readFileSync(path, 'utf8');
  return { run, html, charts: [...html.matchAll(/<section id="(.+?)"/g)].map(([, id]) => id).join(' ') };
}

describe('--report', () => {
  it.each([
    ['solve', ['examples/example2.yaml'], PLAN_CHARTS, (json) => json.terminalWealth.std],
    [
      'plan',
      TERMS,
      PLAN_CHARTS.replace('wealth-fan terminal-wealth', 'outlook-fan terminal-wealth wealth-fan'),
      (json) => json.outlook.terminalWealth.p05,
    ],
    ['frontier', ['examples/example2.yaml'], 'frontier frontier-tail', (json) => json.points.at(-1).std],
    [
      'simulate',
      ['examples/example2.yaml', '--paths', '200'],
      'terminal-wealth wealth-fan wealth-paths',
      (json) => json.terminalWealth.p05,
    ],
    [
      'backtest',
      [...TERMS, '--step', '3'],
      'outcomes calibration outlook-fan promises wealth-paths',
      (json) => json.summary.plan.realised.mean,
    ],
  ])('on %s writes its charts, and the figures of --json', (command, args, expected, figure) => {
    const { run, html, charts } = withReport(command, ...args);
    expect(run.status).toBe(0);
    expect(charts).toBe(expected);
    expect(html).toContain(`<dd>${figure(run.json).toFixed(2)}</dd>`);
  });

  it('on verify is written when a check fails', () => {
    const { run, html, charts } = withReport(
      'verify',
      'examples/example2.yaml',
      '--candidate',
      'examples/example2-candidate.json',
    );
    expect([run.status, charts]).toEqual([1, 'residuals']);
    expect(html).toContain('189.78 is claimed');
  });

  it("is written when there is no stationary solution, with the file's name as text", () => {
    const file = scratchFile("R&D's.json", caseFile('example1-no-stationary-solution'));
    const { run, html, charts } = withReport('solve', file);
    expect([run.status, charts]).toEqual([3, 'root not-drawn']);
    expect(html).toContain('<h1>R&#38;D&#39;s.json</h1>');
  });

  it('gives an error and no result when the page cannot be written', () => {
    const path = join(scratchFolder(), 'missing', 'report.html');
    const run = conelq('solve', 'examples/example1.yaml', '--report', path, '--json');
    expect([run.status, run.json.error.code, existsSync(path)]).toEqual([2, 'UNWRITABLE_FILE', false]);
  });
});
