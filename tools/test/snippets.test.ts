import { describe, expect, it } from 'vitest';
import { isProgram, isShell, manualPaths, parsePage, readPage, withTexts } from '../docs/snippets/blocks.ts';
import { complaints, runPage } from '../docs/snippets/run.ts';
import { typeErrors } from '../docs/snippets/type-check.ts';

const block = (language, text, note = '') => `${note && `<!-- ${note} -->\n\n`}\`\`\`${language}\n${text}\n\`\`\`\n`;
const output = (text) => block('text', text, 'output');
const page = (...blocks) => parsePage('page.md', blocks.join('\n'));
const faults = (...blocks) => complaints('page.md', runPage(page(...blocks)));

describe('the manual', () => {
  const pages = manualPaths().map(readPage);

  it('has no type error in a snippet, while a planted one is found', () => {
    const planted = page(block('ts', "import { lq } from 'conelq';\nlq().initialState('one');"));
    const continued = page(block('ts', 'const size = 1;', 'setup'), block('ts', 'size.toFixed();\nsize.trim();'));
    expect(typeErrors([...pages, planted, continued])).toEqual([
      expect.stringMatching(/^page\.md:3: Argument of type/),
      expect.stringMatching(/^page\.md:9: Property 'trim'/),
    ]);
  });

  const runs = (own) => isProgram(own) || isShell(own) || own.output || own.note === 'output';

  // Each snippet has a time limit of its own.
  it.each(pages.filter(({ blocks }) => blocks.some(runs)))('runs as shown: $path', { timeout: 0 }, (own) => {
    expect(complaints(own.path, runPage(own)).join('\n\n')).toBe('');
  });
});

describe('the snippet runner', () => {
  it('reports a program that throws, and a failing test', () => {
    const test = "import { expect, it } from 'vitest';\nit('adds', () => expect(1 + 1).toBe(3));";
    expect(faults(block('ts', "throw new Error('broken');"), block('ts', test))).toEqual([
      expect.stringMatching(/^page\.md:1: .*exited with 1[^]*broken/),
      expect.stringMatching(/^page\.md:5: .*exited with 1[^]*expected 2 to be 3/),
    ]);
  });

  it('holds each command to its exit code, however it is spelt', () => {
    const lines = 'npm ci\nconelq solve \\\n  none.yaml # exits 2\nnpx conelq solve none.yaml | cat';
    expect(faults(block('sh', lines), block('sh', 'conelq solve none.yaml', 'not run: a download'))).toEqual([
      expect.stringContaining('`conelq solve none.yaml | cat` exited with 2, not 0'),
    ]);
  });

  it('saves a named block for later ones, and lets dots stand for lines', () => {
    const print = "import { readFileSync } from 'node:fs';\nconsole.log(readFileSync('a.txt', 'utf8'));";
    expect(faults(block('text', 'a\nb\nc\nd', 'file: a.txt'), block('ts', print), output('a\n...\nd'))).toEqual([]);
  });

  it('gives each program its own copy of a setup, and goes on after one that throws', () => {
    const setup = block('ts', 'const list = [1];', 'setup');
    const push = [block('ts', 'console.log(list.push(2));'), output('2')];
    expect(faults(setup, ...push, block('ts', "throw new Error('broken');"), ...push, push[0], output('3'))).toEqual([
      expect.stringMatching(/^page\.md:17: .*exited with 1[^]*broken/),
      expect.stringMatching(/--write page\.md.*\n2$/),
    ]);
    const cutShort = faults(setup, block('ts', 'process.exit(0);'), ...push);
    expect(cutShort).toEqual(Array(2).fill(expect.stringContaining('exited with null')));
  });

  it('leaves out lines of progress, and no other percentage', () => {
    const print = "console.error('Simulating: 26%');\nconsole.log('Stocks: 26%');";
    expect(faults(block('ts', print), output('Stocks: 26%'))).toEqual([]);
  });

  it('refuses an output that nothing prints', () => {
    const found = faults(output('1'), block('sh', 'npm start'), output('2'));
    expect(found).toEqual(Array(2).fill(expect.stringContaining('follows nothing that is run')));
  });

  it('finds a wrong output, and writes the real one in its place', () => {
    const withOutputs = (first, second) =>
      page(block('ts', "console.log('1.5\\n2');"), output(first), block('ts', 'console.log(3);'), output(second));
    const wrong = withOutputs('125\n2', '3\n4\n5');
    const outcome = runPage(wrong);
    expect(complaints('page.md', outcome)).toEqual(Array(2).fill(expect.stringContaining('--write page.md')));
    expect(withTexts(wrong, outcome.stale)).toBe(withOutputs('1.5\n2', '3').markdown);
  });
});
