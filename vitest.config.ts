import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { buildKernels } from './tools/package/kernels.ts';

buildKernels();

/** Short files that start many processes. Vitest would leave them to the end, when the other core has nothing to do. */
const SLOW = /(docs\/test\/site|tools\/test\/snippets|cli\/test\/\w+|release\/commands)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

/** A file that calls `vi.mock` has such a name. It gets a worker of its own, and Vite's module runner. */
const MOCKED = 'packages/*/test/**/*.mocked.test.ts';

const SHARED = {
  // No test measures speed: these limits only turn a hang into a failure.
  testTimeout: 120_000,
  hookTimeout: 240_000,
  // Nx forces colours on its tasks, which would reach the programs that tests start.
  env: { FORCE_COLOR: '0' },
};

export default defineConfig({
  test: {
    maxWorkers: '100%',
    sequence: { sequencer: SlowFirst },
    projects: [
      {
        test: {
          ...SHARED,
          name: 'main',
          include: ['packages/*/test/**/*.test.ts', 'tools/test/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: [MOCKED, '**/node_modules/**'],
          // A worker loads the sources once for all of its files, so a test must undo what it does to a global.
          isolate: false,
          // Node loads the modules. Vite's runner reads each import through a getter, which slows numerical loops.
          experimental: { viteModuleRunner: false, nodeLoader: false },
          execArgv: ['--enable-source-maps', '--import', new URL('test/runner/register.js', import.meta.url).href],
        },
      },
      { test: { ...SHARED, name: 'mocked', include: [MOCKED] } },
    ],
  },
});
