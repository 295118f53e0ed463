import { group } from 'd3-array';
import { blocksFor } from '../../document/document.ts';
import type {
  Block,
  ChartBlock,
  ChartTools,
  Document,
  Listing,
  Paragraph,
  Sentence,
  TableBlock,
} from '../../document/document.ts';
import type { Cell, ReportOptions } from '../../document/types.ts';
import { applicable, sentences } from '../../document/words.ts';
import { leftToRight, markup, Markup } from '../../drawing/markup.ts';
import { drawn } from './chart.ts';
import { STYLE, WIDTHS } from './style.ts';

/** Nothing may run or load, whatever a name in the page holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
/** A printed table with no more rows than this stays on one page. */
const SHORT_TABLE = 16;

/** Dates, flags, exponents, intervals and short relations, which read wrongly when a line ends inside them. */
const UNBREAKABLE = /(\d{4}-\d\d-\d\d|--[a-z][a-z-]{0,24}|\de-\d|\[[\d.e+-]{1,9}, [\d.e+-]{1,9}\]|\S [=≥≤<>±] -?[\d|])/;

function prose(text: string): Markup {
  return markup`${text.split(UNBREAKABLE).map((part, i) => (i % 2 ? markup`<span>${part}</span>` : part))}`;
}

export function headline(document: Document, notes: readonly string[] = []): Markup {
  const { answer, tone, numbers = [], warnings = [], caveats = [] } = document;
  const lead = applicable(document.lead);
  const all = applicable([...notes, ...warnings, ...caveats]).filter((text) => !lead.includes(text));
  const first = lead.length > 0 && markup`<p class="lead" role="note">${prose(sentences(...lead))}</p>\n`;
  const items = all.map((text) => markup`<li>${prose(text)}</li>`);
  return markup`${first}<p class="answer ${tone}">${prose(answer)}</p>
<dl>${numbers.map(([name, value]) => markup`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
${all.length > 0 && markup`<ul class="warnings" aria-label="Warnings">${items}</ul>`}`;
}

/** The sections of some blocks. After the last chart comes one note for each reason that some could not be drawn. */
function sections(blocks: readonly Block[], tools: ChartTools): Markup {
  const missing: { title: string; reason: string }[] = [];
  const chart = (block: ChartBlock): Markup | undefined => {
    const { id, title } = block;
    const made = drawn(block, tools, [WIDTHS.wide, WIDTHS.narrow]);
    if (typeof made === 'string') return void missing.push({ title, reason: made });
    const [wide, narrow] = made.svgs;
    return markup`<section id="${id}" class="whole"><h2>${title}</h2><figure>
<div class="wide">${wide}</div>
<div class="narrow">${narrow}</div>
<figcaption>${prose(made.caption)}</figcaption></figure></section>\n`;
  };
  const all = blocks.map((block) => ('make' in block ? chart(block) : section(block)));
  const notes = [...group(missing, ({ reason }) => reason)].map(([reason, alike]) => {
    return markup`<p class="caption">Not drawn: ${alike.map(({ title }) => title).join('; ')}. ${prose(reason)}</p>`;
  });
  const end = blocks.findLastIndex((block) => 'make' in block) + 1;
  const notDrawn = notes.length > 0 && markup`<section id="not-drawn">${notes}</section>\n`;
  return markup`${all.slice(0, end)}${notDrawn}${all.slice(end)}`;
}

function table({ title, caption, header, rows, wordColumns = 1, formulas }: TableBlock): Markup {
  const cell = (content: Cell, column: number, scope?: 'col' | 'row'): Markup => {
    const { text, tone, remark } = typeof content === 'string' ? { text: content } : content;
    const classes = [column < wordColumns && 'words', tone].filter(Boolean).join(' ');
    const small = remark && markup`<small>${prose(remark)}</small>`;
    const rest = markup`${classes && markup` class="${classes}"`}>${prose(formulas ? leftToRight(text) : text)}${small}`;
    return scope ? markup`<th scope="${scope}"${rest}</th>` : markup`<td${rest}</td>`;
  };
  const head = header.map((name, column) => cell(name, column, 'col'));
  const body = rows.map(
    (row) => markup`<tr>${row.map((each, i) => cell(each, i, i === 0 ? 'row' : undefined))}</tr>\n`,
  );
  return markup`<section${rows.length <= SHORT_TABLE && markup` class="whole"`}><h2>${title}</h2>
<div class="scroll" tabindex="0"><table aria-label="${title}"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>
${caption && markup`<p class="caption">${leftToRight(caption)}</p>`}</section>\n`;
}

/** A file in JSON, with each innermost list on one line. */
function listing({ title, caption, file }: Listing): Markup {
  const text = JSON.stringify(file, null, 2)
    .replace(/\[\n\s*([^[\]{}]*?)\n\s*\]/g, (_, entries: string) => `[${entries.replace(/\n\s*/g, ' ')}]`)
    .split('\n')
    .map((line) => markup`${line}\n`);
  return markup`<section><h2>${title}</h2><p class="caption">${caption}</p><pre>${text}</pre></section>\n`;
}

export function section(block: TableBlock | Paragraph | Listing): Markup {
  if ('rows' in block) return table(block);
  if ('file' in block) return listing(block);
  return markup`<section class="whole"><h2>${block.title}</h2><p>${prose(sentences(...block.sentences))}</p></section>\n`;
}

/** An indented line of advice is a command to copy. */
function nextSteps(advice: readonly Sentence[]): Markup {
  const parts = applicable(advice).map((line) =>
    line.startsWith(' ') ? markup`<pre>${line.trim()}</pre>` : markup`<p>${prose(line)}</p>`,
  );
  return markup`<section class="whole"><h2>What to do next</h2>${parts}</section>\n`;
}

/** One HTML document with no script and no reference to anything outside it. */
export function page(document: Document, { title, notes }: ReportOptions, tools: ChartTools): string {
  const { subject, advice } = document;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title && `${title} · `}${subject}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<main>
<header>
<p class="subject">conelq${title && ` · ${subject}`}</p>
<h1>${title || subject}</h1>
${headline(document, notes)}
</header>
${sections(blocksFor('page', document), tools)}${advice && nextSteps(advice)}
</main>
</body>
</html>
`.source;
}
