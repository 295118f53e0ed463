import { ConelqError } from '@conelq/api';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { beginWriting } from '../terminal/link.ts';

const CHUNK_BYTES = 2 ** 16;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder exists',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** The real paths of the files that this run has read or written. No output may replace one. */
const inUse = new Set<string>();

function reason(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ''] ?? message;
}

/** A file's bytes. One past `limit` is refused before it is read, and a pipe as soon as it has given that much. */
export function readBytes(path: string, limit: number): Uint8Array {
  const tooLarge = new ConelqError('LIMIT_EXCEEDED', `${path} is larger than the limit of ${limit / 2 ** 20} MB.`);
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    const stats = fs.fstatSync(descriptor);
    if (stats.size > limit) throw tooLarge;
    if (stats.isFile()) inUse.add(fs.realpathSync(path));
    const chunks: Buffer[] = [];
    for (let total = 0; total <= limit;) {
      const chunk = Buffer.allocUnsafe(Math.max(stats.size - total, CHUNK_BYTES));
      const length = fs.readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw tooLarge;
  } catch (error) {
    throw error === tooLarge ? error : new ConelqError('UNREADABLE_FILE', `Cannot read ${path}: ${reason(error)}.`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function replace(target: string, content: string, mode: number | undefined): void {
  const draft = join(dirname(target), `.conelq-${process.pid}-${Date.now()}.tmp`);
  try {
    fs.writeFileSync(draft, content, { flag: 'wx', flush: true, mode });
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes a file whole or not at all: the content goes to a file beside it, which then takes its name. */
export function writeWhole(path: string, content: string): void {
  beginWriting();
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A device or pipe such as /dev/stdout must be written to, never replaced.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, content);
    const target = existing ? fs.realpathSync(path) : join(fs.realpathSync(dirname(resolve(path))), basename(path));
    if (inUse.has(target)) throw new Error('this command already uses that file. Choose another name');
    replace(target, content, existing?.mode);
    inUse.add(target);
  } catch (error) {
    throw new ConelqError('UNWRITABLE_FILE', `Cannot write ${path}: ${reason(error)}.`);
  }
}
