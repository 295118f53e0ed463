import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');

/** The built command. `CONELQ_DIST` names another build folder than `dist`. */
export const COMMAND = resolve(ROOT, process.env.CONELQ_DIST ?? 'dist', 'cli.js');

/** Runs the built command from the project's root. `json` is its standard output, parsed. */
export function conelq(...args: string[]) {
  const run = spawnSync(process.execPath, [COMMAND, ...args], { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 28 });
  return {
    status: run.status,
    stdout: run.stdout,
    // A slow machine adds lines of progress.
    stderr: run.stderr.replace(/^[A-Z][a-z ]+: \d+(%| s so far)\n/gm, ''),
    get json() {
      return JSON.parse(run.stdout);
    },
  };
}

/** A folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'conelq-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes text, bytes or an object as JSON to a new scratch folder, and returns the file's path. */
export function scratchFile(name: string, content: unknown) {
  const path = join(scratchFolder(), name);
  const raw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(path, raw ? content : JSON.stringify(content));
  return path;
}
