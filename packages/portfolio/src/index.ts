export type * from './plan.ts';
export type * from './frontier/types.ts';
export { frontier } from './frontier/frontier.ts';
export { solvePortfolio } from './solve.ts';
export type * from './simulation/types.ts';
export type * from './backtest/types.ts';
export * from './simulation/index.ts';
export * from './backtest/index.ts';
export * from './terms.ts';
