import { markup, Markup } from '../markup.ts';
import { render } from '../render.ts';
import type { Cell, ReportOptions, Table } from '../types.ts';
import type { ChartDraft, Headline, Listing, View } from '../view.ts';
import { STYLE, WIDTHS } from './style.ts';

/** Nothing may run or load, whatever a name in the page holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
/** A printed table with no more rows than this stays on one page. */
const SHORT_TABLE = 16;

function headline({ answer, tone, numbers, warnings = [] }: Headline, notes: readonly string[]): Markup {
  const all = [...new Set([...notes, ...warnings])];
  return markup`<p class="answer ${tone}">${answer}</p>
<dl>${numbers.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
${all.length > 0 && markup`<ul class="warnings" aria-label="Warnings">${all.map((text) => markup`<li>${text}</li>`)}</ul>`}`;
}

function chart(draft: ChartDraft): Markup {
  const made = render(draft, [WIDTHS.wide, WIDTHS.narrow]);
  const body =
    typeof made === 'string'
      ? markup`<p class="caption">${made}</p>`
      : markup`<figure><div class="wide">${made.svgs[0]}</div><div class="narrow">${made.svgs[1]}</div><figcaption>${made.caption}</figcaption></figure>`;
  return markup`<section id="${draft.id}" class="whole"><h2>${draft.title}</h2>${body}</section>\n`;
}

function table({ title, caption, header, rows, wordColumns = 1 }: Table): Markup | undefined {
  if (rows.length === 0) return undefined;
  const cell = (content: Cell, column: number, scope?: 'col' | 'row'): Markup => {
    const { text, tone, remark } = typeof content === 'string' ? { text: content } : content;
    const classes = [column < wordColumns && 'words', tone].filter(Boolean).join(' ');
    const rest = markup`${classes && markup` class="${classes}"`}>${text}${remark && markup`<small>${remark}</small>`}`;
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
${before.map(table)}${view.charts.map(chart)}${after.map((block) => ('lines' in block ? listing(block) : table(block)))}
</main>
</body>
</html>
`.source;
}
