import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Project } from 'ts-morph';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../test/support/command.ts';
import { apiFiles } from '../docs/api/files.ts';
import { parseIdea } from '../docs/api/ideas.ts';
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

const example = (name, code) => `### ${name}\n\n\`\`\`ts\n${code}\n\`\`\`\n`;
const BUILDING = `# Building
${example('start', "import { start } from 'conelq';\nstart();")}
${example('Builder.add', 'base.add(1);')}
${example('Builder.build', 'base.build();')}
## Types
Builder`;
const FAILING = `# Failure
${example('Failure', "new Failure('BAD');")}
## Types
Code`;

/** The API's files for a small library, with one piece of its source, or of its pages' sources, replaced. */
async function filesOf(from = '', to = '') {
  expect(INDEX + LIBRARY + BUILDING + FAILING).toContain(from);
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  project.createSourceFile('library.ts', LIBRARY.replace(from, to));
  const file = project.createSourceFile('index.ts', INDEX.replace(from, to));
  const ideas = [parseIdea('building', BUILDING.replace(from, to)), parseIdea('failing', FAILING.replace(from, to))];
  const [index, building, failing] = await apiFiles([{ name: 'conelq', file }], ideas);
  return { index: index.text, page: building.text, path: building.path, failing: failing.text };
}

describe('the reference', () => {
  it('shows what a caller passes, inherited members and nested ones', async () => {
    const { page, failing } = await filesOf();
    expect(page).toContain('`add(amount: number, twice?: boolean): Builder`');
    expect(page).toContain('`build(): Result`\n\nSee [Result](#result).');
    expect(page).toContain('- `value: Leaf`');
    expect(page).toContain('  - `std: number`\\\n    The spread.');
    expect(failing).toContain("type Code = 'BAD' | 'WORSE';");
    expect(page).not.toMatch(/hidden|draft|unlisted|Unless/);
  });

  it('drops the bar that opens a long union', async () => {
    const { failing } = await filesOf('= keyof typeof CODES', "=\n  | 'BAD'\n  | 'WORSE'");
    expect(failing).toContain("type Code = 'BAD' | 'WORSE';");
  });

  it('puts the example before the signature, and links to each heading', async () => {
    const { index, page } = await filesOf('): Builder { return', '): Builder | Code { return');
    expect(page).toMatch(/### start\(\)\s+Starts\.\s+```ts\nimport[^`]+```\s+\S+\s+```ts declaration\nfunction start/);
    expect(page).toContain('See [Builder](#builder), [Code](failing.md#code).');
    expect(index).toContain('[start()](building.md#start), [.add()](building.md#add)');
    expect(index).toContain('[Failure](failing.md#failure-1)');
  });

  it('shows once what a computed result can be', async () => {
    const computed = `): Named<Result, 1> { throw 1; }
      type Named<Value, N> = N extends 0 ? Value : N extends 1 ? Value : Value & { name: N }; //`;
    const { page } = await filesOf('): Builder { return new Builder({}); }', computed);
    expect(page).toContain('function start(): Result;');
  });

  it.each([
    ['### start', '## start', 'start has no page: give it a heading and an example.'],
    ['### Builder.add', '## Adding', 'Builder.add has no page: give it a heading and an example.'],
    ['## Types\nCode', '', 'Code has no page: list it under "Types".'],
    ['base.add(1);', 'base.added(1);', 'Builder.add has no example that runs and uses it.'],
    ['\nstart();', '', 'start has no example that runs and uses it.'],
    ['```ts\nbase.add', '<!-- not run: slow -->\n```ts\nbase.add', 'Builder.add has no example that runs and uses it.'],
    ['{ start, Failure }', '{ Failure }', 'start has a heading, and is not public.'],
    ['Types\nCode', 'Types\nCode, Gone', 'Gone is listed, and is no public type.'],
    ['Types\nCode', 'Types\nCode, Builder', 'Builder stands twice.'],
  ])('is refused when %j becomes %j', async (from, to, fault) => {
    await expect(filesOf(from, to)).rejects.toThrow(`do not fit the API:\n${fault}`);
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
  await expect(check('Its size.', 'How large it is.')).rejects.toThrow(/api\/building\.md.*npm run docs:generate/);
  await expect(check('throw 1', 'throw 2')).resolves.toBeUndefined();
});
