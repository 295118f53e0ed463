import { printable } from './markup.ts';
import { FONT } from './style.ts';

/** Widths in ems, a little above Helvetica's. There is no browser to measure with in Node or in a worker. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[\p{M}\p{Cf}]/u, 0],
  [/[ijl.,:;'|!]/, 0.28],
  [/[ ftrI()[\]/-]/, 0.34],
  [/[mwMW%@…]/, 0.95],
  [/[\p{Ll}\d"]/u, 0.57],
  [/[\p{Lu}\p{Sm}\p{ASCII}]/u, 0.74],
];
const WIDEST = 1.05;

function characterWidth(character: string): number {
  return FONT.size * (WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? WIDEST);
}

/** About how many pixels wide `text` is. */
export function textWidth(text: string): number {
  return Array.from(text).reduce((width, character) => width + characterWidth(character), 0);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text)), 0);
}

function leading(characters: readonly string[], room: number): string[] {
  let used = 0;
  const overflow = characters.findIndex((character) => (used += characterWidth(character)) > room);
  return characters.slice(0, overflow < 0 ? undefined : overflow);
}

/** A name that fits in `room` pixels. It loses its middle, since the names in one list often differ only at the end. */
export function fitted(name: string, room: number): string {
  const text = printable(name);
  if (textWidth(text) <= room) return text;
  const characters = Array.from(text);
  const left = room - textWidth('…');
  const end = leading(characters.toReversed(), left / 3).reverse();
  return [...leading(characters, (2 * left) / 3), '…', ...end].join('');
}

/** Words in lines of at most `room` pixels. */
export function wrapped(text: string, room: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(fitted(word, room));
  }
  return lines;
}
