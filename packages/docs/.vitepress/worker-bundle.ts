import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'tsdown';
import type { Plugin } from 'vitepress';

const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
const FOLDER = 'assets/worker';

/** Each worker's source, under the name by which pages know its address. */
const WORKERS = { WORKER_PATH: 'src/worker/main.ts', EXAMPLE_WORKER_PATH: 'src/example/worker.ts' };

/** Bundles the workers under `publicDir`, and returns their addresses on the site as code. */
async function bundle(publicDir: string): Promise<Record<string, string>> {
  const [{ chunks }] = await build({
    config: false,
    cwd: PACKAGE,
    entry: WORKERS,
    outDir: join(publicDir, FOLDER),
    platform: 'browser',
    target: 'es2022',
    dts: false,
    minify: true,
    report: false,
    logLevel: 'warn',
    // mathjs brings seedrandom, which tries Node's crypto and does without it.
    deps: { neverBundle: ['crypto'], alwaysBundle: [/^@conelq\//], onlyBundle: false },
    inputOptions: { checks: { eval: false, pluginTimings: false } },
    outputOptions: { entryFileNames: 'worker-[hash].js' },
  });
  const entries = chunks.flatMap((chunk) => (chunk.type === 'chunk' && chunk.isEntry ? [chunk] : []));
  return Object.fromEntries(entries.map(({ name, fileName }) => [name, JSON.stringify(`/${FOLDER}/${fileName}`)]));
}

/**
 * Builds the workers with the library's own bundler, and gives the pages their addresses.
 * Vite would take them through Rollup twice, for the browser and for pre-rendering. The development server builds them
 * once as well, so restart that after a change to the library.
 */
export function workerBundle(): Plugin {
  let paths: ReturnType<typeof bundle> | undefined;
  return {
    name: 'conelq:worker',
    async config(_, { command }) {
      const publicDir = join(PACKAGE, '.vitepress/cache', `public-${command}`);
      paths ??= bundle(publicDir);
      return { publicDir, define: await paths };
    },
  };
}
