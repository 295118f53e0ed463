// The verifier's own simulation of the state under a subject's gains. It uses the moves themselves, and not the flows.
import { cached } from '../../kernels/memo.ts';
import { normals } from '../../kernels/random.ts';
import { dot, largest, lastAtMost, rising, sum } from '../../kernels/vectors.ts';
import { pieces } from '../../riccati/equation.ts';
import { Inconclusive } from '../../run/check.ts';
import { landing, varianceOf } from '../gain/loop.ts';
import { branchOf, signOf, termsAt } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';
import { type Lottery, lotteryOf, waiting } from './lottery.ts';

/** One branch while its gain and its data are held. */
interface Spell {
  readonly lottery: Lottery;
  /** Where each move lands. */
  readonly landings: readonly number[];
  /** The rates of the mean and the variance of log|x| between events. */
  readonly trend: number;
  readonly variance: number;
}

function spellAt({ system, gains }: EventsTrial, t: number, branch: number): Spell {
  const [terms, sign, K] = [termsAt(system, t, branch), signOf(branch), gains(t).K[branch]];
  const landings = terms.moves.map((move) => landing(move, sign, K));
  const madeUp = terms.moves.map(({ ways }, j) => sum(ways.map(({ weight }) => weight)) * (sign * landings[j] - 1));
  const variance = varianceOf(terms, sign, K);
  const trend = terms.A + sign * dot(terms.B, K) - sum(madeUp) - variance / 2;
  return { lottery: lotteryOf(terms.moves), landings, trend, variance };
}

/** A rate of each spell, and its integral from the first edge to each of the others, or to a time in one spell. */
interface Integrated {
  readonly rates: readonly number[];
  readonly totals: Float64Array;
  at(cell: number, t: number): number;
}

function integrated(spells: readonly Spell[], edges: readonly number[], rate: (spell: Spell) => number): Integrated {
  const [rates, totals] = [spells.map(rate), new Float64Array(edges.length)];
  rates.forEach((each, k) => (totals[k + 1] = totals[k] + each * (edges[k + 1] - edges[k])));
  return { totals, rates, at: (cell: number, t: number): number => totals[cell] + rates[cell] * (t - edges[cell]) };
}

/** The most events that a path can expect up to a time. In discrete time, the steps. */
export function eventsUntil({ system, times }: EventsTrial, end: number): number {
  if (system.discrete) return end;
  const fastest = (t: number): number => largest(system.regimes.map(({ at }) => lotteryOf(at(t).moves).total));
  return sum(pieces(times, 0, end).map(([a, b]) => (b - a) * fastest((a + b) / 2)));
}

/** A pulse lies between close breaks. Gains are held over this many parts of each stretch, or of the `most` shortest. */
const STRETCH = { parts: 12, most: 200 };

function finerTimes({ breaks }: EventsTrial['system']): number[] {
  const stretches = breaks.slice(1).map((to, k) => [breaks[k], to - breaks[k]]);
  return stretches
    .sort((a, b) => a[1] - b[1])
    .slice(0, STRETCH.most)
    .flatMap(([from, length]) => Array.from({ length: STRETCH.parts }, (_, i) => from + (length * i) / STRETCH.parts));
}

/** Paths that start together, from ±1 on one branch. */
export class Crowd {
  readonly states: Float64Array;
  readonly branches: Int32Array;
  /** How many times a path has changed its sign. */
  crossings = 0;

  constructor(
    private readonly trial: EventsTrial,
    private readonly random: () => number,
    paths: number,
    branch: number,
    private time = 0,
  ) {
    this.states = new Float64Array(paths).fill(signOf(branch));
    this.branches = new Int32Array(paths).fill(branch);
  }

  advance(to: number): this {
    if (this.trial.system.discrete) for (let k = this.time; k < to; k++) this.step(k);
    else if (to > this.time) this.drift(to);
    this.time = to;
    if (this.states.every(Number.isFinite)) return this;
    throw new Inconclusive('The simulated state leaves the range of double precision.');
  }

  private strike(path: number, { lottery, landings }: Spell): void {
    const { move, next } = lottery.draw(this.random());
    const [x, y] = [this.states[path], landings[move]];
    this.crossings += Number(x * y < 0);
    this.states[path] = Math.abs(x) * y;
    this.branches[path] = branchOf(next, y);
  }

  private step(k: number): void {
    const spells = cached((branch: number) => spellAt(this.trial, k, branch));
    for (let path = 0; path < this.states.length; path++)
      if (this.states[path] !== 0) this.strike(path, spells(this.branches[path]));
  }

  /** Events come at exact times, and between them the state is lognormal. Gains are held between two dense times. */
  private drift(to: number): void {
    const { trial, states, branches, random, time: from } = this;
    const edges = rising(
      pieces(rising([...trial.times, ...trial.system.knots, ...finerTimes(trial.system)]), from, to).flat(),
    );
    const last = edges.length - 2;
    const courses = cached((branch: number) => {
      const spells = edges.slice(1).map((end, k) => spellAt(trial, (edges[k] + end) / 2, branch));
      return {
        spells,
        hazard: integrated(spells, edges, ({ lottery }) => lottery.total),
        trend: integrated(spells, edges, ({ trend }) => trend),
        variance: integrated(spells, edges, ({ variance }) => variance),
      };
    });
    const shocks = normals(states.length, random);
    for (let path = 0; path < states.length; path++) {
      let [t, cell, mean, spread] = [from, 0, 0, 0];
      while (states[path] !== 0) {
        const { spells, hazard, trend, variance } = courses(branches[path]);
        const due = hazard.at(cell, t) + waiting(random);
        const strikes = due < hazard.totals[last + 1];
        const then = strikes ? lastAtMost(hazard.totals, due) : last;
        const end = strikes ? edges[then] + (due - hazard.totals[then]) / hazard.rates[then] : to;
        mean += trend.at(then, end) - trend.at(cell, t);
        spread += variance.at(then, end) - variance.at(cell, t);
        if (!strikes) break;
        this.strike(path, spells[then]);
        [t, cell] = [end, then];
      }
      states[path] *= Math.exp(mean + Math.sqrt(Math.max(0, spread)) * shocks[path]);
    }
  }
}
