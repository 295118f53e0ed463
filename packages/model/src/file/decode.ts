import { ConelqError } from '../messages/errors.ts';
import { LIMITS } from '../limits.ts';
import { quote } from '../messages/messages.ts';
import { tooDeep } from './snapshot.ts';

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;

/** Throws if a problem file or saved solution of this size is past the limit. */
export function checkFileSize(bytes: number, limit: number = LIMITS.fileBytes, remedy = ''): void {
  if (bytes <= limit) return;
  const message = `The file has ${megabytes(bytes)}, past the limit of ${megabytes(limit)}. ${remedy}`;
  throw new ConelqError('LIMIT_EXCEEDED', message.trim());
}

/** YAML and JSON start with an ASCII character, so UTF-16 shows in the first two bytes even without a mark. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Refuses deep brackets before a parser recurses into them, and returns a key that one JSON map has twice. */
function scanBrackets(text: string): string | undefined {
  const open: Set<string>[] = [];
  let repeated: string | undefined;
  for (const [token, key, colon] of text.matchAll(/("[^"\\\n]*(?:\\.[^"\\\n]*)*"?)(\s*:)?|[{}[\]]/g)) {
    if (token === '{' || token === '[') open.push(new Set());
    else if (key === undefined) open.pop();
    else if (colon && open.at(-1)?.has(key)) repeated ??= key;
    else if (colon) open.at(-1)?.add(key);
    if (open.length > LIMITS.nesting) throw tooDeep();
  }
  return repeated?.slice(1, -1);
}

async function parseYaml(text: string): Promise<unknown> {
  checkFileSize(text.length, LIMITS.yamlBytes, 'A larger file must be valid JSON.');
  const { parseDocument } = await import('yaml');
  const unreadable = (reason: string): ConelqError =>
    new ConelqError(
      'UNREADABLE_FILE',
      `The file is not valid YAML or JSON: ${reason.split('\n')[0].replace(/:$/, '')}.`,
    );
  try {
    const document = parseDocument(text, { merge: true, stringKeys: true, logLevel: 'error' });
    const trouble = document.errors[0] ?? document.warnings[0];
    if (trouble?.code === 'MULTIPLE_DOCS')
      throw unreadable(`a second document starts at line ${trouble.linePos?.[0].line}`);
    if (trouble) throw trouble.code === 'RESOURCE_EXHAUSTION' ? tooDeep() : unreadable(trouble.message);
    return document.toJS({ maxAliasCount: LIMITS.aliases });
  } catch (error) {
    if (error instanceof ConelqError) throw error;
    if (error instanceof RangeError) throw tooDeep();
    const { message } = error as Error;
    if (!message.includes('alias count')) throw unreadable(message);
    throw new ConelqError('LIMIT_EXCEEDED', `YAML aliases expand more than ${LIMITS.aliases} times, past the limit.`);
  }
}

/** The content of a YAML or JSON file, from its bytes or its text. */
export async function decodeDocument(source: string | Uint8Array): Promise<unknown> {
  checkFileSize(source.length);
  const text = (typeof source === 'string' ? source : decodeText(source))
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw new ConelqError('UNREADABLE_FILE', 'The file is not text. Expected YAML or JSON.');
  const repeated = scanBrackets(text);
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    return parseYaml(text);
  }
  if (repeated === undefined) return content;
  throw new ConelqError('UNREADABLE_FILE', `The key ${quote(repeated)} is given twice in one map. Keep one of them.`);
}
