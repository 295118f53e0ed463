export { grownAt, planFile, settleTerms, type SettledTerms } from './terms.ts';
export { WALK_KEYS, walkForward } from './walk-forward.ts';
