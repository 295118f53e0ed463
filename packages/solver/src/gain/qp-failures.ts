import { ConelqError, type Constraint, count, listNames, short } from '@conelq/model';
import type { QpFailures } from '@conelq/numerics';

/** The errors of a search for the best gain. `constraints` names the rows in an `INFEASIBLE` one. */
export function qpFailures(constraints: readonly Constraint[] = []): QpFailures {
  return {
    conflict(rows) {
      const named = rows.map((row) => constraints[row] ?? { label: `row ${row}`, field: `rows[${row}]` });
      const list = listNames(named.map(({ label, field }) => `${label} (${field})`));
      const complaint = named.length === 1 ? `${list} can never hold` : `these conflict: ${list}`;
      const remedy = `Relax or remove ${named.length === 1 ? 'it' : 'one of them'}.`;
      const message = `No control satisfies the constraints: ${complaint}. ${remedy}`;
      return new ConelqError('INFEASIBLE', message, { conflict: named.map(({ label }) => label) });
    },
    unsettled: (iterations) => failure(`did not settle in ${count(iterations, 'iteration')}`),
    inaccurate: (condition, residual) => failure(`misses ${condition} by ${short(residual, 2)}`),
  };
}

function failure(what: string): ConelqError {
  const remedy = 'Look for nearly parallel constraints, or rescale the controls to similar sizes.';
  return new ConelqError('NO_CONVERGENCE', `The search for the best gain ${what}. ${remedy}`);
}
