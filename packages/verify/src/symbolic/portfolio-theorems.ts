import { Gt, hjb, ito, type Model, motion, NEGATIVE, symbolicModel, t, x } from './definitions.ts';
import { COVERS, type Equation, type Proof, type Sizes, tex } from './proof.ts';
import {
  add,
  derivative,
  div,
  dot,
  exp,
  gradient,
  HALF,
  mul,
  neg,
  ONE,
  ratio,
  square,
  sub,
  type Substitution,
  symbol,
  type Term,
  TWO,
  unknown,
  vector,
  where,
  ZERO,
} from './terms.ts';

const [r, p, T, lambda] = ['r', 'p', 'T', 'lambda'].map(symbol);

/** The LQ problem of z: `A = r`, `B = b`, `D = σ`, and no C, S or q. */
function market(sizes: Sizes): Model {
  const model = symbolicModel(sizes);
  return { ...model, A: r, C: model.C.map(() => ZERO), S: model.S.map(() => ZERO), q: ZERO };
}

// With antiderivatives I of r and J of p/ρ, the rate and the contributions may depend on time in any way.
const [I, J] = [unknown('I', t), unknown('J', t)];
const discount = exp(sub(I, unknown('I', T)));
const toCome = mul(discount, sub(unknown('J', T), J));
const RATE: Substitution = [derivative(I, t), r];
const INFLOW: Substitution = [derivative(J, t), div(p, discount)];

export const SHIFT: Proof = {
  name: 'Proof: the shift to z makes a portfolio an LQ problem',
  topic: 'portfolio',
  kind: 'theorem',
  summary:
    tex`Let $\rho(t) = e^{-\int_t^T r}$, and let $P(t) = \rho(t) \int_t^T p/\rho$ be the value of the ` +
    tex`contributions still to come. Wealth follows $dx = (rx + b'u + p)\,dt + u'\sigma\,dW$. The shifted ` +
    tex`state has the LQ dynamics with $A = r$, $B = b$, $C = 0$ and $D = \sigma$.`,
  statement:
    tex`z = x + P(t) - \lambda\rho(t), \qquad dz = (rz + b'u)\,dt + ` + tex`u'\sigma\,dW, \qquad z(T) = x(T) - \lambda`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text: tex`Apply Itô's formula to $z$ as a function of time and wealth. The contributions and $\lambda$ drop out.`,
      latex: tex`dz = (rz + b'u)\,dt + u'\sigma\,dW`,
      equations(sizes) {
        const [model, u] = [market(sizes), vector('u', sizes.n)];
        const z = sub(add(x, toCome), mul(lambda, discount));
        const trading = motion(model, x, u);
        const derived = ito(z, x, { ...trading, drift: add(trading.drift, p) });
        const claimed = motion(model, z, u);
        return [
          [where(derived.drift, RATE, INFLOW), claimed.drift],
          ...derived.noise.map((term, j): Equation => [term, claimed.noise[j]]),
        ];
      },
    },
    {
      text: tex`At the horizon $z^2$ is the auxiliary problem's terminal cost, so $q_T = 1$.`,
      latex: tex`z(T) = x(T) - \lambda`,
      equations: () => [[where(sub(add(x, toCome), mul(lambda, discount)), [t, T]), sub(x, lambda)]],
    },
  ],
};

// Writing Ḡ(0) through κ = 1 - Ḡ(0)ρ(0)² leaves only single symbols as divisors, which expansion can cancel.
export const [target, w0, rho, kappa] = ['target', 'w', 'rho', 'kappa'].map(symbol);
const G0 = div(sub(ONE, kappa), square(rho));
const z0 = sub(w0, mul(lambda, rho));
/** The auxiliary problem's least cost, less `(λ - target)²`. */
const dual = sub(mul(G0, square(z0)), square(sub(lambda, target)));
const BEST: Substitution = [lambda, div(sub(target, mul(w0, G0, rho)), kappa)];

/** The least variance plus penalty, derived by putting λ* into the dual function. */
export const LEAST_RISK = where(dual, BEST);

/** `Ḡρ²/(1 - Ḡρ²)·(target - vertex)²`. */
export function parabola(vertex: Term): Term {
  return mul(div(mul(G0, square(rho)), kappa), square(sub(target, vertex)));
}

export const MULTIPLIER: Proof = {
  name: 'Proof: λ* maximises the dual and meets the target',
  topic: 'portfolio',
  kind: 'theorem',
  summary:
    tex`Write $\bar G$ and $\rho$ for their values at time 0, $w_0 = x_0 + P(0)$, and $\mu$ for the ` +
    tex`target. If $\bar G\rho^2 < 1$ and $\mu > w_0/\rho$, then $\lambda^*$ maximises the dual ` +
    tex`function, and its policy has the target as its mean (Theorem 4).`,
  statement: tex`\lambda^* = \frac{\mu - w_0 \bar G \rho}{1 - \bar G \rho^2}`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text:
        tex`The dual function on the negative branch is $v(\lambda) = \bar G (w_0 - \lambda\rho)^2 ` +
        tex`- (\lambda - \mu)^2$. It is concave and is flat at $\lambda^*$.`,
      latex: tex`v'(\lambda^*) = 0, \qquad v'' = -2(1 - \bar G\rho^2)`,
      equations() {
        const slope = derivative(dual, lambda);
        return [
          [where(slope, BEST), ZERO],
          [derivative(slope, lambda), mul(ratio(-2), sub(ONE, mul(G0, square(rho))))],
        ];
      },
    },
    {
      text: tex`At $\lambda^*$ the shifted state does start on the negative branch.`,
      latex: tex`z(0) = -\frac{\rho\,(\mu - w_0/\rho)}{1 - \bar G\rho^2}`,
      equations: () => [[where(z0, BEST), neg(div(mul(rho, sub(target, div(w0, rho))), kappa))]],
    },
    {
      text:
        tex`Let $h(K) = G N_-(K) + c_-(K)$. Differentiate $G\rho\,E[z]$ with $\dot G = -h(K)$ and the ` +
        tex`dynamics of $z$. On a cone every multiple of the best $K$ is allowed, so $K'\nabla h = 0$ ` +
        tex`and the product is constant: $E[z(T)] = \bar G\rho\, z(0)$.`,
      latex: tex`\frac{d}{dt}\left( G\rho\,E[z] \right) = -\tfrac12\, \rho\,E[z]\; K'\nabla h(K)`,
      equations(sizes) {
        const [model, K, mean] = [market(sizes), vector('K', sizes.n), unknown('mean', t)];
        const h = sub(hjb(model, Gt, NEGATIVE, K), derivative(Gt, t));
        const riccati: Substitution = [derivative(Gt, t), neg(h)];
        const u = K.map((gain) => neg(mul(mean, gain)));
        const dynamics: Substitution = [derivative(mean, t), motion(model, mean, u).drift];
        const derived = where(derivative(mul(Gt, discount, mean), t), RATE, dynamics, riccati);
        return [[derived, neg(mul(HALF, discount, mean, dot(K, gradient(h, K))))]];
      },
    },
    {
      text: 'So the mean of terminal wealth is the target.',
      latex: tex`E[x(T)] = \lambda^* + \bar G\rho\,(w_0 - \lambda^*\rho) = \mu`,
      equations: () => [[where(add(lambda, mul(G0, rho, z0)), BEST), target]],
    },
  ],
};

export const FRONTIER: Proof = {
  name: 'Proof: the efficient frontier',
  topic: 'portfolio',
  kind: 'theorem',
  summary:
    tex`The least variance plus penalty is a parabola in the target $\mu$, ` +
    tex`with its vertex at the wealth that cash alone gives.`,
  statement:
    tex`\operatorname{Var}[x(T)] + E\int_0^T u'Ru\,dt = \frac{\bar G\rho^2}{1 - ` +
    tex`\bar G\rho^2} \left( \mu - \frac{w_0}{\rho} \right)^2`,
  sizes: COVERS.scalars,
  steps: [
    {
      text: tex`For any policy whose mean is $\mu$, the auxiliary cost less $(\lambda - \mu)^2$ is the variance.`,
      latex: tex`E[(x - \lambda)^2] - (\lambda - \mu)^2 = E[x^2] - \mu^2`,
      equations() {
        // The expectation of a quadratic in x, from its Taylor coefficients at zero.
        const [cost, meanSquare] = [square(sub(x, lambda)), symbol('meanSquare')];
        const slope = derivative(cost, x);
        const moments = add(cost, mul(slope, target), mul(div(derivative(slope, x), TWO), meanSquare));
        return [[sub(where(moments, [x, ZERO]), square(sub(lambda, target))), sub(meanSquare, square(target))]];
      },
    },
    {
      text: tex`Put $\lambda^*$ into the dual function.`,
      latex: tex`v(\lambda^*) = \frac{\bar G\rho^2}{1 - \bar G\rho^2} \left( \mu - \frac{w_0}{\rho} \right)^2`,
      equations: () => [[LEAST_RISK, parabola(div(w0, rho))]],
    },
  ],
};
