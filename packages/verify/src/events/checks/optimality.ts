// That each K is the best at the subject's own G, in every regime, on both sides of zero and at every dense time.
import type { Vector } from '@conelq/model';
import { cholesky } from '../../kernels/matrices.ts';
import { memoised } from '../../kernels/memo.ts';
import { largest, relative, scaled, withRidge } from '../../kernels/vectors.ts';
import { curvature } from '../../qp/programme.ts';
import type { Finding } from '../../run/check.ts';
import type { Test } from '../../run/step.ts';
import { TOLERANCES } from '../../run/tolerances.ts';
import { optimalityOf } from '../gain/conditions.ts';
import { sizeOfObjective } from '../gain/loop.ts';
import { placeOf, regimeOf } from '../system/system.ts';
import { branchIn, type EventsTrial } from '../trial.ts';

/** A matrix counts as semidefinite if this share of its diagonal, as a ridge, makes it definite. */
const ROUNDING = 1e-13;

type Condition = 'feasibility' | 'stationarity' | 'slackness' | 'gap';
type Examined = Record<Condition, Finding>;

/** Multipliers that are not the best can only make a condition look worse than it is. */
function unless(sure: boolean, residual: number, detail: Finding['detail']): Finding {
  return { residual, doubt: sure ? 0 : residual, oneSided: true, detail };
}

/** One branch's conditions through time. The multipliers of each time are the first guess at the next. */
function examiner(trial: EventsTrial, branch: number): (t: number) => Examined {
  const { system, gains, loops } = trial;
  let hint: Vector | undefined;
  return (t) => {
    const { G, K } = gains(t);
    const where = (): string => `at ${placeOf(system, t, branch)}`;
    const offered = (): Vector | undefined => {
      const { multipliers } = branchIn(system, trial.answer(t), branch);
      return Array.isArray(multipliers) ? multipliers : undefined;
    };
    const found = optimalityOf(trial.objective(t, branch), K[branch], hint ? [() => hint, offered] : [offered]);
    const { claimed, settled, left, violations, slackness } = found;
    hint = scaled(found.multipliers, claimed.sizeOfSlope);
    const worstRow = (residuals: Vector): Finding => {
      const residual = largest(residuals);
      const row = residuals.findIndex((entry) => entry !== 0 && Math.abs(entry) === residual);
      const { constraints } = system.regimes[regimeOf(branch)];
      const label = row < 0 ? '' : `${constraints[row]?.label ?? 'keeping out of a branch without a solution'} `;
      return { residual, detail: () => label + where() };
    };
    const finite = G.map((own) => (own < Infinity ? own : 0));
    const scale = sizeOfObjective(loops(t)[branch], branch, finite) + claimed.sizeOfSlope * claimed.size;
    const isOff = Math.max(largest(left), largest(slackness)) > TOLERANCES.algebraic;
    return {
      feasibility: worstRow(violations),
      stationarity: unless(settled, largest(left), where),
      slackness: worstRow(slackness),
      gap: unless(settled && isOff, relative(found.gap, scale), where),
    };
  };
}

const examinations = memoised((trial: EventsTrial): Examined[] => {
  const examiners = trial.solved().map((branch) => examiner(trial, branch));
  return trial.times.filter(trial.decides).flatMap((t) => examiners.map((examine) => examine(t)));
});

function test(name: string, condition: Condition): Test<EventsTrial> {
  const measure = (trial: EventsTrial): Finding[] => examinations(trial).map((found) => found[condition]);
  return { name, suite: 'optimality', claims: ['K'], tolerance: TOLERANCES.algebraic, measure };
}

/** The multipliers are held to their signs, so a wrong sign shows in stationarity. */
export const OPTIMALITY_TESTS: readonly Test<EventsTrial>[] = [
  test('KKT: feasibility', 'feasibility'),
  test('KKT: stationarity', 'stationarity'),
  test('KKT: complementary slackness', 'slackness'),
  test('Optimality: the duality gap', 'gap'),
];

/** With an indefinite cost, the KKT conditions show a minimum only where the objective is convex. */
export const convexity: Test<EventsTrial> = {
  name: 'Optimality: Ω stays definite under an indefinite cost',
  suite: 'optimality',
  claims: ['K'],
  tolerance: 0,
  measure: (trial) =>
    trial.times.filter(trial.decides).flatMap((t) =>
      trial.solved().map((branch) => {
        const objective = trial.objective(t, branch);
        const isConvex = (choose: typeof Math.min): boolean => {
          const Omega = objective.extremeCurvature(choose);
          return cholesky(withRidge(Omega, ROUNDING * curvature(Omega) + Number.MIN_VALUE)) !== undefined;
        };
        const detail = (): string => `at ${placeOf(trial.system, t, branch)}`;
        if (isConvex(Math.min)) return { residual: 0, detail };
        // Constraints, or a move that keeps to its dearer side, can leave a minimum that this check cannot confirm.
        return unless(objective.rows.length === 0 && !isConvex(Math.max), 1, detail);
      }),
    ),
};
