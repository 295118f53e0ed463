import { ConelqError, count } from '@conelq/model';

/** Sizes past which price files are refused at once. Each is well above real use. */
export const MARKET_LIMITS = {
  /** Files in one history. */
  files: 2_000,
  /** Bytes in the price files of one history, together. */
  fileBytes: 256 * 2 ** 20,
  /** Bytes that a workbook or another archive unpacks to. */
  unpackedBytes: 200 * 2 ** 20,
  /** Lines in a file, or rows in a sheet. */
  lines: 5_000_000,
  /** Characters in one line. */
  lineLength: 2_000_000,
  /** Columns in a file. */
  columns: 20_000,
  /** Rows times columns in a workbook, and dates times assets in a table. */
  cells: 20_000_000,
  /** Assets in one history. A file may hold more, if the `assets` option picks from them. */
  assets: 2_000,
} as const;

/** Refuses a history of too many files, or of too many bytes in all. */
export function requireHistorySize(files: number, bytes: number): void {
  if (files <= MARKET_LIMITS.files && bytes <= MARKET_LIMITS.fileBytes) return;
  const limit =
    files > MARKET_LIMITS.files ? count(MARKET_LIMITS.files, 'file') : `${MARKET_LIMITS.fileBytes / 2 ** 20} MB`;
  const message = `The price files come to more than the limit of ${limit}. Keep only the data that you need.`;
  throw new ConelqError('LIMIT_EXCEEDED', message);
}
