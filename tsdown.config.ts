import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { problemJsonSchema } from './packages/model/src/index.ts';
import { notices } from './tools/package/notices.ts';

/** `CONELQ_DIST` names another folder, for a quick build without type declarations. */
const outDir = process.env.CONELQ_DIST ?? 'dist';

/** Every run of the command loads these. Unbundled, they are hundreds of files, which take longer than a solve. */
const NEEDED_AT_START = [/^zod\b/, /^yaml$/, /^@stdlib\//, /^pure-rand\b/, /^fastest-levenshtein$/];

export default defineConfig({
  entry: {
    index: 'packages/conelq/src/index.ts',
    verify: 'packages/conelq/src/verify.ts',
    market: 'packages/conelq/src/market.ts',
    report: 'packages/conelq/src/report.ts',
    cli: 'packages/cli/src/main.ts',
    worker: 'packages/cli/src/worker.ts',
  },
  outDir,
  platform: 'neutral',
  target: 'node20',
  dts: outDir === 'dist' && { eager: true },
  logLevel: 'warn',
  // algebrite copies a 100,000-slot array for every sum. It is bundled so that users get the fix in patches/.
  deps: { neverBundle: [/^node:/], alwaysBundle: ['algebrite', ...NEEDED_AT_START], onlyBundle: false },
  inputOptions: { resolve: { mainFields: ['main'] }, checks: { eval: false, pluginTimings: false } },
  outputOptions: { comments: { legal: false, jsdoc: false } },
  plugins: [notices()],
  hooks: {
    'build:done': () =>
      writeFileSync(join(outDir, 'problem.schema.json'), JSON.stringify(problemJsonSchema(), null, 2)),
  },
});
