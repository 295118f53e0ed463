import { fieldError, quote } from '@conelq/model';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';

const OPENING_BYTES = 2_000;
const DETECTION_BYTES = 20_000;
const WESTERN = 'windows-1252';
/** Encodings of non-Latin scripts, as the detector names them. */
const OTHER_SCRIPTS = ['Shift_JIS', 'GB18030', 'Big5', 'EUC-JP', 'EUC-KR', 'windows-1251', 'KOI8-R'];

/** A file's text, in the encoding that it marks, the option gives or its bytes suggest. */
export async function decode(source: Source, bytes: Uint8Array): Promise<string> {
  const known = source.options.encoding ?? wideEncoding(bytes);
  if (known) return decodeAs(known, bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (bytes.subarray(0, OPENING_BYTES).includes(0)) {
      throw fileError(source, 'UNREADABLE_FILE', 'it is neither text nor a workbook. Save it as CSV or xlsx.');
    }
    const guess = await legacyEncoding(bytes);
    source.warn(`it is not UTF-8, and was read as ${guess}. If names look wrong, set ${option('encoding')}.`);
    return decodeAs(guess, bytes);
  }
}

/** UTF-16 or UTF-32, from the byte-order mark, or from where the zero bytes of digits and separators fall. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const opening = bytes.subarray(0, OPENING_BYTES);
  const zero = [0, 1, 2, 3].map((at) => opening.filter((byte, k) => k % 4 === at && !byte).length > opening.length / 8);
  if (zero[1] && zero[2] && zero[0] !== zero[3]) return zero[3] ? 'utf-32le' : 'utf-32be';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (zero[0] === zero[1]) return undefined;
  return zero[1] ? 'utf-16le' : 'utf-16be';
}

/** Latin text has accents one at a time; only runs of high bytes are worth a detector's opinion. */
async function legacyEncoding(bytes: Uint8Array): Promise<string> {
  const lines = decodeAs(WESTERN, bytes.subarray(0, DETECTION_BYTES));
  if (!/[^\0-\x7f]{4}/.test(lines)) return WESTERN;
  const { analyse } = await import('chardet');
  const isWordy = (k: number): boolean => bytes[k] > 0x7f || bytes[k - 1] > 0x7f;
  const words = bytes.subarray(0, DETECTION_BYTES).filter((_, k) => isWordy(k) || isWordy(k - 1));
  return analyse(words).find(({ name }) => OTHER_SCRIPTS.includes(name))?.name ?? WESTERN;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (/^utf-?32/i.test(encoding)) return decodeUtf32(bytes, !/be$/i.test(encoding));
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    const examples = 'utf-8, utf-16le, windows-1252, windows-1251, shift_jis or gbk';
    throw fieldError('INVALID_VALUE', 'encoding', `${quote(encoding)} is not known. Try ${examples}.`);
  }
  // Unless it is streaming, Node 20 decodes windows-1252 as Latin-1, which has no euro sign.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** `TextDecoder` has no UTF-32, so the code points are written as UTF-16 first. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >> 1);
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    const character = point <= 0x10ffff ? String.fromCodePoint(point) : '\ufffd';
    for (let k = 0; k < character.length; k++) units[length++] = character.charCodeAt(k);
  }
  return new TextDecoder('utf-16le').decode(units.subarray(0, length));
}
