export { sliceHistory, type History } from '../history.ts';
export { estimate, type Estimate } from './estimate.ts';
export type { EstimateOptions, Estimator, EstimatorInput, EstimatorResult } from './estimators.ts';
