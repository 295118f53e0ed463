import { createProgram } from '@conelq/cli';
import { ERROR_CODES } from '@conelq/model';
import type { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../docs/root.ts';

function commandLines(command: Command): string[] {
  const inputs = command.registeredArguments.flatMap(({ required, variadic }, i) => [
    `argument ${i + 1}`,
    ...(required ? [] : [`argument ${i + 1} is optional`]),
    ...(variadic ? [`argument ${i + 1} is a list`] : []),
  ]);
  const flags = command.options.flatMap(({ long, short, required, mandatory, argChoices = [] }) => [
    required ? `${long} VALUE` : `${long}`,
    ...(short ? [short] : []),
    ...(mandatory ? [] : [`${long} is optional`]),
    ...argChoices.map((choice) => `${long} ${choice}`),
  ]);
  return [...inputs, ...flags].map((line) => `${command.name()} ${line}`);
}

/** Every argument, flag and error code. Each line is one promise, so that a later release can only add lines. */
export function commandListing(): string[] {
  const program = createProgram();
  const errors = Object.entries(ERROR_CODES).map(([code, { exit }]) => `error ${code} exits ${exit}`);
  return [...[program, ...program.commands].flatMap(commandLines), ...errors];
}

function keysOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, own]) => keysOf(own, path ? `${path}.${key}` : key));
}

/** The path and type of every value that the built command prints for these arguments and `--json`. */
export function jsonKeys(args: string): string[] {
  const command = join(ROOT, process.env.CONELQ_DIST ?? 'dist', 'cli.js');
  const options = { cwd: ROOT, encoding: 'utf8', maxBuffer: Infinity } as const;
  const { stdout, stderr } = spawnSync(process.execPath, [command, ...args.split(' '), '--json'], options);
  if (!stdout) throw new Error(`conelq ${args} printed no JSON:\n${stderr}`);
  return [...new Set(keysOf(JSON.parse(stdout), ''))].sort();
}
