// That K is optimal at the subject's own G, shown at every dense time without solving a programme.
import type { Vector } from '@conelq/model';
import type { Gain } from '@conelq/solver';
import { cholesky, inverseForm } from '../kernels/matrices.ts';
import { memoised } from '../kernels/memo.ts';
import { dotSize, equal, largest, plus, relative, scaled, withRidge } from '../kernels/vectors.ts';
import { type Conditions, conditionsAt } from '../qp/conditions.ts';
import { balance } from '../qp/multipliers.ts';
import { curvature } from '../qp/programme.ts';
import { alongRows } from '../qp/rows.ts';
import { SIGN, type Terms } from '../riccati/equation.ts';
import { programmeAt, rates } from '../riccati/hamiltonian.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { claimedGain } from './claimed-gain.ts';
import { place, type Trial } from './trial.ts';

/** A slope that is balanced this well belongs to the exact optimum of data that differs in its last bits. */
const ROUNDING = 1e-13;
/** A bound on the gap from an earlier factor of Ω is kept if it is this small, relative to the terms of φ. */
const NEGLIGIBLE_GAP = 1e-14;

type Condition = 'feasibility' | 'stationarity' | 'signs' | 'slackness' | 'gap';
type Examined = Readonly<Record<Condition, Finding & { readonly row?: number }>>;

/**
 * A bound on `v'Ω(G)⁻¹v`. Since `Ω(G) ⪰ min(1, G/g)·Ω(g)`, one factor serves for as long as the data stays the same,
 * and another is made only if that bound is above `enough`.
 */
function inverseBounds(): (terms: Terms, G: number, v: Vector, enough: number) => number {
  let last: { terms: Terms; G: number; L: ReturnType<typeof cholesky> } | undefined;
  return (terms, G, v, enough) => {
    if (last?.L && last.terms.DD === terms.DD && last.terms.R === terms.R) {
      const bound = inverseForm(last.L, v) / (G < last.G ? G / last.G : 1);
      if (bound <= enough || G === last.G) return bound;
    }
    const { P } = programmeAt(terms, G, 1);
    last = { terms, G, L: cholesky(P) ?? cholesky(withRidge(P, ROUNDING * curvature(P))) };
    return last.L ? inverseForm(last.L, v) : Infinity;
  };
}

function worstRow(residuals: Vector): Finding & { row?: number } {
  const residual = largest(residuals);
  return { residual, ...(residual > 0 && { row: residuals.findIndex((entry) => Math.abs(entry) === residual) }) };
}

/** The gain's conditions one after another through time. Each starts from the multipliers before, or else from the subject's. */
function examiner(sign: number): (terms: Terms, gain: Gain, offered: () => Vector | undefined) => Examined {
  const inverseBound = inverseBounds();
  let last: { terms: Terms; weight: number; K: Vector; multipliers: Vector; examined: Examined } | undefined;
  return (terms, { G, K }, offered) => {
    // A negative G has its own check. Where the control is free of cost, every positive G has the same best gain.
    const weight = terms.freeControl && G > 0 ? 1 : Math.max(G, 0);
    if (last?.weight === weight && sameProgramme(last.terms, terms) && equal(last.K, K)) return last.examined;
    const claimed = claimedGain(terms, sign, weight, K);
    const { slope, rows, size, sizeOfSlope } = claimed;
    const fromOffered = (): Conditions => {
      const nu = offered();
      return conditionsAt(claimed, Array.isArray(nu) ? scaled(nu, (weight / G || 1) / sizeOfSlope) : undefined);
    };
    const resumed = last && conditionsAt(claimed, last.multipliers);
    const { left, multipliers, settled, tight, violations, slackness } = resumed?.settled ? resumed : fromOffered();
    const unbalanced = largest(left);
    const eitherSign = (): Vector =>
      balance(
        slope,
        rows.map((row) => ({ ...row, equality: true })),
        tight,
        multipliers,
      ).left;
    const rest = unbalanced > ROUNDING ? eitherSign() : left;

    // The gap between G·N(K) + c(K) and ψ(G, ν) is v'Ω⁻¹v + ν'(d - HK), where v = ΩK + sω + H'ν/2.
    const { sizeOfN, sizeOfC } = rates(terms, sign, K);
    const scale = weight * sizeOfN + sizeOfC + sizeOfSlope * size;
    const unused = alongRows(rows, K).map((value, j) => rows[j].limit - value);
    // What is rounding beside the other controls can be much to one whose unit is far smaller.
    const v = scaled(left, sizeOfSlope);
    const bends = v.map((_, i) => terms.R[i][i] + weight * terms.DD[i][i]);
    const matters = v.some((entry, i) => bends[i] > 0 && entry ** 2 > ROUNDING * scale * bends[i]);
    const bent = unbalanced > ROUNDING || matters ? inverseBound(terms, weight, v, NEGLIGIBLE_GAP * scale) : 0;
    const isFree = (i: number): boolean => tight.every((j) => rows[j].total === 0 && !rows[j].indices.includes(i));
    const plainlyOff = (entry: number, i: number): boolean =>
      bends[i] > 0 && entry ** 2 > TOLERANCES.algebraic * scale * bends[i] && isFree(i);
    const gap = relative(bent + sizeOfSlope * dotSize(multipliers, unused), scale);

    // Multipliers that are not the best can only make a condition look worse than it is.
    const unless = (sure: boolean, residual: number): Finding => ({
      residual,
      doubt: sure ? 0 : residual,
      oneSided: true,
    });
    const examined = {
      feasibility: worstRow(violations),
      stationarity: unless(settled, largest(rest)),
      signs: unless(settled, largest(plus(left, rest, -1))),
      slackness: worstRow(slackness),
      gap: unless(
        (settled && Math.max(unbalanced, largest(slackness)) > TOLERANCES.algebraic) || v.some(plainlyOff),
        gap,
      ),
    };
    last = { terms, weight, K: [...K], multipliers, examined };
    return examined;
  };
}

function sameProgramme(a: Terms, b: Terms): boolean {
  return a === b || (a.DD === b.DD && a.R === b.R && a.rows === b.rows && equal(a.lean, b.lean) && equal(a.S, b.S));
}

const examinations = memoised((trial: Trial) => {
  const examiners = trial.solved().map((branch) => ({ branch, examine: examiner(SIGN[branch]) }));
  return trial.times.flatMap((t) =>
    examiners.map(({ branch, examine }) => ({
      t,
      branch,
      found: examine(trial.equation.at(t), trial.gain(t, branch), () => trial.multipliers(t, branch)),
    })),
  );
});

function test(name: string, condition: Condition): Test<Trial> {
  return {
    name,
    suite: 'optimality',
    claims: ['K'],
    tolerance: TOLERANCES.algebraic,
    measure: (trial) =>
      examinations(trial).map(({ t, branch, found: { [condition]: finding } }) => ({
        ...finding,
        detail() {
          const label = trial.equation.constraints[finding.row ?? -1]?.label;
          return `${label ? `${label} ` : ''}at ${place(trial.equation, t, branch)}`;
        },
      })),
  };
}

export const KKT_TESTS: readonly Test<Trial>[] = [
  test('KKT: feasibility', 'feasibility'),
  test('KKT: stationarity', 'stationarity'),
  test('KKT: signs of the multipliers', 'signs'),
  test('KKT: complementary slackness', 'slackness'),
  test('Optimality: the duality gap', 'gap'),
];
