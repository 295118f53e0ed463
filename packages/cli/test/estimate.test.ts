import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { problemJsonSchema } from '@conelq/model';
import { ESTIMATORS, READ_CHOICES, READ_KEYS } from '@conelq/market/options';
import { Command } from 'commander';
import { expect, it } from 'vitest';
import { conelq, ROOT, scratchFile, scratchFolder } from '../../../test/support/command.ts';
import { addHistoryOptions } from '../src/history-options.ts';

const PRICES = 'examples/prices.csv';
const sample = readFileSync(join(ROOT, PRICES), 'utf8');

it('the sample file is what its generator prints, and says that it is simulated', () => {
  const printed = execFileSync(process.execPath, ['--import', 'tsx', 'tools/examples/prices.ts'], { cwd: ROOT });
  expect(String(printed)).toBe(sample);
  expect(sample).toMatch(/^# Simulated/);
});

it('says what it understood on standard error, and shows the estimates', () => {
  const { status, stdout, stderr } = conelq('estimate', PRICES);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^5 assets .*; monthly prices; 1999-12-31 to 2024-12-31; 300 returns.*dropped\n$/);
  expect(stdout).toMatch(/Stocks +9\.80% +3\.12% +15\.56%\n/);
  expect(stdout).toMatch(/Emerging +0\.65 +1\.00/);
});

it('--json has the promised keys, and figures that follow from the prices', () => {
  const { json } = conelq(
    'estimate',
    PRICES,
    '--assets',
    'gold, Bonds',
    '--from',
    '2010',
    '--to',
    '2019',
    '--covariance',
    'sample',
    '--json',
  );
  const gold = sample
    .split('\n')
    .filter((line) => line.startsWith('201'))
    .map((line) => Math.log(Number(line.split(',')[5])));
  const mean = (gold[119] - gold[0]) / 119;
  const variance = gold.slice(1).reduce((sum, level, k) => sum + (level - gold[k] - mean) ** 2, 0) / 118;
  expect(json).toMatchObject({
    assets: ['Gold', 'Bonds'],
    observations: 119,
    periodsPerYear: 12,
    from: '2010-01-31',
    to: '2019-12-31',
    shrinkage: 0,
  });
  expect(json.covariance[0][0]).toBeCloseTo(12 * variance, 13);
  expect(json.drift[0]).toBeCloseTo(12 * mean + 6 * variance, 13);
});

it('names stay text in the terminal and in --csv, and a name with a comma can be chosen', () => {
  const file = scratchFile('names.csv', sample.replace('Stocks,Emerging', '=1+1,"Apple, \u001b[31mInc."'));
  const out = join(scratchFolder(), 'market.csv');
  const { stdout, stderr } = conelq('estimate', file, '--assets', '=1+1,"Apple, [31mInc."', '--csv', out);
  expect(stdout + stderr).not.toContain('\u001b');
  const [header, first] = readFileSync(out, 'utf8').split('\r\n');
  expect(header).toBe(`asset,drift,driftStandardError,volatility,'=1+1,"Apple, [31mInc."`);
  expect(first).toMatch(/^'=1\+1,0\.09\d+,0\.031\d+,0\.15\d+,0\.02\d+,0\.02\d+$/);
});

it('a flag that is given for each file applies to each in turn, and warnings reach both outputs', () => {
  const days = [2, 3, 4, 5];
  const a = scratchFile('a.csv', `Date,Close\n${days.map((day) => `01/0${day}/2024,${100 + (day % 3)}\n`).join('')}`);
  const b = scratchFile('b.csv', `Date,Close\n${days.map((day) => `0${day}/01/2024,50\n`).join('')}`);
  const asked = conelq('estimate', a, b, '--json');
  expect([asked.status, asked.json.error.code]).toEqual([2, 'AMBIGUOUS_DATA']);
  const { json, stderr } = conelq('estimate', a, b, '--date-order', 'mdy', '--date-order', 'dmy', '--json');
  expect(json).toMatchObject({ assets: ['a', 'b'], from: '2024-01-02', to: '2024-01-05' });
  expect(json.warnings[0]).toMatch(/^b: constant/);
  expect(stderr).toContain(`warning: ${json.warnings[0]}`);
});

it('a file past the limit is refused', () => {
  const file = scratchFile('huge.csv', '');
  truncateSync(file, 2 ** 30);
  expect(conelq('estimate', file)).toMatchObject({ status: 2, stderr: expect.stringMatching(/limit of 256 MB/) });
});

it('market.history gives the problem that the estimates, written out, would give', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'prices.csv'), sample);
  const solved = (market: object) => {
    const file = join(folder, 'problem.json');
    writeFileSync(file, JSON.stringify({ kind: 'portfolio', horizon: 5, wealth: 100, target: 140, market }));
    return conelq('solve', file, '--json');
  };
  const flags = ['--from', '2005', '--resample', 'quarterly', '--drift', 'bayes-stein', '--json'];
  const { assets, drift, covariance } = conelq('estimate', PRICES, ...flags).json;
  const direct = solved({ history: { files: 'prices.csv', from: 2005, resample: 'quarterly', drift: 'bayes-stein' } });
  expect(direct.stderr).toMatch(/quarterly prices/);
  const { outlook, ...model } = direct.json;
  expect(outlook.paths).toBeGreaterThan(0);
  expect(solved({ assets, drift, covariance }).json).toEqual({ ...model, outlookNote: expect.any(String) });
  expect(solved({ history: { files: 'prices.csv', dateorder: 'dmy' } }).json.error.message).toMatch(/"dateOrder"/);
});

it('the library, the command and problem files have the same options and choices', () => {
  const keys = [...READ_KEYS, ...Object.keys(ESTIMATORS)].sort();
  expect(
    addHistoryOptions(new Command())
      .options.map((option) => option.attributeName())
      .sort(),
  ).toEqual([...keys, 'expect', 'priorOwnDoubt', 'priorSharpe', 'priorSharpeDoubt'].sort());

  const find = (node: any): any =>
    node?.properties?.dateOrder
      ? node.properties
      : Object.values(typeof node === 'object' ? { ...node } : {})
          .map(find)
          .find(Boolean);
  const { files, ...options } = find(problemJsonSchema());
  expect(files).toBeDefined();
  expect(Object.keys(options).sort()).toEqual([...keys, 'prior'].sort());
  for (const [key, words] of Object.entries({ ...READ_CHOICES, ...ESTIMATORS })) {
    expect(JSON.stringify(options[key])).toContain(JSON.stringify(words));
  }
});
