import * as Plot from '@observablehq/plot';
// The worker build is one file with no optional native module, so it serves Node, pages and workers alike.
import { parseHTML } from 'linkedom/worker';
import { markup, Markup } from './markup.ts';
import type { Scale } from './axis.ts';
import { DOT_RADIUS, FONT, GREY, INK, LINE_WIDTH, OUTLINES, type Pen } from './style.ts';
import { fitted, textWidth, wrapped } from './text.ts';

/** A strip of a chart, as wide as the chart. */
export interface Strip {
  readonly height: number;
  readonly content: Markup;
}

/** A chart at any width: its strips from top to bottom. */
export type Drawing = (width: number) => readonly Strip[];

/** A chart's data, ready to draw at any width. */
export interface Figure {
  readonly caption: string;
  readonly drawing: Drawing;
}

/** Why there is nothing to show, as a sentence. */
export type Reason = string;

/** One entry of a legend. */
export interface Key {
  readonly name: string;
  readonly shape: 'line' | 'area' | 'dots';
  readonly pen: Pen;
  /** For a line: it has a dot at each point. */
  readonly marked?: boolean;
}

/** The blank edge of a chart, in pixels. */
export const PADDING = 6;
const TICK_LABELS = 24;
const SWATCH = { line: 28, area: 14, dots: 10, gap: 5, between: 14 };
const LONGEST_KEY = 280;
const GEOMETRY = ['d', 'transform', 'x1', 'x2', 'y1', 'y2', 'cx', 'cy'];

function dot({ colour, outline }: Pen, x: number): Markup {
  if (!outline) return markup`<circle cx="${x}" r="${DOT_RADIUS}" fill="${colour}"/>`;
  const corners = OUTLINES[outline].map(([across, down]) => `${x + across},${down}`).join(' ');
  return markup`<polygon points="${corners}" fill="#fff" stroke="${colour}" stroke-width="1.5"/>`;
}

function swatch({ shape, pen, marked }: Key): Markup {
  const { colour, dash = 'none', width = LINE_WIDTH, opacity = 1 } = pen;
  if (shape === 'dots') return dot(pen, SWATCH.dots / 2);
  if (shape === 'area') {
    const paint = markup`fill="${colour}" stroke="${GREY}" stroke-width="0.5"`;
    return markup`<rect y="-6" width="${SWATCH.area}" height="12" ${paint}/>`;
  }
  const look = markup`stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dash}" opacity="${opacity}"`;
  return markup`<path d="M0,0H${SWATCH.line}" ${look}/>${marked && dot(pen, SWATCH.line / 2)}`;
}

/** Keys from left to right, in as many lines as they need. */
export function legend(keys: readonly Key[], width: number): Strip {
  let x = PADDING;
  let line = 0;
  const entries = keys.map((key) => {
    const indent = SWATCH[key.shape] + SWATCH.gap;
    const name = fitted(key.name, Math.min(LONGEST_KEY, width - 2 * PADDING - indent));
    const length = Math.ceil(indent + textWidth(name));
    if (x > PADDING && x + length > width - PADDING) [x, line] = [PADDING, line + 1];
    const place = `translate(${x},${(line + 0.5) * FONT.line})`;
    x += length + SWATCH.between;
    return markup`<g transform="${place}">${swatch(key)}<text x="${indent}" y="4">${name}</text></g>`;
  });
  const content = markup`<g text-anchor="start">${entries}</g>`;
  return { height: keys.length && (line + 1) * FONT.line + PADDING, content };
}

/** The name of an axis or a legend, centred on `centre` if that is given. Level text is easier to read than turned. */
export function heading(text: string, width: number, centre?: number): Strip {
  const room = centre === undefined ? width - 2 * PADDING : 2 * (Math.min(centre, width - centre) - PADDING);
  // Bold letters are about a tenth wider.
  const lines = wrapped(text, room / 1.1).map(
    (line, i) => markup`<text x="${centre ?? PADDING}" y="${FONT.size + i * FONT.line}">${line}</text>`,
  );
  const content = markup`<g font-weight="bold" text-anchor="${centre ? 'middle' : 'start'}">${lines}</g>`;
  return { height: lines.length * FONT.line, content };
}

/** The place of a plot's frame in its strip, in pixels. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly marginLeft: number;
  readonly marginRight: number;
  readonly marginTop: number;
}

/** A tenth of a pixel is finer than print, and the digits past it would be a third of a page's bytes. */
function roundGeometry(element: Element): void {
  for (const name of GEOMETRY) {
    const rounded = element.getAttribute(name)?.replace(/-?\d+\.\d{2,}(e-\d+)?/g, (text) => Number(text).toFixed(1));
    if (rounded !== undefined) element.setAttribute(name, rounded);
  }
}

/** Plot's marks above a named horizontal axis. `frame.height` is that of the marks alone. */
export function plotted(frame: Frame, x: Scale, yDomain: readonly number[], marks: Plot.Markish[]): Strip[] {
  const { width, marginLeft, marginRight, marginTop } = frame;
  const height = marginTop + frame.height + TICK_LABELS;
  const svg = Plot.plot({
    ...frame,
    document: parseHTML('<html></html>').document,
    height,
    marginBottom: TICK_LABELS,
    x: { type: 'linear', domain: x.domain, axis: null },
    y: { type: 'linear', domain: yDomain, axis: null },
    marks: [...marks, Plot.axisX(x.ticks, { tickFormat: x.label, label: null, tickSize: 4 })],
  });
  // A style sheet inside an SVG would apply to the whole of a page that embeds it.
  svg.querySelector('style')?.remove();
  svg.querySelectorAll('*').forEach(roundGeometry);
  const centre = Math.round((marginLeft + width - marginRight) / 2);
  return [{ height, content: new Markup(svg.innerHTML) }, heading(x.title, width, centre)];
}

/** One SVG document that needs nothing else: it has its own font, background and description. */
export function sheet(drawing: Drawing, width: number, title: string, caption: string): Markup {
  let top = PADDING;
  const strips = drawing(width).map(({ height, content }) => {
    top += height;
    return markup`<g transform="translate(0,${top - height})">${content}</g>`;
  });
  const height = top + PADDING;
  const size = markup`width="${width}" height="${height}"`;
  const root = markup`xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" role="img"`;
  const font = markup`font-family="${FONT.family}" font-size="${FONT.size}" text-anchor="middle"`;
  const base = markup`<title>${title}</title><desc>${caption}</desc><rect ${size} fill="#fff"/>`;
  return markup`<svg ${root} ${font} color="${INK}" fill="${INK}">${base}${strips}</svg>`;
}
