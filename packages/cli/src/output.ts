import type { Reportable, ReportOptions } from '@conelq/api/report';
import type { Command } from 'commander';
import { writeWhole } from './files/access.ts';
import { csvText, type Cell } from './files/csv.ts';
import { jsonText } from './files/documents.ts';
import { print } from './terminal/print.ts';
import { withProgress } from './terminal/progress.ts';

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: string;
  readonly report?: string;
}

type File = readonly [path: string, content: string];

/** A command's result in each of its forms. Only the forms that were asked for are computed. */
export interface Output {
  /** What `--json` prints. */
  readonly result: object;
  /** The lines for a person. They are escaped when printed. */
  readonly summary: () => readonly string[];
  /** The table for `--csv`, header first. */
  readonly rows?: () => readonly (readonly Cell[])[];
  /** What `--report` draws, if `result` is not the library's own object but a copy with more keys. */
  readonly drawn?: Reportable;
  /** For `--report`: the page's title and time unit, and warnings for beside the answer. */
  readonly page?: ReportOptions;
  /** Files that the command's own flags ask for. They are written with the rest, once all are ready. */
  readonly files?: readonly File[];
}

/** Adds `--json`, and `--csv` and `--report` where asked. `csv` says what the table holds. */
export function addOutputOptions(command: Command, { csv, report }: { csv?: string; report?: boolean } = {}): Command {
  command.option('--json', 'print the result as JSON, and nothing else');
  if (csv) command.option('--csv <file>', `write ${csv} as CSV`);
  if (report) command.option('--report <file>', 'write a self-contained HTML page with charts');
  return command;
}

/** The files that the flags ask for, with their content. */
async function filesOf(flags: OutputFlags, { result, drawn, rows, page, files = [] }: Output): Promise<File[]> {
  const all = [...files];
  if (flags.csv !== undefined && rows) all.push([flags.csv, csvText(rows())]);
  if (flags.report !== undefined) {
    // Loading the charts takes longer than solving most problems, so only a run that wants them pays for it.
    const { report } = await import('@conelq/api/report');
    const subject = drawn ?? (result as Reportable);
    all.push([flags.report, await withProgress('Drawing', (onProgress) => report(subject, { ...page, onProgress }))]);
  }
  return all;
}

/** Writes without a pause, and holds off Ctrl-C meanwhile, which would leave a draft or half of the files. */
function writeAll(files: readonly File[]): void {
  const ignore = (): void => undefined;
  process.on('SIGINT', ignore);
  try {
    for (const [path, content] of files) writeWhole(path, content);
  } finally {
    process.off('SIGINT', ignore);
  }
}

/** Writes the files first, so that a failure leaves nothing but its error on standard output. */
export async function deliver(flags: OutputFlags, output: Output): Promise<void> {
  writeAll(await filesOf(flags, output));
  if (flags.json) process.stdout.write(jsonText(output.result));
  else print(output.summary());
}
