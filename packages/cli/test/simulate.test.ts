import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseProblem, simulate, solve } from '@conelq/api';
import { caseFile, casePath } from '../../../test/support/cases.ts';
import { COMMAND, conelq, scratchFile, scratchFolder } from '../../../test/support/command.ts';

describe('conelq simulate', () => {
  it.each([
    ['example1-finite', 3, { paths: 9_000 }],
    ['rate-schedule', 2, { paths: 9_000, rebalance: 20 }],
    ['capped-no-borrowing', 2, { paths: 9_000, rebalance: 20, tradingCost: 0.001, premiumScale: 0.5 }],
  ])("gives the library's result for %s on %d threads, to the last bit", async (name, workers, options) => {
    const flags = Object.entries({ ...options, seed: 5, workers }).map(
      ([key, value]) => `--${key.replace(/[A-Z]/, '-$&').toLowerCase()}=${value}`,
    );
    const alone = simulate(solve(await parseProblem(caseFile(name))), { ...options, seed: 5 });
    expect(conelq('simulate', casePath(name), ...flags, '--json').json).toEqual(JSON.parse(JSON.stringify(alone)));
  });

  it('says what yearly trading loses against the theory, and lists the sample paths', () => {
    const csv = join(scratchFolder(), 'paths.csv');
    const flags = ['--rebalance', 'yearly', '--trading-cost', '1%', '--paths', '5_000', '--csv', csv];
    const { stdout } = conelq('simulate', casePath('three-assets'), ...flags);
    expect(stdout).toContain('5,000 price paths with seed 1, 10 trading dates and a trading cost of 1%.');
    expect(stdout).toMatch(/the mean is [\d,]+ lower and the deviation is [\d,]+ higher/);
    const lines = readFileSync(csv, 'utf8').trim().split('\r\n');
    expect(lines[0]).toBe('path,t,plan,invested,constantMix,buyAndHold');
    expect(lines).toHaveLength(1 + 5 * 11);
  });

  it("keeps a control's name as text in the CSV", () => {
    const file = scratchFile('problem.json', { ...caseFile('example1-finite'), controls: ['=1+1', 'a,"b"', 'c'] });
    expect(conelq('simulate', file, '--paths', '10', '--csv', `${file}.csv`).stdout).toContain('State at t = 0.1');
    expect(readFileSync(`${file}.csv`, 'utf8')).toMatch(/^path,t,x,u =1\+1,"u a,""b""",u c\r\n/);
  });

  it('shows progress, and on Ctrl-C exits with 130 and writes nothing', async () => {
    const folder = scratchFolder();
    const flags = ['--paths', '10_000_000', '--workers', '1', '--json', '--csv', join(folder, 'paths.csv')];
    const run = spawn(process.execPath, [COMMAND, 'simulate', casePath('three-assets'), ...flags]);
    onTestFinished(() => void run.kill('SIGKILL'));
    let stdout = '';
    run.stdout.on('data', (chunk) => (stdout += chunk));
    for await (const line of createInterface(run.stderr)) if (/^Simulating: \d+%$/.test(line)) break;
    run.kill('SIGINT');
    expect(await once(run, 'close')).toEqual([130, null]);
    expect(JSON.parse(stdout).error.code).toBe('CANCELLED');
    expect(readdirSync(folder)).toEqual([]);
  });

  it.each([
    ['example1-finite', ['--rebalance', '12'], '--rebalance is for portfolios'],
    ['three-assets', ['--steps', '12'], '--steps is for linear-quadratic problems'],
    ['three-assets', ['--trading-cost', '5'], '--trading-cost must be from 0% to below 100%'],
    ['three-assets', ['--workers', '1000'], '--workers is 1,000, and the limit is 64'],
  ])('refuses %s with %j', (name, flags, message) => {
    expect(conelq('simulate', casePath(name), ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
