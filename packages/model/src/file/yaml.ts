import { LIMITS } from '../limits.ts';
import { ConelqError } from '../messages/errors.ts';
import { checkFileSize, requireFew, type Survey } from './size.ts';
import { tooDeep } from './snapshot.ts';

const AS_JSON = 'A larger file must be valid JSON.';
const LIST_TAG = '!conelq-numbers';

/** Slips of typing that YAML reports in its own terms, by what their line looks like. */
const SLIPS: readonly (readonly [line: RegExp, remedy: string])[] = [
  [/^ *\t/, 'Indent with spaces.'],
  [/^\s*\/\//, 'A comment starts with #.'],
  [/^\s*\w+\uff1a/, 'Write a plain colon and a space after the key.'],
  [/^\s*\w+:\S/, 'Put a space after the colon.'],
  [/^\s*\w+ ?=/, 'Write a colon and a space in place of the equals sign.'],
  [/^>/, 'Remove the > from the start of each line.'],
  [/^\p{L}[\p{L} .,!]*$/u, 'Remove that line, or start it with #.'],
];

function unreadable(reason: string, line = ''): ConelqError {
  const slip = SLIPS.find(([pattern]) => pattern.test(line));
  return new ConelqError(
    'UNREADABLE_FILE',
    `The file is not valid YAML or JSON: ${reason.split('\n')[0].replace(/:$/, '')}.${slip ? ` ${slip[1]}` : ''}`,
  );
}

/** The numbers of a list, if it is also JSON. */
function numbersIn(text: string): number[] | undefined {
  try {
    return /^[-+\d.eE,[\] ]*$/.test(text) ? (JSON.parse(text) as number[]) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The text with a short tag in place of each long list of numbers, and those lists. The YAML parser takes a kilobyte
 * and many microseconds for each value, which a matrix of a million entries cannot afford.
 */
function withoutLists(text: string, { lists }: Survey): { rest: string; taken: number[][] } {
  const taken: number[][] = [];
  let [rest, done] = ['', 0];
  for (const [from, to] of lists) {
    const numbers = numbersIn(text.slice(from, to));
    if (!numbers) continue;
    rest += `${text.slice(done, from)}${LIST_TAG} ${taken.push(numbers) - 1}`;
    done = to;
  }
  return { rest: rest + text.slice(done), taken };
}

async function parsed(
  text: string,
  marks: number,
  taken: readonly number[][],
): Promise<{ content: unknown; used: number }> {
  requireFew(marks, LIMITS.yamlValues, 'YAML values outside long lists of numbers', AS_JSON);
  const { parseDocument } = await import('yaml');
  let used = 0;
  const customTags = taken.length
    ? [{ tag: LIST_TAG, resolve: (index: string) => ((used += Number(index in taken)), taken[Number(index)]) }]
    : [];
  try {
    const document = parseDocument(text, { merge: true, stringKeys: true, logLevel: 'error', customTags });
    const trouble = document.errors[0] ?? document.warnings[0];
    if (trouble?.code === 'MULTIPLE_DOCS')
      throw unreadable(`a second document starts at line ${trouble.linePos?.[0].line}`);
    if (trouble?.code === 'RESOURCE_EXHAUSTION') throw tooDeep();
    if (trouble) throw unreadable(trouble.message, text.split('\n', trouble.linePos?.[0].line ?? 0).at(-1));
    return { content: document.toJS({ maxAliasCount: LIMITS.aliases }), used };
  } catch (error) {
    if (error instanceof ConelqError) throw error;
    if (error instanceof RangeError) throw tooDeep();
    const { message } = error as Error;
    if (!message.includes('alias count')) throw unreadable(message);
    throw new ConelqError('LIMIT_EXCEEDED', `YAML aliases expand more than ${LIMITS.aliases} times, past the limit.`);
  }
}

export async function parseYaml(text: string, found: Survey): Promise<unknown> {
  checkFileSize(text.length, LIMITS.yamlBytes, AS_JSON);
  const { rest, taken } = withoutLists(text, found);
  const { content, used } = await parsed(rest, found.marks - taken.reduce((sum, { length }) => sum + length, 0), taken);
  // A list that was part of a name was no list.
  return used === taken.length ? content : (await parsed(text, found.marks, [])).content;
}
