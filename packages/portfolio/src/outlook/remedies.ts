import { moneyBelow, type PortfolioProblem, type Row, type Vector } from '@conelq/model';
import { dot, largest, QuadraticProgram } from '@conelq/numerics';
import { qpFailures } from '@conelq/solver';
import { boldestPlan } from '../capped/boldest.ts';

const ESTIMATORS = '--drift prior --covariance correlation';
const IN_A_FILE = 'In a problem file the estimators go under market.history.';
const GOAL = 'give --goal in place of --target';
const CAP = 'neither borrow nor sell short (--max-leverage 1, without --allow-short)';
/** Against a pull of this size, the squares of the weights only break ties. */
const LINEAR = 1e6;

/** The largest b'w of long-only weights in a cone that sum to at most 1. */
function highestPremium(premium: Vector, rows: readonly Row[]): number {
  const best = Math.max(0, ...premium);
  if (best === 0 || rows.length <= premium.length) return best;
  const identity = premium.map((_, i) => premium.map((_, j) => Number(i === j)));
  const cap: Row = { indices: [], weights: [], total: 1, limit: 1, equality: false };
  const pull = premium.map((b) => (-LINEAR * b) / largest(premium));
  return dot(new QuadraticProgram(identity, [...rows, cap], qpFailures()).minimise(pull).x, premium);
}

/** The most that a capped plan could expect at other drifts. */
function highestTarget(problem: PortfolioProblem, drift: Vector, cap: number): number {
  const { rate, rows } = problem.at(0);
  const premium = drift.map((mu) => mu - rate);
  return boldestPlan(problem, { drift: cap * highestPremium(premium, rows), variance: 0 }).mean;
}

/** What gives a sounder plan than one that rests on noise. It names no flags under which the target is out of reach. */
export function remedies(problem: PortfolioProblem): string {
  const { outlookMarket, maxLeverage, target } = problem;
  const opening = 'For a sounder plan';
  if (!outlookMarket) {
    return `${opening} lower the target, or ${maxLeverage === undefined ? CAP : GOAL}.`;
  }
  if (maxLeverage === undefined) return `${opening} use ${ESTIMATORS}, and ${CAP}. ${IN_A_FILE}`;
  const highest = highestTarget(problem, outlookMarket.drift, maxLeverage);
  const lower =
    target < highest ? '' : ` with a target well below ${moneyBelow(highest)}, the most that those estimates expect`;
  return `${opening} use ${ESTIMATORS}${lower}, or ${GOAL}. ${IN_A_FILE}`;
}
