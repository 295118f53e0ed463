import { range } from 'd3-array';
import { Gunzip } from 'fflate';
import type { Source } from '../reading/source.ts';
import { checksum, damaged, feed, gatherer, unpacking } from './inflate.ts';

/** Each member of a gzip file ends with the checksum and the length of its content. */
const TRAILER_BYTES = 8;
/** So few bytes after a member, such as a line end, are not taken for the start of another. */
const SLACK_BYTES = 3;
const MISMATCH = 'its checksum or length does not match its content';

/** The content of a gzip file of one member or several, which may be padded with zeros. */
export function gunzip(source: Source, bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const content = gatherer(source);
  let [crc, length] = [0, 0];
  const endsAt = (end: number): boolean =>
    end > TRAILER_BYTES &&
    end <= bytes.length &&
    view.getUint32(end - TRAILER_BYTES, true) === crc &&
    view.getUint32(end - TRAILER_BYTES / 2, true) === length;

  const stream = new Gunzip((chunk) => {
    content.add(chunk);
    crc = checksum(chunk, crc);
    length += chunk.length;
  });
  stream.onmember = (start) => {
    if (!endsAt(start)) throw damaged(source, MISMATCH);
    [crc, length] = [0, 0];
  };
  let filled = bytes.length;
  while (bytes[filled - 1] === 0) filled--;
  unpacking(source, () => feed(stream, bytes.subarray(0, filled + SLACK_BYTES)));
  // The last trailer may itself end in zeros.
  if (!range(filled - SLACK_BYTES, filled + TRAILER_BYTES + 2).some(endsAt)) throw damaged(source, MISMATCH);
  return content.whole();
}
