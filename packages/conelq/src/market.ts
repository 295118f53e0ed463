export { estimate, readHistory, readHoldings, sliceHistory } from '@conelq/market';
export type { Account, Estimate, EstimateOptions, History, PriceFile, ReadOptions } from '@conelq/market';
export type { Estimator, EstimatorInput, EstimatorResult } from '@conelq/market';
export { estimatorsFor } from './estimators.ts';
