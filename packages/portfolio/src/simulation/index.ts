export { FREQUENCIES } from './rebalancing.ts';
export type { TradingSetup } from './setup.ts';
export { planExperiment } from './simulate.ts';
export { tradingWalk } from './walk.ts';
