import { ConelqError, LIMITS, type ProblemFile } from '@conelq/api';
import type { ScalarTag } from 'yaml';
import { plain } from '../terminal/print.ts';
import { jsonText } from './documents.ts';

/** YAML 1.1 takes 1e-7 for text, and 1.0e-7 for a number. */
const BARE_EXPONENT = /^(-?\d)(e[-+]\d+)$/;
const WITH_POINT: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: BARE_EXPONENT,
  identify: (value) => typeof value === 'number' && BARE_EXPONENT.test(String(value)),
  resolve: Number,
  stringify: ({ value }) => String(value).replace(BARE_EXPONENT, '$1.0$2'),
};

/** A problem as JSON if `path` ends in .json, or else as YAML under some comments. Both keep every bit of a number. */
export async function problemText(path: string, problem: ProblemFile, comments: readonly string[]): Promise<string> {
  if (/\.json$/i.test(path)) return jsonText(problem);
  const { Document, isScalar, visit } = await import('yaml');
  // Many readers follow YAML 1.1, in which a name such as ON, NO or 1_000 is no text unless it is in quotes.
  const document = new Document(problem, {
    aliasDuplicateObjects: false,
    compat: 'yaml-1.1',
    customTags: (tags) => [WITH_POINT, ...tags],
  });
  document.commentBefore = comments.map((comment) => ` ${plain(comment)}`).join('\n');
  visit(document, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    // In YAML 1.1, = is a type of its own, and a name in a list ends at a colon or question mark.
    Scalar: (_, scalar) => void (/^=$|[:?]/.test(String(scalar.value)) && (scalar.type = 'QUOTE_DOUBLE')),
  });
  const text = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  if (Buffer.byteLength(text) <= LIMITS.yamlBytes) return text;
  throw new ConelqError('LIMIT_EXCEEDED', `This problem is too large to be read back as YAML. End ${path} in .json.`);
}
