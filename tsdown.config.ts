import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'tsdown';
import { problemJsonSchema } from './packages/model/src/index.ts';

/** `CONELQ_DIST` names another folder, for a quick build without type declarations. */
const outDir = process.env.CONELQ_DIST ?? 'dist';

const present = (entries: Record<string, string>) =>
  Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

export default defineConfig({
  entry: present({
    index: 'packages/conelq/src/index.ts',
    verify: 'packages/conelq/src/verify.ts',
    market: 'packages/conelq/src/market.ts',
    report: 'packages/conelq/src/report.ts',
    cli: 'packages/cli/src/main.ts',
    worker: 'packages/cli/src/worker.ts',
  }),
  outDir,
  platform: 'neutral',
  target: 'node20',
  dts: outDir === 'dist' && { eager: true },
  logLevel: 'warn',
  // algebrite copies a 100,000-slot array for every sum. It is bundled so that users get the fix in patches/.
  deps: { neverBundle: [/^node:/], alwaysBundle: ['algebrite'], onlyBundle: false },
  inputOptions: { resolve: { mainFields: ['main'] }, checks: { eval: false } },
  copy: [{ from: 'node_modules/algebrite/LICENSE', rename: 'algebrite.LICENSE' }],
  hooks: {
    'build:done': () =>
      writeFileSync(join(outDir, 'problem.schema.json'), JSON.stringify(problemJsonSchema(), null, 2)),
  },
});
