import { CHOICES, ConelqError, LIMITS } from '@conelq/api';
import type { History, ReadOptions } from '@conelq/api/market';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { addEstimatorOptions, type EstimatorFlags } from './estimator-options.ts';
import { readBytes } from './files/access.ts';
import { choiceOption, givenFlags, positiveOption } from './options.ts';
import { note, warn } from './terminal/print.ts';
import { withProgress } from './terminal/progress.ts';

/** The flags that `addHistoryOptions` adds. */
export interface HistoryFlags extends ReadOptions, EstimatorFlags {}

/** The parser of an option that may be repeated. */
function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Names with commas between them. One that holds a comma goes in double quotes. */
function namesOption(text: string, earlier: readonly string[] = []): string[] {
  const names = [...text.matchAll(/\s*"([^"]+)"|[^,]+/g)].map(([plain, quoted]) => (quoted ?? plain).trim());
  if (!names.some(Boolean)) throw new InvalidArgumentError('Expected names with commas between them.');
  return [...earlier, ...names.filter(Boolean)];
}

/** An option that takes one of some words, once for all the files or once for each. */
function perFileChoice(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, `${description}: ${words.join(', ')}`).argParser((text, earlier?: string[]) => {
    if (text === 'auto' || words.includes(text)) return repeated(text, earlier);
    throw new InvalidArgumentError(`Expected ${words.join(', ')} or auto.`);
  });
}

/** A whole number, once for all the files or once for each. */
function shiftOption(text: string, earlier: readonly (number | 'auto')[] = []): (number | 'auto')[] {
  if (text === 'auto' || /^[-+]?\d+$/.test(text)) return [...earlier, text === 'auto' ? text : Number(text)];
  throw new InvalidArgumentError('Expected a whole number, such as 1 or -1, or auto.');
}

function addSelection(command: Command): Command {
  return command
    .optionsGroup('The history:')
    .option('--assets <names>', 'the assets to keep, such as AAPL,MSFT (default: all)', namesOption)
    .option('--from <date>', 'the first date to use: YYYY, YYYY-MM or YYYY-MM-DD')
    .option('--to <date>', 'the last date to use; a year or month counts to its end')
    .addOption(choiceOption('--resample <period>', 'keep one value in each calendar period', CHOICES.resample))
    .option('--cash <column>', 'the column of the risk-free return; the others are then taken in excess of it');
}

function addOverrides(command: Command): Command {
  return command
    .optionsGroup(
      'When a file is not read as you meant (give a flag once, or once for each file with auto to skip one):',
    )
    .option('--sheet <sheet>', 'the sheet of a workbook or the file in a zip archive, by name or number', repeated)
    .option('--table <table>', 'one of several stacked tables, by number or part of its title', repeated)
    .addOption(perFileChoice('--layout <layout>', 'the shape of the table', CHOICES.layout))
    .option('--column <column>', 'the column of values in a long table or one of quotes, by header or number', repeated)
    .option('--date-column <column>', 'the column of dates', repeated)
    .option('--asset-column <column>', 'the column that names the asset in a long table', repeated)
    .addOption(perFileChoice('--date-order <order>', 'the order of day, month and year', CHOICES.dateOrder))
    .addOption(perFileChoice('--decimal <mark>', 'the decimal mark', CHOICES.decimal))
    .option('--separator <character>', 'the character between cells, or tab or space', repeated)
    .option('--encoding <name>', 'the text encoding, such as windows-1251 or shift_jis', repeated)
    .addOption(perFileChoice('--values <kind>', 'what the numbers are', CHOICES.values))
    .addOption(perFileChoice('--dividends <use>', 'what to do with a column of dividends', CHOICES.dividends))
    .option('--shift <periods>', 'move each date this many trading days, weeks or months later', shiftOption)
    .option('--missing <text>', 'a further spelling of a missing value, in every file; may be repeated', repeated)
    .option('--periods-per-year <number>', 'returns in a year, for the whole history', positiveOption);
}

/** Adds the `<files...>` argument, and every flag for reading and estimating under three headings. Call it last. */
export function addHistoryOptions(command: Command): Command {
  command.argument('<files...>', 'prices or returns, as CSV, TSV or xlsx; several files are joined on their dates');
  return addOverrides(addEstimatorOptions(addSelection(command)));
}

/** A problem file or a saved plan fails as a price file with a message about its columns, which would not help. */
function wrongKind(paths: readonly string[], error: unknown): unknown {
  const path = paths.find((name) => /\.(ya?ml|json)$/i.test(name));
  if (path === undefined || !(error instanceof ConelqError) || !error.message.startsWith(path)) return error;
  const remedy =
    'Give prices as CSV, TSV or xlsx. A problem or a saved plan goes to conelq solve, frontier or simulate.';
  return new ConelqError('UNREADABLE_FILE', `${path} is not a price file. ${remedy}`);
}

/** Reads price files, and tells standard error how they were understood. `notes` holds what it was told. */
export async function readHistoryFiles(
  paths: readonly string[],
  flags: ReadOptions,
): Promise<{ history: History; notes: string[] }> {
  const { readHistory } = await import('@conelq/api/market');
  const { fileBytes } = LIMITS.history;
  let total = 0;
  // Reading stops once the files are past the limit together, for which readHistory then refuses them.
  const files = paths.map((name) => {
    const bytes = total > fileBytes ? new Uint8Array() : readBytes(name, fileBytes);
    total += bytes.length;
    return { name, bytes };
  });
  const options = givenFlags((command) => addOverrides(addSelection(command)), flags);
  const history = await withProgress('Reading', () => readHistory(files, options)).catch((error: unknown) => {
    throw wrongKind(paths, error);
  });
  note(history.summary);
  history.warnings.forEach((warning) => warn(warning));
  return { history, notes: [history.summary, ...history.warnings] };
}
