import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { BUILD, ROOT } from '../root.ts';

const HANG_MILLISECONDS = 100_000;

export interface Sandbox {
  readonly folder: string;
  /** Runs a shell line. `printed` is both of its streams, as a terminal would show them. */
  run(line: string): { status: number | null; printed: string };
}

/** Calls `use` with a scratch folder that has examples/ and the built package installed. */
export function inSandbox<Result>(use: (sandbox: Sandbox) => Result): Result {
  const outer = mkdtempSync(join(tmpdir(), 'conelq-snippets-'));
  const folder = join(outer, 'page');
  const [installed, bin] = [join(folder, 'node_modules/conelq'), join(folder, 'node_modules/.bin')];
  const PATH = [bin, join(ROOT, 'node_modules/.bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  try {
    symlinkSync(join(ROOT, 'node_modules'), join(outer, 'node_modules'));
    cpSync(join(ROOT, 'package.json'), join(installed, 'package.json'));
    symlinkSync(BUILD, join(installed, 'dist'));
    cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
    symlinkSync(join(folder, 'examples'), join(installed, 'examples'));
    mkdirSync(bin);
    symlinkSync(join(installed, 'dist/cli.js'), join(bin, 'conelq'));
    return use({
      folder,
      run(line) {
        const { status, stdout, error } = spawnSync('bash', ['-o', 'pipefail', '-c', `exec 2>&1\n${line}`], {
          cwd: folder,
          env: { PATH, NO_COLOR: '1' },
          encoding: 'utf8',
          stdio: ['ignore', 'pipe', 'ignore'],
          timeout: HANG_MILLISECONDS,
          maxBuffer: Infinity,
        });
        return { status, printed: (stdout ?? '') + (error?.message ?? '') };
      },
    });
  } finally {
    rmSync(outer, { recursive: true, force: true });
  }
}
