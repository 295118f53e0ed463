import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/command.ts';
import { requireLiveLinks } from '../.vitepress/links.ts';

function check(html, base = '/') {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'guide'));
  writeFileSync(join(folder, 'index.html'), '<html><h2 id="größe">Größe</h2></html>');
  writeFileSync(join(folder, 'guide/page.html'), `<html><h2 id="here">Here</h2>${html}</html>`);
  return () => requireLiveLinks(folder, base);
}

it('accepts live links, also under a base', () => {
  const links = ['#here', '../index.html#gr%C3%B6%C3%9Fe', '/manual/', 'https://example.org/paper'];
  expect(check(links.map((link) => `<a href="${link}">x</a>`).join(''), '/manual/')).not.toThrow();
});

it.each([
  ['<a href="#there">x</a>', '#there names no heading'],
  ['<a href="/#here">x</a>', '/#here names no heading'],
  ['<a href="other.html">x</a>', 'other.html is not part of the site'],
  ['<a href="../../examples/example1.yaml">x</a>', '../../examples/example1.yaml is not part of the site'],
  ['<img src="figure.svg">', 'figure.svg is not part of the site'],
  ['<img src="https://example.org/a.svg">', 'https://example.org/a.svg is loaded from the network'],
  ['<link href="//example.org/a.css">', '//example.org/a.css is loaded from the network'],
])('refuses %s', (html, fault) => {
  expect(check(html)).toThrow(`guide/page.html: ${fault}`);
});
