import { money, type PortfolioProblem, type Row, type Vector } from '@conelq/model';
import { dot, largest, QuadraticProgram, sum } from '@conelq/numerics';
import { qpFailures } from '@conelq/solver';
import { boldestPlan } from '../capped/boldest.ts';

const ESTIMATORS = '--drift prior --covariance correlation';
const IN_A_FILE = 'In a problem file the estimators go under market.history.';
const GOAL = 'give --goal in place of --target';
const CAP = 'neither borrow nor sell short (--max-leverage 1, without --allow-short)';
/** Against a pull of this size, the squares of the weights only break ties. */
const LINEAR = 1e6;
/** A suggested target takes at most this share of the highest return over cash, and has this many digits. */
const BOLDEST = 0.8;
const TARGET_DIGITS = 3;

/** The largest b'w of long-only weights in a cone that sum to at most 1. */
function highestPremium(premium: Vector, rows: readonly Row[]): number {
  const best = Math.max(0, ...premium);
  if (best === 0 || rows.length <= premium.length) return best;
  const identity = premium.map((_, i) => premium.map((_, j) => Number(i === j)));
  const cap: Row = { indices: [], weights: [], total: 1, limit: 1, equality: false };
  const pull = premium.map((b) => (-LINEAR * b) / largest(premium));
  return dot(new QuadraticProgram(identity, [...rows, cap], qpFailures()).minimise(pull).x, premium);
}

/**
 * A target that a plan without borrowing reaches in the outlook's market, and without betting on a few assets: what
 * holding each in inverse proportion to its volatility expects, and well under the most that any plan can.
 */
function soundTarget(
  problem: PortfolioProblem,
  { drift, covariance }: NonNullable<PortfolioProblem['outlookMarket']>,
): number {
  const { rate, rows } = problem.at(0);
  const { maxLeverage } = problem;
  const premium = drift.map((mu) => mu - rate);
  const weights = covariance.map((row, i) => 1 / Math.sqrt(row[i]));
  const spread = dot(weights, premium) / sum(weights);
  const bold = BOLDEST * highestPremium(premium, maxLeverage === undefined ? [] : rows);
  const reward = (maxLeverage ?? 1) * (spread > 0 ? Math.min(spread, bold) : bold);
  return boldestPlan(problem, { drift: reward, variance: 0 }).mean;
}

/** What gives a sounder plan than one that rests on noise. It names no flags under which the target is out of reach. */
export function remedies(problem: PortfolioProblem): string {
  const { outlookMarket, maxLeverage, target, horizon } = problem;
  const opening = 'For a sounder plan';
  const withdraws = [0, ...problem.breaks, horizon].some((t) => problem.at(t).contribution < 0);
  if (withdraws) return `${opening} ${GOAL}.`;
  // A cap on leverage needs a constant market without events, and no penalty.
  const cappable = problem.family !== 'events-plan' && problem.constantMarket && !isPenalised(problem);
  if (!cappable)
    return `${opening} ${outlookMarket ? `use ${ESTIMATORS}, or lower the target. ${IN_A_FILE}` : 'lower the target.'}`;
  if (!outlookMarket) return `${opening} lower the target, or ${maxLeverage === undefined ? CAP : GOAL}.`;
  const sound = soundTarget(problem, outlookMarket);
  const lower = target > sound ? ` with a target of ${money(roundedDown(sound), target)} or less` : '';
  const other = maxLeverage === undefined ? `and ${CAP}` : `or ${GOAL}`;
  return `${opening} use ${ESTIMATORS}${lower}, ${other}. ${IN_A_FILE}`;
}

function isPenalised(problem: PortfolioProblem): boolean {
  const today = problem.at(0);
  return (today.diagonalPenalty ?? today.penalty.map((row, i) => row[i])).some((entry) => entry > 0);
}

function roundedDown(amount: number): number {
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(amount) || 1)) + 1 - TARGET_DIGITS);
  return Math.floor(amount / unit) * unit;
}
