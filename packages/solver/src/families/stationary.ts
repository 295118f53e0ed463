import { ConelqError, fieldError, type LqProblem, requireNumber, short } from '@conelq/model';
import { branchTimeline, type Rates, type Sign } from '../riccati/branch-problem.ts';
import { StationaryBranch } from '../riccati/stationary-branch.ts';
import { both, pick, signOf } from '../solution/branches.ts';
import { type BranchLaw, controlLaw, quadraticCost } from '../solution/control-law.ts';
import { requestedTimes, requireTime, withHidden } from '../solution/results.ts';
import type { Branches, SolveOptions, StableBranch, StationarySolution } from '../solution/types.ts';

/** The share of the expected cost that falls after a simulation's default time. */
const COST_LEFT_OUT = 1e-3;

/** Solves `φ(G) = 0` on both branches. */
export function solveStationary(problem: LqProblem<'infinite'>, options: SolveOptions = {}): StationarySolution {
  if (requestedTimes(options)) {
    throw fieldError('UNSUPPORTED', 'at', 'needs a finite horizon: a stationary solution is the same at all times.');
  }
  const { kind, horizon, controls, x0, constraints } = problem;
  const data = branchTimeline(problem).at(0);
  const branches = both((sign) => new StationaryBranch(data, sign, constraints));
  const results = both((sign) => Object.freeze(pick(branches, sign).result));
  const laws = both((sign) => stationaryLaw(pick(branches, sign), sign));
  const start = x0 === undefined ? undefined : { x0, branch: pick(results, signOf(x0)) };
  const F = (G: number): Branches<number> => {
    requireNumber('G', G, 'a number from 0 on', (value) => value >= 0);
    const values = both((sign) => pick(branches, sign).F(G));
    if (Number.isFinite(values.positive) && Number.isFinite(values.negative)) return values;
    throw new ConelqError('OVERFLOW', `F overflows at G = ${short(G)}. Ask for a smaller G.`);
  };
  const law = controlLaw(x0, {
    branch: (sign) => pick(laws, sign),
    simulatedUntil: (from, time) => simulatedUntil(pick(branches, signOf(from)), from, time),
    costShare: (growth) => -Math.expm1(growth),
  });
  return withHidden(
    {
      kind,
      horizon,
      controls,
      ...results,
      ...(x0 === 0 && { value: 0 }),
      ...(start?.branch.exists && { value: quadraticCost(start.branch.G, start.x0) }),
    },
    { family: 'stationary' as const, problem, F, ...law, ...atRest(law, controls.length) },
  );
}

type Policy = Pick<StationarySolution, 'control' | 'costToGo'>;

/** The state zero stays there at no cost, whether or not either branch has a solution. */
function atRest({ control, costToGo }: Policy, size: number): Policy {
  const rests = (t: number, x: number): boolean => x === 0 && requireTime(t, Infinity) >= 0;
  return {
    control: (t, x) => (rests(t, x) ? new Array<number>(size).fill(0) : control(t, x)),
    costToGo: (t, x) => (rests(t, x) ? 0 : costToGo(t, x)),
  };
}

function stationaryLaw(branch: StationaryBranch, sign: Sign): BranchLaw {
  const at = (t: number): ReturnType<typeof requireStable> => {
    requireTime(t, Infinity);
    return requireStable(branch, sign);
  };
  return {
    G: (t) => at(t).result.G,
    K: (t) => [...at(t).result.K],
    rates: (t) => at(t).rates,
    integral: (rate) => (t) => rate(at(t).rates) * t,
  };
}

function requireStable({ result, rates }: StationaryBranch, sign: Sign): { result: StableBranch; rates: Rates } {
  if (result.exists && rates) return { result, rates };
  const least = result.exists ? '' : `: the least growth rate of E[x²] is ${short(result.minGrowthRate)}`;
  const cause = `No allowed gain stabilises the state for x ${sign > 0 ? '≥' : '<'} 0${least}.`;
  throw new ConelqError('NO_STATIONARY_SOLUTION', `${cause} Loosen the constraints or use a finite horizon.`);
}

function simulatedUntil({ result }: StationaryBranch, x0: number, time: number | undefined): number {
  if (!result.exists) {
    throw new ConelqError(
      'NO_STATIONARY_SOLUTION',
      `No allowed gain stabilises the state from x0 = ${x0}, so there is no control to simulate. Loosen the ` +
        'constraints, give a finite horizon, or start on the other side of zero.',
    );
  }
  if (time === undefined) return Math.log(COST_LEFT_OUT) / result.growthRate;
  return requireNumber('time', time, 'a number above zero', (t) => t > 0);
}
