import { eastAsianWidth } from 'get-east-asian-width';
import { blocksFor } from '../document/document.ts';
import type { Block, BlockCell, Document, Sentence, TableBlock } from '../document/document.ts';
import type { TextOptions } from '../document/types.ts';
import { applicable } from '../document/words.ts';

/** Control characters and those that reverse the direction of text: a terminal would obey them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const WIDTHLESS = /[\p{M}\p{Cf}]/gu;
const SENTENCE_END = /(?<=\.) (?=[A-Z])/;
const INDENT = '  ';

/** Text with nothing in it that a terminal would act on, line ends included. */
function plain(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function widthOf(text: string): number {
  return [...text.replace(WIDTHLESS, '')].reduce((width, each) => width + eastAsianWidth(each.codePointAt(0) ?? 0), 0);
}

/** A line for each sentence. */
const linesOf = (...parts: Sentence[]): string[] => applicable(parts).flatMap((part) => part.split(SENTENCE_END));

function partsOf(cell: BlockCell = ''): { text: string; remark: string } {
  if (typeof cell === 'string') return { text: cell, remark: '' };
  const { text, tone, remark = '' } = cell;
  return { text: tone === 'bad' ? text.toUpperCase() : text, remark: 'minor' in cell && cell.minor ? '' : remark };
}

/** Cells of one width, each after a gap. Empty ones take no room. */
function aligned(cells: readonly string[], side: 'left' | 'right'): string[] {
  const texts = cells.map(plain);
  const widths = texts.map(widthOf);
  const width = widths.reduce((most, each) => Math.max(most, each), 0);
  return texts.map((text, k) => {
    const room = ' '.repeat(width - widths[k]);
    return width === 0 ? '' : INDENT + (side === 'left' ? text + room : room + text);
  });
}

/** A remark on a row's first cell goes under the row, and any other beside its cell. */
function tableLines({ header, rows, wordColumns = 1, obviousHeader, mostRows = Infinity }: TableBlock): string[] {
  const shown = [...(obviousHeader ? [] : [header]), ...rows.slice(0, mostRows)];
  const columns = header.flatMap((_, i) => {
    const cells = shown.map((row) => partsOf(row[i]));
    const [texts, remarks] = [
      cells.map(({ text }) => text),
      cells.map(({ remark }) => (i && remark ? `(${remark})` : '')),
    ];
    return [aligned(texts, i < wordColumns ? 'left' : 'right'), aligned(remarks, 'left')];
  });
  const lines = shown.flatMap(([first], k) => {
    const { remark } = partsOf(first);
    return applicable([columns.map((column) => column[k]).join(''), remark && INDENT.repeat(2) + remark]);
  });
  const hidden = rows.length - mostRows;
  return hidden > 0 ? [...lines, `${INDENT}and ${hidden} more: see --json`] : lines;
}

function blockLines(block: Block): string[] {
  if ('make' in block) return [];
  if ('rows' in block) return [block.title, ...tableLines(block), ...linesOf(block.caption)];
  if ('file' in block) return [block.title, block.caption, JSON.stringify(block.file)];
  return [block.title, ...applicable(block.sentences).map((line) => INDENT + line)];
}

export function terminalText(document: Document, { title, onWarning }: TextOptions): string {
  const { answerLast, caveats = [], advice } = document;
  const [answer, lead] = [linesOf(document.answer), applicable(document.lead)];
  const warnings = applicable(document.warnings).filter((warning) => !lead.includes(warning));
  for (const warning of warnings) onWarning?.(warning);
  const parts = [
    applicable([title]),
    linesOf(...lead),
    onWarning ? [] : warnings.map((warning) => `warning: ${warning}`),
    answerLast ? [] : answer,
    ...blocksFor('terminal', document).map(blockLines),
    linesOf(...caveats),
    applicable(advice),
    answerLast ? answer : [],
  ].filter((lines) => lines.length > 0);
  return parts.map((lines) => lines.map((line) => `${plain(line).trimEnd()}\n`).join('')).join('\n');
}
