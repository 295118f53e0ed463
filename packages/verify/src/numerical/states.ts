import { irregular } from '../kernels/random.ts';
import { scaled, zeros } from '../kernels/vectors.ts';
import type { Trial } from './trial.ts';

/** Each dense time gets states from 10⁻⁹ to 10⁹; the first, the middle and the last also from 10⁻³⁰ to 10³⁰. */
const DECADES = { everywhere: 9, sweep: 30 };
/** How many states that is on each side of zero. */
const STATES = { everywhere: 12, sweep: 240 };
/** Past this many controls, a time gets fewer states. They differ from one time to the next. */
const FEW_CONTROLS = 50;
const FEWEST_STATES = 2;

/** The times at which a method is called. A stationary solution must give the same at every time. */
export function methodTimes({ equation, times }: Pick<Trial, 'equation' | 'times'>): readonly number[] {
  return equation.horizon < Infinity
    ? times
    : zeros(2 * STATES.everywhere).map((_, i) => (i === 0 ? 0 : 3 ** (i - DECADES.everywhere)));
}

/** Sizes of the state for the time at `index` among `total`, evenly spaced in the logarithm. */
export function stateSizes(index: number, total: number, controls: number): number[] {
  const fewer = Math.min(1, FEW_CONTROLS / controls);
  const sizes = (kind: keyof typeof STATES): number[] => {
    const count = Math.max(FEWEST_STATES, Math.round(fewer * STATES[kind]));
    return zeros(count).map((_, i) => 10 ** (DECADES[kind] * ((2 * (i + irregular(index) - 1)) / count - 1)));
  };
  const swept = index === 0 || index === total - 1 || index === Math.floor(total / 2);
  return swept ? [1, ...sizes('everywhere'), ...sizes('sweep')] : sizes('everywhere');
}

/** Levels of wealth for the same time: of every size on both sides of zero, and evenly up to twice the money at stake. */
export function wealthLevels(index: number, total: number, assets: number, money: number): number[] {
  const sizes = scaled(stateSizes(index, total, assets), money);
  const count = Math.max(FEWEST_STATES, Math.round(Math.min(1, FEW_CONTROLS / assets) * STATES.everywhere));
  const even = zeros(count).map((_, i) => (2 * money * (i + irregular(index) - 1)) / count);
  return [0, ...even, ...sizes, ...scaled(sizes, -1)];
}
