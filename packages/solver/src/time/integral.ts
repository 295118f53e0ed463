import { ConelqError, short } from '@conelq/model';
import { antiderivative, type Integrand, type Quadrature } from '@conelq/numerics';
import { requireTime } from '../solution/results.ts';
import { longestStep, type Period, stretchesOf } from './stretches.ts';

/** A function of time. */
export type OfTime = (t: number) => number;

/** `t ↦ ∫₀ᵗ f`, to about 1e-10 of `∫₀ᵗ |f|`. f is right-continuous, and is never sampled across a break. */
export function integral(f: OfTime, over: Period): OfTime {
  const longest = longestStep(over, 1);
  const knots = stretchesOf(over).flatMap(({ start, end }) => {
    const parts = Math.ceil((end - start) / longest);
    return Array.from({ length: parts }, (_, i) => start + ((end - start) * i) / parts);
  });
  return integralOver((t) => f(t), [...knots, over.horizon], over.variation === 'continuous');
}

/** The same from knots that rise to the horizon. An integral smaller than `scale` is judged as if it had that size. */
export function integralOver(f: Integrand, knots: readonly number[], mayHaveKinks: boolean, scale = 0): OfTime {
  const until = antiderivative(f, knots, { mayHaveKinks, scale, failure });
  return (t) => until(requireTime(t, knots[knots.length - 1]));
}

const failure: Quadrature['failure'] = (reason, time) => {
  const [code, what, remedy] =
    reason === 'overflows'
      ? (['OVERFLOW', reason, 'Shorten the horizon or rescale the data.'] as const)
      : ([
          'NO_CONVERGENCE',
          'does not converge',
          'Look there for a pole, noise or a fast oscillation in the data.',
        ] as const);
  return new ConelqError(code, `An integral over time ${what} near t = ${short(time)}. ${remedy}`, { time });
};
