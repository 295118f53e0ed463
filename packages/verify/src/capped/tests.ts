import { requireNumber, short } from '@conelq/model';
import { examined, group, type Reader } from '../figures/readers.ts';
import { product } from '../kernels/matrices.ts';
import { irregular } from '../kernels/random.ts';
import { dot, largest, relative, scaled, zeros } from '../kernels/vectors.ts';
import { stateSizes } from '../numerical/states.ts';
import type { Unit } from '../plans/course.ts';
import { allowedHoldings, breach, type CourseTrial, difference, type PlanTrial } from '../plans/plan-trial.ts';
import { constantMix } from '../plans/static-strategies.ts';
import { type Conditions, conditionsAt, worstCondition } from '../qp/conditions.ts';
import { rowOf } from '../qp/rows.ts';
import { SIGN } from '../riccati/equation.ts';
import { bestGains } from '../riccati/hamiltonian.ts';
import { type Finding, Inconclusive, NoSuchFigure, worst } from '../run/check.ts';
import type { Step, Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import { extrapolated, firstReading, follow, type Followed, riskOf } from './course.ts';
import { frontierOf } from './frontier.ts';
import type { Motions } from './lattice.ts';

/** Levels of wealth beside the grid's, as shares of the safe wealth: ruin, debt, and both sides of the safe wealth. */
const EDGE_LEVELS = [0, -1, 1e-9, 1 - 1e-6, 1, 1 + 1e-6];
/** The levels at each time whose mix is put into the KKT conditions. They differ from one time to the next. */
const MIXES_PER_TIME = 4;
/** Above the safe wealth by this share of it, rounding no longer decides which side a level is on. */
const CLEARLY_ABOVE = 1e-9;
/** The cells at each end of the grid in which its own policy is not resolved. */
const EDGE_CELLS = 8;
/** A position is judged against at least this share of the largest that the best policy takes at that time. */
const SMALL_POSITION = 0.05;

const EXPOSURES: [name: string, read: (motions: Motions, level: number) => number][] = [
  ['volatility', ({ variance }, i) => Math.sqrt(variance[i])],
  ['drift', ({ drift }, i) => drift[i]],
];

function test(
  name: string,
  claims: Step['claims'],
  tolerance: number,
  measure: Test<CourseTrial>['measure'],
): Test<CourseTrial> {
  return { name: `Capped plan: ${name}`, suite: 'portfolio', claims, tolerance, measure };
}

/** Wealth of every size at each dense time, as the grid covers only what lies between ruin and the safe wealth. */
function atAllSizes(
  { plan, savings, times, equation }: PlanTrial,
  measure: (t: number, wealth: number, safe: number) => Finding,
): Finding[] {
  return times.map((t, i) => {
    const safe = Math.max(0, savings.safeWealth(t, plan.lambda));
    const shares = [...EDGE_LEVELS, 1 + irregular(i) ** 4 / 4 - 1 / 4, ...stateSizes(i, times.length, equation.size)];
    return worst(
      shares.map((share) => measure(t, share * safe, safe)),
      0,
    );
  });
}

const feasibility = test('the holdings are allowed everywhere', ['control'], TOLERANCES.algebraic, (trial) => {
  const outside = atAllSizes(trial, (t, wealth) => breach(trial, t, wealth, trial.holdings(t, wealth)));
  return worst(outside, 0).residual > (trial.tolerance ?? TOLERANCES.algebraic)
    ? outside
    : [...outside, firstReading(trial).breach];
});

const efficiency = test('each mix has the least risk for its drift', ['control'], TOLERANCES.grid, (trial) => {
  const { problem, plan, savings, equation, holdings } = trial;
  const [{ B, DD }, { times, gaps }] = [equation.at(0), firstReading(trial).followed.fine.lattice];
  const [rows, atLeast] = [allowedHoldings(problem, 1), rowOf(scaled(B, -1), 0)];
  const hints = new Map<number, Conditions>();
  return times
    .flatMap((t, k) =>
      zeros(MIXES_PER_TIME).flatMap((_, part): Finding[] => {
        const level = Math.floor(((part + irregular(k) - 1) * (gaps.length - 1)) / MIXES_PER_TIME);
        const wealth = savings.safeWealth(t, plan.lambda) - gaps[level] * savings.discount(t);
        const mix = wealth > 0 ? scaled(holdings(t, wealth), 1 / wealth) : [];
        if (largest(mix) === 0) return [];
        const { value, size } = product(DD, mix);
        const slope = scaled(value, 1 / largest(size));
        const claimed = { x: mix, size: largest(mix), slope, rows: [...rows, { ...atLeast, limit: -dot(B, mix) }] };
        const conditions = conditionsAt(claimed, hints.get(part)?.multipliers);
        hints.set(part, conditions);
        const residual = worstCondition(conditions);
        const detail = (): string => `at t = ${short(t)} with wealth ${short(wealth)}`;
        if (conditions.settled || residual <= TOLERANCES.grid) return [{ residual, detail }];
        // Near the highest drift the multipliers grow without bound, and the mix is held against the frontier.
        const frontier = frontierOf(problem);
        const belowHighest = 1 - dot(B, mix) / frontier.at(Infinity).drift;
        if (belowHighest <= TOLERANCES.grid) return [{ residual: belowHighest, detail }];
        const lost = 1 - dot(B, mix) / frontier.bestDrift(dot(mix, value));
        return [{ residual: lost, doubt: frontier.error, detail }];
      }),
    )
    .concat({ residual: 0 });
});

function againstBest({ plan, savings, tolerance }: PlanTrial, { fine, coarse, frontier }: Followed): Finding[] {
  const { times, gaps } = fine.lattice;
  return times.flatMap((t, k) => {
    const [discount, safe, even] = [savings.discount(t), savings.safeWealth(t, plan.lambda), k - (k % 2)];
    const lowest = gaps.findIndex((gap) => safe > gap * discount) + EDGE_CELLS;
    return EXPOSURES.map(([name, read]) => {
      const floor = SMALL_POSITION * largest(gaps.map((_, i) => read(fine.optimum.policy[k], i)));
      const findings: Finding[] = [{ residual: 0 }];
      for (let i = lowest + (lowest % 2); i < gaps.length - EDGE_CELLS; i += 2) {
        const [taken, best] = [read(fine.policy[k], i), read(fine.optimum.policy[k], i)];
        const change = read(fine.optimum.policy[even], i) - read(coarse.optimum.policy[even / 2], i / 2);
        const size = Math.max(best, floor);
        const detail = (): string =>
          `the ${name} is ${short(taken / best, 4)} times the best at t = ${short(t)} with wealth ${short(safe - gaps[i] * discount)}`;
        findings.push({
          residual: Math.abs(taken - best) / size,
          doubt: Math.abs(change) / size / 3 + frontier.error,
          detail,
        });
      }
      return worst(findings, tolerance ?? TOLERANCES.policy);
    });
  });
}

const rightRisk = test('the risk taken is that of the best policy', ['control'], TOLERANCES.policy, (trial) => {
  const [{ holdings }, inside] = [trial, againstBest(trial, follow(trial))];
  const above = atAllSizes(trial, (t, wealth, safe) => ({
    residual: wealth > safe * (1 + CLEARLY_ABOVE) ? largest(holdings(t, wealth)) / wealth : 0,
    detail: () => `cash alone reaches λ at t = ${short(t)} with wealth ${short(wealth)}`,
  }));
  return [...inside, ...above];
});

const realMean = test('the policy has the target as its mean', ['lambda'], TOLERANCES.grid, (trial) => {
  const { horizon, target } = trial.problem;
  const mean = extrapolated(follow(trial), ({ lawAt }) => lawAt(horizon).mean);
  return [
    difference('the mean', target, { ...mean, size: Math.max(target - trial.savings.riskFreeWealth, riskOf(trial)) }),
  ];
});

/** No policy with the same mean has less variance than the least `E[(λ - y)²]`, less `(λ - mean)²`. */
const leastVariance = test('no policy has less variance', ['control'], TOLERANCES.grid, (trial) => {
  const { value, error } = extrapolated(follow(trial), (grid) => grid.value - grid.optimum.value);
  const size = 2 * riskOf(trial) ** 2;
  const detail = `the variance is above the least that the HJB equation allows by ${short(value, 3)}`;
  return [{ residual: value / size, doubt: error / size, detail }];
});

/** Without the cap the deviation is `premium / √(e^{θ²T} - 1)`, θ being the cone's best Sharpe ratio. */
function uncappedStd({ problem, equation, savings }: PlanTrial): number {
  const terms = equation.at(0);
  const sharpeSquared = dot(terms.lean, bestGains(SIGN.negative)(terms, 1));
  return (problem.target - savings.riskFreeWealth) / Math.sqrt(Math.expm1(sharpeSquared * problem.horizon));
}

function ordered(std: number, low: number, high: number, other: string): Finding[] {
  return [
    { residual: relative(low - high, Math.max(low, high)), detail: `the deviation is ${short(std)}, against ${other}` },
  ];
}

export const CAPPED_TESTS: readonly Test<CourseTrial>[] = [
  feasibility,
  efficiency,
  rightRisk,
  realMean,
  leastVariance,
  test('the stated mean is the target', undefined, TOLERANCES.grid, ({ problem, plan, money }) => [
    difference('the target', plan.terminalWealth.mean, { value: problem.target, size: money }),
  ]),
  test('no less variance than without the cap', undefined, TOLERANCES.grid, (trial) => {
    const [{ std }, floor] = [trial.plan.terminalWealth, uncappedStd(trial)];
    return ordered(std, floor, std, `${short(floor)} without the cap`);
  }),
  test('no more variance than any constant mix', undefined, TOLERANCES.grid, (trial) => {
    const [{ std }, mix] = [trial.plan.terminalWealth, constantMix(trial)];
    if (!('std' in mix)) throw new Inconclusive('No constant mix has the target as its mean.');
    return ordered(std, std, mix.std, `${short(mix.std)} for the best constant mix under the cap`);
  }),
];

/** The errors that a plan admits must cover those that are found, to the tolerance. A larger one claims less. */
export function gridErrorReader(trial: CourseTrial): Reader {
  const { problem, plan, course } = trial;
  const covering = (found: () => Finding): Reader =>
    examined((given, field) => {
      const admitted = requireNumber(field, given);
      return () => {
        if (admitted < 0) throw new NoSuchFigure('an error cannot be negative');
        const { residual, ...rest } = found();
        return [{ ...rest, residual: residual - relative(admitted, trial.money) }];
      };
    });
  const terminal = (name: 'mean' | 'std', unit: Unit): Finding =>
    difference(
      `the ${name}`,
      plan.terminalWealth[name],
      course().figure(problem.horizon, unit, (law) => law[name]),
    );
  return group({
    lambda: covering(() => terminal('mean', 'money')),
    std: covering(() => terminal('std', 'deviation')),
    holdings: covering(() => todaysError(trial)),
  });
}

/** How far the risk in today's holdings is from the best policy's, as a share of the money at stake. */
function todaysError(trial: PlanTrial): Finding {
  // With no wealth yet, the cap allows nothing to be held.
  if (trial.cashOnly || trial.problem.wealth <= 0) return { residual: 0 };
  const { value, error } = extrapolated(
    follow(trial),
    ({ lattice: { start }, policy, optimum }) =>
      Math.sqrt(
        relative(policy[0].variance[start] - optimum.policy[0].variance[start], optimum.policy[0].variance[start]) + 1,
      ) - 1,
  );
  const share = largest(trial.holdings(0, trial.problem.wealth)) / trial.money;
  return {
    residual: Math.abs(value) * share,
    doubt: error * share,
    detail: "today's holdings against the best policy's",
  };
}
