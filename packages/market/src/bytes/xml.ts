/** What a reader does with the parts of a document. Names come without their prefix. */
export interface XmlHandlers {
  open?(name: string, attributes: string): void;
  text?(text: string): void;
  close?(name: string): void;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;
/** Markup that is not a tag, by how it starts and ends. */
const SECTIONS = [
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
  ['<!', '>'],
];

/** Goes once through the XML of a workbook's part, and says whether every element that opened was closed. */
export function scanXml(bytes: Uint8Array, { open, text, close }: XmlHandlers): boolean {
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  const xml = new TextDecoder(encoding).decode(bytes);
  const tag = /<(\/?)(?:[\w.-]{1,99}:)?([\w.-]+)(?![\w.-])([^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,999})>/y;
  let depth = 0;
  for (let at = 0, start; (start = xml.indexOf('<', at)) >= 0;) {
    if (start > at) text?.(unescaped(xml.slice(at, start)));
    tag.lastIndex = start;
    const match = tag.exec(xml);
    if (match) {
      const closes = match[1] !== '' || match[3].endsWith('/');
      if (match[1] === '') open?.(match[2], match[3]);
      if (closes) close?.(match[2]);
      depth += Number(match[1] === '') - Number(closes);
      at = tag.lastIndex;
      continue;
    }
    const section = SECTIONS.find(([opening]) => xml.startsWith(opening, start));
    const end = section ? xml.indexOf(section[1], start + section[0].length) : -1;
    if (!section || end < 0) return false;
    if (section === SECTIONS[0]) text?.(xml.slice(start + section[0].length, end));
    at = end + section[1].length;
  }
  return depth === 0;
}

/** The attributes of a tag, by their names without a prefix. */
export function attributesOf(text: string): Map<string, string> {
  const attributes = new Map<string, string>();
  const attribute = /\s*(?:[\w.-]{1,99}:)?([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  for (let match; (match = attribute.exec(text));) attributes.set(match[1], unescaped(match[2] ?? match[3]));
  return attributes;
}

function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(amp|lt|gt|quot|apos));/g, (whole, digits?: string, name = '') => {
    if (digits === undefined) return ENTITIES[name];
    const point = Number(`0${digits}`);
    return point <= LAST_CODE_POINT ? String.fromCodePoint(point) : whole;
  });
}
