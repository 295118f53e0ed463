import type { Solution } from '@conelq/api';
import type { Plan } from '@conelq/portfolio';
import type { Cell } from '../files/csv.ts';

/** Without `--at`, the horizon is listed in this many equal steps. */
const STEPS = 100;
const SIDES = ['positive', 'negative'] as const;

/** Money in each asset today, and in cash. */
export function holdingsRows(plan: Plan): Cell[][] {
  const { wealth } = plan.problem;
  const row = (name: string, held: number): Cell[] => [name, held, wealth > 0 ? held / wealth : undefined];
  return [
    ['asset', 'holding', 'share'],
    ...plan.assets.map((name) => row(name, plan.holdings[name])),
    row('cash', plan.cash),
  ];
}

/** A solution as a table: G and K by time and branch, or a plan's holdings today. */
export function solutionRows(solution: Solution): Cell[][] {
  if (solution.kind === 'portfolio') return holdingsRows(solution);
  const gains = solution.controls.map((name) => `K ${name}`);
  if (solution.horizon === 'infinite') {
    const rows = SIDES.map((side): Cell[] => {
      const branch = solution[side];
      if (branch.exists) return [side, true, branch.growthRate, branch.G, ...branch.K];
      return [side, false, branch.minGrowthRate, undefined, ...gains.map(() => undefined)];
    });
    return [['branch', 'exists', 'growthRate', 'G', ...gains], ...rows];
  }
  const { horizon } = solution;
  const samples = solution.samples ?? Array.from({ length: STEPS + 1 }, (_, i) => solution.at(horizon * (i / STEPS)));
  const rows = SIDES.flatMap((side) => samples.map((sample) => [sample.t, side, sample[side].G, ...sample[side].K]));
  return [['t', 'branch', 'G', ...gains], ...rows];
}
