/** The figures that describe wealth at the horizon. */
export interface TerminalWealth {
  /** Expected wealth. */
  readonly mean: number;
  /** Its standard deviation. */
  readonly std: number;
  /** The 50% quantile. */
  readonly median: number;
  /** The 5% quantile. */
  readonly p05: number;
  /** The 95% quantile. */
  readonly p95: number;
  /** The mean of the worst 5% of outcomes. */
  readonly expectedShortfall05: number;
  /** The chance of ending below the target. */
  readonly probabilityBelowTarget: number;
  /** The chance of ending with less than today's wealth plus all contributions. */
  readonly probabilityOfLoss: number;
  /** The chance of ending in debt. */
  readonly probabilityBelowZero: number;
}
