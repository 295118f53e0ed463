import type { Vector } from '@conelq/model';
import { keepingLast } from '../kernels/memo.ts';
import { Inconclusive } from '../run/check.ts';
import type { Equation, Terms } from './equation.ts';
import { bestGains, rates, type Rates, requirePath, steadiestGain } from './hamiltonian.ts';
import { backwardPath, type Integral, type Slope } from './integrate.ts';

/** About how many QPs one integration of the Riccati equation takes. */
const SOLVES_PER_PATH = 1000;
const MOST_POLICY_ITERATIONS = 300;

/** `φ(t, G)` as the rates of the best gain. */
export function riccatiSlope(equation: Equation, sign: number): Slope {
  const best = bestGains(sign);
  const whateverG = keepingLast((terms: Terms) => rates(terms, sign, best(terms, 1)));
  return (t, G) => {
    const terms = equation.at(t);
    return terms.freeControl ? whateverG(terms) : rates(terms, sign, best(terms, G));
  };
}

/** One branch's solution on a finite horizon, from quadprog and an integrator that the solver does not share. */
export function referencePath(equation: Equation, sign: number): (t: number) => Integral {
  requirePath(equation, SOLVES_PER_PATH, equation.knots.length + 1);
  return backwardPath(equation, riccatiSlope(equation, sign), equation.qT);
}

/** `c(K)/(-N(K))`: the cost per x² of keeping a gain for ever. Infinite if the gain does not stabilise. */
export function lastingCost({ N, c, sizeOfN, sizeOfC }: Rates): Integral {
  if (!(N < 0)) return { y: Infinity, mass: 0 };
  const y = c / -N;
  return { y, mass: (sizeOfC + Math.abs(y) * sizeOfN) / -N };
}

/** The stationary G and K by policy iteration, which falls to the root from any gain that stabilises. */
export function referenceRoot(terms: Terms, sign: number, start = steadiestGain(terms, sign)): [Integral, Vector] {
  const best = bestGains(sign);
  let G = lastingCost(rates(terms, sign, start));
  if (G.y === Infinity) return [G, start];
  for (let iteration = 0; iteration < MOST_POLICY_ITERATIONS; iteration++) {
    const K = best(terms, G.y);
    const next = lastingCost(rates(terms, sign, K));
    if (!(next.y < G.y * (1 - Number.EPSILON)) || next.y <= Number.EPSILON * next.mass) {
      return [next.y < Infinity ? next : G, K];
    }
    G = next;
  }
  throw new Inconclusive('Policy iteration did not settle.');
}
