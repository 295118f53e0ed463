export { sliceHistory, type History } from '../history.ts';
export { estimate, ESTIMATE_KEYS, type Estimate } from './estimate.ts';
export type { PriorOptions } from './prior.ts';
export type { EstimateOptions, Estimator, EstimatorInput, EstimatorResult } from './estimators.ts';
