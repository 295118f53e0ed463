import { fieldError, money, unexpected, type GoalProblem } from '@conelq/model';
import { evenGrid } from '@conelq/solver';
import type { FrontierOptions } from '../../frontier/types.ts';
import { Draws } from '../../outlook/draws.ts';
import type { Plan } from '../../plan/types.ts';
import { DrawnMenu } from '../paths/follow.ts';
import { outlookFigures } from '../paths/outlook.ts';
import { bestRivals, RIVALS } from '../plan/benchmarks.ts';
import { workingsOf } from '../plan/workings.ts';
import { figuresOf, lawAt } from '../scheme/law.ts';
import { evolvePolicy, policyOn } from '../scheme/solution.ts';
import { cashOutcome, ledgerOf } from '../strategy/ledger.ts';
import { requireSafeFloor } from '../strategy/limits.ts';
import { menuOf } from '../strategy/menu.ts';
import type { GoalFrontier, GoalFrontierPoint } from '../types.ts';

const DEFAULT_POINTS = 11;
/** Two goals this close, relatively, differ by rounding alone. */
const SAME_GOAL = 1e-14;

/** By default the goals run from what cash gives, or from 0, to as far again beyond the problem's own. */
function goalsOf(problem: GoalProblem, options: FrontierOptions, inCash: number): readonly number[] {
  if (options.targets) return options.targets;
  const { goal, wealth } = problem;
  const { points = DEFAULT_POINTS, from = Math.max(inCash, 0) } = options;
  const { to = goal > from ? 2 * goal - from : from + (Math.max(Math.abs(from), Math.abs(wealth)) || 1) } = options;
  if (to <= from) throw unexpected('to', `above the first goal, ${money(from)}`, to);
  return evenGrid(to - from, points - 1).map((offset) =>
    Math.abs(from + offset - goal) <= SAME_GOAL * Math.abs(goal) ? goal : from + offset,
  );
}

/** The chance and the shortfall of the best plan for each of some goals. */
export function goalFrontier(problem: GoalProblem, options: FrontierOptions, plan?: Plan): GoalFrontier {
  if (options.std !== undefined) {
    throw fieldError('UNSUPPORTED', 'std', 'is for plans with a target. Choose goals with from, to or targets.');
  }
  const { measure, horizon, wealth, driftError } = problem;
  const menu = plan ? workingsOf(plan).policy.menu : menuOf(problem);
  const own = ledgerOf(problem);
  requireSafeFloor(problem, own);
  const riskFreeWealth = cashOutcome(own);
  const drawn = driftError && new DrawnMenu(problem, menu, new Draws());

  const points = goalsOf(problem, options, riskFreeWealth).map((target, k, { length }): GoalFrontierPoint => {
    const ledger = ledgerOf(problem, { goal: target });
    const policy = policyOn(ledger, menu, measure, 'fine');
    const evolution = evolvePolicy(ledger, policy);
    const law = lawAt(ledger, evolution, horizon);
    const rivals = options.benchmarks === false ? undefined : bestRivals(ledger, menu, measure);
    const [constantMix, glidePath] = RIVALS.map((name) => rivals && figuresOf(ledger, rivals[name].evolution));
    const point = {
      ...{ target, std: law.std, p05: law.quantile(0.05), lambda: target, expectedPenalty: 0 },
      goal: figuresOf(ledger, evolution),
      ...(drawn && { outlook: outlookFigures(drawn, ledger, policy) }),
      ...(constantMix && glidePath && { goalBenchmarks: { constantMix, glidePath } }),
    };
    options.onProgress?.(k + 1, length);
    return point;
  });
  return { kind: 'frontier', measure, wealth, horizon, riskFreeWealth, points };
}
