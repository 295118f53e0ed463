import { describe } from './describe/results.ts';
import { checkOptions } from './document/options.ts';
import type { Reportable, TextOptions } from './document/types.ts';
import { csvText } from './render/csv.ts';
import { terminalText } from './render/terminal.ts';

export type { TextOptions } from './document/types.ts';
export { markup, type Markup } from './drawing/markup.ts';

/** A result as the command prints it. Long tables are cut, and no name can send a control code to a terminal. */
export function toText(result: Reportable, options: TextOptions = {}): string {
  checkOptions(options, ['title', 'timeUnit', 'onWarning', 'savedAs']);
  return terminalText(describe(result, options), options);
}

/** A result's table as `--csv` writes it, with numbers at full precision. No name can become a formula. */
export function toCsv(result: Reportable): string {
  return csvText(describe(result, {}).data());
}
