export { evenGrid, listedSteps, runBlock, type Block, type Layout, type Walk } from './blocks.ts';
export {
  Experiment,
  requireCount,
  requireProgress,
  SAMPLING_KEYS,
  type Findings,
  type PathModel,
} from './experiment.ts';
export { lqExperiment } from './lq.ts';
export { estimated, quantileOf, Outcomes, requireInRange } from './statistics.ts';
