import { fieldError, type LqProblem } from '@conelq/model';
import { branchTimeline } from '../riccati/branch-problem.ts';
import { solveBranch } from '../riccati/finite-branch.ts';
import { both, pick } from '../solution/branches.ts';
import { controlLaw } from '../solution/control-law.ts';
import { sampleTimes, withHidden } from '../solution/results.ts';
import type { Binding, Branches, FiniteSolution, Sample, SolveOptions } from '../solution/types.ts';

/** Solves `-dG/dt = φ(t, G)`, `G(T) = qT` on both branches. */
export function solveFinite(problem: LqProblem<number>, options: SolveOptions = {}): FiniteSolution {
  const { kind, horizon, controls, x0, qT } = problem;
  const times = sampleTimes(options, horizon);
  const equation = { horizon, qT, ...branchTimeline(problem) };
  const branches = both((sign) => solveBranch(equation, sign));
  const at = (t: number): Sample => ({ t, positive: branches.positive.at(t), negative: branches.negative.at(t) });
  const { positive, negative } = at(0);
  const law = controlLaw(x0, {
    branch: (sign) => pick(branches, sign),
    simulatedUntil(_, time) {
      if (time === undefined) return horizon;
      throw fieldError('UNSUPPORTED', 'time', 'is for an infinite horizon. A finite one is simulated to its end.');
    },
    costShare: () => 1,
  });
  let binding: Branches<readonly Binding[]> | undefined;
  return withHidden(
    {
      kind,
      horizon,
      controls,
      positive,
      negative,
      ...(x0 !== undefined && { value: law.costToGo(0, x0) }),
      ...(times && { samples: times.map(at) }),
      get binding() {
        return (binding ??= both((sign) => pick(branches, sign).binding()));
      },
    },
    { family: 'finite' as const, problem, at, ...law },
  );
}
