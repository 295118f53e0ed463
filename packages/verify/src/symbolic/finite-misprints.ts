import { G, hjb, POSITIVE, scalarModel, SIGNS, symbolicModel, x, y } from './definitions.ts';
import { Omega, omega, uncontrolled } from './formulas.ts';
import { entrywise, stationarity, symbolicProgramme } from './programme-theorems.ts';
import { COVERS, type Proof, tex } from './proof.ts';
import {
  add,
  apply,
  derivative,
  div,
  form,
  gradient,
  HALF,
  minus,
  mul,
  neg,
  ONE,
  plus,
  ratio,
  scale,
  square,
  sub,
  symbol,
  type Term,
  transpose,
  TWO,
  vector,
  ZERO,
} from './terms.ts';

export const FEASIBILITY_ASSUMPTION: Proof = {
  name: 'Misprint refuted: Assumptions 1 and 3',
  topic: 'lq',
  kind: 'misprint',
  summary:
    tex`The paper asks for a gain with $HK \le 0$ as well. Its own bounds $[0.2, 0.8]$ in ` +
    tex`Example 1 have none, and yet allow a control at every state.`,
  printed: tex`\{ K : HK \le d,\ HK \le 0 \} \ne \emptyset`,
  statement: tex`\{ K : HK \le d \} \ne \emptyset`,
  sizes: COVERS.example,
  steps: [
    {
      text: tex`The printed set needs both $K_1 \le 0$ and $\tfrac15 - K_1 \le 0$, but their sum is positive.`,
      latex: tex`K_1 + \left( \tfrac15 - K_1 \right) > 0`,
      value: () => add(symbol('K1'), sub(ratio(1, 5), symbol('K1'))),
      sign: 1,
    },
    {
      text: tex`The control $u_i = |x|/2$ is inside both bounds.`,
      latex: tex`u_i - \tfrac15 |x| = \tfrac45 |x| - u_i = \tfrac{3}{10} |x|`,
      equations: () => [
        [sub(mul(HALF, y), mul(ratio(1, 5), y)), mul(ratio(3, 10), y)],
        [sub(mul(ratio(4, 5), y), mul(HALF, y)), mul(ratio(3, 10), y)],
      ],
    },
  ],
};

export const KKT_SIGN: Proof = {
  name: "Misprint refuted: Theorem 1's KKT system",
  topic: 'lq',
  kind: 'misprint',
  summary:
    tex`The stationary point has the opposite sign, and half the ` +
    tex`multiplier. Solving for it needs $\Omega \succ 0$.`,
  printed: tex`u = \Omega^{-1}(\alpha\,\omega + H'\beta)`,
  statement: tex`u = -\Omega^{-1}\left( \alpha\,\omega + \tfrac12 H'\beta \right)`,
  sizes: COVERS.programme,
  steps: [
    {
      text: 'Differentiate the Lagrangian.',
      latex: tex`\nabla_u L = 2\left( \Omega u + \alpha\,\omega + \tfrac12 H'\beta \right)`,
      equations(sizes) {
        const [programme, u, beta] = [symbolicProgramme(sizes), vector('u', sizes.n), vector('beta', sizes.k)];
        const { P, p, H } = programme;
        return SIGNS.flatMap((s) => {
          const pull = plus(scale(mul(s, y), p), scale(HALF, apply(transpose(H), beta)));
          return entrywise(stationarity(programme, s, y, u, beta), scale(TWO, plus(apply(P, u), pull)));
        });
      },
    },
    {
      text: tex`With $\Omega = \omega = \alpha = 1$ and no binding row, the printed point $u = 1$ is not stationary.`,
      latex: tex`\nabla_u L = 4`,
      value: () => stationarity({ P: [[ONE]], p: [ONE], H: [[ONE]], d: [TWO] }, POSITIVE, ONE, [ONE], [ZERO])[0],
      sign: 1,
    },
  ],
};

export const UNCONSTRAINED_SIGN: Proof = {
  name: "Misprint refuted: Lemma 1's unconstrained equation",
  topic: 'lq',
  kind: 'misprint',
  summary: 'The last term of the classical Riccati equation has the wrong sign.',
  printed: tex`\dot G = -G(2A + C'C) - q - \omega'\Omega^{-1}\omega`,
  statement: tex`\dot G = -G(2A + C'C) - q + \omega'\Omega^{-1}\omega`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text:
        tex`Let $K_0$ solve $\Omega K_0 = -\omega$, so that $\omega'\Omega^{-1}\omega = ` +
        tex`K_0'\Omega K_0$. The HJB operator at $x = 1$ is least at $K_0$.`,
      latex: tex`\mathcal H(1, K) - \dot G = G(2A + C'C) + q - K_0'\Omega K_0 + (K - K_0)'\Omega(K - K_0)`,
      equations(sizes) {
        const [model, K, K0] = [symbolicModel(sizes), vector('K', sizes.n), vector('Kzero', sizes.n)];
        const P = Omega(model, G);
        // The S for which ΩK₀ = -ω: that states the hypothesis without an inverse.
        const S = minus(model.S, plus(omega(model, G), apply(P, K0)));
        return [
          [hjb({ ...model, S }, G, ONE, K), add(uncontrolled(model, G), neg(form(P, K0)), form(P, minus(K, K0)))],
        ];
      },
    },
    {
      text:
        tex`With $B = R = G = 1$ and all else zero, the printed equation makes the operator ` +
        tex`negative at $K = -1$, although its minimum must be zero.`,
      latex: tex`\mathcal H(1, -1) = -2`,
      value() {
        const model = scalarModel({ B: 1, R: 1 });
        const printed = neg(add(uncontrolled(model, ONE), div(square(omega(model, ONE)[0]), Omega(model, ONE)[0][0])));
        return add(printed, hjb(model, ONE, ONE, [ratio(-1)]));
      },
      sign: -1,
    },
  ],
};

export const DEFINITENESS: Proof = {
  name: "Misprint refuted: definiteness in Theorem 2's proof",
  topic: 'lq',
  kind: 'misprint',
  summary:
    tex`The paper's assumptions allow $R = 0$ and $q_T = 0$. Then the programme at ` +
    tex`the horizon has no curvature and no unique minimiser.`,
  printed: tex`R + G\,DD' \succ 0 \quad \text{for all } G \ge 0`,
  statement: tex`R + G\,DD' \succ 0 \quad \text{if } G > 0 \text{ or } R \succ 0`,
  sizes: COVERS.example,
  steps: [
    {
      text:
        tex`Take $D = q = 1$ and $R = 0$, so that $Q \succeq 0$ and $DD' ` +
        tex`\succ 0$, and differentiate twice at $G = 0$.`,
      latex: tex`\partial^2 \mathcal H / \partial u^2 = 0`,
      value() {
        const u = vector('u', 1);
        return derivative(gradient(hjb(scalarModel({ D: 1, q: 1 }), ZERO, x, u), u)[0], u[0]);
      },
      sign: 0,
    },
  ],
};

/** How far `V = weight·x²` lies above the parabola whose second derivative is `curvature`. */
function gap(weight: Term, curvature: Term): Term {
  return sub(mul(weight, square(x)), mul(HALF, curvature, square(x)));
}

export const JETS: Proof = {
  name: "Misprint refuted: the jets at x = 0 in Theorem 2's proof",
  topic: 'lq',
  kind: 'misprint',
  summary:
    tex`A second derivative $P$ is in the superjet if $V - \tfrac12 Px^2 \le o(x^2)$ on ` +
    tex`both sides of zero, and in the subjet if it is $\ge o(x^2)$. The printed sets ` +
    tex`lack a factor 2, and each looks at one side only.`,
  printed: tex`J^+ = [\hat G, \infty), \qquad J^- = (-\infty, \bar G]`,
  statement: tex`J^+ = [2\max(\hat G, \bar G), \infty), \qquad J^- = (-\infty, 2\min(\hat G, \bar G)]`,
  sizes: COVERS.scalars,
  steps: [
    {
      text: tex`On each side, the gap's curvature changes sign at $P = 2G_s$.`,
      latex: tex`\frac{\partial^2}{\partial x^2} \left( G_s x^2 - \tfrac12 Px^2 \right) = 2G_s - P`,
      equations: () => [[derivative(derivative(gap(G, symbol('P')), x), x), sub(mul(TWO, G), symbol('P'))]],
    },
    {
      text: tex`With $\hat G = 1$, the printed superjet holds $P = 1$, whose parabola lies below $V$ for $x > 0$.`,
      latex: tex`\left( V - \tfrac12 Px^2 \right) / x^2 = \tfrac12`,
      value: () => div(gap(ONE, ONE), square(x)),
      sign: 1,
    },
    {
      text:
        tex`With $\hat G = 1$ and $\bar G = 3$, the printed subjet holds $P = ` +
        tex`3$, whose parabola lies above $V$ for $x > 0$.`,
      latex: tex`\left( V - \tfrac12 Px^2 \right) / x^2 = -\tfrac12`,
      value: () => div(gap(ONE, ratio(3)), square(x)),
      sign: -1,
    },
  ],
};
