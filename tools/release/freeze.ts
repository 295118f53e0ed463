// Records what this version promises, from its build. Run it once, when the version is released.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../docs/root.ts';
import { isProgram, manualPaths, readPage } from '../docs/snippets/blocks.ts';
import { commandListing, jsonKeys } from './command-listing.ts';
import { RUNS } from './runs.ts';

const FOLDER = join(ROOT, 'test/fixtures/releases', manifest.version);
if (existsSync(FOLDER)) throw new Error(`Version ${manifest.version} is already frozen, and its record never changes.`);

function write(path: string, text: string): void {
  mkdirSync(dirname(join(FOLDER, path)), { recursive: true });
  writeFileSync(join(FOLDER, path), text);
}

const printer = ts.createPrinter({ removeComments: true });
for (const name of readdirSync(join(ROOT, 'dist')).filter((file) => /(?<!^cli|^worker)\.d\.ts$/.test(file))) {
  const text = readFileSync(join(ROOT, 'dist', name), 'utf8');
  write(`declarations/${name}`, printer.printFile(ts.createSourceFile(name, text, ts.ScriptTarget.Latest)));
}

for (const { path, blocks } of manualPaths().map(readPage)) {
  const page = path.replace(/^docs\/|\.md$/g, '').replaceAll('/', '-');
  blocks.filter(isProgram).forEach(({ text }, i) => write(`programs/${page}-${i + 1}.ts`, text));
}

write('commands.txt', `${commandListing().join('\n')}\n`);
write('json-keys.json', `${JSON.stringify(Object.fromEntries(RUNS.map((run) => [run, jsonKeys(run)])), null, 1)}\n`);
console.log(`Wrote ${FOLDER}.`);
