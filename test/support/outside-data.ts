import { join } from 'node:path';

const FOLDER = process.env.CONELQ_DATA;

/** Tests that need outside data use `describe.skipIf(!hasOutsideData)`, so that they are listed as skipped. */
export const hasOutsideData = Boolean(FOLDER);

export const outsideData = (...path: string[]) => join(FOLDER ?? '', ...path);
