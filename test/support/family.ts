import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join(import.meta.dirname, '../fixtures/family');

export const familyPath = (name: string) => join(FOLDER, `${name}.json`);
export const familyFile = (name: string) => JSON.parse(readFileSync(familyPath(name), 'utf8'));
export const familyExpected = (name: string) => familyFile(`${name}.expected`);

/** The cases with regimes, jumps, discrete time, an indefinite cost, q = 0 or a given λ. */
export const FAMILY_NAMES = readdirSync(FOLDER)
  .filter((file) => !file.endsWith('.expected.json'))
  .map((file) => file.replace(/\.json$/, ''));
