import { ConelqError, exactMoney, fieldError, listNames, moneyBelow } from '@conelq/model';
import type { Constraint, GoalProblem, Row } from '@conelq/model';
import { largest, normalSampler, QuadraticProgram } from '@conelq/numerics';
import { qpFailures } from '@conelq/solver';
import { cashOutcome, securesFloor, type Ledger } from './ledger.ts';

/** A projection of a direction of unit size that is shorter than this is rounding. */
const NOTHING = 1e-9;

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

/** A cone with any member but zero leaves something of a direction in general position, or of its opposite. */
function allowsNothing(identity: number[][], rows: readonly Row[]): boolean {
  const direction = identity.map(normalSampler(1));
  const program = new QuadraticProgram(identity, rows, qpFailures());
  return [1, -1].every((side) => largest(program.minimise(direction.map((entry) => side * entry)).x) < NOTHING);
}

/** Limits of one kind, such as a cap on each asset's share, are named by their first few. */
function inWords(named: readonly Constraint[]): string {
  const fields = [...new Set(named.map(({ field }) => field))];
  const labels = (field: string): string[] => named.filter((each) => each.field === field).map(({ label }) => label);
  return fields.map((field) => `${field} (${listNames(labels(field))})`).join('; ');
}

/** Cash is within any limits, so limits contradict each other when they allow nothing else. */
export function requireRoomToInvest(problem: GoalProblem): void {
  const { assets, maxWeight = [] } = problem;
  const barred = [...maxWeight.keys()].filter((i) => maxWeight[i] === 0);
  const rows = [...problem.at(0).rows, ...barred.map((i) => ceilingRow(i, 0))];
  const identity = assets.map((_, i) => assets.map((_, j) => Number(i === j)));
  if (!allowsNothing(identity, rows)) return;

  const names = [
    ...problem.constraints.slice(0, rows.length - barred.length),
    ...barred.map((i) => ({ label: `${assets[i]} ≤ 0% of wealth`, field: 'constraints.maxWeight' })),
  ];
  const conflict = (involved: readonly number[]): ConelqError => {
    const named = involved.flatMap((row) => names[row] ?? []);
    const message = `These limits contradict each other, and allow nothing but cash: ${inWords(named)}.`;
    const details = { field: named.at(-1)?.field, conflict: named.map(({ label }) => label) };
    return new ConelqError('INVALID_VALUE', `${message} Relax or remove one of them.`, details);
  };
  // The search for holdings that sum to 1 fails, and names limits of which none can be left out.
  const invested: Row = { indices: [], weights: [], total: -1, limit: -1, equality: false };
  new QuadraticProgram(identity, [...rows, invested], { ...qpFailures(), conflict }).minimise(assets.map(() => 0));
}
