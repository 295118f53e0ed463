import { resolve } from 'node:path';

/** The project's root folder. Pages are named by their paths from it. */
export const ROOT = resolve(import.meta.dirname, '../..');
