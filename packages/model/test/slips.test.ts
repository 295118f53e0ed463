import { expect, it } from 'vitest';
import { decodeDocument, parseProblem } from '../src/index.ts';

const YAML = `kind: portfolio
horizon: 10
wealth: 100
target: 150
market:
  rate: 0.03
  drift: [0.08]
  covariance:
    - [0.04]
constraints:
  longOnly: true
`;
const FENCE = '```';

it.each<[string, string, RegExp]>([
  ['horizon: 10', 'horizon: "10"', /horizon .* Write it without quotes/],
  ['horizon: 10', 'horizon: 10 years', /without a unit/],
  ['wealth: 100', 'wealth: $100', /without a unit/],
  ['wealth: 100', 'wealth: 100,5', /decimal point/],
  ['0.03', '0,03', /decimal point/],
  ['0.03', '0.03 // cash', /comment starts with #/],
  ['0.03', '0.03*e**0', /Write a power as/],
  ['true', 'yes', /Write true or false/],
  ['horizon: 10', 'horizon:10', /line 2.* Put a space after the colon/],
  ['horizon: 10', 'horizon：10', /plain colon/],
  ['horizon: 10', 'horizon = 10', /in place of the equals sign/],
  ['  rate', '\trate', /Indent with spaces/],
  ['kind', 'Copy code\nkind', /Remove that line/],
  ['kind', '> kind', /Remove the >/],
])('for %j, the slip %j is named with its remedy', async (right, slip, remedy) => {
  await expect(parseProblem(YAML.replace(right, slip))).rejects.toThrow(remedy);
  expect(await parseProblem(YAML)).toMatchObject({ horizon: 10 });
});

it('comments in JSON are passed over, and names that look like them are kept', async () => {
  const text = '// a plan [\n{"a": 1, // it\'s "one"\n/* two\nlines */ "b": ["http://x", "/* c */"] // end\n}';
  expect(await decodeDocument(text)).toEqual({ a: 1, b: ['http://x', '/* c */'] });
  expect(await decodeDocument('{a: http://x/*y, b: 2} # see //z')).toEqual({ a: 'http://x/*y', b: 2 });
});

it('of several fenced blocks, the one problem is read', async () => {
  const block = `${FENCE}yaml\n${YAML}${FENCE}\n`;
  const chat = `${FENCE}sh\nnpm i conelq\n${FENCE}\nThen:\n${block}`;
  expect(await decodeDocument(chat)).toEqual(await decodeDocument(YAML));
  await expect(decodeDocument(block + block)).rejects.toThrow(/2 look like a problem/);
});

it("a word processor's dash before an item is a hyphen", async () => {
  expect(await decodeDocument(YAML.replace('- [', '– ['))).toEqual(await decodeDocument(YAML));
});
