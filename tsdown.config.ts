import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { tsImport } from 'tsx/esm/api';
import { buildKernels } from './tools/package/kernels.ts';
import { notices } from './tools/package/notices.ts';

/** `CONELQ_DIST` names another folder, for a quick build without type declarations. */
const outDir = process.env.CONELQ_DIST ?? 'dist';

async function writeSchema(): Promise<void> {
  // Node cannot load the workspaces' TypeScript by itself.
  const { problemJsonSchema } = await tsImport('@conelq/model', import.meta.url);
  writeFileSync(join(outDir, 'problem.schema.json'), JSON.stringify(problemJsonSchema(), null, 2));
}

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
  // Whatever is not among the package's `dependencies` is bundled. CONTRIBUTING.md says how to choose.
  deps: { neverBundle: [/^node:/], onlyBundle: false },
  inputOptions: { resolve: { mainFields: ['main'] }, checks: { eval: false, pluginTimings: false } },
  outputOptions: { comments: { legal: false, jsdoc: false } },
  plugins: [notices()],
  hooks: { 'build:prepare': buildKernels, 'build:done': writeSchema },
});
