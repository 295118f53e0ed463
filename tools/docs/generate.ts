// Rewrites the generated pages and figures.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generate } from './generated.ts';
import { ROOT } from './root.ts';
import { stale } from './stale.ts';

const files = await generate();
const changed = stale(files);
for (const { path, text } of changed) {
  mkdirSync(dirname(join(ROOT, path)), { recursive: true });
  writeFileSync(join(ROOT, path), text);
  console.log(`Wrote ${path}`);
}
console.log(`${files.length} generated files, of which ${changed.length} changed.`);
