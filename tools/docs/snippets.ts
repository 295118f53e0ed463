// Type-checks and runs the snippets of the pages named, or of all pages, against the built package.
// With --write, it puts the real output into each output block that differs.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT } from './root.ts';
import { manualPaths, readPage, withTexts } from './snippets/blocks.ts';
import { complaints, runPage } from './snippets/run.ts';
import { typeErrors } from './snippets/type-check.ts';

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true });
const pages = (positionals.length ? positionals : manualPaths()).map(readPage);
const problems = typeErrors(pages);

for (const page of pages) {
  const outcome = runPage(page);
  problems.push(...(values.write ? outcome.failures : complaints(page.path, outcome)));
  if (!values.write || !outcome.stale.length) continue;
  writeFileSync(resolve(ROOT, page.path), withTexts(page, outcome.stale));
  console.log(`Wrote the real output into ${page.path}.`);
}

console.log(problems.join('\n\n') || 'Every snippet compiles, runs and prints what its page says.');
process.exitCode = problems.length ? 1 : 0;
