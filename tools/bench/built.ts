import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = join(import.meta.dirname, '../..');
const DIST = join(ROOT, process.env.CONELQ_DIST ?? 'dist');

/** As deep as this folder, so that the compiled jobs find the same root. */
export const JOBS_FOLDER = join(ROOT, 'dist-bench/jobs');
export const COMMAND = join(DIST, 'cli.js');
export const EXAMPLE_1 = join(ROOT, 'examples/example1.yaml');
export const EXAMPLE_2 = join(ROOT, 'examples/example2.yaml');
export const PRICES = join(ROOT, 'examples/prices.csv');
export const THREE_ASSETS = join(ROOT, 'examples/three-assets.yaml');

interface Entries {
  index: typeof import('@conelq/api');
  market: typeof import('@conelq/market');
}

/** One entry of the package as it is built, which is what users run. */
export function built<Name extends keyof Entries>(name: Name): Promise<Entries[Name]> {
  return import(pathToFileURL(join(DIST, `${name}.js`)).href);
}
