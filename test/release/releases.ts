import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join(import.meta.dirname, '../fixtures/releases');

/** The record of each released version, from `npm run release:freeze`. */
export const RELEASES = readdirSync(FOLDER).map((version) => ({ version, folder: join(FOLDER, version) }));
