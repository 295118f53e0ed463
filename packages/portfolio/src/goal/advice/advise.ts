import { fieldError, requireKnownOptions, short } from '@conelq/model';
import { requireProgress, withHidden } from '@conelq/solver';
import { ADVICE_KEYS, basisOf, type AdviceOptions, type AdvisedPlan, type HistoryMarket } from '../../advice/advise.ts';
import { percentSlip } from '../../advice/slips.ts';
import { Draws } from '../../outlook/draws.ts';
import { DrawnMenu } from '../paths/follow.ts';
import { figuresOn } from '../paths/outlook.ts';
import { goalPlan } from '../plan/plan.ts';
import { workingsOf } from '../plan/workings.ts';
import { goalProblem, settleGoalTerms, type FindTerms, type GoalPlanTerms, type SettledGoalTerms } from '../terms.ts';
import type { Found, GoalPlan } from '../types.ts';
import { findTerm } from './find.ts';

/** About what cheap funds charge in a year. */
const SMALL_FEE = 0.002;

/** A plan for a goal from history. Its JSON is that of `conelq plan --goal X --json`. */
export interface AdvisedGoalPlan extends GoalPlan, Pick<AdvisedPlan, 'estimate' | 'warnings'> {
  /** The terms, with their defaults and any term that was solved for filled in. */
  readonly settings: SettledGoalTerms;
  /** With `find`: the term that was solved for. */
  readonly found?: Found;
  /** The plan without the advice. */
  readonly plan: GoalPlan;
}

export function goalDoubts({ rate, inflation }: Partial<GoalPlanTerms>): string[] {
  return [...percentSlip('--rate', rate), ...percentSlip('--inflation', inflation)];
}

/** Why a search may end at a value that needs no risk. */
function securedNote({ status, measure }: GoalPlan, wanted: number): { note?: string } {
  if (status !== 'secured' || wanted === 1) return {};
  const cause =
    measure === 'squared-shortfall' ? 'The least squared shortfall seldom passes its goal, so only cash' : 'Only cash';
  const remedy = measure === 'chance' ? '' : ' The measure chance may need less.';
  return { note: `${cause} gives a chance of ${short(100 * wanted)}% or more here, and cash is certain.${remedy}` };
}

/** A search leaves nothing to spare, so its answer says what the least friction does to it. */
function withFee(plan: GoalPlan, draws: Draws): Found['withFee'] {
  const { ledger, policy } = workingsOf(plan);
  const gaps = new DrawnMenu(plan.problem, policy.menu, draws).followPaying(ledger, policy, SMALL_FEE);
  const { chance, nearChance, shortfall } = figuresOn(plan.problem, ledger, gaps);
  return { fee: SMALL_FEE, chance, nearChance, shortfall };
}

/** Solves an investor's goal in a market from `estimate`, after solving for the term that is to be found, if any. */
export function adviseGoal(
  market: HistoryMarket,
  { find, chance, ...given }: Partial<GoalPlanTerms> & FindTerms,
  options: AdviceOptions = {},
): AdvisedGoalPlan {
  requireKnownOptions(options, ADVICE_KEYS);
  requireProgress(options);
  if (find === undefined && chance !== undefined) {
    throw fieldError(
      'UNSUPPORTED',
      'chance',
      'goes with find. Say which term to solve for, as in --find contribution.',
    );
  }
  const draws = new Draws({ seed: options.seed });
  const doubts = [...goalDoubts(given), ...(market?.warnings ?? [])];
  doubts.forEach((doubt) => options.onWarning?.(doubt));
  const sought =
    find === undefined ? undefined : findTerm(market, { ...given, find, chance }, draws, options.onProgress);
  const terms = { ...given, ...(sought && { [sought.term]: sought.value }) } as GoalPlanTerms;
  const plan = goalPlan(goalProblem(market, terms));
  const outlook = workingsOf(plan).outlookWith(draws);
  const advice = {
    outlook,
    ...(sought && {
      found: {
        ...securedNote(plan, sought.wanted),
        ...sought,
        chance: (outlook ?? plan.goal).chance,
        withFee: withFee(plan, draws),
      },
    }),
    settings: settleGoalTerms(terms),
    estimate: basisOf(market),
    warnings: [...(outlook?.warning ? [outlook.warning] : []), ...(options.warnings ?? []), ...doubts],
  };
  const members = { ...Object.getOwnPropertyDescriptors(plan), ...Object.getOwnPropertyDescriptors(advice) };
  return withHidden(Object.defineProperties({}, members) as GoalPlan & typeof advice, { plan });
}
