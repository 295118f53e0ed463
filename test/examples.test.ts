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
