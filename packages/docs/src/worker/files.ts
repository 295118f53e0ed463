import { ConelqError, LIMITS } from '@conelq/api';
import { report, type Reportable, type ReportOptions } from '@conelq/api/report';
import type { Results } from '../run/protocol.ts';
import { failureOf } from './failure.ts';

/** A file's bytes, or of one past the library's limit just enough for it to be refused. */
export async function bytesOf(file: File, most: number = LIMITS.history.fileBytes): Promise<Uint8Array> {
  try {
    return new Uint8Array(await (file.size > most ? file.slice(0, most + 1) : file).arrayBuffer());
  } catch {
    const cause = 'it cannot be read. It may be a folder, or have changed since it was chosen.';
    throw new ConelqError('UNREADABLE_FILE', `${file.name}: ${cause} Choose it again.`, { field: 'market.history' });
  }
}

export function reportFile(name: string, result: Reportable, options: ReportOptions): Results['report'] {
  try {
    return { name, content: new Blob([report(result, options)], { type: 'text/html' }) };
  } catch (error) {
    return failureOf(error);
  }
}
