export { WALK_KEYS, walkForward } from './walk-forward.ts';
