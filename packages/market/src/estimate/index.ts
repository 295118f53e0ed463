export { sliceHistory, type History } from '../history.ts';
export { estimate, ESTIMATORS, type Estimate, type EstimateOptions } from './estimate.ts';
