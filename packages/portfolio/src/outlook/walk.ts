import type { Vector } from '@conelq/model';
import { evenGrid } from '@conelq/solver';
import type { Course, Spell } from './course.ts';
import type { Draws } from './draws.ts';
import { DriftErrors } from './drift-errors.ts';
import { SparseMix } from './mixes.ts';

/** Wealth on the way is kept at the ends of at most this many stretches. */
const RECORDED_STRETCHES = 30;

/** Holdings of `amount` times a mix that lies the share `blend` of the way from `mixes[mix]` to `mixes[mix + 1]`. */
export interface Position {
  mix: number;
  blend: number;
  amount: number;
}

/** A policy that holds multiples of a few mixes, so that one draw a date gives its return for any number of assets. */
export interface MixPolicy {
  readonly mixes: readonly Vector[];
  /**
   * What stays fixed until the next date. With `weights`, the position's `amount` is kept in the mix and cash at constant
   * weights. With `cash`, the cash is left alone, and the holdings take one lognormal step together.
   */
  readonly keeps: 'weights' | 'cash';
  /** Writes the position for a trading date and the wealth after its flows. An `amount` of 0 holds nothing. */
  choose(date: number, wealth: number, position: Position): void;
}

/** What became of one policy. Each array has an entry for each path. */
export interface Walked {
  /** Wealth at the horizon. */
  readonly ends: Float64Array;
  /** 1 where wealth was negative on some date after today, or at the end. */
  readonly inDebt: Float64Array;
  /** Wealth at some of the course's times, from today to the horizon. */
  readonly onTheWay: { readonly time: number; readonly wealth: Float64Array }[];
  /** The error in the drift of one of the policy's mixes on one path. */
  driftErrorOf(mix: number, path: number): number;
}

/** One policy on every path. */
class Follower implements Walked {
  readonly ends: Float64Array;
  readonly inDebt: Float64Array;
  readonly onTheWay: Walked['onTheWay'] = [];
  private readonly sizes: Float64Array;
  /** For each mix w and the next, v: b'w, w'Σw and w'Σv. Each is NaN until it is needed. */
  private readonly moments: Record<'premium' | 'variance' | 'cross', Float64Array>;
  private spell?: Spell;

  constructor(
    private readonly policy: MixPolicy,
    private readonly mixes: readonly SparseMix[],
    readonly driftErrorOf: Walked['driftErrorOf'],
    paths: number,
  ) {
    const list = (): Float64Array => new Float64Array(mixes.length);
    this.ends = new Float64Array(paths);
    this.inDebt = new Float64Array(paths);
    this.sizes = Float64Array.from(mixes, (mix) => (policy.keeps === 'cash' ? mix.size() : 1));
    this.moments = { premium: list(), variance: list(), cross: list() };
  }

  /** Trades on a date, and moves on by `length` to the next one, where `flow` comes in. */
  step(date: number, spell: Spell, shocks: Float64Array, length: number, interest: number, flow: number): void {
    const { policy, ends, inDebt, sizes, mixes, driftErrorOf } = this;
    const { premium, variance, cross } = this.moments;
    if (spell !== this.spell) for (const list of [premium, cross]) list.fill(NaN);
    this.spell = spell;
    const measure = (j: number): void => {
      premium[j] = mixes[j].dot(spell.premium);
      variance[j] = mixes[j].through(spell.covariance);
    };
    const position = { mix: 0, blend: 0, amount: 0 };
    for (let path = 0; path < ends.length; path++) {
      policy.choose(date, ends[path], position);
      const { mix: j, blend, amount } = position;
      let gain = 0;
      if (amount !== 0) {
        if (Number.isNaN(premium[j])) measure(j);
        let size = sizes[j];
        let drift = premium[j] + driftErrorOf(j, path);
        let risk = variance[j];
        if (blend > 0) {
          if (Number.isNaN(premium[j + 1])) measure(j + 1);
          if (Number.isNaN(cross[j])) cross[j] = mixes[j].through(spell.covariance, mixes[j + 1]);
          const rest = 1 - blend;
          size += blend * (sizes[j + 1] - size);
          drift += blend * (premium[j + 1] + driftErrorOf(j + 1, path) - drift);
          risk = rest * rest * risk + blend * (2 * rest * cross[j] + blend * variance[j + 1]);
        }
        if (size !== 0) {
          const deviation = Math.sqrt(Math.max(risk, 0) * length) / size;
          const logReturn = (drift * length) / size + deviation * (shocks[path] - deviation / 2);
          gain = amount * size * (Math.exp(logReturn) - 1);
        }
      }
      ends[path] = (ends[path] + gain) * interest + flow;
      if (ends[path] < 0) inDebt[path] = 1;
    }
  }
}

/** Follows each policy through the course, all on the same shocks and the same errors in the drift. */
export function walk(course: Course, policies: readonly MixPolicy[], draws: Draws): Walked[] {
  const { times, flows, interest } = course;
  const mixes = policies.map((policy) => policy.mixes.map((weights) => new SparseMix(weights)));
  const errors = new DriftErrors(mixes.flat(), course.driftError, draws);
  const followers = policies.map((policy, p) => {
    const first = mixes.slice(0, p).flat().length;
    return new Follower(policy, mixes[p], (mix, path) => errors.of(first + mix, path), draws.paths);
  });
  const dates = times.length - 1;
  const recorded = new Set(evenGrid(dates, Math.min(dates, RECORDED_STRETCHES)).map(Math.round));
  const record = (k: number): void => {
    if (recorded.has(k))
      for (const { onTheWay, ends } of followers) onTheWay.push({ time: times[k], wealth: ends.slice() });
  };

  for (const { ends } of followers) ends.fill(course.wealth + flows[0]);
  for (let k = 0; k < dates; k++) {
    record(k);
    const [spell, shocks] = [course.spell(k), draws.shocks(k)];
    for (const follower of followers)
      follower.step(k, spell, shocks, times[k + 1] - times[k], interest[k], flows[k + 1]);
  }
  record(dates);
  return followers;
}

/** Keeps the same shares of wealth from date to date, and holds nothing while there is no wealth. */
export function constantMixPolicy(weights: Vector, keeps: MixPolicy['keeps']): MixPolicy {
  return {
    mixes: [weights],
    keeps,
    choose(_, wealth, position) {
      position.mix = position.blend = 0;
      position.amount = Math.max(wealth, 0);
    },
  };
}

/** Holds nothing. A walk still draws the drift's error for `weights`, if they are given. */
export function idlePolicy(weights?: Vector): MixPolicy {
  return { mixes: weights ? [weights] : [], keeps: 'cash', choose: (_, __, position) => void (position.amount = 0) };
}
