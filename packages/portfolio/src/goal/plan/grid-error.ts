import type { GoalProblem } from '@conelq/model';
import { largest } from '@conelq/numerics';
import type { Evolution } from '../scheme/forward.ts';
import { figuresOf, lawAt } from '../scheme/law.ts';
import { POWERS, type Policy } from '../scheme/programme.ts';
import { evolvePolicy, policyOn } from '../scheme/solution.ts';
import type { Ledger } from '../strategy/ledger.ts';
import { holdingsOf } from '../strategy/strategy.ts';
import type { GoalFigures, GoalPlan } from '../types.ts';

/**
 * The figures that are not optimised rest on choices that nearly tie, so two grids can agree on them by luck. Their error
 * is `safety` times the change, and a share of the variance of success or of the amount, which covered random trials.
 */
const UNOPTIMISED = { safety: 2, ofVariance: 0.006, ofAmount: 1e-4 };

/**
 * How far each figure moves on a grid with twice the step. The figure that is optimised is also computed backwards, by
 * Bellman's equation, and its error is no less than the difference between the two ways.
 */
export function gridErrorOf(
  problem: GoalProblem,
  ledger: Ledger,
  policy: Policy,
  evolution: Evolution,
): GoalPlan['gridError'] {
  const { measure, horizon, wealth } = problem;
  const rough = policyOn(ledger, policy.menu, measure, 'rough');
  const both = [evolution, evolvePolicy(ledger, rough)];
  const [fine, other] = both.map((each) => ({ ...figuresOf(ledger, each), std: lawAt(ledger, each, horizon).std }));
  const [today, otherToday] = [policy, rough].map((each) => holdingsOf(ledger, each, 0, wealth + ledger.flows[0]));
  const loss = policy.loss - policy.missCost * (1 - fine.chance);
  const backwards = [
    { chance: 1 - loss },
    { shortfall: ledger.unit * loss },
    { rmsShortfall: ledger.unit * Math.sqrt(loss) },
  ];
  const third = { ...fine, ...backwards[POWERS[measure]] };
  const error = (key: keyof typeof fine): number => largest([fine[key] - other[key], fine[key] - third[key]]);
  const { safety, ofVariance, ofAmount } = UNOPTIMISED;
  const hasChoice = policy.menu.last > 0 && (ledger.start < 0 || !policy.menu.hasCash);
  const errorIn = (key: keyof GoalFigures, least: number): number =>
    key in backwards[POWERS[measure]] || !hasChoice ? error(key) : safety * error(key) + least;
  return Object.freeze({
    chance: errorIn('chance', ofVariance * fine.chance * (1 - fine.chance)),
    shortfall: errorIn('shortfall', ofAmount * fine.shortfall),
    rmsShortfall: errorIn('rmsShortfall', ofAmount * fine.rmsShortfall),
    lambda: 0,
    std: error('std'),
    holdings: largest(today.map((amount, i) => amount - otherToday[i])),
  });
}
