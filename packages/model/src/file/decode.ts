import { ConelqError } from '../messages/errors.ts';
import { quote } from '../messages/messages.ts';
import { decodeText } from './encoding.ts';
import { unfenced, withoutJsonComments, withPlainSyntax } from './pasted.ts';
import { checkFileSize, survey } from './size.ts';
import { parseYaml } from './yaml.ts';

/** The content of a YAML or JSON file, from its bytes or its text. */
export async function decodeDocument(source: string | Uint8Array): Promise<unknown> {
  checkFileSize(source.length);
  const lines = (typeof source === 'string' ? source : decodeText(source))
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n');
  if (lines.includes('\0')) throw new ConelqError('UNREADABLE_FILE', 'The file is not text. Expected YAML or JSON.');
  const text = withoutJsonComments(withPlainSyntax(unfenced(lines)));
  const found = survey(text);
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch {
    return parseYaml(text, found);
  }
  if (found.repeated === undefined) return content;
  throw new ConelqError(
    'UNREADABLE_FILE',
    `The key ${quote(found.repeated)} is given twice in one map. Keep one of them.`,
  );
}
