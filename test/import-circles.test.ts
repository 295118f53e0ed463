import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT, scratchFile } from './support/command.ts';

const SOURCE = /\.(ts|vue)$/;
const { resolve } = createRequire(import.meta.url);

/** The project's files that a file imports or re-exports: values or types, at once or on demand. */
function importsOf(file: string) {
  const text = readFileSync(file, 'utf8');
  const script = file.endsWith('.vue') ? (/<script[^>]*>([^]*?)<\/script>/.exec(text)?.[1] ?? '') : text;
  return ts.preProcessFile(script).importedFiles.flatMap(({ fileName }) => {
    if (fileName.startsWith('@conelq/')) return resolve(fileName);
    return fileName.startsWith('.') && SOURCE.test(fileName) ? join(dirname(file), fileName) : [];
  });
}

function circles(files: string[]) {
  const [found, done] = [[] as string[], new Set<string>()];
  function visit(file: string, trail: string[]) {
    if (trail.includes(file)) {
      found.push([...trail.slice(trail.indexOf(file)), file].map((path) => relative(ROOT, path)).join(' > '));
    } else if (!done.has(file)) {
      for (const next of new Set(importsOf(file))) visit(next, [...trail, file]);
      done.add(file);
    }
  }
  for (const file of files) visit(file, []);
  return found;
}

it('no source file imports itself through others, even for a type', () => {
  const files = readdirSync(join(ROOT, 'packages'))
    .map((name) => join(ROOT, 'packages', name, 'src'))
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
    .filter((file) => SOURCE.test(file));
  expect(files.length).toBeGreaterThan(100);
  expect(circles(files)).toEqual([]);
});

it.each(["import type { A } from './a.ts';", "export * from './a.ts';", "await import('./a.ts');"])(
  'a circle through `%s` is found',
  (code) => expect(circles([scratchFile('a.ts', code)])).toHaveLength(1),
);
