import { resolve } from 'node:path';

/** The project's root folder. Pages are named by their paths from it. */
export const ROOT = resolve(import.meta.dirname, '../..');

/** The built package. `CONELQ_DIST` names another folder than `dist`. */
export const BUILD = resolve(ROOT, process.env.CONELQ_DIST ?? 'dist');
