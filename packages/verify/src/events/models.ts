// Random problems with events: those of the base families, with regimes, jumps or scenarios laid over them.
import {
  buildProblem,
  type LqFile,
  type Problem,
  type ProblemFile,
  requireChoice,
  requireKnownOptions,
  type Vector,
} from '@conelq/model';
import fc from 'fast-check';
import { plus, zeros } from '../kernels/vectors.ts';
import {
  type Changes,
  changes,
  either,
  hundredths,
  largestSize,
  listOf,
  printable,
  scheduler,
  tidy,
} from '../random/entries.ts';
import { lqModels } from '../random/lq-models.ts';
import { portfolioModels } from '../random/portfolio-models.ts';

const NAMES = ['calm', 'storm', 'thaw'];
const MOST_EVENTS = 4;
/** A horizon of the base model becomes this many steps for each of its time units. */
const STEPS_PER_UNIT = 3;
/** How far below zero an indefinite R may be. */
const BELOW_ZERO = 0.25;

/** Options of {@link eventModels}. A choice that is left out is made at random for each model. */
export interface EventModelOptions {
  /** The kind of problem. */
  readonly kind?: 'lq' | 'portfolio';
  /** Discrete time has scenarios, and continuous time has jumps. */
  readonly time?: 'continuous' | 'discrete';
  /** The kind of horizon. A plan's is always finite. */
  readonly horizon?: 'finite' | 'infinite';
  /** The most controls or assets in a model; 4 if absent. */
  readonly maxControls?: number;
}

/** What is drawn for one regime. */
interface Layer {
  readonly events: readonly { weight: number; factor: number; loads: Vector; next?: number }[];
  readonly switches: Vector;
  readonly shift: number;
  readonly ownConstraints: boolean;
}

interface Layers {
  readonly regimes: readonly Layer[];
  readonly start: number;
  readonly discrete: boolean;
  /** How the switches change through time, if they do. */
  readonly varying?: Changes;
  readonly discount: number;
  /** Whether a plan's drifts have an error. */
  readonly uncertain: boolean;
}

function layers(size: number, discrete: boolean | undefined): fc.Arbitrary<Layers> {
  const event = fc.record({
    weight: hundredths(0.05, 1),
    factor: hundredths(-1.4, 1.4),
    loads: listOf(hundredths(-1, 1), size + 1),
    next: fc.option(fc.nat(NAMES.length - 1), { freq: 2, nil: undefined }),
  });
  const regime = fc.record({
    events: listOf(event, 1, MOST_EVENTS),
    switches: listOf(fc.oneof(fc.constant(0), hundredths(0, 0.3)), NAMES.length),
    shift: hundredths(-0.5, 0.5),
    ownConstraints: fc.boolean(),
  });
  return fc.record({
    regimes: listOf(regime, 1, NAMES.length),
    start: fc.nat(NAMES.length - 1),
    discrete: either('time', discrete),
    varying: fc.option(changes, { freq: 2, nil: undefined }),
    discount: fc.oneof(fc.constant(0), hundredths(0, 2)),
    uncertain: fc.boolean(),
  });
}

type Content = Record<string, unknown>;

/** The key `regimes` from each regime's own keys, or those keys themselves if there is only one. */
function withRegimes(
  { regimes, start, discrete, varying }: Layers,
  horizon: number,
  keysOf: (layer: Layer) => Content,
): Content {
  if (regimes.length === 1) return keysOf(regimes[0]);
  const over = scheduler(horizon, horizon < Infinity ? varying : undefined);
  const named = regimes.map((layer, i) => {
    const others = [...regimes.keys()].filter((j) => j !== i);
    const switches = others.map((j) => [
      NAMES[j],
      over(0, (factor) => tidy(factor * layer.switches[j] * (discrete ? 1 : 5))),
    ]);
    return [NAMES[i], { ...keysOf(layer), switchTo: Object.fromEntries(switches) }];
  });
  return { regimes: Object.fromEntries(named), regime: NAMES[start % regimes.length] };
}

function nextOf({ regimes }: Layers, next: number | undefined): Content {
  return regimes.length > 1 && next !== undefined ? { next: NAMES[next % regimes.length] } : {};
}

/** Every control has a cost, so that Ω is definite in every regime. A jump or a scenario may change the state's sign. */
function lqFile(base: LqFile, size: number, drawn: Layers): Content {
  const { dynamics, ...rest } = base;
  const { discrete, discount } = drawn;
  const horizon = discrete && base.horizon !== 'infinite' ? Math.ceil(STEPS_PER_UNIT * base.horizon) : base.horizon;
  const keysOf = ({ events, shift, ownConstraints }: Layer): Content => {
    const moves = events.map(({ weight, factor, loads, next }) => ({
      ...(discrete
        ? { A: factor, B: loads.slice(0, size) }
        : { rate: weight, E: tidy(factor - 1 / 2), F: loads.slice(0, size) }),
      ...nextOf(drawn, next),
    }));
    const own = drawn.regimes.length > 1 && {
      ...(!discrete && { dynamics: { A: tidy(2 * shift - 1) } }),
      ...(ownConstraints && { constraints: { lower: tidy(shift - 1 / 2), upper: 1 } }),
    };
    return { [discrete ? 'scenarios' : 'jumps']: moves, ...own };
  };
  return {
    ...rest,
    horizon,
    ...(discrete ? { time: 'discrete' } : { dynamics }),
    ...(discount > 0 && { discount }),
    ...withRegimes(drawn, horizon === 'infinite' ? Infinity : horizon, keysOf),
  };
}

/**
 * With A = C = 0, unit noise on each control and gains of at most 1, G stays above 1/2 from qT = 1: the running cost is
 * not negative, and the drift lowers E[x²] at a rate of at most B'B. So Ω = R + G stays definite.
 */
function indefiniteFile(size: number, { regimes: [{ events, shift }] }: Layers): Content {
  const [{ loads, weight }] = events;
  const R = loads.slice(1).map((load, i) => tidy(i === 0 ? -BELOW_ZERO * weight : Math.abs(load)));
  return {
    kind: 'lq',
    horizon: 1 / 2,
    indefinite: true,
    dynamics: { B: loads.slice(0, size).map((load) => tidy(load / size)), D: R.map((_, i) => zeros(size).with(i, 1)) },
    cost: { R, q: BELOW_ZERO, qT: 1 },
    constraints: { lower: tidy(shift - 1 / 2), upper: 1 },
  };
}

/** Scenarios with the given mean. Each asset has a pair of its own, so that every holding has some risk. */
function scenariosAround(mean: Vector, drawn: Layers, { events }: Layer): Content[] {
  const own = mean.map((_, i) => zeros(mean.length).with(i, 1 / 2));
  return [...own, ...events.map(({ loads }) => loads)].flatMap((loads, j) =>
    [-1, 1].map((side) => ({
      returns: plus(mean, loads, 0.6 * side).map((gain) => tidy(gain)),
      ...(side < 0 && nextOf(drawn, events[j]?.next)),
    })),
  );
}

/** Every regime keeps the sign of each premium, so that the base model's target stays within reach. */
function planFile(base: Content, drawn: Layers): Content {
  const { rate, drift, volatility } = base.market as { rate: number; drift: Vector; volatility: unknown };
  const keysOf = (layer: Layer): Content => {
    const mean = drift.map((mu) => tidy(rate + (1 + layer.shift) * (mu - rate)));
    if (drawn.discrete)
      return {
        scenarios: scenariosAround(
          mean.map((mu) => mu - rate + Math.expm1(rate)),
          drawn,
          layer,
        ),
      };
    const jumps = layer.events.map(({ weight, loads, next }) => ({
      rate: tidy(weight / 2),
      returns: drift.map((_, i) => tidy(0.6 * loads[i])),
      ...nextOf(drawn, next),
    }));
    return { drift: mean, volatility, jumps };
  };
  const market = {
    rate,
    ...(drawn.uncertain && { driftError: 1e-4 }),
    ...withRegimes(drawn, base.horizon as number, keysOf),
  };
  return { ...base, ...(drawn.discrete && { time: 'discrete' }), market };
}

/** A fast-check generator of valid problems with regimes, jumps, discrete time, a discount or an indefinite cost. */
export function eventModels(options: EventModelOptions = {}): fc.Arbitrary<Problem> {
  requireKnownOptions(options, ['kind', 'time', 'horizon', 'maxControls']);
  const { kind, time, horizon } = options;
  requireChoice('kind', kind, ['lq', 'portfolio']);
  requireChoice('time', time, ['continuous', 'discrete']);
  requireChoice('horizon', horizon, kind === 'portfolio' ? ['finite'] : ['finite', 'infinite']);
  const size = largestSize('maxControls', options.maxControls);
  const drawn = layers(size, time && time === 'discrete');
  const bases = lqModels({ maxControls: size, horizon, singularR: false });
  const files = [
    {
      weight: kind === 'portfolio' ? 0 : 12,
      arbitrary: fc.tuple(bases, drawn).map(([base, over]) => lqFile(base.toJSON(), base.controls.length, over)),
    },
    {
      weight: kind === 'portfolio' || time === 'discrete' || horizon === 'infinite' ? 0 : 1,
      arbitrary: drawn.map((over) => indefiniteFile(size, over)),
    },
    {
      weight: kind === 'lq' || horizon === 'infinite' ? 0 : 4,
      arbitrary: fc
        .tuple(portfolioModels({ maxAssets: size, timeVarying: false }), drawn)
        .map(([base, over]) => planFile({ ...base.toJSON() }, over)),
    },
  ];
  return fc.oneof(...files).map((file) => printable(buildProblem(file as unknown as ProblemFile)));
}
