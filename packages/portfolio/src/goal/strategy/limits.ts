import { ConelqError, exactMoney, fieldError, moneyBelow } from '@conelq/model';
import type { GoalProblem, Row } from '@conelq/model';
import { contradictionIn } from '../../plan/contradiction.ts';
import { cashOutcome, securesFloor, type Ledger } from './ledger.ts';

/** The row `w[asset] ≤ limit`. */
export function ceilingRow(asset: number, limit: number): Row {
  return { indices: [asset], weights: [1], total: 0, limit, equality: false };
}

export function requireSafeFloor({ floor }: GoalProblem, ledger: Ledger): void {
  if (floor === undefined || securesFloor(ledger)) return;
  const most = moneyBelow(cashOutcome(ledger));
  throw fieldError(
    'INVALID_VALUE',
    'floor',
    `is ${exactMoney(floor)}, which cash cannot secure: wealth and flows that stay in cash end at ${most}. Lower the ` +
      'floor to that or less, start with more, or pay in more.',
  );
}

export function requireRoomToInvest(problem: GoalProblem): void {
  const { assets, maxWeight = [] } = problem;
  const barred = [...maxWeight.keys()].filter((i) => maxWeight[i] === 0);
  const rows = [...problem.at(0).rows, ...barred.map((i) => ceilingRow(i, 0))];
  const names = [
    ...problem.constraints,
    ...barred.map((i) => ({ label: `${assets[i]} ≤ 0% of wealth`, field: 'constraints.maxWeight' })),
  ];
  const found = contradictionIn(rows, names, assets.length);
  if (!found) return;
  const { message, field, conflict } = found;
  throw new ConelqError('INVALID_VALUE', `These ${message}. Relax or remove one of them.`, { field, conflict });
}
