// A solution's methods, against its own G and K, which other checks show to be optimal.
import { short, type Vector } from '@conelq/model';
import { irregular } from '../../kernels/random.ts';
import { distanceBetween, largest, plus, relative, rising, scaled, spread } from '../../kernels/vectors.ts';
import { lawsFrom } from '../../numerical/methods.ts';
import { multipliersIn } from '../../numerical/probes.ts';
import { lastingTimes, stateSizes } from '../../numerical/states.ts';
import { requireVector } from '../../numerical/trial.ts';
import { conditionsAt } from '../../qp/conditions.ts';
import { combination, reach } from '../../qp/rows.ts';
import { type Finding, Inconclusive } from '../../run/check.ts';
import type { Test } from '../../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../../run/tolerances.ts';
import { branchesOf, branchOf, placeOf, regimeOf, sideOf, signOf, termsAt } from '../system/system.ts';
import { branchIn, type EventsLaw, type EventsTrial } from '../trial.ts';

/** Values whose logarithm is beyond this are too near the range of doubles to ask for. */
const MOST_LOG = 600;
/** A variance is the difference of two moments, so it is judged against at least this share of them. */
export const LEAST_VARIANCE = 1e-3;
/** In discrete time a gain can take the state to zero, and leave only its own rounding. */
const LEFT_OF_ZERO = 1e-6;
/** When a stationary solution is asked for its moments: in steps, or in time constants of its fastest branch. */
const MOMENT_TIMES = { steps: [0, 1, 2, 3, 5, 10, 30], constants: [0, 1e-3, 0.03, 0.3, 1, 3, 10, 30] };
/** A call may cost the subject a solve for its regime, so each time gets fewer states than in a problem without events. */
export const CALL_WEIGHT = 4;
/** Controls times branches times the times at which multipliers are read. */
const MULTIPLIERS_READ = 100_000;

export type LawTrial = EventsTrial & { readonly law: EventsLaw };
type Called = EventsTrial & { readonly law: Required<EventsLaw> };

/** One branch at one time, with sizes of the state over many orders of magnitude. */
export interface Call {
  readonly t: number;
  /** The place of this time among all that are tried, and their number. */
  readonly among: readonly [index: number, total: number];
  readonly branch: number;
  readonly G: number;
  readonly K: Vector;
  readonly sizes: Vector;
  /** The regime's name, or nothing where the default will do. The starting regime gets each in turn. */
  regime(turn: number): string | undefined;
}

/** The worst of `measure` at each time, on each branch that has a solution. It gives states and their residuals. */
export function overCalls(trial: EventsTrial, measure: (call: Call) => [states: Vector, residuals: Vector]): Finding[] {
  const { system, gains, solved } = trial;
  const times = system.horizon < Infinity ? trial.callTimes : lastingTimes(system.discrete);
  return times.flatMap((t, i) => {
    const sizes = stateSizes(i, times.length, CALL_WEIGHT * system.size * system.regimes.length, trial.x0);
    const { G, K } = gains(t);
    return solved().map((branch) => {
      const { name } = system.regimes[regimeOf(branch)];
      const regime: Call['regime'] = (turn) =>
        name && (regimeOf(branch) !== system.start || turn % 2) ? name : undefined;
      const [states, residuals] = measure({
        t,
        among: [i, times.length],
        branch,
        G: G[branch],
        K: K[branch],
        sizes,
        regime,
      });
      const residual = largest(residuals);
      const state = states[Math.max(0, residuals.indexOf(residual))];
      return { residual, detail: () => `at ${placeOf(system, t, branch)}, from ${short(state)}` };
    });
  });
}

function overStates(trial: EventsTrial, measure: (call: Call, x: number, regime?: string) => number): Finding[] {
  return overCalls(trial, (call) => {
    const usable = call.sizes.filter((size) => Math.abs(Math.log((Math.abs(call.G) || 1) * size * size)) < MOST_LOG);
    // The first size is that of x0, which is tried with the regime's name and without.
    const states = [0, ...scaled([...usable.slice(0, 1), ...usable], signOf(call.branch))];
    return [states, states.map((x, turn) => measure(call, x, call.regime(turn)))];
  });
}

/** Whether a call gives a number, where it might refuse. */
function answers(call: () => number): boolean {
  try {
    return Number.isFinite(call());
  } catch {
    return false;
  }
}

/** Where no gain stabilises, a method must refuse, or give no finite number. */
function withoutSolution({ system, solved }: EventsTrial, call: (x: number, regime?: string) => number): Finding[] {
  return branchesOf(system)
    .filter((branch) => !solved().includes(branch))
    .map((branch) => ({
      residual: Number(answers(() => call(signOf(branch), system.regimes[regimeOf(branch)].name || undefined))),
      detail: `at ${placeOf(system, 0, branch)}, where there is no solution`,
    }));
}

const control: Test<LawTrial> = {
  name: 'Policy: the control is |x|·K',
  suite: 'separation',
  claims: ['control'],
  tolerance: TOLERANCES.algebraic,
  measure(trial) {
    const { system, law } = trial as Called;
    const floors = branchesOf(system).map((branch) => CANCELLATION_FLOOR * reach(termsAt(system, 0, branch).rows));
    const distance = ({ t, K, branch }: Call, x: number, regime?: string): number => {
      const u = requireVector('The control', law.control(t, x, regime), K.length);
      return relative(distanceBetween(u, K, Math.abs(x)), Math.abs(x) * Math.max(largest(K), floors[branch]));
    };
    return [...overStates(trial, distance), ...withoutSolution(trial, (x, regime) => law.control(0, x, regime)[0])];
  },
};

const value: Test<LawTrial> = {
  name: 'Policy: the cost to go is G·x²',
  suite: 'separation',
  claims: ['costToGo'],
  tolerance: TOLERANCES.algebraic,
  measure(trial) {
    const { law } = trial as Called;
    return [
      ...overStates(trial, ({ t, G }, x, regime) =>
        relative(law.costToGo(t, x, regime) - G * x * x, Math.abs(G * x * x)),
      ),
      ...withoutSolution(trial, (x, regime) => law.costToGo(0, x, regime)),
    ];
  },
};

function momentTimes({ system, callTimes, loops }: EventsTrial): readonly number[] {
  if (system.horizon < Infinity) return callTimes;
  if (system.discrete) return MOMENT_TIMES.steps;
  return rising(scaled(MOMENT_TIMES.constants, 1 / largest(loops(0).map(({ sizeOfFlow }) => sizeOfFlow))));
}

const stateMoments: Test<LawTrial> = {
  name: 'Policy: the moments of the state',
  suite: 'figures',
  claims: ['stateAt'],
  tolerance: TOLERANCES.figure,
  measure(trial) {
    const { system, law, solved, moments } = trial as Called;
    return [1, -1].flatMap((side) => {
      const branch = branchOf(system.start, side);
      if (!solved().includes(branch)) {
        const residual = Number(answers(() => law.stateAt(1, side).secondMoment));
        return [{ residual, detail: `from ${placeOf(system, 0, branch)}, where there is no solution` }];
      }
      return momentTimes(trial).flatMap((t, i): Finding[] => {
        const { mean, size, square } = moments(branch)(t);
        const [logSquare, logDiscount] = [square === 0 ? 0 : Math.log(square), system.discount * t];
        if (!(largest([logSquare, logDiscount, logSquare - logDiscount]) <= MOST_LOG)) return [];
        const floor =
          system.discrete && t > 0 ? LEFT_OF_ZERO * Math.min(1, Math.sqrt(moments(branch)(t - 1).square) || 1) : 0;
        return lawsFrom(law, t, side * 10 ** (12 * irregular(i) - 18), trial.x0).map(([start, claimed]) => {
          if (answers(() => claimed.quantile?.(1 / 2) ?? NaN))
            throw new Inconclusive('With events, no formula gives the quantiles of the state.');
          const unit = Math.abs(start);
          const [variance, std] = [square - mean * mean, (claimed.std ?? NaN) / unit];
          const errors = [
            relative(claimed.secondMoment / unit ** 2 - square, Math.max(square, floor ** 2)),
            relative(
              (claimed.mean ?? unit * mean) / unit - mean,
              Math.max(Math.abs(mean), LEAST_VARIANCE * size, floor),
            ),
            claimed.std === undefined
              ? 0
              : relative(std * Math.abs(std) - variance, Math.max(variance, LEAST_VARIANCE * square, floor ** 2)),
          ];
          return { residual: largest(errors), detail: () => `at t = ${short(t)} from x = ${short(start)}` };
        });
      });
    });
  },
};

const noF: Test<LawTrial> = {
  name: 'Policy: F gives no figure with events',
  suite: 'figures',
  claims: ['F'],
  tolerance: 0,
  measure: ({ law }) => [
    {
      residual: Number(answers(() => law.F?.(1).positive ?? NaN)),
      detail: 'it depends on the G of every branch, so one G cannot give it',
    },
  ],
};

export const METHOD_TESTS: readonly Test<LawTrial>[] = [control, value, stateMoments, noF];

/** Multipliers need not be unique, so they are put into the KKT conditions and not compared with others. */
export function multiplierFinding(trial: EventsTrial, t: number, branch: number, given: Vector): Finding {
  const { system, gains, decides } = trial;
  const [where, { rows }] = [(): string => placeOf(system, t, branch), termsAt(system, t, branch)];
  if (given.length !== rows.length) return { residual: Infinity, detail: `there are ${rows.length} constraints` };
  if (!decides(t)) return { residual: largest(given), detail: `nothing is chosen at ${where()}` };
  const objective = trial.objective(t, branch);
  const claimed = objective.claim(gains(t).K[branch]);
  // No answer states the multipliers of the walls, so the best ones stand in.
  const own = scaled(given, 1 / (claimed.sizeOfSlope || 1));
  const slope = plus(claimed.slope, combination(rows, own, system.size), 1 / 2);
  const ofWalls = conditionsAt({ ...claimed, slope, rows: objective.walls }).multipliers;
  return multipliersIn(claimed, [...given, ...scaled(ofWalls, claimed.sizeOfSlope)], where);
}

/** For a subject whose `at(t)` ever offers multipliers. Reading them may cost it a solve, so a large one is asked less often. */
export function multiplierTests(trial: EventsTrial): Test<EventsTrial>[] {
  const { system, answer, callTimes } = trial;
  const times = spread(callTimes, Math.ceil(MULTIPLIERS_READ / (system.size * system.regimes.length)));
  const offered = (t: number): (readonly [number, Vector])[] => {
    const given = answer(t);
    const top = [1, -1]
      .map((side) => branchOf(system.start, side))
      .map((branch) => [branch, given[sideOf(branch)]] as const);
    const named = system.regimes[0].name
      ? trial.solved().map((branch) => [branch, branchIn(system, given, branch)] as const)
      : [];
    return [...top, ...named].flatMap(([branch, stated]) =>
      stated?.multipliers ? [[branch, stated.multipliers] as const] : [],
    );
  };
  if (!answers(() => (times.some((t) => offered(t).length > 0) ? 1 : NaN))) return [];
  const measure = (): Finding[] =>
    times.flatMap((t) => offered(t).map(([branch, given]) => multiplierFinding(trial, t, branch, given)));
  return [
    {
      name: 'Policy: the multipliers',
      suite: 'figures',
      claims: ['multipliers'],
      tolerance: TOLERANCES.figure,
      measure,
    },
  ];
}
