import type { Source } from '../reading/source.ts';
import { openingAndSpread, share } from '../series/statistics.ts';
import { dateShape } from './date-shape.ts';
import type { Grid } from './grid.ts';
import { findLines, type Lines } from './lines.ts';
import { isNumber } from './number.ts';

/** In order of preference. Columns lined up with spaces are tried with two first, since names may hold one. */
const MARKS = ['\t', ';', ',', '|'];
const SPACES = ['  ', ' '];
const NAMED_SEPARATORS = new Map([
  ['tab', '\t'],
  ['space', ' '],
]);
/** Alone, 01.2024 or 01/24 is no date, but a column of them may be. */
const MONTH_AND_YEAR = /^((0[1-9]|1[0-2])\.(19|20)|\d\d\/|\d{4}_)\d\d$/;
const SAMPLE_LINES = 40;
const SAMPLE_CELLS = 30;
const CLEARLY_BETTER = 2;

type Splitter = (line: string, most?: number) => string[];

/** Delimited text as a grid that remembers each row's line. */
export function splitText(source: Source, text: string): Grid {
  const lines = findLines(source, text);
  const given = source.options.separator;
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines.text(0))?.[1];
  const separator = given ? (NAMED_SEPARATORS.get(given) ?? given) : declared;
  const split = bestSplitter(lines, separator);
  const { length, place } = lines;
  return { length, place, row: (k, most) => (declared && k === 0 ? [] : split(lines.text(k), most)) };
}

/** The way to split under which the most lines have a date in one cell, and numbers in the others. */
function bestSplitter(lines: Lines, separator?: string): Splitter {
  const sample = openingAndSpread(lines.length, SAMPLE_LINES).map((k) => lines.text(k));
  const score = (split: Splitter): number => {
    const rows = sample.map((line) => split(line, SAMPLE_CELLS)).filter((cells) => cells.length > 1);
    const dated = rows.filter((cells) => cells.some(dateShape) || MONTH_AND_YEAR.test(cells[0]));
    const readable = (cells: string[]): number => share(cells, (cell) => isNumber(cell) || Boolean(dateShape(cell)));
    // A row of dates along the top stands for as many rows.
    const across = Math.max(
      0,
      ...dated.map((cells) => cells.filter((cell) => dateShape(cell) && !isNumber(cell)).length),
    );
    const turned = across >= SAMPLE_CELLS / 3 ? across : 0;
    return dated.reduce((sum, cells) => sum + readable(cells) + (cells.some(isNumber) ? 1 : 0), turned);
  };
  const marks = (separator ? [separator] : MARKS).map(splitter);
  const tiers = [marks, separator ? [] : SPACES.map(splitter), marks.map(insideQuotes)];
  // Spaces also stand inside dates and numbers, so a later tier must do much better to be chosen.
  let best = { split: splitter(separator ?? ','), score: 0 };
  for (const tier of tiers) {
    const least = CLEARLY_BETTER * best.score;
    for (const split of tier) {
      const own = score(split);
      if (own > Math.max(least, best.score)) best = { split, score: own };
    }
  }
  return best.split;
}

/** A spreadsheet that expects another separator puts each whole row in one cell, and saves it in quotes. */
function insideQuotes(split: Splitter): Splitter {
  return (line, most) => {
    const inner = /^"([^"]*(?:""[^"]*)*)"[;,\s]*$/.exec(line)?.[1];
    return split(inner === undefined ? line : unquote(inner), most);
  };
}

/** CSV libraries read a whole text under one separator; this reads a line, or only its start, as often as asked. */
function splitter(separator: string): Splitter {
  if (separator.trim() === '' && separator !== '\t') {
    const cells = separator === ' ' ? /"[^"]*"(?!\S)|\S+/g : /\S+(?: \S+)*/g;
    return (line, most) =>
      (line.match(cells) ?? []).slice(0, most).map((cell) => unmark(cell.replace(/^"(.*)"$/, '$1')));
  }
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const quoted = new RegExp(` *=?"([^"]*(?:""[^"]*)*)"[ \\r\\n]*(?=${mark}|$)`, 'y');
  return (line, most = Infinity) => {
    const hasQuotes = line.includes('"');
    const cells: string[] = [];
    for (let at = 0, end; at <= line.length && cells.length < most; at = end + 1) {
      quoted.lastIndex = at;
      const inner = hasQuotes ? quoted.exec(line)?.[1] : undefined;
      end = inner === undefined ? line.indexOf(separator, at) : quoted.lastIndex;
      if (end < 0) end = line.length;
      cells.push(unmark(inner === undefined ? line.slice(at, end) : unquote(inner)));
    }
    return cells;
  };
}

/** A cell without its padding, or the apostrophe or formula by which spreadsheets mark it as text. */
function unmark(cell: string): string {
  const text = cell.trim();
  if (text[0] !== "'" && text[0] !== '=') return text;
  return (/^="(.*)"$/.exec(text) ?? /^'(.*?)'?$/.exec(text))?.[1].trim() ?? text;
}

/** What stood between quotes, on one line and with its own quotes single again. */
function unquote(inner: string): string {
  return /["\r\n]/.test(inner) ? inner.replaceAll('""', '"').replace(/[\r\n]+/g, ' ') : inner;
}
