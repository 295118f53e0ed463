import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Project } from 'ts-morph';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../test/support/command.ts';
import { apiFiles } from '../docs/api/files.ts';
import { requireCurrent } from '../docs/stale.ts';

const INDEX = `export { start, Failure } from './library';
export type { Builder, Code } from './library';`;

const LIBRARY = `
const CODES = { BAD: 2, WORSE: 3 };
/** A code. */
export type Code = keyof typeof CODES;
/** A leaf. */
interface Leaf {
  /** Its size. */
  size: number;
}
interface Base<Value> {
  /** The value. */
  value: Value;
}
/** A result. */
interface Result extends Base<Leaf> {
  /** Figures. */
  exact: {
    /** The mean. */
    mean: number;
    /** The spread. */
    std: number;
  };
}
type Unless<Given> = Given extends 0 ? 'Zero is not allowed' : Given;
/** A builder. */
export class Builder<Steps extends string = never> {
  private hidden = 1;
  constructor(draft: object) {}
  /** Adds. */
  add<Given extends number>(amount: Unless<Given>, twice = false): Builder<Steps | 'add'> { return this; }
  /** Builds. */
  build(this: Builder<'add'>): Result { throw 1; }
}
/** A failure. */
export class Failure {
  /** Makes one. */
  constructor(code: Code) {}
}
/** Starts. */
export function start(): Builder { return new Builder({}); }
export function unlisted(): void {}
`;

/** The API's files for a small library, with one piece of its source replaced. */
async function filesOf(from = '', to = '') {
  expect(INDEX + LIBRARY).toContain(from);
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  project.createSourceFile('library.ts', LIBRARY.replace(from, to));
  const file = project.createSourceFile('index.ts', INDEX.replace(from, to));
  const [page] = await apiFiles([{ name: 'conelq', file }]);
  return { page: page.text, path: page.path };
}

describe('the reference', () => {
  it('shows what a caller passes, inherited members and nested ones', async () => {
    const { page } = await filesOf();
    expect(page).toContain('- `add(amount: number, twice?: boolean): Builder`');
    expect(page).toContain('- `build(): Result`\\\n  Builds. See [Result](#result).');
    expect(page).toContain('- `value: Leaf`');
    expect(page).toContain('  - `std: number`\\\n    The spread.');
    expect(page).toContain("type Code = 'BAD' | 'WORSE';");
    expect(page).not.toMatch(/hidden|draft|unlisted|Unless/);
  });

  it('drops the bar that opens a long union', async () => {
    const { page } = await filesOf('= keyof typeof CODES', "=\n  | 'BAD'\n  | 'WORSE'");
    expect(page).toContain("type Code = 'BAD' | 'WORSE';");
  });

  it.each([
    ['Starts.', 'start'],
    ['A builder.', 'Builder'],
    ['Adds.', 'Builder.add'],
    ['Makes one.', 'Failure.constructor'],
    ['A leaf.', 'Leaf'],
    ['Its size.', 'Leaf.size'],
    ['The value.', 'Result.value'],
    ['The spread.', 'Result.exact.std'],
  ])('is refused without the comment "%s"', async (comment, name) => {
    const message = new RegExp(`needs a doc comment:\\n\\S*library\\.ts:\\d+: ${name}$`);
    await expect(filesOf(`/** ${comment} */`, '')).rejects.toThrow(message);
  });
});

it('a committed page is out of date when a comment changes, and not when a body does', async () => {
  const [root, { path, page }] = [scratchFolder(), await filesOf()];
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), page);
  const check = async (from, to) => requireCurrent([{ path, text: (await filesOf(from, to)).page }], root);
  await expect(check('Its size.', 'How large it is.')).rejects.toThrow(/api\.md.*npm run docs:generate/);
  await expect(check('throw 1', 'throw 2')).resolves.toBeUndefined();
});
