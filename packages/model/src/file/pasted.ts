import { ConelqError } from '../messages/errors.ts';

// What copying from a web page, a chat or a word processor does to a problem's text.

const SPACES = '\\u00a0\\u1680\\u2000-\\u200a\\u202f\\u205f\\u3000';
const ODD = new RegExp(`[${SPACES}\\u200b\\u2060\\ufeff\\u2212\\u2013\\u201c\\u201d\\u2018\\u2019]`);

/** A line that opens or closes a block of code in Markdown. */
const FENCE = /^[ \t]*(```|~~~)[^\n]*$|(?<=[^`\s])```$/gm;

/** Text in quotes or a comment of YAML, which are passed over, or a comment as JavaScript writes it. */
const COMMENT =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|(?<=^|[\s:,[{])(?:'[^'\n]*'?|#.*)|(?<=^|[\s,[\]{}"])(\/\/.*|\/\*[^]*?(?:\*\/|$))/g;

/** Marks of direction and of hyphenation, which nobody sees, and the dash that a word processor puts before an item. */
const UNSEEN = /[\u00ad\u200e\u200f\u202a-\u202e\u2066-\u2069]/;
const UNSEEN_IN_SYNTAX = new RegExp(`"[^"\\n]*"|${UNSEEN.source}`, 'g');
const BULLET = /^([ \u00a0]*)[\u2013\u2014\u2022](?=[ \u00a0])/gm;

/** Text in plain quotes, or a run of spaces, a minus sign before a number, or typographic quotes around a value. */
const PIECE = new RegExp(
  `"[^"\\\\\\n]*(?:\\\\.[^"\\\\\\n]*)*"|(?<=^|[\\s:,[{])'[^'\\n]*'|([ ${SPACES}\\u200b\\u2060\\ufeff]+)|` +
    `(?<=[:,[{(*/^]\\s?|- |\\de)([\\u2212\\u2013])(?=[\\d.])|(?<=^|[\\s:,[{])[\\u201c\\u2018\\u201e]([^\\n"]{0,200}?)[\\u201d\\u2019\\u201c](?=\\s*(?:[:,\\]}#]|$))`,
  'gm',
);

/** The fenced block that holds the problem, with the lines before it left empty so that an error's line number holds. */
export function unfenced(text: string): string {
  if (!text.includes('```') && !text.includes('~~~')) return text;
  const fences = [...text.matchAll(FENCE)];
  if (fences.length === 0) return text;
  const blocks = fences.flatMap((open, k) =>
    k % 2 === 0 ? { at: open.index, body: text.slice(open.index + open[0].length, fences[k + 1]?.index) } : [],
  );
  // A lone fence may be the closing one.
  if (fences.length === 1 && !blocks[0].body.trim()) return text.slice(0, blocks[0].at);
  const problems = blocks.length > 1 ? blocks.filter(({ body }) => /\bkind\W?\s?:/.test(body)) : blocks;
  if (problems.length === 1) return text.slice(0, problems[0].at).replace(/[^\n]/g, '') + problems[0].body;
  const cause = `The file has several blocks in code fences, of which ${problems.length} look like a problem`;
  throw new ConelqError('UNREADABLE_FILE', `${cause}. Keep one problem, and nothing else.`);
}

/** JSON with blanks in place of the comments that editors allow in it. Any other text stays as it is. */
export function withoutJsonComments(text: string): string {
  if (!/^\s*[{/]/.test(text) || !/\/[/*]/.test(text)) return text;
  return text.replace(COMMENT, (piece, comment?: string) => (comment ? comment.replace(/[^\n]/g, ' ') : piece));
}

/** The text with plain spaces, minus signs and quotes wherever they are syntax. Inside a name they stay as they are. */
export function withPlainSyntax(pasted: string): string {
  const keepQuoted = (piece: string): string => (piece[0] === '"' ? piece : '');
  const text = (UNSEEN.test(pasted) ? pasted.replace(UNSEEN_IN_SYNTAX, keepQuoted) : pasted).replace(BULLET, '$1-');
  if (!ODD.test(text)) return text;
  return text.replace(PIECE, (piece, spaces?: string, minus?: string, quoted?: string, at = 0) => {
    if (minus) return '-';
    if (quoted !== undefined) return JSON.stringify(quoted);
    if (!spaces) return piece;
    const isInside = /[^\n:,[{-]/.test(text[at - 1] ?? '\n') && /[^\n#,\]}:]/.test(text[at + piece.length] ?? '\n');
    return isInside ? piece : piece.replace(/[\u200b\u2060\ufeff]/g, '').replace(/./g, ' ');
  });
}
