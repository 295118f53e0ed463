import { chance, money, short } from '@conelq/model';
import { sum } from '@conelq/numerics';
import type { WealthDistribution } from '../../plan/types.ts';
import { nearGoalLevel } from '../paths/figures.ts';
import { policyOn } from '../scheme/solution.ts';
import { cashOutcome, type Ledger } from '../strategy/ledger.ts';
import type { Menu } from '../strategy/menu.ts';
import type { GoalPlan } from '../types.ts';

/** A goal is hopeless if no plan has this chance of it. */
const HOPELESS = 0.05;
/** A smaller chance of debt on the way is not worth a note. */
const NOTABLE_DEBT = 0.005;
/** Long and short holdings that can come to this many times the cap on leverage are worth a note. */
const WILD_EXPOSURE = 3;

/** What the notes are about. */
export interface Solved extends Pick<GoalPlan, 'problem' | 'goal' | 'nearChance'> {
  readonly ledger: Ledger;
  readonly menu: Menu;
  lawAt(t: number): WealthDistribution;
}

function hopelessNote({ problem, ledger, menu, lawAt }: Solved, best: number): string {
  const amount = (figure: number): string => money(figure, ledger.unit);
  const cause =
    menu.last === 0 && menu.hasCash
      ? `no allowed holding earns more than cash, which comes to ${amount(cashOutcome(ledger))}`
      : `no allowed plan has a chance above ${best < 0.001 ? '0.1%' : chance(best)}, and this one has a middle outcome ` +
        `of ${amount(lawAt(problem.horizon).quantile(0.5))}. Whatever risk it takes is a gamble`;
  const spends = problem.at(0).contribution < 0;
  const remedies = spends ? 'Spend less or start with more' : 'Lower the goal, save more or allow more time';
  return `The goal is hopeless: ${cause}. ${remedies}; conelq plan --find says how much.`;
}

/** Debt that later flows pay off does not show in terminal wealth. */
function debtNote({ ledger, lawAt }: Solved): string[] {
  const { times, flows, goal } = ledger;
  const lastIncome = goal < 0 ? flows.length : flows.findLastIndex((flow) => flow > 0);
  const peaks = times.filter((_, k) => k < lastIncome && flows[k] < 0 && !(flows[k + 1] <= flows[k]));
  const risks = peaks.map((t) => ({ t, risk: lawAt(t).probabilityBelow(0) }));
  const { t, risk } = risks.reduce((worst, each) => (each.risk > worst.risk ? each : worst), { t: 0, risk: 0 });
  if (risk < NOTABLE_DEBT) return [];
  const odds = risk === 1 ? 'there is' : `there is a chance of ${chance(risk)} that there is`;
  const onset = times.find((time, k) => flows[k] < 0 && lawAt(time).probabilityBelow(0) >= risk / 2) ?? t;
  const since = onset < t ? `, and the lack ${risk === 1 ? 'starts' : 'often starts'} by t = ${short(onset, 4)}` : '';
  return [
    `At t = ${short(t, 4)} ${odds} too little money for what is taken out${since}. The plan counts that as a debt at ` +
      'the cash rate, which later payments make good, so its odds leave it out. If you cannot borrow, plan for the time ' +
      'until then with a goal of its own.',
  ];
}

function squaredNote({ problem, ledger, nearChance }: Solved): string[] {
  if (problem.measure !== 'squared-shortfall') return [];
  return [
    'The least squared shortfall takes less risk as the goal comes near, so it seldom passes it. If the estimates are ' +
      `exact, its chance of ${money(nearGoalLevel(ledger), ledger.unit)} or more is ${chance(nearChance)}. To reach the ` +
      'goal itself, choose the measure shortfall.',
  ];
}

/** The cap on leverage limits the net holdings, which short sales can offset without end. */
function shortSalesNote({ problem, menu }: Solved): string[] {
  const gross = sum(menu.holdingsAt(menu.last).map(Math.abs));
  if (problem.mixes || problem.maxVolatility !== undefined || gross <= WILD_EXPOSURE * problem.maxLeverage) return [];
  return [
    'Nothing limits the short sales, so a plan that is behind may stake many times its wealth and lose it all. Set ' +
      'maxVolatility (--max-volatility), or allow no short sales.',
  ];
}

const NO_CASH_MIX = 'Cash alone would reach the goal, but none of the mixes is cash. To allow it, add a mix of zeros.';

type Odds = Pick<Solved, 'problem' | 'ledger' | 'menu' | 'goal'>;

/** The best chance that any plan has; or this plan's own, if that is not hopeless. */
function bestChance({ problem, ledger, menu, goal }: Odds): number {
  if (problem.measure === 'chance' || goal.chance >= HOPELESS) return goal.chance;
  return Math.max(1 - policyOn(ledger, menu, 'chance', 'rough').loss, goal.chance);
}

export function isHopeless(odds: Odds): boolean {
  return bestChance(odds) < HOPELESS;
}

/** Whether the goal is secured, open or hopeless, and what to know before acting on the plan. */
export function verdictOf(solved: Solved): Pick<GoalPlan, 'status' | 'notes' | 'graveNotes'> {
  const { ledger, menu, nearChance } = solved;
  const inReach = ledger.start >= 0;
  const debt = debtNote(solved);
  if (inReach && menu.hasCash) return { status: 'secured', notes: debt, graveNotes: debt };
  const best = bestChance(solved);
  if (best < HOPELESS) {
    const notes = [hopelessNote(solved, best), ...(inReach ? [NO_CASH_MIX] : [])];
    return { status: 'hopeless', notes, graveNotes: notes };
  }
  const seldom = nearChance - solved.goal.chance >= HOPELESS || solved.goal.chance < HOPELESS;
  return {
    status: 'open',
    notes: [
      ...(inReach ? [NO_CASH_MIX] : []),
      ...(seldom ? squaredNote(solved) : []),
      ...shortSalesNote(solved),
      ...debt,
    ],
    graveNotes: debt,
  };
}
