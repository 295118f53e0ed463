import { fieldError, grouped, LIMITS } from '@conelq/model';
import type { EventsPlanProblem, Matrix, PortfolioData, Vector, WithEvents } from '@conelq/model';
import { choleskyRows, correlate } from '@conelq/numerics';
import { converted, gridOf, Lottery, requireFewEvents, waiting } from '@conelq/solver';

/** A market that varies continuously is held constant over spells no longer than this share of the horizon. */
const FEWEST_SPELLS = 200;

/** How prices are drawn. */
export interface Drawing {
  /** The trading dates, and then the horizon. */
  readonly dates: Vector;
  /** The assets that are ever held. No other is drawn. */
  readonly held: Vector;
  /** Each asset's true drift, given the one that the plan assumes. */
  readonly driftOf: (data: PortfolioData, asset: number) => number;
  /** The true covariance of the diffusion, if it is not the plan's. */
  readonly covariance?: Matrix;
  /** The covariance of an error in the drifts that each path draws once. */
  readonly driftError?: Matrix;
}

/** One regime's market over one spell. */
interface Climate {
  readonly lottery: Lottery;
  /** The mean rate of each log price between events; in discrete time, what is added to every scenario's return. */
  readonly trend: Float64Array;
  /** The Cholesky factor of the diffusion's covariance rate. */
  readonly factor: readonly Float64Array[];
}

/** What a path carries from one date to the next. */
export interface PathState {
  regime: number;
  /** What is left of the integrated rate before the next event. */
  wait: number;
  /** Its own error in each drift. */
  readonly error: Float64Array;
}

const factorOf = (matrix: Matrix, held: Vector): Float64Array[] =>
  choleskyRows(held.map((i) => held.map((j) => matrix[i][j])));

function climatesOf(problem: EventsPlanProblem, { held, driftOf, covariance }: Drawing): ((t: number) => Climate)[] {
  const isDiscrete = problem.time === 'discrete';
  return problem.regimes.map((regime) => {
    const covarianceAt = (t: number): Matrix => covariance ?? regime.at(t).covariance;
    const factorAt = converted(covarianceAt, (matrix) => (isDiscrete ? [] : factorOf(matrix, held)));
    const lotteryAt = converted(
      (t) => regime.at(t).events,
      (events) => new Lottery(events),
    );
    const trendOf = (data: WithEvents<PortfolioData>, i: number, t: number): number => {
      if (isDiscrete) return driftOf(data, i) - data.drift[i];
      // The drift is the whole expected return, so prices make up between jumps for what the jumps take.
      return data.events.reduce(
        (left, { weight, f }) => left - weight * f[i],
        driftOf(data, i) - covarianceAt(t)[i][i] / 2,
      );
    };
    return converted(regime.at, (data, t) => ({
      lottery: lotteryAt(t),
      trend: Float64Array.from(held, (i) => trendOf(data, i, t)),
      factor: factorAt(t),
    }));
  });
}

function requireRoom({ regimes, constantMarket }: EventsPlanProblem, size: number, spells: number): void {
  // Each spell has two gains for each regime, and its own Cholesky factor if the market varies.
  const each = regimes.length * (2 * size + 1 + (constantMarket ? 0 : (size * (size + 3)) / 2));
  const most = Math.floor(LIMITS.marketEntries / each);
  if (spells <= most) return;
  throw fieldError('LIMIT_EXCEEDED', 'rebalance', `can be at most ${grouped(most)} dates in a market of this size.`);
}

/** Draws prices and regimes from one trading date to the next: exactly, while the market's data is constant. */
export class EventMarket {
  /** The events that a path can expect at most, and the spells that it passes through. */
  readonly events: number;
  readonly spells: number;
  /** After each trading date: the length of each spell, and each regime's market in it. */
  private readonly periods: { readonly length: number; readonly climates: readonly Climate[] }[][];
  private readonly errorFactor?: readonly Float64Array[];
  private readonly draws: Float64Array;
  private readonly logs: Float64Array;

  constructor(
    private readonly problem: EventsPlanProblem,
    private readonly drawing: Drawing,
  ) {
    const { dates, held, driftError } = drawing;
    const { horizon, constantMarket, variation, time } = problem;
    const isCut = time === 'continuous' && !constantMarket;
    const cuts = isCut ? gridOf(problem, horizon, variation === 'continuous' ? FEWEST_SPELLS : 1) : [];
    const ends = [...new Set([...dates, ...cuts])].sort((a, b) => a - b);
    this.spells = ends.length - 1;
    requireRoom(problem, held.length, this.spells);
    const readers = climatesOf(problem, drawing);
    this.periods = dates.slice(1).map(() => []);
    let expected = 0;
    for (let k = 0, date = 0; k < this.spells; k++) {
      if (ends[k] === dates[date + 1]) date++;
      const length = ends[k + 1] - ends[k];
      const climates = readers.map((read) => read(constantMarket ? 0 : time === 'discrete' ? k : ends[k] + length / 2));
      this.periods[date].push({ length, climates });
      expected += length * Math.max(...climates.map(({ lottery }) => lottery.total));
    }
    this.events = requireFewEvents(Math.floor(expected));
    this.errorFactor = driftError && factorOf(driftError, held);
    [this.draws, this.logs] = [new Float64Array(held.length), new Float64Array(held.length)];
  }

  /** A path in the starting regime. */
  begin(normal: () => number): PathState {
    const error = new Float64Array(this.draws.length);
    if (this.errorFactor) {
      for (let i = 0; i < error.length; i++) error[i] = normal();
      correlate(this.errorFactor, error);
    }
    return { regime: this.problem.start, wait: waiting(normal()), error };
  }

  /** Takes a path to the next trading date, and writes what each held price was multiplied by. */
  advance(path: PathState, date: number, normal: () => number, growth: Float64Array): void {
    const { held } = this.drawing;
    if (this.problem.time === 'discrete') {
      const { lottery, trend } = this.periods[date][0].climates[path.regime];
      const { a, f, next } = lottery.pick(normal());
      for (let i = 0; i < held.length; i++) growth[i] = a + f[held[i]] + trend[i] + path.error[i];
      path.regime = next;
      return;
    }
    growth.fill(1);
    this.logs.fill(0);
    for (const { length, climates } of this.periods[date]) this.pass(path, length, climates, normal, growth);
    for (let i = 0; i < held.length; i++) growth[i] *= Math.exp(this.logs[i]);
  }

  /** One spell: the diffusion goes into `logs`, and the jumps into `growth`. */
  private pass(
    path: PathState,
    length: number,
    climates: readonly Climate[],
    normal: () => number,
    growth: Float64Array,
  ): void {
    const { draws, logs } = this;
    const { held } = this.drawing;
    for (let left = length; ;) {
      const { lottery, trend, factor } = climates[path.regime];
      const strikes = path.wait < lottery.total * left;
      const span = strikes ? path.wait / lottery.total : left;
      const spread = Math.sqrt(span);
      for (let i = 0; i < draws.length; i++) draws[i] = normal();
      correlate(factor, draws);
      for (let i = 0; i < draws.length; i++) logs[i] += (trend[i] + path.error[i]) * span + spread * draws[i];
      path.wait = strikes ? waiting(normal()) : Math.max(path.wait - lottery.total * span, 0);
      if (!strikes) return;
      const { f, next } = lottery.pick(normal());
      for (let i = 0; i < held.length; i++) growth[i] *= 1 + f[held[i]];
      path.regime = next;
      left = Math.max(left - span, 0);
    }
  }
}
