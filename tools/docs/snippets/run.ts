import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ts } from 'ts-morph';
import { isProgram, isShell, type Block, type Page } from './blocks.ts';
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

function programCommand({ text, line }: Block, sandbox: Sandbox): Command {
  const isTest = /from ['"]vitest['"]/.test(text);
  const name = `line${line}${isTest ? '.test' : ''}.mjs`;
  write(sandbox, name, ts.transpile(text, { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext }));
  return { line: isTest ? `vitest run ${name}` : `node ${name}`, exit: 0 };
}

function shellCommands({ text }: Block): Command[] {
  return text
    .split(/(?<!\\)\n/)
    .map((line) => line.trim().replace(/^npx (?=conelq\b)/, ''))
    .filter((line) => /^conelq(\s|$)/.test(line))
    .map((line) => ({ line, exit: Number(/# exits (\d+)$/.exec(line)?.[1] ?? 0) }));
}

function commandsOf(block: Block, sandbox: Sandbox): Command[] {
  if (block.note.startsWith('not run: ')) return [];
  if (isProgram(block)) return [programCommand(block, sandbox)];
  return isShell(block) ? shellCommands(block) : [];
}

/**
 * Runs a page's TypeScript blocks and its `conelq` lines, in order and in one folder. The comment before a block may
 * be `not run: REASON`, `file: NAME` to save the block in that folder, or `output` for what the block before it prints.
 */
export function runPage({ path, blocks }: Page): Outcome {
  return inSandbox((sandbox) => {
    const outcome: Outcome = { failures: [], stale: [] };
    for (const block of blocks) {
      const file = /^file: (.+)/.exec(block.note)?.[1];
      if (file) write(sandbox, file, block.text);
      const runs = commandsOf(block, sandbox).map((command) => ({ ...command, ...sandbox.run(command.line) }));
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
