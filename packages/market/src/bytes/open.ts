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

/** The sheets of a file, told by its content and never by its name. Plain text is one sheet with no name. */
export async function openFile(source: Source, bytes: Uint8Array): Promise<Sheet[]> {
  const content = startsWith(bytes, '\x1f\x8b') ? (await import('./gzip.ts')).gunzip(source, bytes) : bytes;
  if (!startsWith(content, 'PK\x03\x04')) return [textSheet(source, '', () => content)];

  const [{ unzip }, { workbookSheets }] = await Promise.all([import('./zip.ts'), import('./workbook.ts')]);
  const parts = unzip(source, content);
  const sheets = workbookSheets(source, parts);
  if (sheets) return sheets;
  const texts = [...parts].filter(([path]) => /\.(csv|tsv|txt)$/i.test(path) && !path.startsWith('__MACOSX'));
  if (texts.length === 0) {
    throw fileError(
      source,
      'UNREADABLE_FILE',
      `it is an archive that holds neither xlsx sheets nor CSV files. ${SAVE_ADVICE}`,
    );
  }
  return texts.map(([path, text]) => textSheet(source, printable(path), text));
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
