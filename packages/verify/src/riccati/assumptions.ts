import { short } from '@conelq/model';
import type { Assumption } from '../evidence/result.ts';
import { isDefinite } from '../kernels/matrices.ts';
import { identity, spread, zeros } from '../kernels/vectors.ts';
import { minimise } from '../qp/minimise.ts';
import { attempt, Inconclusive } from '../run/check.ts';
import { type Equation, pieces, type Terms } from './equation.ts';
import { affordableSolves } from './hamiltonian.ts';

const EVEN_TIMES = 16;
const MOST_TIMES = 64;

interface Condition {
  readonly name: string;
  /** What conelq needs in its place. */
  readonly instead: string;
  holds(terms: Terms): boolean;
}

/** An equality is two rows of H, so with `HK ≤ 0` it leaves room for a right-hand side of zero only. */
function meetsCone({ rows, lean }: Terms): boolean {
  if (rows.some(({ equality, limit }) => equality && limit !== 0)) return false;
  if (rows.every(({ limit }) => limit >= 0)) return true;
  const both = rows.map((row) => ({ ...row, limit: Math.min(row.limit, 0) }));
  const nearest = attempt(() => minimise({ P: identity(lean.length), c: zeros(lean.length), rows: both }));
  return !(nearest instanceof Inconclusive);
}

function feasibility(number: number): Condition {
  const name = `Assumption ${number}: some K has HK ≤ d and HK ≤ 0`;
  return { name, instead: 'A K with HK ≤ d is enough.', holds: meetsCone };
}

const NOISE: Condition = {
  name: "Assumption 2: Q ⪰ 0 and DD' ≻ 0",
  instead: "R + DD' ≻ 0 is enough.",
  holds: ({ DD }) => isDefinite(DD),
};

const COST_AND_NOISE: Condition = {
  name: "Assumption 4: Q ≻ 0 and DD' ≻ 0",
  instead: "Q ⪰ 0, R + DD' ≻ 0 and φ(0) > 0 are enough.",
  holds: ({ DD, R, S, q }) => isDefinite(DD) && isDefinite([...R.map((row, i) => [...row, S[i]]), [...S, q]]),
};

const PREMIUM: Condition = {
  name: 'Assumption 5: some asset has a drift above the rate',
  instead: "What matters is an allowed holding with b'K > 0 at some time.",
  holds: ({ lean }) => lean.some((premium) => premium > 0),
};

export const FINITE_ASSUMPTIONS = [feasibility(1), NOISE];
export const STATIONARY_ASSUMPTIONS = [feasibility(3), COST_AND_NOISE];
export const PLAN_ASSUMPTIONS = [...FINITE_ASSUMPTIONS, PREMIUM];

function sampleTimes(equation: Equation): readonly number[] {
  if (equation.variation === 'none') return [0];
  const T = equation.horizon;
  const starts = pieces(equation.breaks, 0, T).map(([from]) => from);
  const even = equation.variation === 'steps' ? [] : zeros(EVEN_TIMES).map((_, i) => (T * (i + 1)) / EVEN_TIMES);
  const most = Math.max(1, Math.min(MOST_TIMES, affordableSolves(equation)));
  const times = [...starts, ...even].sort((a, b) => a - b);
  return spread(times, most);
}

/** Which of the paper's assumptions a problem meets. Data that varies is judged at a sample of times. */
export function assumptionsOf(equation: Equation, conditions: readonly Condition[]): Assumption[] {
  const times = sampleTimes(equation);
  return conditions.map(({ name, instead, holds }) => {
    const broken = times.find((t) => !holds(equation.at(t)));
    const constant = equation.variation === 'none';
    if (broken === undefined) return { name, holds: true, ...(!constant && { detail: `At ${times.length} times.` }) };
    return { name, holds: false, detail: constant ? instead : `Not at t = ${short(broken)}. ${instead}` };
  });
}
