import { quote } from '@conelq/model';
import { Inflate } from 'fflate';
import { fileError, requireWithin, type Source } from '../reading/source.ts';
import { checksum, damaged, feed, gatherer, unpacking } from './inflate.ts';

// The offsets below are those of the zip specification, PKWARE's APPNOTE, section 4.3.

/** The files of an archive by path. Each is unpacked and checked when it is asked for. */
export type Archive = ReadonlyMap<string, () => Uint8Array>;

interface Entry {
  readonly path: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

const SIGNATURES = { entry: 0x02014b50, end: 0x06054b50, locator64: 0x07064b50 };
const LONGEST_COMMENT = 0xffff;
/** A size or offset with this value is given in 64 bits, in an extra field. */
const OVERFLOW = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const OTHER_METHODS: Readonly<Record<number, string>> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
};

export function unzip(source: Source, bytes: Uint8Array): Archive {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = unpacking(source, () => directory(source, view));
  const declared = entries.reduce((sum, { size }) => sum + size, 0);
  requireWithin(source, 'unpackedBytes', declared, 'bytes when unpacked');
  return new Map(entries.map((entry) => [entry.path, () => unpacking(source, () => unpack(source, view, entry))]));
}

function slice(view: DataView, start: number, length: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).subarray(start, start + length);
}

function directory(source: Source, view: DataView): Entry[] {
  let end = view.byteLength - 22;
  while (view.getUint32(end, true) !== SIGNATURES.end) {
    if (view.byteLength - end-- > LONGEST_COMMENT + 22) throw damaged(source);
  }
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  const end64 = view.getUint32(end - 20, true) === SIGNATURES.locator64 ? long(end - 12) : undefined;
  const length = end64 === undefined ? view.getUint16(end + 10, true) : long(end64 + 32);
  let at = end64 === undefined ? view.getUint32(end + 16, true) : long(end64 + 48);

  const entries: Entry[] = [];
  while (entries.length < length) {
    if (view.getUint32(at, true) !== SIGNATURES.entry) throw damaged(source);
    entries.push(entryAt(view, at));
    at += [28, 30, 32].reduce((sum, field) => sum + view.getUint16(at + field, true), 46);
  }
  return entries;
}

function entryAt(view: DataView, at: number): Entry {
  const nameLength = view.getUint16(at + 28, true);
  const numbers = [24, 20, 42].map((field) => view.getUint32(at + field, true));
  let extra = at + 46 + nameLength;
  while (numbers.includes(OVERFLOW) && view.getUint16(extra, true) !== 1) extra += 4 + view.getUint16(extra + 2, true);
  let wide = 0;
  const [size, packedSize, offset] = numbers.map((value) =>
    value === OVERFLOW ? Number(view.getBigUint64(extra + 4 + 8 * wide++, true)) : value,
  );
  return {
    path: new TextDecoder().decode(slice(view, at + 46, nameLength)).replaceAll('\\', '/'),
    encrypted: (view.getUint16(at + 8, true) & 1) === 1,
    method: view.getUint16(at + 10, true),
    crc: view.getUint32(at + 16, true),
    size,
    packedSize,
    offset,
  };
}

function unpack(source: Source, view: DataView, entry: Entry): Uint8Array {
  const { path, method, offset } = entry;
  if (entry.encrypted || (method !== STORED && method !== DEFLATED)) {
    const cause = entry.encrypted
      ? 'is encrypted with a password'
      : `uses an unsupported compression, ${OTHER_METHODS[method] ?? `method ${method}`}`;
    throw fileError(source, 'UNREADABLE_FILE', `${quote(path)} ${cause}. Unpack it, and give the file itself.`);
  }
  const start = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
  const packed = slice(view, start, entry.packedSize);
  const content = gatherer(source);
  if (method === STORED) content.add(packed);
  else feed(new Inflate(content.add), packed);
  const bytes = content.whole();
  if (bytes.length === entry.size && checksum(bytes) === entry.crc) return bytes;
  throw damaged(source, `the checksum or length of ${quote(path)} does not match its content`);
}
