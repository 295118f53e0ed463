import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REMEDY, type Generated } from './markdown.ts';
import { ROOT } from './root.ts';

/** The files whose copy under `root` is missing or different. */
export function stale(files: readonly Generated[], root = ROOT): Generated[] {
  return files.filter(
    ({ path, text }) => !existsSync(join(root, path)) || readFileSync(join(root, path), 'utf8') !== text,
  );
}

/** Throws, naming the files and the remedy, if any is stale. */
export function requireCurrent(files: readonly Generated[], root = ROOT): void {
  const paths = stale(files, root).map(({ path }) => path);
  if (paths.length) throw new Error(`Out of date: ${paths.join(', ')}. Run \`${REMEDY}\`, and review the change.`);
}
