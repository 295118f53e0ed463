import { listNames, type Constraint, type Row } from '@conelq/model';
import { largest, normalSampler, QuadraticProgram } from '@conelq/numerics';
import { qpFailures } from '@conelq/solver';

/** A projection of a direction of unit size that is shorter than this is rounding. */
const NOTHING = 1e-9;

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

/** Limits that allow nothing but cash, and of which none can be left out. */
export class Contradiction extends Error {
  readonly field?: string;
  readonly conflict: readonly string[];

  constructor(named: readonly Constraint[]) {
    super(`limits contradict each other, and allow nothing but cash: ${inWords(named)}`);
    this.field = named.at(-1)?.field;
    this.conflict = named.map(({ label }) => label);
  }
}

/** Cash is within any limits, so limits on `size` assets contradict each other when they allow nothing else. */
export function contradictionIn(
  rows: readonly Row[],
  names: readonly Constraint[],
  size: number,
): Contradiction | undefined {
  const zeros = new Array<number>(size).fill(0);
  const identity = zeros.map((_, i) => zeros.with(i, 1));
  if (!allowsNothing(identity, rows)) return undefined;
  const conflict = (involved: readonly number[]): Error =>
    new Contradiction(involved.flatMap((row) => names[row] ?? []));
  // The search for holdings that sum to 1 fails, and names the limits at fault.
  const invested: Row = { indices: [], weights: [], total: -1, limit: -1, equality: false };
  try {
    new QuadraticProgram(identity, [...rows, invested], { ...qpFailures(), conflict }).minimise(zeros);
    return undefined;
  } catch (error) {
    if (error instanceof Contradiction) return error;
    throw error;
  }
}
