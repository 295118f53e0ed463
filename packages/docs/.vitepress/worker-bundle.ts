import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'tsdown';
import type { Plugin } from 'vitepress';

const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
const FOLDER = 'assets/worker';

/** Bundles the worker under `publicDir`, and returns its address on the site. */
async function bundle(publicDir: string): Promise<string> {
  const [{ chunks }] = await build({
    config: false,
    cwd: PACKAGE,
    entry: 'src/worker/main.ts',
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
    outputOptions: { entryFileNames: '[name]-[hash].js' },
  });
  const entry = chunks.find((chunk) => chunk.type === 'chunk' && chunk.isEntry);
  return `/${FOLDER}/${entry?.fileName}`;
}

/**
 * Builds the playground's worker with the library's own bundler, and gives the page its address as `WORKER_PATH`.
 * Vite would take it through Rollup twice, for the browser and for pre-rendering. The development server builds it
 * once as well, so restart that after a change to the library.
 */
export function workerBundle(): Plugin {
  let path: Promise<string> | undefined;
  return {
    name: 'conelq:worker',
    async config(_, { command }) {
      const publicDir = join(PACKAGE, '.vitepress/cache', `public-${command}`);
      path ??= bundle(publicDir);
      return { publicDir, define: { WORKER_PATH: JSON.stringify(await path) } };
    },
  };
}
