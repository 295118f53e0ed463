import type { MarkdownOptions, MarkdownRenderer } from 'vitepress';

/** Comments that stand for parts of the site. In plain Markdown they show nothing. */
const MARKS: Readonly<Record<string, string>> = {
  '<!-- playground -->': '<ClientOnly><Playground /></ClientOnly>',
  '<!-- live example -->': '<LiveExample>',
  '<!-- end of live example -->': '</LiveExample>',
  '<!-- doors -->': '<div class="doors">',
  '<!-- end of doors -->': '</div>',
};
/** Opens inline code that is a flag, and short enough to stay on one line on a phone. */
const SHORT_FLAG = /^<code>(?=--[^<]{1,24}<)/;
/** In inline code, a run without spaces that is too long for a table's column on a phone. */
const LONG_RUN = /[^\s<>]{21,}/g;
/** A line of output with columns in it, which must not wrap. */
const TABLE_ROW = /\S {2}/;

/** GitHub's anchor for a heading, so that a link works both there and on the site. */
function slugify(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}

/** Passes the HTML of each token of one type through `change`. */
function amend(md: MarkdownRenderer, type: string, change: (html: string) => string): void {
  const render = md.renderer.rules[type];
  if (!render) throw new Error(`The Markdown renderer has no rule for ${type}.`);
  md.renderer.rules[type] = (...token) => change(render(...token));
}

/** Typesets each formula once: it is slow, most formulas recur, and the search index renders every page again. */
function remember(md: MarkdownRenderer, type: string): void {
  const render = md.renderer.rules[type];
  if (!render) throw new Error(`The Markdown renderer has no rule for ${type}.`);
  const known = new Map<string, string>();
  md.renderer.rules[type] = (tokens, index, ...rest) => {
    const { content } = tokens[index];
    const html = known.get(content) ?? render(tokens, index, ...rest);
    known.set(content, html);
    return html;
  };
}

function refuseFormula(tex: { latex: string }, error: { message: string }): never {
  throw new Error(`${error.message}, in the formula ${tex.latex}`);
}

/** The pages are plain Markdown, so what VitePress and Vue add to its syntax is turned off. */
export const markdown: MarkdownOptions = {
  anchor: { slugify },
  attrs: { disable: true },
  math: { tex: { packages: ['base', 'ams', 'boldsymbol'], formatError: refuseFormula } },
  // On a busy machine, the highlighter's time limit would leave the rest of a block in the wrong colours.
  codeTransformers: [
    { preprocess: (_, options) => void (options.tokenizeTimeLimit = 0) },
    {
      line(node, number) {
        if (TABLE_ROW.test(this.source.split('\n')[number - 1] ?? '')) this.addClassToHast(node, 'columns');
      },
    },
  ],
  config(md) {
    for (const type of ['math_inline', 'math_block']) remember(md, type);
    for (const type of ['text', 'code_inline']) amend(md, type, (html) => html.replaceAll('{{', '&#123;&#123;'));
    amend(md, 'code_inline', (html) => html.replace(SHORT_FLAG, '<code class="flag">'));
    amend(md, 'code_inline', (html) =>
      html.replace(LONG_RUN, (run) => run.replace(/(?<=[\w)])(?=\.[a-z])|(?<=\()/g, '<wbr>')),
    );
    amend(md, 'html_block', (html) => MARKS[html.trim()] ?? html);
  },
};
