import { ConelqError } from '@conelq/model';
import { Gunzip, Unzip, UnzipInflate, unzipSync } from 'fflate';
import { fileError, requireWithin, type Source } from '../reading/source.ts';

/** Deflate expands at most about 1,000 times, so the limit is overshot by at most 16 MB before it is noticed. */
const CHUNK_BYTES = 2 ** 14;

/** The files in a zip archive, by path. */
export function unzip(source: Source, bytes: Uint8Array): Map<string, Uint8Array> {
  return unpacking(source, () => {
    const sizes = new Map<string, number>();
    let declared = 0;
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        sizes.set(name, originalSize);
        declared += originalSize;
        return false;
      },
    });
    requireWithin(source, 'unpackedBytes', declared, 'bytes when unpacked');

    // The declared sizes may lie, so the bytes are counted as they come.
    const parts = new Map<string, Uint8Array[]>();
    const keep = counter(source);
    const reader = new Unzip((file) => {
      const chunks: Uint8Array[] = [];
      parts.set(file.name, chunks);
      file.ondata = (error, chunk) => {
        if (error) throw error;
        chunks.push(keep(chunk));
      };
      file.start();
    });
    reader.register(UnzipInflate);
    feed(reader, bytes);

    const files = new Map([...sizes.keys()].map((name) => [name, concatenate(parts.get(name) ?? [])]));
    if ([...files].some(([name, content]) => content.length !== sizes.get(name))) throw new Error('wrong size');
    return files;
  });
}

/** The content of a gzip file. */
export function gunzip(source: Source, bytes: Uint8Array): Uint8Array {
  return unpacking(source, () => {
    const chunks: Uint8Array[] = [];
    const keep = counter(source);
    feed(new Gunzip((chunk) => chunks.push(keep(chunk))), bytes);
    return concatenate(chunks);
  });
}

function unpacking<T>(source: Source, unpack: () => T): T {
  try {
    return unpack();
  } catch (error) {
    if (error instanceof ConelqError) throw error;
    throw fileError(source, 'UNREADABLE_FILE', 'it is damaged, cut short or encrypted. Download or save it again.');
  }
}

function counter(source: Source): (chunk: Uint8Array) => Uint8Array {
  let total = 0;
  return (chunk) => {
    requireWithin(source, 'unpackedBytes', (total += chunk.length), 'bytes when unpacked');
    return chunk;
  };
}

function feed(stream: { push(chunk: Uint8Array, final: boolean): void }, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    stream.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
  }
}

function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
