import { short } from '@conelq/model';

/** A number that a workbook shows in percent: 0.012 as 1.2%. */
export class Percentage {
  readonly fraction: number;

  constructor(fraction: number) {
    this.fraction = fraction;
  }

  toString(): string {
    return `${short(100 * this.fraction)}%`;
  }
}

/** Trimmed text, empty for a blank; or a number where a workbook stores one. */
export type Cell = string | number | Percentage;

/** Rows of cells. They are made on demand, so that a large file is never held as cells all at once. */
export interface Grid {
  readonly length: number;
  /** A row's cells. It may stop after `most` of them. */
  row(index: number, most?: number): readonly Cell[];
  /** Where a user finds the row, such as "line 7". */
  place(index: number): string;
  /** The days to add to a date's serial number, in a workbook that counts from 1904. */
  readonly epoch?: number;
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || cell === '';
}

/** The number of cells up to the last that is not blank. */
export function filledWidth(row: readonly Cell[]): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}
