import { ConelqError, LIMITS, type ProblemFile } from '@conelq/api';
import { plain } from '../terminal/print.ts';
import { jsonText } from './documents.ts';

/** A problem as JSON if `path` ends in .json, or else as YAML under some comments. Both keep every bit of a number. */
export async function problemText(path: string, problem: ProblemFile, comments: readonly string[]): Promise<string> {
  if (/\.json$/i.test(path)) return jsonText(problem);
  const { Document, isScalar, visit } = await import('yaml');
  const document = new Document(problem, { aliasDuplicateObjects: false });
  document.commentBefore = comments.map((comment) => ` ${plain(comment)}`).join('\n');
  visit(document, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) });
  const text = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  if (Buffer.byteLength(text) <= LIMITS.yamlBytes) return text;
  throw new ConelqError('LIMIT_EXCEEDED', `This problem is too large to be read back as YAML. End ${path} in .json.`);
}
