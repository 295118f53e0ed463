// Prints what tests read from outside the repository. Nx reuses a test's result only while this stays the same.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { BROWSER } from '../support/browser-path.ts';
import { hasOutsideData, outsideData } from '../support/outside-data.ts';

const folders = hasOutsideData ? ['market', 'orlib', 'qp'].filter((name) => existsSync(outsideData(name))) : [];
const data = folders.flatMap((name) =>
  readdirSync(outsideData(name), { recursive: true, encoding: 'utf8' }).map((file) => outsideData(name, file)),
);

for (const path of [...(BROWSER ? [BROWSER] : []), ...data.sort()]) {
  const stats = statSync(path, { throwIfNoEntry: false });
  console.log(path, stats?.size, stats?.mtimeMs);
}
