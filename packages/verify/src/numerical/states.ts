import { irregular } from '../kernels/random.ts';
import { rising, scaled, zeros } from '../kernels/vectors.ts';
import type { Trial } from './trial.ts';

/**
 * Each time gets states from 10⁻⁹ to 10⁹, and closer ones within a factor of four of the usual size, where the state
 * spends its time. The first, the middle and the last also get them from 10⁻³⁰ to 10³⁰.
 */
const DECADES = { everywhere: 9, near: Math.log10(4), sweep: 30 };
/** How many states that is on each side of zero. */
const STATES = { everywhere: 12, near: 8, sweep: 240 };
/** Past this many controls, a time gets fewer states. They differ from one time to the next. */
const FEW_CONTROLS = 50;
const FEWEST_STATES = 2;
/** With fewer times than this, as in discrete time, each gets more of the close states, up to `most` times as many. */
const FEW_TIMES = { times: 100, most: 20 };
/** A stationary solution is asked at each whole time up to `whole`, and at `between` times in each of these decades. */
const LASTING = { whole: 10, between: 12, decades: [-3, 3], far: [1e-9, 1e-6, 1e4, 1e6, 1e9] };

/** Times from 0 up, on every scale. In discrete time they are steps. */
export function lastingTimes(discrete = false): number[] {
  const { whole, between, decades, far } = LASTING;
  const scales = zeros(between * (decades[1] - decades[0]) + 1).map((_, i) => 10 ** (decades[0] + i / between));
  const times = [...zeros(whole + 1).keys(), ...scales, ...far];
  return rising(discrete ? times.map(Math.round) : times);
}

/** The times at which a method is called. A stationary solution must give the same at every time. */
export function methodTimes({ equation, times }: Pick<Trial, 'equation' | 'times'>): readonly number[] {
  return equation.horizon < Infinity ? times : lastingTimes();
}

/** Points of [0, 1), evenly spaced, which differ from one time to the next. */
function shares(kind: keyof typeof STATES, index: number, total: number, controls: number): number[] {
  const more = kind === 'near' ? Math.max(1, Math.min(FEW_TIMES.most, FEW_TIMES.times / total)) : 1;
  const count = Math.max(FEWEST_STATES, Math.round(more * Math.min(1, FEW_CONTROLS / controls) * STATES[kind]));
  return zeros(count).map((_, i) => (i + irregular(index) - 1) / count);
}

/** Sizes of the state for the time at `index` among `total`, evenly spaced in the logarithm. `x0` is the usual one. */
export function stateSizes(index: number, total: number, controls: number, x0 = 1): number[] {
  const usual = Math.abs(x0) || 1;
  const sizes = (kind: keyof typeof STATES): number[] =>
    shares(kind, index, total, controls).map((share) => 10 ** (DECADES[kind] * (2 * share - 1)));
  const swept = index === 0 || index === total - 1 || index === Math.floor(total / 2);
  return [usual, ...scaled(sizes('near'), usual), ...sizes('everywhere'), ...(swept ? [1, ...sizes('sweep')] : [])];
}

/** Today's wealth, none, and levels evenly up to twice the money at stake, for the same time. */
export function likelyWealth(index: number, total: number, assets: number, { money, wealth }: Stakes): number[] {
  return [wealth, 0, ...scaled(shares('near', index, total, assets), 2 * money)];
}

/** Those, and wealth of every size on both sides of zero. */
export function wealthLevels(index: number, total: number, assets: number, stakes: Stakes): number[] {
  const sizes = scaled(stateSizes(index, total, assets), stakes.money);
  return [...likelyWealth(index, total, assets, stakes), ...sizes, ...scaled(sizes, -1)];
}

/** The money at stake in a plan, and the wealth that it starts with. */
export interface Stakes {
  readonly money: number;
  readonly wealth: number;
}
