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
    ['too much YAML', '#'.repeat(LIMITS.yamlBytes + 1), 'LIMIT_EXCEEDED', 'must be valid JSON'],
  ])('is refused for %s', async (_, source, code, message) => {
    expect(await failure(() => parseProblem(source))).toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
  });
});
