import { isMap, isNode, isScalar, parseDocument, type Document } from 'yaml';

/** The keys and indices that lead to a value in a problem file. */
export type Path = readonly (string | number)[];

/** A longer text would hold up the page on each keystroke, so only the worker parses it. */
const LONGEST_PARSED = 100_000;
const LAYOUT = { lineWidth: 0, flowCollectionPadding: false };

/** A problem file's text, which can be read and changed by path while its comments stay. */
export class ProblemText {
  readonly text: string;
  private readonly document?: Document;

  constructor(text: string) {
    this.text = text;
    this.document = text.length <= LONGEST_PARSED ? parseDocument(text) : undefined;
  }

  /** The number, text or boolean at `path`, or an object for a list or a map. Nothing if the text is not valid. */
  get(path: Path): unknown {
    return this.document?.errors.length === 0 ? this.document.getIn(path) : undefined;
  }

  /** Whether `path` holds a map, or nothing yet, so that keys can be set in it. */
  takesKeys(path: Path): boolean {
    const value = this.get(path);
    return this.get([]) !== undefined && (value === undefined || isMap(value));
  }

  /** The text with `value` at `path`, or without that key if `value` is undefined. */
  with(path: Path, value: unknown): ProblemText {
    const document = parseDocument(this.text);
    const old = document.getIn(path, true);
    if (typeof value === 'number' && isScalar(old) && typeof old.value === 'number' && old.range) {
      return new ProblemText(this.text.slice(0, old.range[0]) + value + this.text.slice(old.range[1]));
    }
    if (value === undefined) document.deleteIn(path);
    else document.setIn(path, document.createNode(value, { flow: Array.isArray(value) }));
    return new ProblemText(document.toString(LAYOUT));
  }

  /** The line of the first syntax error, or else of a `field` such as `dynamics.D[1]` or its nearest parent. */
  lineOf(field = ''): number | undefined {
    const offset = this.offsetOf(field);
    return offset === undefined ? undefined : this.text.slice(0, offset).split('\n').length;
  }

  private offsetOf(field: string): number | undefined {
    if (this.document?.errors.length) return this.document.errors[0].pos[0];
    const path = field.split(/[.[\]]+/).filter(Boolean);
    for (let depth = path.length; depth > 0; depth--) {
      const parent = this.document?.getIn(path.slice(0, depth - 1), true);
      const key = isMap(parent) && parent.items.find((pair) => String(pair.key) === path[depth - 1])?.key;
      const node = key || this.document?.getIn(path.slice(0, depth), true);
      if (isNode(node)) return node.range?.[0];
    }
    return undefined;
  }
}
