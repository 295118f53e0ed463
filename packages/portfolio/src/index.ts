export type * from './plan.ts';
export type * from './frontier/types.ts';
export { frontier } from './frontier/frontier.ts';
export { solvePortfolio } from './solve.ts';
