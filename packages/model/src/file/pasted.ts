// What copying from a web page, a chat or a word processor does to a problem's text.

const SPACES = '\\u00a0\\u1680\\u2000-\\u200a\\u202f\\u205f\\u3000';
const ODD = new RegExp(`[${SPACES}\\u200b\\u2060\\ufeff\\u2212\\u2013\\u201c\\u201d\\u2018\\u2019]`);

/** A line that opens or closes a block of code in Markdown. */
const FENCE = /^[ \t]*(```|~~~)[`~]*[ \t]*[\w-]*[ \t]*$/gm;

/** Text in plain quotes, or a run of spaces, a minus sign before a number, or typographic quotes around a value. */
const PIECE = new RegExp(
  `"[^"\\\\\\n]*(?:\\\\.[^"\\\\\\n]*)*"|(?<=^|[\\s:,[{])'[^'\\n]*'|([ ${SPACES}\\u200b\\u2060\\ufeff]+)|` +
    `(?<=[:,[{(*/^]\\s?|- |\\de)([\\u2212\\u2013])(?=[\\d.])|(?<=^|[\\s:,[{])[\\u201c\\u2018]([^\\n"]*?)[\\u201d\\u2019](?=\\s*(?:[:,\\]}#]|$))`,
  'gm',
);

/** The one fenced block of a text, with the lines around it left empty so that an error's line number holds. */
export function unfenced(text: string): string {
  if (!text.includes('```') && !text.includes('~~~')) return text;
  const fences = [...text.matchAll(FENCE)];
  if (fences.length === 0 || fences.length > 2) return text;
  const [open, close] = fences;
  const [before, after] = [text.slice(0, open.index), text.slice(open.index + open[0].length, close?.index)];
  // A lone fence may be the closing one.
  if (!close && !after.trim()) return before;
  return before.replace(/[^\n]/g, '') + after;
}

/** The text with plain spaces, minus signs and quotes wherever they are syntax. Inside a name they stay as they are. */
export function withPlainSyntax(text: string): string {
  if (!ODD.test(text)) return text;
  return text.replace(PIECE, (piece, spaces?: string, minus?: string, quoted?: string, at = 0) => {
    if (minus) return '-';
    if (quoted !== undefined) return JSON.stringify(quoted);
    if (!spaces) return piece;
    const isInside = /[^\n:,[{-]/.test(text[at - 1] ?? '\n') && /[^\n#,\]}:]/.test(text[at + piece.length] ?? '\n');
    return isInside ? piece : piece.replace(/[\u200b\u2060\ufeff]/g, '').replace(/./g, ' ');
  });
}
