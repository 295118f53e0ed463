import { group } from 'd3-array';
import { markup, Markup } from '../markup.ts';
import { render } from '../render.ts';
import type { Cell, ReportOptions, Table } from '../types.ts';
import type { ChartDraft, Headline, Listing, View } from '../view.ts';
import { STYLE, WIDTHS } from './style.ts';

/** Nothing may run or load, whatever a name in the page holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
/** A printed table with no more rows than this stays on one page. */
const SHORT_TABLE = 16;

/** Dates, exponents, intervals and short relations, which read wrongly when a line ends inside them. */
const UNBREAKABLE = /(\d{4}-\d\d-\d\d|\de-\d|\[[\d.e+-]{1,9}, [\d.e+-]{1,9}\]|\S [=≥≤<>±] -?[\d|])/;

function prose(text: string): Markup {
  return markup`${text.split(UNBREAKABLE).map((part, i) => (i % 2 ? markup`<span>${part}</span>` : part))}`;
}

function headline({ answer, tone, numbers, warnings = [] }: Headline, notes: readonly string[]): Markup {
  const all = [...new Set([...notes, ...warnings])];
  const items = all.map((text) => markup`<li>${prose(text)}</li>`);
  return markup`<p class="answer ${tone}">${prose(answer)}</p>
<dl>${numbers.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
${all.length > 0 && markup`<ul class="warnings" aria-label="Warnings">${items}</ul>`}`;
}

/** The charts, and after them one note for each reason that some could not be drawn. */
function charts(drafts: readonly ChartDraft[]): Markup {
  const missing: { title: string; reason: string }[] = [];
  const sections = drafts.map((draft) => {
    const { id, title } = draft;
    const made = render(draft, [WIDTHS.wide, WIDTHS.narrow]);
    if (typeof made === 'string') {
      missing.push({ title, reason: made });
      return undefined;
    }
    const [wide, narrow] = made.svgs;
    return markup`<section id="${id}" class="whole"><h2>${title}</h2><figure>
<div class="wide">${wide}</div>
<div class="narrow">${narrow}</div>
<figcaption>${prose(made.caption)}</figcaption></figure></section>\n`;
  });
  const notes = [...group(missing, ({ reason }) => reason)].map(([reason, alike]) => {
    return markup`<p class="caption">Not drawn: ${alike.map(({ title }) => title).join('; ')}. ${prose(reason)}</p>`;
  });
  return markup`${sections}${notes.length > 0 && markup`<section id="not-drawn">${notes}</section>\n`}`;
}

function table({ title, caption, header, rows, wordColumns = 1 }: Table): Markup | undefined {
  if (rows.length === 0) return undefined;
  const cell = (content: Cell, column: number, scope?: 'col' | 'row'): Markup => {
    const { text, tone, remark } = typeof content === 'string' ? { text: content } : content;
    const classes = [column < wordColumns && 'words', tone].filter(Boolean).join(' ');
    const small = remark && markup`<small>${prose(remark)}</small>`;
    const rest = markup`${classes && markup` class="${classes}"`}>${prose(text)}${small}`;
    return scope ? markup`<th scope="${scope}"${rest}</th>` : markup`<td${rest}</td>`;
  };
  const head = header.map((name, column) => cell(name, column, 'col'));
  const body = rows.map(
    (row) => markup`<tr>${row.map((each, i) => cell(each, i, i === 0 ? 'row' : undefined))}</tr>\n`,
  );
  return markup`<section${rows.length <= SHORT_TABLE && markup` class="whole"`}><h2>${title}</h2>
<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>
${caption && markup`<p class="caption">${caption}</p>`}</section>\n`;
}

function listing({ title, caption, lines }: Listing): Markup {
  const text = lines.map((line) => markup`${line}\n`);
  return markup`<section><h2>${title}</h2><p class="caption">${caption}</p><pre>${text}</pre></section>\n`;
}

/** One HTML document with no script and no reference to anything outside it. */
export function page(view: View, { title, notes = [] }: ReportOptions): string {
  const text = view.text();
  const { before = [], after = [] } = text;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title && `${title} · `}${view.subject}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<main>
<header>
<p class="subject">conelq${title && ` · ${view.subject}`}</p>
<h1>${title || view.subject}</h1>
${headline(text, notes)}
</header>
${before.map(table)}${charts(view.charts)}${after.map((block) => ('lines' in block ? listing(block) : table(block)))}
</main>
</body>
</html>
`.source;
}
