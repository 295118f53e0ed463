import type { WealthLaw } from './strategy.ts';

/** A chance of missing the target below this is more likely a fault of the inputs than a bargain. */
const NEARLY_CERTAIN = 0.05;
const TOO_GOOD =
  'The target looks nearly certain only because this market offers a very high return for its risk over the horizon. ' +
  'Estimates from a short history, or for many assets, overstate that return.';

/** A caution, if a plan that takes risk promises a terminal wealth with almost none. */
export function riskNoteOf({ probabilityBelowMean }: WealthLaw): { riskNote?: string } {
  return probabilityBelowMean < NEARLY_CERTAIN ? { riskNote: TOO_GOOD } : {};
}
