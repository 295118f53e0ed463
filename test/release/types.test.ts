import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { exportBreaks } from '../../tools/release/export-breaks.ts';
import { ROOT, scratchFile } from '../support/command.ts';
import { RELEASES } from './releases.ts';

const ENTRIES = ['index', 'verify', 'market', 'report'];
const source = (entry) => join(ROOT, `packages/conelq/src/${entry}.ts`);

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  allowImportingTsExtensions: true,
  noEmit: true,
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
  paths: { conelq: [source('index')], 'conelq/*': [source('*')] },
};

describe.each(RELEASES)('the types of $version', ({ folder }) => {
  const released = (entry) => join(folder, `declarations/${entry}.d.ts`);
  const inside = (name) => readdirSync(join(folder, name)).map((file) => join(folder, name, file));
  const files = [...inside('declarations'), ...inside('programs')];
  const program = ts.createProgram([...files, ...ENTRIES.map(source)], OPTIONS);

  it.each(ENTRIES)('are all still offered by %s', (entry) => {
    expect(exportBreaks(program, released(entry), source(entry))).toEqual([]);
  });

  it('still compile the programs that were written for them', () => {
    const errors = files.flatMap((path) =>
      program
        .getSemanticDiagnostics(program.getSourceFile(path))
        .map(({ messageText }) => `${path}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`),
    );
    expect(errors).toEqual([]);
  });
});

describe('the comparison of types', () => {
  const LIBRARY = `
    export interface RunOptions { seed?: number; at?: readonly number[]; mode?: 'a' | 'b'; onStep?: (done: number) => void }
    interface Leaf { size: number; note?: string }
    export interface Plan { leaves: Leaf[]; status: 'good' | 'bad'; at(t: number): Plan }
    export type Result = Plan | { status: 'none' };
    export declare function run(plan: Plan, options?: RunOptions): Promise<Result>;
    export declare function first<Given extends RunOptions>(given: Given, limit: number | string): Leaf;
    export class Failure { private hidden = 1; constructor(code: string) {} }`;

  const BREAKS = [
    ['function run', 'function start', 'run is gone'],
    ['export type Result', 'type Result', 'Result is gone'],
    ['export class Failure {', 'export type { Failure }; class Failure {', 'Failure is gone'],
    ['options?:', 'options:', 'run() needs more arguments'],
    ['seed?:', 'seed:', 'RunOptions.seed has become required'],
    ['seed?: number;', '', 'first(given).seed is gone'],
    ['seed?:', 'paths: number; seed?:', 'run(options).paths is new, and required'],
    ['readonly number[]', 'number[]', 'RunOptions.at was'],
    ["'a' | 'b'", "'a'", 'RunOptions.mode was'],
    ['number | string', 'number', 'first(limit) was'],
    ['done: number', 'done: string', 'RunOptions.onStep(done) was'],
    ['size:', 'size?:', 'Plan.leaves[].size has become optional'],
    ['size: number', 'size: number | null', 'Plan.leaves[].size was'],
    ['; note?: string', '', 'run()[].leaves[].note is gone'],
    ['t: number)', 't: 0)', 'Plan.at(t) was'],
    ["'none' }", "'none' } | { other: 1 }", 'Result was'],
    ['code: string', 'code: number', 'Failure(code) was'],
  ];
  const GROWTH = [
    ['export class', 'export const more = 1; export class'],
    ['seed?:', 'paths?: number; seed?:'],
    ['leaves:', 'family: string; leaves:'],
    ['note?:', 'note:'],
    ["'a' | 'b'", "'a' | 'b' | 'c'"],
    ["'good' | 'bad'", "'good' | 'bad' | 'unknown'"],
    ["'none' }", "'none' } | { status: 'new' }"],
    ['t: number)', 't: number | string, side?: 1)'],
    ['hidden = 1', "secret = ''"],
  ];

  it('finds each kind of break, and lets a library grow', () => {
    const changes = [...BREAKS, ...GROWTH];
    for (const [from] of changes) expect(LIBRARY).toContain(from);
    const released = scratchFile('released.ts', LIBRARY);
    const changed = changes.map(([from, to]) => scratchFile('today.ts', LIBRARY.replace(from, to)));
    const program = ts.createProgram([released, ...changed], { strict: true, types: [], lib: ['lib.es2020.d.ts'] });
    changes.forEach(([from, to, fault], i) => {
      const found = expect.soft(exportBreaks(program, released, changed[i]), `${from} becomes ${to}`);
      if (fault) found.toContainEqual(expect.stringContaining(fault));
      else found.toEqual([]);
    });
  });
});
