// What the proofs start from: the dynamics, the running cost and Itô's formula. No result of the paper is used here.
import type { Sizes } from './proof.ts';
import {
  add,
  apply,
  derivative,
  dot,
  form,
  HALF,
  matrix,
  mul,
  plus,
  ratio,
  scale,
  square,
  symbol,
  symmetricMatrix,
  type Term,
  type Terms,
  transpose,
  TWO,
  unknown,
  vector,
  where,
} from './terms.ts';

export const t = symbol('t');
export const x = symbol('x');
/** |x|, so that x = s·y on the branch s. */
export const y = symbol('y');
/** G at one time, or on an infinite horizon. */
export const G = symbol('G');
/** G as an unknown function of time. */
export const Gt = unknown('Gof', t);

export const [POSITIVE, NEGATIVE] = [ratio(1), ratio(-1)];
export const SIGNS = [POSITIVE, NEGATIVE];

/** The coefficients at one time. No step differentiates them, so they may depend on time in any way. */
export interface Model {
  readonly A: Term;
  readonly B: Terms;
  readonly C: Terms;
  readonly D: readonly Terms[];
  readonly R: readonly Terms[];
  readonly S: Terms;
  readonly q: Term;
}

export function symbolicModel({ n, m }: Sizes): Model {
  return {
    A: symbol('A'),
    B: vector('B', n),
    C: vector('C', m),
    D: matrix('D', n, m),
    R: symmetricMatrix('R', n),
    S: vector('S', n),
    q: symbol('q'),
  };
}

/** One control and one Brownian motion, with whole numbers for coefficients and zero for those not given. */
export function scalarModel(given: Partial<Record<keyof Model, number>>): Model {
  const of = (name: keyof Model): Term => ratio(given[name] ?? 0);
  return { A: of('A'), B: [of('B')], C: [of('C')], D: [[of('D')]], R: [[of('R')]], S: [of('S')], q: of('q') };
}

/** `dx = drift·dt + noise'dW`. */
export interface Motion {
  readonly drift: Term;
  readonly noise: Terms;
}

/** `dx = (Ax + B'u)dt + (xC' + u'D)dW`. */
export function motion({ A, B, C, D }: Model, state: Term, u: Terms): Motion {
  return { drift: add(mul(A, state), dot(B, u)), noise: plus(scale(state, C), apply(transpose(D), u)) };
}

/** `u'Ru + 2xS'u + qx²`. */
export function runningCost({ R, S, q }: Model, state: Term, u: Terms): Term {
  return add(form(R, u), mul(TWO, state, dot(S, u)), mul(q, square(state)));
}

/** Itô's formula: the motion of `f(t, x)` at `x = state`, by differentiating f. */
export function ito(f: Term, state: Term, { drift, noise }: Motion): Motion {
  const slope = derivative(f, x);
  const [ft, fx, fxx] = [derivative(f, t), slope, derivative(slope, x)].map((term) => where(term, [x, state]));
  return {
    drift: add(ft, mul(fx, drift), mul(HALF, fxx, add(...noise.map(square)))),
    noise: scale(fx, noise),
  };
}

/** What the HJB equation minimises over u, for `V = weight·x²`: the drift of V plus the running cost. */
export function hjb(model: Model, weight: Term, state: Term, u: Terms): Term {
  return add(ito(mul(weight, square(x)), state, motion(model, state, u)).drift, runningCost(model, state, u));
}
