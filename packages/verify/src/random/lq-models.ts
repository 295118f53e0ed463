import {
  buildProblem,
  fieldError,
  type LqFile,
  type LqProblem,
  requireChoice,
  requireKnownOptions,
  unexpected,
} from '@conelq/model';
import fc from 'fast-check';
import { dot } from '../kernels/vectors.ts';
import { BRANCHES, lqEquation, SIGN } from '../riccati/equation.ts';
import { rates, steadiestGain } from '../riccati/hamiltonian.ts';
import { attempt } from '../run/check.ts';
import {
  changes,
  either,
  gramOf,
  hundredths,
  kindOf,
  largestSize,
  listOf,
  printable,
  scheduler,
  tidy,
} from './entries.ts';
import { interval, LQ_CONSTRAINTS, type LqConstraintKind, lqConstraints, rowDraws } from './lq-constraints.ts';

/** Brownian motions that any control may load on, and columns of the factor of Q. */
const FACTORS = 3;
/** Costs are multiplied by a power of ten up to this one, up or down. */
const MOST_DECADES = 6;

/** Options of {@link lqModels}. A choice that is left out is made at random for each model. */
export interface LqModelOptions {
  /** The most controls in a model; 4 if absent. */
  readonly maxControls?: number;
  /** The kind of horizon. */
  readonly horizon?: 'finite' | 'infinite';
  /** The kinds of constraint set to draw from. */
  readonly constraints?: readonly LqConstraintKind[];
  /** Whether the data follows schedules. True implies a finite horizon. */
  readonly timeVarying?: boolean;
  /** Whether R is singular. Each control then has a noise of its own, so that R + DD' is definite. */
  readonly singularR?: boolean;
  /** Whether both branches have a stationary solution. Either value implies an infinite horizon. */
  readonly stabilisable?: boolean;
}

const control = fc.record({
  B: hundredths(-2, 2),
  loadings: listOf(hundredths(-1, 1), FACTORS),
  ownNoise: hundredths(0.3, 1),
  costs: listOf(hundredths(-1, 1), FACTORS),
  ownCost: hundredths(0.01, 1),
  interval,
});

function horizonIsInfinite({ horizon, timeVarying, stabilisable }: LqModelOptions): boolean | undefined {
  requireChoice('horizon', horizon, ['finite', 'infinite']);
  const finite = horizon === 'finite' || timeVarying === true;
  const infinite = horizon === 'infinite' || stabilisable !== undefined;
  if (!finite || !infinite) return infinite || (finite ? false : undefined);
  const complaint = 'must be finite for timeVarying and infinite for stabilisable. Drop one of these options.';
  throw fieldError('UNSUPPORTED', 'horizon', complaint);
}

/**
 * `Q = LL'` plus a diagonal is semidefinite by construction; on an infinite horizon q has a part that keeps φ(0) > 0.
 */
function lqFiles(options: LqModelOptions): fc.Arbitrary<LqFile> {
  const size = largestSize('maxControls', options.maxControls);
  const draws = fc.record({
    controls: listOf(control, 1, size),
    kind: kindOf(LQ_CONSTRAINTS, options.constraints),
    infinite: either('horizon', horizonIsInfinite(options)),
    varying: either('timeVarying', options.timeVarying),
    singular: either('singularR', options.singularR),
    rows: rowDraws(size),
    noises: listOf(hundredths(-1, 1), 0, FACTORS),
    crossCosts: listOf(hundredths(-1, 1), 0, FACTORS),
    decades: fc.oneof(fc.constant(0), fc.integer({ min: -MOST_DECADES, max: MOST_DECADES })),
    A: hundredths(-2, 1),
    q: hundredths(0, 2),
    qT: fc.oneof(fc.constant(0), hundredths(0, 2)),
    T: hundredths(0.05, 3),
    changes,
  });
  return draws.map(({ controls, kind, infinite, varying, singular, rows, noises, decades, A, q, qT, T, ...rest }) => {
    const over = scheduler(T, varying && !infinite ? rest.changes : undefined);
    const cost = (value: number): number => tidy(value, 10 ** decades);
    const cross = rest.crossCosts.slice(0, singular ? controls.length - 1 : FACTORS);
    const L = controls.map(({ costs }) => costs.slice(0, cross.length));
    const C = [...noises, ...(singular ? controls.map(() => 0) : [])];
    const D = controls.map(({ loadings, ownNoise }, i) => [
      ...loadings.slice(0, noises.length),
      ...(singular ? controls.map((_, j) => (i === j ? ownNoise : 0)) : []),
    ]);
    const intervals = controls.map((entry) => entry.interval);
    const constraints = lqConstraints(kind, intervals, rows, (at) => over(3, at));
    return {
      kind: 'lq',
      horizon: infinite ? 'infinite' : T,
      dynamics: {
        A: over(0, (factor) => tidy(A + factor - 1)),
        B: over(1, (factor) => controls.map(({ B }) => tidy(B * factor))),
        ...(C.length > 0 && { C, D: over(2, (factor) => D.map((row) => row.map((entry) => tidy(entry * factor)))) }),
      },
      cost: {
        R: gramOf(L).map((row, i) =>
          row.map((entry, j) => cost(entry + (i === j && !singular ? controls[i].ownCost : 0))),
        ),
        S: L.map((row) => cost(dot(row, cross))),
        q: over(1, (factor) => cost(dot(cross, cross) + factor * (infinite ? q + 0.01 : q))),
        ...(!infinite && { qT: cost(qT) }),
      },
      ...(constraints && { constraints }),
    };
  });
}

function isStabilisable(problem: LqProblem): boolean {
  const terms = lqEquation(problem).at(0);
  return BRANCHES.every((branch) => rates(terms, SIGN[branch], steadiestGain(terms, SIGN[branch])).N < 0);
}

/** A fast-check generator of valid linear-quadratic problems, which shrink to few controls and round numbers. */
export function lqModels(options: LqModelOptions & Record<'horizon', 'finite'>): fc.Arbitrary<LqProblem<number>>;
export function lqModels(options?: LqModelOptions): fc.Arbitrary<LqProblem>;
export function lqModels(options: LqModelOptions = {}): fc.Arbitrary<LqProblem> {
  requireKnownOptions(options, ['maxControls', 'horizon', 'constraints', 'timeVarying', 'singularR', 'stabilisable']);
  const { stabilisable } = options;
  const models = lqFiles(options).map((file) => printable(buildProblem(file)));
  if (stabilisable === undefined) return models;
  if (typeof stabilisable !== 'boolean') throw unexpected('stabilisable', 'true or false', stabilisable);
  return models.filter((problem) => attempt(() => isStabilisable(problem)) === stabilisable);
}
