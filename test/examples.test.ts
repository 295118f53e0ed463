import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { caseExpected, caseFile } from './support/cases.ts';
import { conelq, ROOT } from './support/command.ts';
import { mismatches } from './support/compare.ts';

const program = (name: string) =>
  execFileSync(process.execPath, ['--import', 'tsx', `examples/${name}.ts`], { cwd: ROOT, encoding: 'utf8' });

it("the DSL programs print the paper's examples", () => {
  expect(program('example1')).toMatch(/0\.5589 .* 0\.6986 .*\n.*0\.7191 .* 1\.2032 /);
  expect(program('example2')).toMatch(/^λ = 148\.2701, standard deviation 13\.3445\nToys: 36\.81\n/);
});

it.each([
  ['example1', 'example1-finite'],
  ['example1-stationary', 'example1-stationary'],
  ['example2', 'example2'],
  ['three-assets', 'capped-no-borrowing'],
])('examples/%s.yaml gives the reference result', (example, name) => {
  const expected = { ...caseExpected(name), samples: [] };
  expect(mismatches(conelq('solve', `examples/${example}.yaml`, '--json').json, expected, caseFile(name))).toEqual([]);
});

it.each(['saver', 'retiree', 'house-buyer'])('examples/%s.yaml has a fair chance, and beats its benchmarks', (name) => {
  const { json, stderr } = conelq('solve', `examples/${name}.yaml`, '--json');
  expect(stderr).not.toMatch(/warning/);
  expect(json).toMatchObject({ status: 'open', notes: [] });
  expect(json.outlook.chance).toBeGreaterThan(Math.max(0.7, json.outlook.benchmarks.glidePath.chance));
});

it('the backtest of a goal gives its shortfall beside its successes', () => {
  const terms = ['--wealth=100', '--goal=115', '--years=2', '--step=6', '--rebalance=4', '--payment=1=5'];
  const { stdout } = conelq('backtest', 'examples/prices.csv', ...terms);
  expect(stdout).toMatch(/met its goal of 115\.00 in \d of 3 windows .* with a mean shortfall of \d/);
  expect(stdout).toMatch(/Glide path[^]*--payment 1=5/);
});
