import type { Day } from '../cells/calendar.ts';

/** A cell that cannot be right. It is an error only if its asset and its day are asked for. */
export interface Fault {
  readonly day: Day;
  readonly record: number;
  complaint(day: Day): string;
}

/** One asset's values on the days of its table, as they were written. */
export interface Series {
  name: string;
  /** Its column's header, which may say what kind of value it holds. */
  readonly header: string;
  /** NaN where it has none. */
  readonly values: Float64Array;
  /** The record that each value came from. */
  readonly records: Int32Array;
  /** The first day on which it has a percent sign, and the first on which it has another number than 0 without one. */
  readonly signs: { with?: number; without?: number };
  readonly faults: Fault[];
  /** The currency that the table gives for it, and a second if that changes. */
  currencies: readonly string[];
  /** Whether its header calls it a price. */
  readonly isQuote: boolean;
  /** Whether its header, or a column of splits beside it, accounts for its splits. */
  isAdjusted?: boolean;
  /** On each day of a deep fall, the volume as a multiple of the usual, if the table gives one. */
  tradeOnFalls?: ReadonlyMap<Day, number>;
}
