/** Something that is held: give its `value`, or its `shares` and their `price`. */
export interface Position {
  /** Its name. Upper and lower case are the same. */
  readonly asset: string;
  /** Other names that the plan may know it by. */
  readonly aliases?: readonly string[];
  /** Whether it is cash, unless the plan has an asset of this name. By default only `cash` is. */
  readonly isCash?: boolean;
  /** What it is worth. */
  readonly value?: number;
  /** The number of shares. */
  readonly shares?: number;
  /** The price of one share. */
  readonly price?: number;
}

/** What to do with one of a plan's assets. */
export interface Trade {
  /** The asset's name in the plan. */
  readonly asset: string;
  /** The money in it now. */
  readonly held: number;
  /** The money to spend on it; negative for a sale. */
  readonly amount: number;
  /** The whole number of shares to buy, or to sell if negative, where shares were given. */
  readonly shares?: number;
  /** The price of one share, where shares were given. */
  readonly price?: number;
  /** The money in it after the trade. */
  readonly after: number;
}

/** The way from what is held to what a plan wants. */
export interface Trades {
  /** One for each asset that is held or wanted, in the plan's order. */
  readonly trades: readonly Trade[];
  /** The cash before the trades. */
  readonly cashHeld: number;
  /** The cash after them. It is negative only if the plan borrows, and then by no more than the plan does. */
  readonly cashLeft: number;
  /** What is held but is not in the plan. It is not traded, and does not count as wealth. */
  readonly unknown: readonly string[];
  /** The plan's assets that were not listed, and count as not held. */
  readonly missing: readonly string[];
  /** What to check before trading. */
  readonly warnings: readonly string[];
}
