import { chance, money, type PortfolioProblem } from '@conelq/model';
import { sum } from '@conelq/numerics';
import type { TerminalWealth } from '../plan/types.ts';
import { remedies } from './remedies.ts';

export const NO_OUTLOOK =
  'These figures take the drifts as known exactly, so they understate the risk. Give market.driftError ' +
  'or market.history for an outlook that allows for their error.';

/** An outlook is far from the model if it has this chance of ending clearly below the model's 5% quantile. */
const FAR = { chance: 0.2, clearly: 0.01 };
/** So it is if its own 5% quantile is lower than the model's by this share of the target. */
const FAR_QUANTILE = 0.2;
/** Debts of this many times the target come from a plan that overshoots further on each date. */
const RUNAWAY = 1e3;
const RUNS_AWAY =
  'This plan rests on noise: when its estimates are wrong and it trades on real dates, its gains and debts';
/** With this chance of debt on the way, even the outlook's 5% quantile depends on a lender. */
const OFTEN_IN_DEBT = 0.05;

/** Why there is no outlook when its paths overflow. */
export function divergenceNote(problem: PortfolioProblem, remedy?: string): string {
  return `${RUNS_AWAY} grow past any number, so it has no outlook. Do not follow it. ${remedy ?? remedies(problem)}`;
}

/** A warning if the outlook, whose terminal wealth on each path is `ends`, is far worse than the `model`. */
export function noiseWarning(
  problem: PortfolioProblem,
  model: TerminalWealth,
  outlook: TerminalWealth,
  ends: Float64Array,
  remedy?: string,
): { warning?: string } {
  const scale = Math.max(Math.abs(model.mean), Math.abs(problem.wealth));
  const shareBelow = (level: number): number => ends.reduce((n, end) => n + Number(end < level), 0) / ends.length;
  const often = shareBelow(model.p05 - FAR.clearly * scale) >= FAR.chance;
  if (!often && model.p05 - outlook.p05 < FAR_QUANTILE * scale) return {};
  if (outlook.p05 < -RUNAWAY * scale)
    return { warning: `${RUNS_AWAY} run away. Do not follow it. ${remedy ?? remedies(problem)}` };
  const [promised, likely] = [model.p05, outlook.p05].map((amount) => money(amount, scale));
  return {
    warning:
      `This plan rests on noise in its estimates. If they were exact, 1 case in 20 would end below ${promised}. ` +
      `Allowing for their error, ${chance(shareBelow(model.p05))} of cases do, and 1 in 20 ends below ${likely}. ` +
      (remedy ?? remedies(problem)),
  };
}

/**
 * A warning if the plan is often in debt on the way, which `inDebt` marks for each path. Raising the stakes after each
 * loss ends well on nearly every path, in any market, so the terminal figures alone would call it safe.
 */
export function debtWarning(
  problem: PortfolioProblem,
  inDebt: Float64Array,
  model: TerminalWealth,
): { warning?: string } {
  const share = sum(inDebt) / inDebt.length;
  if (share < OFTEN_IN_DEBT || problem.wealth < 0 || model.mean < 0) return {};
  return {
    warning:
      `This plan rests on borrowing without limit. Allowing for error in its estimates, it owes more than it owns at ` +
      `some time in ${chance(share)} of cases. The figures count on it trading its way back, which no lender allows. ` +
      remedies(problem),
  };
}
