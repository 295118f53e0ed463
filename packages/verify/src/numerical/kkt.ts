import type { Vector } from '@conelq/model';
import { identity, largest, plus, relative, scaled, times } from '../kernels/vectors.ts';
import { minimise } from '../qp/minimise.ts';
import { type DenseRow, excess, violation } from '../qp/programme.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { controlAt } from './separation.ts';
import type { Probe, Trial } from './trial.ts';

/** A row with less relative slack than this may carry a multiplier. Complementary slackness judges that slack. */
const TIGHT = 1e-3;
/** Multipliers that balance the slope this well are not improved on. */
const BALANCED = 1e-12;

function isTight({ K, sizeOfK }: Probe, row: DenseRow): boolean {
  return row.equality || excess(row, K, sizeOfK) >= -TIGHT;
}

/** `ΩK + sω`, relative to its terms. */
function slopeAt({ programme, K, sizeOfSlope }: Probe): Vector {
  return plus(times(programme.P, K), programme.c).map((entry) => relative(entry, sizeOfSlope));
}

/** quadprog's multiplier of row `j` per unit of |x|, on the scale of {@link slopeAt}. */
function multiplier(probe: Probe, j: number): number {
  return relative(probe.direct().multipliers[j] / 2, Math.abs(probe.x) * probe.sizeOfSlope);
}

/**
 * The least `ΩK + sω + H'ν/2` over multipliers ν of the rows that are tight at K: of any sign, or of the right one.
 * By duality that is minus the slope's projection on the directions that keep those rows fixed, or satisfied.
 */
function unbalanced(probe: Probe, signs: 'any' | 'right'): Vector {
  const { rows } = probe.terms;
  const slope = slopeAt(probe);
  const usable = probe.direct().active.filter((j) => isTight(probe, rows[j]));
  const left = usable.reduce((force, j) => plus(force, rows[j].normal, multiplier(probe, j)), slope);
  if (largest(left) <= BALANCED) return left;
  const cone = rows
    .filter((row) => isTight(probe, row))
    .map(({ normal, equality }) => ({ normal, limit: 0, equality: equality || signs === 'any' }));
  return scaled(minimise({ P: identity(slope.length), c: slope, rows: cone }).x, -1);
}

/** The worst of `measure` over a probe's rows, with the row's name. */
function worstRow(trial: Trial, probe: Probe, measure: (row: DenseRow, j: number) => number): Finding {
  const residuals = probe.terms.rows.map(measure);
  const residual = largest(residuals);
  const row = residual > 0 ? trial.equation.constraints[residuals.indexOf(residual)] : undefined;
  return { residual, detail: row && `${row.label} at ${probe.where}` };
}

function kkt(condition: string, measure: (trial: Trial, probe: Probe) => Finding): Test<Trial> {
  return {
    name: `KKT: ${condition}`,
    suite: 'optimality',
    tolerance: TOLERANCES.algebraic,
    measure: (trial) => trial.probes().map((probe) => measure(trial, probe)),
  };
}

export const KKT_TESTS: readonly Test<Trial>[] = [
  kkt('feasibility', (trial, probe) => {
    const perUnit = scaled(controlAt(trial, probe, probe.x), 1 / Math.abs(probe.x));
    const { K, sizeOfK } = probe;
    return worstRow(trial, probe, (row) => Math.max(violation(row, K, sizeOfK), violation(row, perUnit, sizeOfK)));
  }),
  kkt('stationarity', (_, probe) => ({ residual: largest(unbalanced(probe, 'any')), detail: `at ${probe.where}` })),
  kkt('signs of the multipliers', (_, probe) => ({
    residual: largest(plus(unbalanced(probe, 'right'), unbalanced(probe, 'any'), -1)),
    detail: `at ${probe.where}`,
  })),
  kkt('complementary slackness', (trial, probe) =>
    worstRow(
      trial,
      probe,
      (row, j) => multiplier(probe, j) * largest(row.normal) * excess(row, probe.K, probe.sizeOfK),
    ),
  ),
];
