import { createMarkdownRenderer } from 'vitepress';
import { expect, it } from 'vitest';
import { markdown } from '../.vitepress/markdown.ts';

const md = await createMarkdownRenderer('.', { ...markdown, highlight: (code) => code });

it("gives headings GitHub's anchors", () => {
  const html = md.render("## 2. The plan's `market.history`, in brief\n## Größe\n## Größe");
  const anchors = [...html.matchAll(/ id="(.*?)"/g)].map(([, id]) => id);
  expect(anchors).toEqual(['2-the-plans-markethistory-in-brief', 'größe', 'größe-1']);
});

it('leaves braces as text', () => {
  expect(md.render('Use `{{ a }}` or {{ b }} {c}')).toBe(
    '<p>Use <code>&#123;&#123; a }}</code> or &#123;&#123; b }} {c}</p>\n',
  );
});

it('refuses a formula that is not valid', () => {
  expect(() => md.render('$\\nosuch x$')).toThrow(/Undefined control sequence.*\\nosuch x/);
});

it('lets a long call in inline code break between its parts, and leaves a short one whole', () => {
  expect(md.render('`estimate(history).covariance` `at(t).G`')).toBe(
    '<p><code>estimate(<wbr>history)<wbr>.covariance</code> <code>at(t).G</code></p>\n',
  );
});
