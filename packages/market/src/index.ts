export * from './estimate/index.ts';
export type { ValueKind } from './history.ts';
export { MARKET_LIMITS } from './limits.ts';
export { READ_CHOICES, type PerFile, type PriceFile, type ReadOptions } from './options.ts';
export { readHistory } from './read-history.ts';
