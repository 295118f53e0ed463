import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['packages/*/test/**/*.test.ts', 'tools/test/**/*.test.ts', 'test/**/*.test.ts'],
    maxWorkers: '100%',
    // No test measures speed: these limits only turn a hang into a failure.
    testTimeout: 120_000,
    hookTimeout: 240_000,
  },
});
