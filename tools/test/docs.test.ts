import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { generate } from '../docs/generated.ts';
import { MARK, prose, table, template, type Generated } from '../docs/markdown.ts';
import { ROOT } from '../docs/root.ts';
import { requireCurrent } from '../docs/stale.ts';

let files: Generated[];
const page = (name) => files.find(({ path }) => path === `docs/reference/${name}.md`)!.text;

beforeAll(async () => {
  files = await generate();
});

it('the committed pages and figures are what the sources give', () => {
  requireCurrent(files);
});

it('the files marked as generated are just those that are', () => {
  const marked = ['docs/api', 'docs/reference', 'docs/figures']
    .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`))
    .filter((path) => readFileSync(join(ROOT, path), 'utf8').includes(MARK));
  expect(marked.sort()).toEqual(files.map(({ path }) => path).sort());
});

it("Example 1 agrees with the paper's eight figures, and Example 2's multiplier does not", () => {
  expect(page('paper').match(/\| yes +\|/g)).toHaveLength(8);
  expect(page('paper')).toMatch(/189\.78 +\| 148\.2701 +\| \*\*no\*\*/);
});

it('the mean that the paper page derives for λ = 189.78 is the one that it solves and simulates', () => {
  const [, derived] = /At 189\.78 it is ([\d.]+),/.exec(page('paper'))!;
  const [, simulated, error] = /a mean of ([\d.]+) ± ([\d.]+)/.exec(page('paper'))!.map(Number);
  expect(page('paper')).toMatch(new RegExp(`\\| 189\\.78 +\\| ${derived} `));
  expect(Math.abs(simulated - Number(derived))).toBeLessThan(3 * error);
});

it('text from the sources cannot become markup', () => {
  expect(prose('a <b> at $5 or $6, x*y*z, {{c}} and `<T>*`,\nby --max-share')).toBe(
    'a \\<b> at \\$5 or \\$6, x\\*y\\*z, \\{\\{c}} and `<T>*`, by `--max-share`',
  );
  expect(table(['a'], [['`|x|`']])).toContain('| `\\|x\\|` |');
});

it('a template and its values must match', () => {
  expect(() => template('commands', { overview: '' })).toThrow('needs a value for commands');
  expect(() => template('api-supporting', { extra: '' })).toThrow('has no place for extra');
});
