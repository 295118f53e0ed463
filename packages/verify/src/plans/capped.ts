import { short } from '@conelq/model';
import { scattered } from '../kernels/random.ts';
import { dot, largest, relative } from '../kernels/vectors.ts';
import { violation } from '../qp/programme.ts';
import { SIGN } from '../riccati/equation.ts';
import { bestGains, requireSolves } from '../riccati/hamiltonian.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { difference, type PlanTrial } from './plan-trial.ts';
import { allowedHoldings, constantMix } from './static-strategies.ts';

const TIMES = 24;
const LEVELS = 40;
/** Further levels of wealth as shares of the safe wealth: ruin, both sides of it, and far above. */
const EDGE_LEVELS = [0, 1e-9, 1e-4, 1 - 1e-6, 1, 1 + 1e-6, 1.5, 100];

const feasibility: Test<PlanTrial> = {
  name: 'Capped plan: the holdings are allowed everywhere',
  suite: 'portfolio',
  tolerance: TOLERANCES.algebraic,
  measure({ problem, plan, savings, holdings, random }) {
    const labels = [...problem.constraints.map(({ label }) => label), 'the cap on leverage'];
    const cone = allowedHoldings(problem, 0);
    const cap = cone.pop() as (typeof cone)[number];
    const at = (t: number, wealth: number): Finding => {
      const u = holdings(t, wealth);
      const rows = [...cone, { ...cap, limit: (problem.maxLeverage ?? 0) * wealth }];
      const size = Math.max(largest(u), wealth);
      const residuals = rows.map((row) => violation(row, u, size));
      const residual = largest(residuals);
      const where = `${labels[residuals.indexOf(residual)]} at t = ${short(t)} with wealth ${short(wealth)}`;
      return { residual, detail: residual > 0 ? where : undefined };
    };
    return [0, ...scattered(TIMES, random), 1].flatMap((share) => {
      const t = share * problem.horizon;
      const safe = Math.max(0, savings.safeWealth(t, plan.lambda));
      const levels = [...EDGE_LEVELS, ...scattered(LEVELS, random)].map((level) => level * safe);
      return [problem.wealth, ...levels].map((wealth) => at(t, wealth));
    });
  },
};

/** Without the cap the deviation is `premium / √(e^{θ²T} - 1)`, θ being the cone's best Sharpe ratio. */
function uncappedStd({ problem, equation, savings }: PlanTrial): number {
  requireSolves(equation, 1);
  const terms = equation.at(0);
  const sharpeSquared = dot(terms.lean, bestGains(SIGN.negative)(terms, 1));
  return (problem.target - savings.riskFreeWealth) / Math.sqrt(Math.expm1(sharpeSquared * problem.horizon));
}

function onGrid(name: string, measure: (trial: PlanTrial) => Finding): Test<PlanTrial> {
  return {
    name: `Capped plan: ${name}`,
    suite: 'portfolio',
    tolerance: TOLERANCES.grid,
    measure: (trial) => [measure(trial)],
  };
}

function ordered(std: number, low: number, high: number, other: string): Finding {
  return {
    residual: relative(low - high, Math.max(low, high)),
    detail: `the deviation is ${short(std)}, against ${other}`,
  };
}

export const CAPPED_TESTS: readonly Test<PlanTrial>[] = [
  feasibility,
  onGrid('the stated mean is the target', ({ problem, plan, money }) =>
    difference('the target', plan.terminalWealth.mean, problem.target, money),
  ),
  onGrid('no less variance than without the cap', (trial) => {
    const [{ std }, floor] = [trial.plan.terminalWealth, uncappedStd(trial)];
    return ordered(std, floor, std, `${short(floor)} without the cap`);
  }),
  onGrid('no more variance than any constant mix', ({ problem, plan }) => {
    const [{ std }, ceiling] = [plan.terminalWealth, constantMix(problem).std];
    return ordered(std, std, ceiling, `${short(ceiling)} for the best constant mix under the cap`);
  }),
];
