/** Sizes past which input is refused at once. Each is well above real use. */
export const LIMITS = {
  /** Controls or assets, and Brownian motions. */
  controls: 2_000,
  /** Constraint rows, counting each bound as one. */
  rows: 20_000,
  /** Times in one schedule. */
  scheduleTimes: 100_000,
  /** Regimes in one problem. */
  regimes: 64,
  /** Jumps, switches and scenarios in all regimes together. A scenario counts once for each regime that it can lead to. */
  events: 100_000,
  /** `(events + regimes·controls)·controls`: the numbers that a problem with events holds. */
  eventEntries: 20_000_000,
  /** Trading dates in a goal plan. */
  tradingDates: 10_000,
  /** Characters in one expression in t. */
  expressionLength: 1_000,
  /** Bytes in a problem file or a saved solution. */
  fileBytes: 256 * 2 ** 20,
  /** Bytes in a problem file that is YAML and not also JSON. */
  yamlBytes: 16 * 2 ** 20,
  /** Values in one file, which five matrices of the largest size stay below. */
  fileValues: 21_000_000,
  /** Lists, maps and texts in one file. */
  fileParts: 3_000_000,
  /** Entries in one list of a file. */
  listEntries: 1_000_000,
  /** Values in a YAML file, apart from those in one-line lists of 16 or more numbers. */
  yamlValues: 500_000,
  /** Depth of lists and maps in a problem file. */
  nesting: 32,
  /** Expansions of YAML aliases. */
  aliases: 1_000,
  /** Points on one frontier. */
  frontierPoints: 10_000,
  /** Paths in one simulation. Each takes up to 24 bytes, however many steps it has. */
  paths: 10_000_000,
  /** Paths that a simulation lists whole. */
  samplePaths: 1_000,
  /** Steps in discrete time, or in one simulated path. */
  steps: 100_000,
  /** Numbers that a simulation keeps about the market at its trading dates. */
  marketEntries: 50_000_000,
  /** Threads in one simulation. */
  workers: 64,
  /** Windows in one backtest. */
  backtestWindows: 2_000,
} as const;
