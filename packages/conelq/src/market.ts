export { estimate, readHistory, sliceHistory } from '@conelq/market';
export type { Estimate, EstimateOptions, History, PriceFile, ReadOptions } from '@conelq/market';
export type { Estimator, EstimatorInput, EstimatorResult } from '@conelq/market';
