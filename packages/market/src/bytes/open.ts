import { splitText } from '../cells/split.ts';
import { fileError, printable, type Source } from '../reading/source.ts';
import { gunzip, unzip } from './archive.ts';
import { decode } from './decode.ts';
import { workbookSheets, type Sheet } from './workbook.ts';

const SAVE_ADVICE = 'Save it as CSV or xlsx.';

/** Formats that people give by mistake, told by their first bytes, or for text by their first characters. */
const BINARY_MISTAKES: readonly (readonly [string, string])[] = [
  ['\xd0\xcf\x11\xe0', `it is an old .xls workbook, or one with a password. ${SAVE_ADVICE}`],
  ['%PDF', 'it is a PDF document. Download the data as CSV or xlsx.'],
  ['PAR1', `it is a Parquet file. ${SAVE_ADVICE}`],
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
  const content = startsWith(bytes, '\x1f\x8b') ? gunzip(source, bytes) : bytes;
  if (!startsWith(content, 'PK\x03\x04')) return [textSheet(source, '', content)];

  const parts = unzip(source, content);
  if (parts.has('xl/workbook.xml')) return workbookSheets(source, parts);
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

function textSheet(source: Source, name: string, bytes: Uint8Array): Sheet {
  const refuse = (mistake?: readonly [unknown, string]): void => {
    if (mistake) throw fileError(source, 'UNREADABLE_FILE', mistake[1]);
  };
  return {
    name,
    async open() {
      refuse(BINARY_MISTAKES.find(([signature]) => startsWith(bytes, signature)));
      const text = await decode(source, bytes);
      refuse(TEXT_MISTAKES.find(([pattern]) => pattern.test(text.slice(0, OPENING_LENGTH))));
      return splitText(source, text);
    },
  };
}

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}
