import type { GoalProblem } from '@conelq/model';
import type { Draws } from '../../outlook/draws.ts';
import { DriftErrors } from '../../outlook/drift-errors.ts';
import { SparseMix } from '../../outlook/mixes.ts';
import { exposure, type Stages } from '../strategy/ledger.ts';
import { Menu } from '../strategy/menu.ts';
import type { Strategy } from '../strategy/strategy.ts';

/** Up to this size, a short series gives `exp(x) - 1` to 1e-9 and several times as fast as `Math.expm1`. */
const SMALL_RETURN = 0.25;

function growthLessOne(x: number): number {
  if (Math.abs(x) > SMALL_RETURN) return Math.expm1(x);
  const square = x * x;
  return x + square * (1 / 2 + x / 6 + square * (1 / 24 + x / 120 + square * (1 / 720 + x / 5040)));
}

/** Each path's last mix, and for each path the error in that mix's drift and the rise of that error to the next mix. */
interface Held {
  readonly mixes: Int32Array;
  readonly errors: Float64Array;
}

/** A menu in the market of the outlook: the mean and risk of its mixes there, and the error in their drifts on each path. */
export class DrawnMenu {
  private readonly moments: Menu;
  private readonly errors: DriftErrors;

  constructor(
    problem: GoalProblem,
    menu: Menu,
    readonly draws: Draws,
  ) {
    const { outlookMarket: other, driftError } = problem;
    const { rate } = problem.at(0);
    const market = other && {
      premium: other.drift.map((mu) => mu - rate),
      covariance: other.covariance,
      rows: [],
    };
    this.moments = market ? new Menu(market, menu.mixes) : menu;
    this.errors = new DriftErrors(
      menu.mixes.map((weights) => new SparseMix(weights)),
      driftError,
      draws,
    );
  }

  /** The gap at the horizon on each path of a strategy on this menu. `visit` sees the gaps on each date and at the end. */
  follow(stages: Stages, strategy: Strategy, visit?: (date: number, gaps: Float64Array) => void): Float64Array {
    const { paths } = this.draws;
    const gaps = new Float64Array(paths).fill(stages.start);
    const held = { mixes: new Int32Array(paths).fill(-1), errors: new Float64Array(2 * paths) };
    for (let date = 0; date < stages.safe.length; date++) {
      visit?.(date, gaps);
      if (strategy.ignoresWealth) this.advanceAlike(stages, strategy.place(date, stages.start), date, gaps, held);
      else this.advance(stages, strategy, date, gaps, held);
    }
    visit?.(stages.safe.length, gaps);
    return gaps;
  }

  /** The same, when the share `fee` of wealth is charged in each unit of time, and the strategy does not expect it. */
  followPaying(stages: Stages, strategy: Strategy, fee: number): Float64Array {
    const charged = -Math.expm1(-fee * stages.period);
    return this.follow(stages, strategy, (date, gaps) => {
      if (date === 0) return;
      const safe = stages.safe[date - 1];
      for (let path = 0; path < gaps.length; path++) gaps[path] -= charged * Math.max(gaps[path] + safe, 0);
    });
  }

  private hold(mix: number, path: number, { mixes, errors: known }: Held): void {
    const { errors, moments } = this;
    mixes[path] = mix;
    known[2 * path] = errors.of(mix, path);
    known[2 * path + 1] = mix < moments.last ? errors.of(mix + 1, path) - known[2 * path] : 0;
  }

  /** `advance` for a date on which every path has the same place, which is twice as fast. */
  private advanceAlike(stages: Stages, place: number, date: number, gaps: Float64Array, held: Held): void {
    const { period } = stages;
    const [safe, shocks, known] = [stages.safe[date], this.draws.shocks(date), held.errors];
    const [mix, drift, risk] = [
      place | 0,
      this.moments.driftAt(place),
      this.moments.volatilityAt(place) * Math.sqrt(period),
    ];
    if (held.mixes[0] !== mix) for (let path = 0; path < gaps.length; path++) this.hold(mix, path, held);
    for (let path = 0; path < gaps.length; path++) {
      const stake = gaps[path] + safe;
      const share = exposure(stages, gaps[path], stake);
      const mean = (drift + known[2 * path] + (place - mix) * known[2 * path + 1]) * period;
      gaps[path] += stake * growthLessOne(share * (mean + risk * (shocks[path] - (share * risk) / 2)));
    }
  }

  private advance(stages: Stages, strategy: Strategy, date: number, gaps: Float64Array, held: Held): void {
    const { moments } = this;
    const { mixes, errors: known } = held;
    const { period } = stages;
    const safe = stages.safe[date];
    const rootPeriod = Math.sqrt(period);
    const shocks = this.draws.shocks(date);
    for (let path = 0; path < gaps.length; path++) {
      const gap = gaps[path];
      const stake = gap + safe;
      const share = exposure(stages, gap, stake);
      if (share === 0) continue;
      const place = strategy.place(date, gap);
      const deviation = share * moments.volatilityAt(place) * rootPeriod;
      if (deviation === 0) continue;
      const mix = place | 0;
      if (mix !== mixes[path]) this.hold(mix, path, held);
      const drift = moments.driftAt(place) + known[2 * path] + (place - mix) * known[2 * path + 1];
      gaps[path] = gap + stake * growthLessOne(share * drift * period + deviation * (shocks[path] - deviation / 2));
    }
  }
}
