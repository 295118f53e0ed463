export * from './estimate/index.ts';
export type { ValueKind } from './history.ts';
export { MARKET_LIMITS, requireHistorySize } from './reading/limits.ts';
export type { PerFile, PriceFile, ReadOptions } from './options.ts';
export { readHistory } from './reading/read-history.ts';
export { readHoldings, type Account } from './holdings/read-holdings.ts';
