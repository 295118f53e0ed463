import { MARKET_LIMITS } from '../reading/limits.ts';
import { requireWithin, type Source } from '../reading/source.ts';

/** The rows of a text, found but not copied. A row runs over several lines where a quoted cell does. */
export interface Lines {
  readonly length: number;
  /** A row's text, with its line ends. */
  text(index: number): string;
  place(index: number): string;
}

/** A quote that is still open this many lines later is a stray one, not a cell with line breaks. */
const MOST_LINES_IN_A_ROW = 20;
const LONGEST_CELL = 1_000;

export function findLines(source: Source, text: string): Lines {
  const starts = lineStarts(source, text);
  const between = (first: number, end: number): string => text.slice(starts[first], starts[end]);
  const continued: number[] = [];
  let length = starts.length - 1;
  if (text.includes('"')) {
    const lines = length;
    length = 0;
    // Each row's start moves down over those of the lines that were joined, which are not read again.
    for (let k = 0; k < lines; k++, length++) {
      const more = continuation((line) => between(line, line + 1), k, lines);
      starts[length] = starts[k];
      for (let joined = 0; joined < more; joined++, k++) continued.push(length);
    }
    starts[length] = text.length;
  }
  return { length, text: (k) => between(k, k + 1), place: lineNamer(continued) };
}

/** Where each line starts, and then where the text ends. Some programs double the carriage return. */
function lineStarts(source: Source, text: string): Int32Array {
  const starts = new Int32Array(Math.min(text.length, MARKET_LIMITS.lines) + 1);
  const ends = /\r{0,2}\n|\r|$/g;
  const hasReturns = text.includes('\r');
  let lines = 0;
  let longest = 0;
  for (let at = 0, next; at < text.length; at = next) {
    next = hasReturns && ends.test(text) ? ends.lastIndex : text.indexOf('\n', at) + 1 || text.length;
    longest = Math.max(longest, next - at);
    if (++lines > MARKET_LIMITS.lines) break;
    starts[lines] = next;
  }
  requireWithin(source, 'lines', lines, 'lines');
  requireWithin(source, 'lineLength', longest, 'characters in a line');
  return starts.subarray(0, lines + 1);
}

/** `continued` has a row's index once for each further line that it takes. The result holds on to no text. */
function lineNamer(continued: readonly number[]): Lines['place'] {
  return (index) => `line ${index + 1 + continued.filter((row) => row < index).length}`;
}

/** How many further lines the row that starts at line `k` takes up. */
function continuation(line: (k: number) => string, k: number, lines: number): number {
  if (!hasOpenQuote(line(k)) || !/(^|[,;\t|])"([^"]|"")*$/.test(line(k).slice(-LONGEST_CELL))) return 0;
  for (let more = 1; more < MOST_LINES_IN_A_ROW && k + more < lines; more++) {
    if (hasOpenQuote(line(k + more))) return more;
  }
  return 0;
}

function hasOpenQuote(line: string): boolean {
  let open = false;
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) open = !open;
  return open;
}
