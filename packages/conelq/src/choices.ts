import { ESTIMATORS, MARKET_LIMITS, READ_CHOICES } from '@conelq/market/options';
import { LIMITS as MODEL_LIMITS, MEASURES } from '@conelq/model';
import { FINDABLE, FREQUENCIES } from '@conelq/portfolio';

/** The words that each option with a fixed choice accepts, for a form or a command of your own. */
export const CHOICES = {
  ...READ_CHOICES,
  ...ESTIMATORS,
  measure: MEASURES,
  find: FINDABLE,
  rebalance: Object.keys(FREQUENCIES) as (keyof typeof FREQUENCIES)[],
} as const;

/** Sizes past which input is refused at once. Those of price files are under `history`. */
export const LIMITS = { ...MODEL_LIMITS, history: MARKET_LIMITS } as const;
