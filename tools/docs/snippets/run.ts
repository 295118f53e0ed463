import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ts } from 'ts-morph';
import { isProgram, isShell, setupOf, type Block, type Page } from './blocks.ts';
import { inSandbox, type Sandbox } from './sandbox.ts';

export interface Outcome {
  /** Programs and commands that ended with the wrong exit code, and output blocks that follow nothing that runs. */
  readonly failures: string[];
  /** Output blocks that differ from what was printed, each with the real text. */
  readonly stale: [output: Block, printed: string][];
}

interface Command {
  readonly line: string;
  readonly exit: number;
}

type Run = Command & ReturnType<Sandbox['run']>;

/** Imports each file named, and after each prints a null character and a status. */
const TOGETHER = `
for (const name of process.argv.slice(2)) {
  const status = await import('./' + name).then(() => 0, (error) => (console.log(error), 1));
  process.stdout.write('\\0' + status);
}`;

/** A command prints such a line only when it is slow, so no page can show it. */
const PROGRESS = /^[A-Z][a-z]+ing: \d+(%| s so far)\n/gm;

const tidy = (text: string): string => text.replace(/[ \t]+$/gm, '').replace(/^\n+|\n+$/g, '');

/** Whether a block shows what was printed. A line of three dots stands for any lines. */
function shows(block: string, printed: string): boolean {
  const literal = (line: string): string => line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const lines = tidy(block).split('\n');
  const pattern = lines.map((line) => (line.trim() === '...' ? '(?:.*\\n)*' : `${literal(line)}\\n`)).join('');
  return new RegExp(`^${pattern}$`).test(`${printed}\n`);
}

function write({ folder }: Sandbox, name: string, text: string): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

const isRun = ({ note }: Block): boolean => !note.startsWith('not run: ') && note !== 'setup';

/** Writes a program into the folder, and gives the file's name. */
function writeProgram(block: Block, setup: string, sandbox: Sandbox): string {
  const name = `line${block.line}${/from ['"]vitest['"]/.test(block.text) ? '.test' : ''}.mjs`;
  const options = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext };
  write(sandbox, name, ts.transpile(setup + block.text, options));
  return name;
}

function shellCommands({ text }: Block): Command[] {
  return text
    .split(/(?<!\\)\n/)
    .map((line) => line.trim().replace(/^npx (?=conelq\b)/, ''))
    .filter((line) => /^conelq(\s|$)/.test(line))
    .map((line) => ({ line, exit: Number(/# exits (\d+)$/.exec(line)?.[1] ?? 0) }));
}

function runAlone(block: Block, sandbox: Sandbox): Run[] {
  const name = isProgram(block) && writeProgram(block, '', sandbox);
  const program = name ? [{ line: `${name.includes('.test.') ? 'vitest run' : 'node'} ${name}`, exit: 0 }] : [];
  const commands = isShell(block) ? shellCommands(block) : program;
  return commands.map((command) => ({ ...command, ...sandbox.run(command.line) }));
}

/** Runs the programs that continue a setup in one process. Each is a module with its own copy of the setup. */
function runTogether(page: Page, sandbox: Sandbox): Map<Block, Run[]> {
  const blocks = page.blocks.filter((block) => isProgram(block) && isRun(block) && setupOf(block, page));
  const names = blocks.map((block) => writeProgram(block, setupOf(block, page), sandbox));
  write(sandbox, 'together.mjs', TOGETHER);
  const parts = sandbox.run(`node together.mjs ${names.join(' ')}`).printed.split(/\0(\d)/);
  const runOf = (i: number): Run => {
    // A program that ends the process leaves no status for itself or for those after it.
    const [printed = '', status] = parts.slice(2 * i);
    return { line: `node ${names[i]}`, exit: 0, status: status ? Number(status) : null, printed };
  };
  return new Map(blocks.map((block, i) => [block, [runOf(i)]]));
}

/**
 * Runs a page's TypeScript blocks and its `conelq` lines, in order and in one folder. The comment before a block may
 * be `not run: REASON`, `file: NAME` to save the block in that folder, `output` for what the block before it prints,
 * or `setup` for code that every later program continues. Those programs run when the first of them is reached.
 */
export function runPage(page: Page): Outcome {
  const { path, blocks } = page;
  return inSandbox((sandbox) => {
    const outcome: Outcome = { failures: [], stale: [] };
    let together: Map<Block, Run[]> | undefined;
    const runsOf = (block: Block): Run[] => {
      if (!isRun(block)) return [];
      if (!isProgram(block) || !setupOf(block, page)) return runAlone(block, sandbox);
      return (together ??= runTogether(page, sandbox)).get(block) ?? [];
    };
    for (const block of blocks) {
      const file = /^file: (.+)/.exec(block.note)?.[1];
      if (file) write(sandbox, file, block.text);
      const runs = runsOf(block);
      const failed = runs.filter(({ status, exit }) => status !== exit);
      for (const { line, status, exit, printed } of failed) {
        outcome.failures.push(`${path}:${block.line}: \`${line}\` exited with ${status}, not ${exit}:\n${printed}`);
      }
      const output = block.note === 'output' ? block : block.output;
      if (!output || failed.length) continue;
      const printed = tidy(runs.map((run) => run.printed.replace(PROGRESS, '')).join(''));
      if (!runs.length) outcome.failures.push(`${path}:${output.line}: this output follows nothing that is run.`);
      else if (!shows(output.text, printed)) outcome.stale.push([output, printed]);
    }
    return outcome;
  });
}

/** Everything that is wrong with a page, each with its place. */
export function complaints(path: string, { failures, stale }: Outcome): string[] {
  const remedy = `\`npm run docs:snippets -- --write ${path}\` writes the real output`;
  return [...failures, ...stale.map(([{ line }, printed]) => `${path}:${line}: ${remedy}, which is:\n${printed}`)];
}
