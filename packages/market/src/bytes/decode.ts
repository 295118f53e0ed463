import { fieldError, quote } from '@conelq/model';
import { option } from '../reading/option-name.ts';
import { fileError, type Source } from '../reading/source.ts';

const OPENING_BYTES = 2_000;
/** A guess at the encoding is in doubt if another scores within this of it. */
const CLOSE_SCORE = 0.2;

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
    return decodeAs(await legacyEncoding(source, bytes), bytes);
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

async function legacyEncoding(source: Source, bytes: Uint8Array): Promise<string> {
  const { guessEncodings } = await import('./legacy-encoding.ts');
  const [best, ...others] = guessEncodings(bytes);
  const rivals = others
    .filter(({ score, example }) => score > best.score - CLOSE_SCORE && example !== best.example)
    .map(({ encoding, example }) => `${quote(example)} in ${encoding}`);
  const doubt = rivals.length > 0 ? `, but ${quote(best.example)} could be ${rivals.slice(0, 3).join(' or ')}` : '';
  source.warn(
    `it is not UTF-8, and was read as ${best.encoding}${doubt}. If names look wrong, set ${option('encoding')}.`,
  );
  return best.encoding;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (/^utf-?32/i.test(encoding)) return decodeUtf32(bytes, !/be$/i.test(encoding));
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    const examples = 'utf-8, utf-16le, windows-1252, windows-1251, shift_jis, gbk, big5 or euc-kr';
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
