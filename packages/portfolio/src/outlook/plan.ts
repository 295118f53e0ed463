import { ConelqError, type PortfolioProblem } from '@conelq/model';
import { evenGrid } from '@conelq/solver';
import { cashAccount } from '../plan/cash.ts';
import type { Plan, TerminalWealth } from '../plan/types.ts';
import { defaultDates } from '../simulation/rebalancing.ts';
import { buyAndHoldEnds } from './buy-and-hold.ts';
import { modelCourse, spellsOf, type Course } from './course.ts';
import { Draws } from './draws.ts';
import { outlookOf, strategyOutlook, type Marks } from './figures.ts';
import { debtWarning, divergenceNote, NO_OUTLOOK, noiseWarning } from './notes.ts';
import type { Outlook } from './types.ts';
import { constantMixPolicy, idlePolicy, walk, type MixPolicy, type Walked } from './walk.ts';

/** How an outlook is drawn, where that is not as a plan's own is. */
export interface OutlookSetting {
  readonly draws?: Draws;
  /** The number of trading dates. */
  readonly dates?: number;
  /** Leaves the benchmarks out. */
  readonly alone?: boolean;
}

/** A plan's outlook, or why it has none. */
export type Prospect = Pick<Plan, 'outlook' | 'outlookNote'>;

/** A plan's outlook in another setting, through its hidden member `prospectWith`. A plan without one gives its own. */
export function prospectIn(plan: Plan, setting: OutlookSetting): Prospect {
  const { prospectWith } = plan as { prospectWith?: (setting: OutlookSetting) => Prospect };
  return prospectWith?.(setting) ?? { outlook: plan.outlook, outlookNote: plan.outlookNote };
}

/** What the outlook needs of a mean-variance strategy. */
export interface Followed extends Partial<Pick<Plan, 'benchmarks' | 'terminalWealth'>> {
  readonly target: number;
  onDates?(times: readonly number[]): MixPolicy;
  /** The outlook, for a family that draws its own. */
  prospect?(marks: Marks, model?: Plan['terminalWealth']): Prospect;
}

/** The result of `compute`, or nothing if its figures leave the range of double precision. */
export function unlessOverflowing<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ConelqError && error.code === 'OVERFLOW') return undefined;
    throw error;
  }
}

function outlookCourse(problem: PortfolioProblem, dates: number): Course {
  const times = evenGrid(problem.horizon, dates);
  const spell = spellsOf(problem, times, problem.outlookMarket);
  return { ...modelCourse(problem, times), spell, driftError: problem.driftError };
}

function warningOf(
  problem: PortfolioProblem,
  model: TerminalWealth,
  outlook: TerminalWealth,
  { ends, inDebt }: Walked,
): Pick<Outlook, 'warning'> {
  const noise = noiseWarning(problem, model, outlook, ends);
  return noise.warning ? noise : debtWarning(problem, inDebt, model);
}

/** The outlook of a mean-variance strategy and its benchmarks. */
export function prospectOf(problem: PortfolioProblem, followed: Followed, setting: OutlookSetting = {}): Prospect {
  if (!problem.driftError) return { outlookNote: NO_OUTLOOK };
  const marks: Marks = { target: followed.target, paidIn: cashAccount(problem).paidIn };
  if (!followed.onDates) return followed.prospect?.(marks, followed.terminalWealth) ?? { outlookNote: NO_OUTLOOK };
  const { draws = new Draws(), dates = defaultDates(problem.horizon) } = setting;
  const course = outlookCourse(problem, dates);
  const rivals = followed.benchmarks;
  const [fixed, bought] = [rivals?.constantMix, rivals?.buyAndHold].map((rival) =>
    rival?.reachable ? problem.assets.map((asset) => rival.holdings[asset] / problem.wealth) : undefined,
  );
  const policies = [
    followed.onDates(course.times),
    fixed ? constantMixPolicy(fixed, 'cash') : idlePolicy(),
    idlePolicy(bought),
  ];
  const [own, mixed, held] = walk(course, rivals ? policies : policies.slice(0, 1), draws);

  const figures = unlessOverflowing(() => strategyOutlook(own.ends, marks));
  if (!figures) return { outlookNote: divergenceNote(problem) };
  const constantMix = fixed && unlessOverflowing(() => strategyOutlook(mixed.ends, marks));
  const buyAndHold =
    bought && unlessOverflowing(() => strategyOutlook(buyAndHoldEnds(course, bought, held, draws), marks));
  const model = followed.terminalWealth;
  const outlook: Outlook = outlookOf(figures, own, draws, {
    rebalance: dates,
    ...(model && warningOf(problem, model, figures.terminalWealth, own)),
    ...(rivals && { benchmarks: { ...(constantMix && { constantMix }), ...(buyAndHold && { buyAndHold }) } }),
  });
  return { outlook };
}
