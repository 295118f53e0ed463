/** Compiles the SIMD kernels. The build and the tests call this, and `npm run build:kernels` does nothing else. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const pathOf = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const SOURCE = pathOf('../../packages/numerics/assembly/kernels.ts');
const OUTPUT = pathOf('../../packages/numerics/src/kernels/binary.js');
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];

/** Writes the module as JavaScript, unless that is up to date. */
export function buildKernels(): void {
  const hash = createHash('sha256').update(readFileSync(SOURCE)).update(FLAGS.join()).digest('hex');
  const header = `// Generated from assembly/kernels.ts (${hash}).\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(header)) return;
  // Tasks that run side by side must never read half a file.
  const draft = `${OUTPUT}.${process.pid}`;
  // The compiler gets a process of its own, since a TypeScript loader would take longer to read it than it runs.
  const compiler = createRequire(import.meta.url).resolve('assemblyscript/bin/asc.js');
  execFileSync(process.execPath, [compiler, SOURCE, ...FLAGS, '--outFile', draft], { stdio: ['ignore', 2, 2] });
  writeFileSync(draft, `${header}export const BINARY = '${readFileSync(draft, 'base64')}';\n`);
  renameSync(draft, OUTPUT);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildKernels();
