/** HTML or SVG that is ready to insert. Anything else that goes into `markup` is text, and is escaped. */
export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Part = Markup | string | number | false | undefined | readonly Part[];

/** What XML forbids, and the marks that would reverse the text which follows a name. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Text on one line, with a visible stand-in for each character that cannot be shown. */
export function printable(text: string): string {
  return text.replace(/[\t\n\r\u2028\u2029]/g, ' ').replace(UNPRINTABLE, '\ufffd');
}

/** The last letter of a run that is written from right to left. */
const RIGHT_TO_LEFT_END = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc](?!\s*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc])/g;

/** A formula whose signs and numbers keep their order after a name in Arabic or Hebrew, which would mirror them. */
export function leftToRight(formula: string): string {
  return formula.replace(RIGHT_TO_LEFT_END, '$&\u200e');
}

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (part === undefined || part === false) return '';
  if (typeof part === 'object') return part.map(sourceOf).join('');
  return printable(String(part)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped. Lists are joined, and `false` and `undefined` leave nothing. */
export function markup(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(pieces.reduce((source, piece, i) => source + sourceOf(parts[i - 1]) + piece));
}
