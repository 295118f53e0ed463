import { BLUE, FONT, GREEN, INK, ORANGE, PALE_GREY, VERMILION } from '../../drawing/style.ts';

/** Each chart is drawn twice, since text in a wide one would be too small on a phone. The style sheet shows one. */
export const WIDTHS = { wide: 680, narrow: 328 };

const MUTED = '#555d66';
/** On a dark screen the charts keep their white ground, on which their colours and "darker" have their meaning. */
const DARK = { paper: '#16191d', ink: '#e6e9ed', muted: '#a5aeb8', rule: '#3a4048' };

export const STYLE = `
html { color-scheme: light; -webkit-text-size-adjust: 100%; }
body { margin: 0; background: #fff; color: ${INK}; font: 16px/1.5 ${FONT.family}; overflow-wrap: anywhere; }
main { max-width: ${WIDTHS.wide}px; margin: 0 auto; padding: 32px 16px 48px; }
h1 { margin: 0 0 16px; font-size: 24px; line-height: 1.25; }
h2 { margin: 0 0 6px; font-size: 18px; line-height: 1.3; }
section { margin-top: 36px; }
figure, p { margin: 0; }
span { white-space: nowrap; }
small { display: block; font-size: 13px; line-height: 1.35; font-weight: normal; }
small, dt, figcaption, .subject, .caption, .muted { color: ${MUTED}; }
figcaption, .subject, .caption, .warnings { font-size: 14px; }
.answer { padding-left: 14px; border-left: 4px solid ${BLUE}; font-size: 19px; line-height: 1.4; }
.lead { margin-bottom: 20px; padding: 10px 14px; border: 2px solid ${VERMILION}; font-weight: bold; }
.answer.good { border-color: ${GREEN}; }
.answer.bad { border-color: ${VERMILION}; }
td.good, td.bad { font-weight: bold; }
td.good { color: #00694d; }
td.bad { color: #a84300; text-transform: uppercase; }
td small { text-transform: none; }
dl { display: flex; flex-wrap: wrap; gap: 12px 16px; margin: 20px 0 0; }
dl div { flex: 1 1 20%; display: flex; flex-direction: column-reverse; justify-content: flex-end; }
dt { font-size: 13px; line-height: 1.3; }
dd { margin: 0; white-space: nowrap; font-size: 21px; font-weight: bold; }
.warnings { margin: 20px 0 0; padding: 10px 14px 10px 30px; border: 1px solid ${ORANGE}; background: #fffaf0; }
svg { display: block; width: 100%; height: auto; }
.narrow { display: none; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 0 5px 12px; border-bottom: 1px solid ${PALE_GREY}; }
th, td { text-align: right; vertical-align: top; overflow-wrap: normal; }
th:first-child { min-width: 5.8em; padding-left: 0; overflow-wrap: anywhere; }
thead th { border-color: ${INK}; vertical-align: bottom; }
tbody th { font-weight: normal; }
.words { text-align: left; }
table + .caption, .scroll + .caption { margin-top: 6px; }
pre { margin: 6px 0; padding: 10px; border: 1px solid ${PALE_GREY}; font-size: 13px; white-space: pre-wrap; }
@media screen and (max-width: 660px) {
  main { padding-top: 20px; }
  .answer { font-size: 17px; }
  dl div { flex-basis: 40%; }
  .wide { display: none; }
  .narrow { display: block; max-width: 460px; }
  table { font-size: 13px; }
  th, td { padding-left: 7px; }
  table small { font-size: 12px; }
}
@media screen and (prefers-color-scheme: dark) {
  html { color-scheme: dark; }
  body { background: ${DARK.paper}; color: ${DARK.ink}; }
  small, dt, figcaption, .subject, .caption, .muted { color: ${DARK.muted}; }
  th, td, pre { border-color: ${DARK.rule}; }
  thead th { border-color: ${DARK.ink}; }
  td.good { color: #5fd3ab; }
  td.bad { color: #ffa15c; }
  .warnings { background: #2a2315; }
  .wide, .narrow { margin-bottom: 6px; border-radius: 4px; background: #fff; padding: 8px; }
}
@page { margin: 16mm; }
@media print {
  main { padding: 0 1px; print-color-adjust: exact; }
  section { margin-top: 24px; }
  header, tr, .whole { break-inside: avoid; }
  h2 { break-after: avoid; }
  .scroll { overflow: visible; }
}
`;
