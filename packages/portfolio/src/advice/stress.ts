import { estimated, evenGrid } from '@conelq/solver';
import { planExperiment } from '../families.ts';
import { plannerOf } from '../mean-variance/planner.ts';
import { modelCourse } from '../outlook/course.ts';
import { Draws } from '../outlook/draws.ts';
import { wealthFigures } from '../outlook/figures.ts';
import { unlessOverflowing } from '../outlook/plan.ts';
import { walk, type MixPolicy } from '../outlook/walk.ts';
import { sum } from '@conelq/numerics';
import { cashAccount } from '../plan/cash.ts';
import type { Plan } from '../plan/types.ts';
import { defaultDates } from '../simulation/rebalancing.ts';
import type { PlanSimulation } from '../simulation/types.ts';

/** Enough to give a chance to within a percentage point. */
const PATHS = 2_500;
const PREMIUM_SCALES = [0.5, 0];
/** Up to this many prices, over all assets and dates of one path, every path draws them all. */
const FEW_PRICES = 1_000;
/** Past that, the money traded comes from this many prices in all, and no fewer paths than this. */
const TRADED = { prices: 500_000, fewestPaths: 16 };

/** What becomes of a plan when assets earn only `premiumScale` times their estimated return over cash. */
export type Stress = Pick<PlanSimulation, 'premiumScale' | 'paths' | 'rebalance' | 'terminalWealth' | 'trading'>;

function onPrices(plan: Plan, premiumScale: number, paths: number): Stress {
  const { rebalance, terminalWealth, trading } = planExperiment(plan, { paths, premiumScale }).run();
  return { premiumScale, paths, rebalance, terminalWealth, trading };
}

/** Wealth needs only the portfolio's return. What is traded needs every price, and so gets fewer paths. */
function onReturns(
  plan: Plan,
  policy: MixPolicy,
  times: readonly number[],
  premiumScale: number,
  draws: Draws,
): Stress {
  const { problem, assets } = plan;
  const course = modelCourse(problem, times);
  const { premium, covariance } = course.spell(0);
  const spell = { premium: premium.map((b) => premiumScale * b), covariance };
  const [{ ends, inDebt }] = walk({ ...course, spell: () => spell }, [policy], draws);
  const terminalWealth = wealthFigures(ends, { target: problem.target, paidIn: cashAccount(problem).paidIn });
  const few = Math.max(Math.floor(TRADED.prices / (assets.length * times.length)), TRADED.fewestPaths);
  const { rebalance, trading: rough } = onPrices(plan, premiumScale, few);
  const debt = sum(inDebt) / PATHS;
  const trading = estimated({
    traded: [rough.traded, rough.standardErrors.traded],
    costs: [rough.costs, rough.standardErrors.costs],
    probabilityOfDebt: [debt, Math.sqrt((debt * (1 - debt)) / PATHS)],
  });
  return { premiumScale, paths: PATHS, rebalance, terminalWealth, trading };
}

/** A plan in a constant market at each lower return, but for those at which its wealth overflows. */
export function stresses(plan: Plan, onProgress?: (done: number, total: number) => void): Stress[] {
  const times = evenGrid(plan.horizon, defaultDates(plan.horizon));
  const many = plan.assets.length * times.length > FEW_PRICES;
  const policy = many ? plannerOf(plan)?.forTarget(plan.problem.target).onDates?.(times) : undefined;
  const draws = new Draws({ paths: PATHS });
  return (plan.cashOnly ? [] : PREMIUM_SCALES).flatMap((scale, k, { length }) => {
    const stress = unlessOverflowing(() =>
      policy ? onReturns(plan, policy, times, scale, draws) : onPrices(plan, scale, PATHS),
    );
    onProgress?.((k + 1) * PATHS, length * PATHS);
    return stress ?? [];
  });
}
