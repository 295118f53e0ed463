import { grouped } from '@conelq/model';

/** Three significant digits, or a whole number from 100 on. */
export function figure(value: number): string {
  return value >= 99.95 ? grouped(Math.round(value)) : value.toPrecision(3);
}

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${figure(1e6 * seconds)} µs`;
  return seconds < 1 ? `${figure(1e3 * seconds)} ms` : `${figure(seconds)} s`;
}

export const megabytes = (bytes: number): string => `${grouped(Math.round(bytes / 1e6))} MB`;
export const ratio = (value: number): string => `${figure(value)}×`;

/** Prints a Markdown table under a heading. The first column is text and the others are figures. */
export function printTable(heading: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((_, j) => Math.max(3, ...[header, ...rows].map((row) => row[j].length)));
  const rule = widths.map((width, j) => (j === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, j) => (j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j]))).join(' | ')} |`;
  console.log(`\n## ${heading}\n\n${[header, rule, ...rows].map(line).join('\n')}`);
}

export function skipped(what: string, need: string): never[] {
  console.log(`\nSkipped: ${what}, which needs ${need}.`);
  return [];
}

/** A measured figure beside the bound that it should keep. */
export interface Goal {
  readonly what: string;
  readonly bound: string;
  readonly measured: string;
  readonly isMet: boolean;
}

type Format = (value: number) => string;
const round = (text: string): string => text.replace(/(\.\d*?)0+\b/, '$1').replace(/\.(?!\d)/, '');

export function atMost(what: string, value: number, bound: number, format: Format): Goal {
  return { what, bound: `≤ ${round(format(bound))}`, measured: format(value), isMet: value <= bound };
}

export function atLeast(what: string, value: number, bound: number, format: Format): Goal {
  return { what, bound: `≥ ${round(format(bound))}`, measured: format(value), isMet: value >= bound };
}
