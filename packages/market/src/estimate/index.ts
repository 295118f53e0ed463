export { sliceHistory, type History } from '../history.ts';
export { estimate, type Estimate, type EstimateOptions } from './estimate.ts';
export type { Estimator, EstimatorInput, EstimatorResult } from './estimators.ts';
