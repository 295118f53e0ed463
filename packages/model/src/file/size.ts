import { LIMITS } from '../limits.ts';
import { ConelqError } from '../messages/errors.ts';
import { count } from '../messages/messages.ts';
import { tooDeep } from './snapshot.ts';

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;

/** Throws if a problem file or saved solution of this size is past the limit. */
export function checkFileSize(bytes: number, limit: number = LIMITS.fileBytes, remedy = ''): void {
  if (bytes <= limit) return;
  const message = `The file has ${megabytes(bytes)}, past the limit of ${megabytes(limit)}. ${remedy}`;
  throw new ConelqError('LIMIT_EXCEEDED', message.trim());
}

export function requireFew(found: number, limit: number, things: string, remedy = ''): void {
  if (found > limit)
    throw new ConelqError(
      'LIMIT_EXCEEDED',
      `The file has more than ${count(limit, things, things)}, past the limit. ${remedy}`.trim(),
    );
}

/** What one pass over the text finds, without parsing it. */
export interface Survey {
  /** The commas, brackets, keys and lines: at least one for each value. */
  readonly marks: number;
  /** A key that one JSON map has twice. */
  readonly repeated?: string;
  /** Where each long list of nothing but numbers starts and ends, if it is on one line. */
  readonly lists: readonly (readonly [from: number, to: number, entries: number])[];
}

/** An open bracket. */
interface Level {
  readonly from: number;
  entries: number;
  isPlain: boolean;
  keys?: Set<string>;
}

const LONG_LIST = 16;
const WIDEST = `A problem has at most ${count(LIMITS.controls, 'control')} or assets.`;
const QUOTED = { '"': /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/y, "'": /'[^'\n]*'?/y };
const COLON = /\s*:/y;
const MARK = /[,[\]{}"'#\n]/g;

function endOf(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Refuses what would exhaust a parser's stack or memory. Brackets in comments and in quotes do not count. */
export function survey(text: string): Survey {
  const open: Level[] = [];
  const lists: [number, number, number][] = [];
  let [marks, others] = [0, 0];
  let repeated: string | undefined;
  for (let end = endOf(MARK, text, 0); end !== undefined; end = endOf(MARK, text, end)) {
    const at = end - 1;
    const [mark, level] = [text[at], open.at(-1)];
    requireFew(++marks, LIMITS.fileValues, 'values');
    if (mark === ',') {
      if (level) requireFew(++level.entries, LIMITS.listEntries, 'entries in one list', WIDEST);
      continue;
    }
    if (mark === ']' || mark === '}') {
      open.pop();
      if (mark === ']' && level?.isPlain && level.entries >= LONG_LIST) lists.push([level.from, end, level.entries]);
      continue;
    }
    if (level) level.isPlain = false;
    if (mark === '\n') {
      // In JSON, the comma has counted this line's value.
      if (level) marks--;
      continue;
    }
    requireFew(++others, LIMITS.fileParts, 'lists, maps and texts');
    if (mark === '[' || mark === '{') {
      if (open.push({ from: at, entries: 1, isPlain: true }) > LIMITS.nesting) throw tooDeep();
    } else if (at === 0 || /[\s:,[{]/.test(text[at - 1])) {
      end = mark === '#' ? text.indexOf('\n', at) + 1 || text.length : (endOf(QUOTED[mark as '"'], text, at) ?? end);
      if (mark !== '"' || !level || endOf(COLON, text, end) === undefined) continue;
      const key = text.slice(at + 1, end - 1);
      if ((level.keys ??= new Set()).has(key)) repeated ??= key;
      level.keys.add(key);
    }
  }
  return { marks, repeated, lists };
}
