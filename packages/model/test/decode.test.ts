import { describe, expect, it } from 'vitest';
import { decodeDocument, LIMITS, parseProblem } from '../src/index.ts';
import { failure } from './support.ts';

const CONTENT = { name: 'Société', rate: 0.001, list: [1, 2] };
const TEXTS = { YAML: '# ok\nname: Société\nrate: 1e-3\nlist: [1, 2]\n', JSON: JSON.stringify(CONTENT, null, '\t') };

const SAVED = {
  'UTF-8': (text: string) => Buffer.from(text),
  'UTF-8 with a mark': (text: string) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE with a mark': (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16LE': (text: string) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text: string) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text: string) => Buffer.from(text, 'latin1'),
  'a fenced block': (text: string) => `Here it is:\n\n\`\`\`yaml\n${text}\n\`\`\`\nEnjoy.`,
  'a fence with a title': (text: string) => `\`\`\`{yaml} title="p"\n${text.trim()}\`\`\``,
  'unseen marks': (text: string) => text.replace(/(1e-3|0\.001)/, '\u200e$1'),
  'German quotes': (text: string) => text.replaceAll(/"(.*?)"/g, '„$1“'),
  'a block between tildes': (text: string) => `~~~\n${text}\n~~~\n`,
  'no-break spaces': (text: string) => text.replaceAll(/[ \t]/g, '\u00a0'),
  'narrow and zero-width spaces': (text: string) => text.replaceAll(': ', ':\u202f\u200b'),
  'typographic quotes': (text: string) => text.replaceAll(/"(.*?)"/g, '“$1”'),
  CRLF: (text: string) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text: string) => Buffer.from(text.replaceAll('\n', '\r')),
  'a string with a mark': (text: string) => `\uFEFF${text}`,
};

describe.each(Object.entries(TEXTS))('%s', (_, text) => {
  it.each(Object.entries(SAVED))('reads as %s', async (_, save) => {
    expect(await decodeDocument(save(text))).toEqual(CONTENT);
  });
});

describe('a document', () => {
  it('may use anchors and merges', async () => {
    expect(await decodeDocument('a: &x { p: 1 }\nb: { <<: *x, q: 2 }')).toEqual({ a: { p: 1 }, b: { p: 1, q: 2 } });
  });

  it.each([
    ['brackets in comments', `${'# on [0, 1)\n'.repeat(40)}a: 1 # {`, { a: 1 }],
    ['brackets in quotes', `a: [${"'[', ".repeat(40)}]`, { a: Array(40).fill('[') }],
    ['a typographic minus', 'a: [−1, –2.5, 1e−3]\nb: 1 –3 years', { a: [-1, -2.5, 1e-3], b: '1 –3 years' }],
    ['a no-break space in a name', 'a:\u00a0S&P\u00a0500', { a: 'S&P\u00a0500' }],
    ['Windows-1252', Buffer.from('a: [\x80, L\x92Or\xe9al]', 'latin1'), { a: ['€', 'L’Oréal'] }],
  ])('keeps its meaning with %s', async (_, source, content) => {
    expect(await decodeDocument(source)).toEqual(content);
  });

  it('reads a long list of numbers alike wherever it stands', async () => {
    const row = Array.from({ length: 20 }, (_, i) => (i - 3) / 7);
    const list = `[${row.join(', ')}]`;
    expect(await decodeDocument(`a: &x ${list}\nb: [${list}, *x]\nc:\n  - ${list} # ${list}`)).toEqual({
      a: row,
      b: [row, row],
      c: [row],
    });
    expect(await decodeDocument(`a: ${list}\nname: x ${list}`)).toEqual({ a: row, name: `x ${list}` });
  });

  const bomb = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`).join('\n');

  it.each([
    ['bad syntax', 'a: [1, 2\nb: 3', 'UNREADABLE_FILE', 'line 2'],
    ['a repeated YAML key', 'a: 1\na: 2', 'UNREADABLE_FILE', 'line 2'],
    ['a repeated JSON key', '{"a": {"b": 1}, "b": 2, "a": 3}', 'UNREADABLE_FILE', '"a" is given twice'],
    ['two documents', 'a: 1\n---\na: 2', 'UNREADABLE_FILE', 'line 2'],
    ['an unknown tag', 'a: !!js/function f', 'UNREADABLE_FILE', 'tag'],
    ['binary data', Uint8Array.of(80, 75, 3, 4, 0, 0), 'UNREADABLE_FILE', 'not text'],
    ['an alias bomb', `a0: &a0 [1]\n${bomb}`, 'LIMIT_EXCEEDED', 'aliases'],
    ['an alias inside itself', 'kind: lq\ncost: &a [*a]', 'LIMIT_EXCEEDED', 'nested'],
    ['deep brackets', '['.repeat(1e6), 'LIMIT_EXCEEDED', 'nested'],
    ['deep block lists', `${'- '.repeat(1e5)}1`, 'LIMIT_EXCEEDED', 'nested'],
    ['too many bytes', new Uint8Array(LIMITS.fileBytes + 1), 'LIMIT_EXCEEDED', '256 MB'],
    ['too long a list', `B: [${'1,'.repeat(LIMITS.listEntries)}1]`, 'LIMIT_EXCEEDED', 'at most 2,000 controls'],
    ['too many YAML lines', '- 1\n'.repeat(LIMITS.yamlValues + 1), 'LIMIT_EXCEEDED', 'must be valid JSON'],
    ['bad syntax inside a fence', 'Try:\n```\na: 1\na: 2\n```', 'UNREADABLE_FILE', 'line 4'],
    ['too much YAML', '#'.repeat(LIMITS.yamlBytes + 1), 'LIMIT_EXCEEDED', 'must be valid JSON'],
  ])('is refused for %s', async (_, source, code, message) => {
    expect(await failure(() => parseProblem(source))).toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
  });
});
