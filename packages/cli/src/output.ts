import { toCsv, toText } from '@conelq/api';
import type { Reportable, ReportOptions } from '@conelq/api/report';
import type { Command } from 'commander';
import { basename } from 'node:path';
import { writeWhole } from './files/access.ts';
import { jsonText } from './files/documents.ts';
import { oneScreen, send } from './terminal/link.ts';
import { warn } from './terminal/print.ts';
import { withProgress } from './terminal/progress.ts';

/** A title names no more files than this. */
const MOST_NAMES = 12;

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: string;
  readonly report?: string;
  readonly out?: string;
}

type File = readonly [path: string, content: string];

/** What a command knows beside its result. The title and notes are for `--report`. */
interface Setting extends ReportOptions {
  /** A first line for the terminal. */
  readonly heading?: string;
  /** More keys for `--json`. */
  readonly keys?: object;
  /** Files that the command's own flags ask for. They are written with the rest, once all are ready. */
  readonly files?: readonly File[];
}

/** Some files' names, for a title. */
export function fileNames(paths: readonly string[]): string {
  const names = paths.slice(0, MOST_NAMES).map((path) => basename(path));
  return names.join(', ') + (paths.length > MOST_NAMES ? ` and ${paths.length - MOST_NAMES} more` : '');
}

/** Adds `--json`, and `--csv` and `--report` where asked. `csv` says what the table holds. */
export function addOutputOptions(command: Command, { csv, report }: { csv?: string; report?: boolean } = {}): Command {
  command.option('--json', 'print the result as JSON, and nothing else');
  if (csv) command.option('--csv <file>', `write ${csv} as CSV`);
  if (report) command.option('--report <file>', 'write a self-contained HTML page with charts');
  return command;
}

/** Writes the files first, so that a failure leaves nothing but its error on standard output. */
export async function deliver(flags: OutputFlags, result: Reportable, setting: Setting = {}): Promise<void> {
  const { heading, keys, files = [], ...page } = setting;
  const warnings = ('warnings' in result && result.warnings) || [];
  if (!oneScreen()) warnings.forEach(warn);
  const all = [...files];
  if (flags.csv !== undefined) all.push([flags.csv, toCsv(result)]);
  if (flags.report !== undefined) {
    // Loading the charts takes longer than solving most problems, so only a run that wants them pays for it.
    const { report } = await import('@conelq/api/report');
    all.push([flags.report, await withProgress('Drawing', (onProgress) => report(result, { ...page, onProgress }))]);
  }
  const stdout = await withProgress('Working out the figures', () =>
    flags.json
      ? jsonText({ ...result, ...keys })
      : toText(result, { title: heading, timeUnit: page.timeUnit, savedAs: flags.out, onWarning: warn }),
  );
  // A grave warning also leads the summary, and a screen need not show it twice.
  const shown = flags.json ? '' : stdout.replaceAll('\n', ' ');
  warnings.filter((warning) => !shown.includes(warning)).forEach(warn);
  for (const [path, content] of all) writeWhole(path, content);
  send({ stdout });
}
