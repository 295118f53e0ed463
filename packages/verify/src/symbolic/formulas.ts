// The closed forms that the proofs establish. They appear only on the claimed side of an equation, or as hypotheses.
import type { Model } from './definitions.ts';
import { add, apply, dot, form, mul, plus, scale, square, type Term, type Terms, transpose, TWO } from './terms.ts';

/** `N_s(K) = 2A + 2sB'K + |C + sD'K|²`. */
export function growthRate({ A, B, C, D }: Model, s: Term, K: Terms): Term {
  const loading = plus(C, scale(s, apply(transpose(D), K)));
  return add(mul(TWO, A), mul(TWO, s, dot(B, K)), ...loading.map(square));
}

/** `c_s(K) = K'RK + 2sS'K + q`. */
export function costRate({ R, S, q }: Model, s: Term, K: Terms): Term {
  return add(form(R, K), mul(TWO, s, dot(S, K)), q);
}

/** `Ω = G·DD' + R`. */
export function Omega({ D, R }: Model, G: Term): Terms[] {
  return R.map((row, i) => plus(scale(G, apply(D, D[i])), row));
}

/** `ω = G(DC + B) + S`. */
export function omega({ B, C, D, S }: Model, G: Term): Terms {
  return plus(scale(G, plus(apply(D, C), B)), S);
}

/** `G(2A + C'C) + q`: the part of the Riccati equation that has no control in it. */
export function uncontrolled({ A, C, q }: Model, G: Term): Term {
  return add(mul(G, add(mul(TWO, A), dot(C, C))), q);
}

/** `u'Pu + 2α·p'u`: the objective of the paper's programme P(α). */
export function objective(P: readonly Terms[], p: Terms, alpha: Term, u: Terms): Term {
  return add(form(P, u), mul(TWO, alpha, dot(p, u)));
}
