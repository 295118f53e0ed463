import { dsvFormat } from 'd3-dsv';
import { requireWithin, type Source } from '../source.ts';
import { share, spread } from '../statistics.ts';
import { dateShape } from './date-shape.ts';
import type { Grid } from './grid.ts';
import { isNumber } from './number.ts';

/** In order of preference. Columns lined up with spaces are tried with two first, since names may hold one. */
const SEPARATORS = ['\t', ';', ',', '|', '  ', ' '];
const NAMED_SEPARATORS = new Map([
  ['tab', '\t'],
  ['space', ' '],
]);
const SAMPLE_LINES = 40;
const SAMPLE_LENGTH = 1_000;
/** A quote that is still open this many lines later is a stray one, not a cell with line breaks. */
const MOST_LINES_IN_A_ROW = 20;

type Splitter = (line: string) => string[];

/** Delimited text as a grid that remembers each row's line. */
export function splitText(source: Source, text: string): Grid {
  const { lines, numbers } = splitLines(source, text);
  const given = source.options.separator;
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0])?.[1];
  const split = splitter(given ? (NAMED_SEPARATORS.get(given) ?? given) : (declared ?? detectSeparator(lines)));
  if (declared) lines[0] = '';
  return { length: lines.length, row: (k) => split(lines[k]), place: (k) => `line ${numbers[k]}` };
}

/** The text of each row, which runs over several lines where a quoted cell does, and the line that it starts on. */
function splitLines(source: Source, text: string): { lines: string[]; numbers: number[] } {
  const physical: string[] = [];
  const ends = /\r*\n|\r|$/g;
  for (let at = 0; at < text.length; at = ends.lastIndex) {
    const line = text.slice(at, ends.exec(text)?.index);
    requireWithin(source, 'lineLength', line.length, 'characters in a line');
    requireWithin(source, 'lines', physical.push(line), 'lines');
  }
  const lines: string[] = [];
  const numbers: number[] = [];
  for (let k = 0; k < physical.length; k++) {
    numbers.push(k + 1);
    const more = continuation(physical, k);
    lines.push(more ? physical.slice(k, k + more + 1).join(' ') : physical[k]);
    k += more;
  }
  return { lines, numbers };
}

/** How many further lines the row that starts at line `k` takes up. */
function continuation(lines: readonly string[], k: number): number {
  let more = 0;
  if (!hasOpenQuote(lines[k]) || !/(^|[,;\t|])"([^"]|"")*$/.test(lines[k].slice(-SAMPLE_LENGTH))) return more;
  while (++more < MOST_LINES_IN_A_ROW && k + more < lines.length) {
    if (hasOpenQuote(lines[k + more])) return more;
  }
  return 0;
}

function hasOpenQuote(line: string): boolean {
  let open = false;
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) open = !open;
  return open;
}

/** The separator under which the most lines have a date in one cell, and numbers in the others. */
function detectSeparator(lines: readonly string[]): string {
  const filled = lines.filter((line) => line.trim() !== '');
  const sample = [...filled.slice(0, SAMPLE_LINES), ...spread(filled, SAMPLE_LINES)];
  const scores = SEPARATORS.map(splitter).map((split) => {
    const rows = sample.map((line) => split(line.slice(0, SAMPLE_LENGTH))).filter((cells) => cells.length > 1);
    const dated = rows.filter((cells) => cells.some(dateShape));
    const readable = (cells: string[]): number => share(cells, (cell) => isNumber(cell) || Boolean(dateShape(cell)));
    return dated.reduce((score, cells) => score + readable(cells) + (cells.some(isNumber) ? 1 : 0), 0);
  });
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : ',';
}

function splitter(separator: string): Splitter {
  if (separator.trim() === '' && separator !== '\t') {
    const cells = separator === ' ' ? /"[^"]*"|\S+/g : /\S+(?: \S+)*/g;
    return (line) => (line.match(cells) ?? []).map(unwrap);
  }
  const format = dsvFormat(separator);
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const paddedQuote = new RegExp(`(^|${mark}) *=?("[^"]*(?:""[^"]*)*") *(?=${mark}|$)`, 'g');
  return (line) => {
    if (!line.includes('"')) return line.split(separator).map(unwrap);
    const tight = / "|" |="/.test(line) ? line.replace(paddedQuote, '$1$2') : line;
    return (format.parseRows(tight)[0] ?? []).map(unwrap);
  };
}

/** A cell without its padding, or the quotes by which spreadsheets and scripts mark it as text. */
function unwrap(cell: string): string {
  const text = cell.trim();
  const first = text[0];
  if (first !== "'" && first !== '"' && first !== '=') return text;
  return (/^=?"(.*)"$/.exec(text) ?? /^'(.*?)'?$/.exec(text))?.[1].trim() ?? text;
}
