import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join(import.meta.dirname, '../fixtures/cases');

export const casePath = (name: string) => join(FOLDER, `${name}.json`);
export const caseFile = (name: string) => JSON.parse(readFileSync(casePath(name), 'utf8'));
export const caseExpected = (name: string) => caseFile(`${name}.expected`);

export const CASE_NAMES = readdirSync(FOLDER)
  .filter((file) => !file.endsWith('.expected.json'))
  .map((file) => file.replace(/\.json$/, ''));
