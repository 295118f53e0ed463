import { ConelqError } from '@conelq/model';
import { fileError, requireWithin, type Source } from '../reading/source.ts';

// What zip and gzip have in common. fflate inflates both, but checks neither their checksums nor their lengths.

/** Deflate expands at most about 1,000 times, so the limit is overshot by at most 16 MB before it is noticed. */
const CHUNK_BYTES = 2 ** 14;
const CRC_POLYNOMIAL = 0xedb88320;
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);
  return remainder;
});

/** The CRC-32 of some bytes, or of those that follow bytes whose checksum is `before`. */
export function checksum(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function damaged(source: Source, detail = ''): ConelqError {
  const cause = `it is damaged, cut short or encrypted${detail && `: ${detail}`}`;
  return fileError(source, 'UNREADABLE_FILE', `${cause}. Download or save it again.`);
}

/** The result of `unpack`. Whatever else than a named error it throws means that the file is damaged. */
export function unpacking<T>(source: Source, unpack: () => T): T {
  try {
    return unpack();
  } catch (error) {
    throw error instanceof ConelqError ? error : damaged(source);
  }
}

/** Gathers unpacked bytes. A declared size may lie, so they are counted as they come. */
export function gatherer(source: Source): { add(chunk: Uint8Array): void; whole(): Uint8Array } {
  const chunks: Uint8Array[] = [];
  let total = 0;
  return {
    add(chunk) {
      requireWithin(source, 'unpackedBytes', (total += chunk.length), 'bytes when unpacked');
      chunks.push(chunk);
    },
    whole() {
      const bytes = new Uint8Array(total);
      let at = 0;
      for (const chunk of chunks) {
        bytes.set(chunk, at);
        at += chunk.length;
      }
      return bytes;
    },
  };
}

export function feed(stream: { push(chunk: Uint8Array): void }, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) stream.push(bytes.subarray(at, at + CHUNK_BYTES));
}
