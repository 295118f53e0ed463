import { splitText } from '../cells/split.ts';
import { fileError, printable, type Source } from '../reading/source.ts';
import { decode } from './decode.ts';
import type { Sheet } from './workbook.ts';

const SAVE_ADVICE = 'Save it as CSV or xlsx.';

const unsupported = (format: string): string =>
  `it uses an unsupported compression or archive, ${format}. Unpack it, and give the file itself.`;

/** Formats that people give by mistake, told by their first bytes, or for text by their first characters. */
const BINARY_MISTAKES: readonly (readonly [signature: string, message: string, offset?: number])[] = [
  ['\xd0\xcf\x11\xe0', `it is an old .xls workbook, or one with a password. ${SAVE_ADVICE}`],
  ['%PDF', 'it is a PDF document. Download the data as CSV or xlsx.'],
  ['PAR1', `it is a Parquet file. ${SAVE_ADVICE}`],
  ['1AY&SY', unsupported('bzip2'), 4],
  ['\xfd7zXZ', unsupported('xz')],
  ['\x5d\0\0', unsupported('LZMA')],
  ['\x28\xb5\x2f\xfd', unsupported('Zstandard')],
  ['\x04\x22\x4d\x18', unsupported('LZ4')],
  ['\x1f\x9d', unsupported('compress')],
  ['7z\xbc\xaf', unsupported('7z')],
  ['Rar!\x1a', unsupported('RAR')],
  ['ustar\0', unsupported('tar'), 257],
  ['ustar  \0', unsupported('tar'), 257],
];
const TEXT_MISTAKES: readonly (readonly [RegExp, string])[] = [
  [
    /^\s*<([!?]|(html|head|body|meta|script|style|title|table|div|h1|error)\b)/i,
    `it is a web page or XML, not a table; the download may have failed. ${SAVE_ADVICE}`,
  ],
  [/^\s*(\{\s*"|\[\s*[[{])/, 'it is JSON. Download the data as CSV or xlsx.'],
  [/^version https:\/\/git-lfs/, 'it is a Git LFS pointer. Fetch the file itself with git lfs pull.'],
  [/^\s*$/, 'it is empty.'],
];
const OPENING_LENGTH = 10_000;

/** An archive may hold another, such as a workbook, but no deeper than this. */
const MOST_WRAPPINGS = 2;

/** The sheets of a file, told by its content and never by its name. Plain text is one sheet with no name. */
export async function openFile(source: Source, bytes: Uint8Array, wrappings = 0): Promise<Sheet[]> {
  const [isGzip, isZip] = [startsWith(bytes, '\x1f\x8b'), startsWith(bytes, 'PK\x03\x04')];
  if (!isGzip && !isZip) return [textSheet(source, '', () => bytes)];
  if (wrappings > MOST_WRAPPINGS) {
    throw fileError(source, 'UNREADABLE_FILE', 'it is an archive of archives. Unpack it, and give the file itself.');
  }
  if (isGzip) return openFile(source, (await import('./gzip.ts')).gunzip(source, bytes), wrappings + 1);

  const [{ unzip }, { workbookSheets }] = await Promise.all([import('./zip.ts'), import('./workbook.ts')]);
  const parts = unzip(source, bytes);
  const sheets = workbookSheets(source, parts);
  if (sheets) return sheets;
  const named = (pattern: RegExp): [string, () => Uint8Array][] =>
    [...parts].filter(([path]) => pattern.test(path) && !path.startsWith('__MACOSX'));
  const [texts, packed] = [named(/\.(csv|tsv|txt|dat|prn)$/i), named(/\.(xls[xm]|gz|zip)$/i)];
  const [files, notes] = [named(/[^/]$/), named(/(^|\/)(read.?me|licen[cs]e|disclaimer|terms)[^/]*\.txt$/i)];
  if (files.length === 1 && !files[0][0].includes('.')) return openFile(source, files[0][1](), wrappings + 1);
  if (texts.length > (packed.length > 0 ? notes.length : 0))
    return texts.map(([path, text]) => textSheet(source, printable(path), text));
  if (packed.length === 1) return openFile(source, packed[0][1](), wrappings + 1);
  const message =
    packed.length > 1
      ? 'it holds several workbooks or archives. Unpack it, and give the files themselves.'
      : `it is an archive that holds neither xlsx sheets nor CSV files. ${SAVE_ADVICE}`;
  throw fileError(source, 'UNREADABLE_FILE', message);
}

function textSheet(source: Source, name: string, content: () => Uint8Array): Sheet {
  const refuse = (mistake?: readonly [unknown, string, unknown?]): void => {
    if (mistake) throw fileError(source, 'UNREADABLE_FILE', mistake[1]);
  };
  return {
    name,
    async open() {
      const bytes = content();
      refuse(BINARY_MISTAKES.find(([signature, , offset]) => startsWith(bytes.subarray(offset), signature)));
      const text = await decode(source, bytes);
      refuse(TEXT_MISTAKES.find(([pattern]) => pattern.test(text.slice(0, OPENING_LENGTH))));
      return splitText(source, text);
    },
  };
}

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}
