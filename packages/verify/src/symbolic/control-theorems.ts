import { G, Gt, hjb, ito, motion, runningCost, SIGNS, symbolicModel, t, x, y } from './definitions.ts';
import { costRate, growthRate, objective, Omega, omega, uncontrolled } from './formulas.ts';
import { COVERS, type Equation, type Proof, tex } from './proof.ts';
import {
  add,
  apply,
  derivative,
  dot,
  exp,
  form,
  mul,
  neg,
  plus,
  scale,
  square,
  symbol,
  transpose,
  vector,
  where,
  ZERO,
} from './terms.ts';

export const HJB_REDUCTION: Proof = {
  name: 'Proof: the HJB equation reduces to two Riccati equations',
  topic: 'lq',
  kind: 'theorem',
  summary:
    tex`On each side of zero, $V = G_s(t)x^2$ solves the HJB equation exactly when ` +
    tex`$G_s$ solves that branch's Riccati equation (Theorem 2).`,
  statement: tex`-\dot G_s = \varphi_s(G_s) = \min_{HK \le d} \left\{ G_s N_s(K) + c_s(K) \right\}`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text:
        tex`Differentiate $V = G(t)x^2$ and insert the dynamics. What the HJB equation minimises ` +
        tex`is the objective of the programme $P(x)$, plus terms without $u$.`,
      latex: tex`\mathcal H(x, u) = \left( \dot G + G(2A + C'C) + q \right) x^2 + u'\Omega u + 2x\,\omega'u`,
      equations(sizes) {
        const [model, u] = [symbolicModel(sizes), vector('u', sizes.n)];
        const free = mul(add(derivative(Gt, t), uncontrolled(model, Gt)), square(x));
        return [[hjb(model, Gt, x, u), add(free, objective(Omega(model, Gt), omega(model, Gt), x, u))]];
      },
    },
    {
      text:
        tex`For $x \ne 0$ the allowed controls are $u = |x|K$ with $HK \le d$. On each branch the factor $x^2$ ` +
        tex`comes out, so the minimum over $u$ is zero exactly when the Riccati equation holds.`,
      latex: tex`\mathcal H(s|x|, |x|K) = x^2 \left( \dot G + G N_s(K) + c_s(K) \right)`,
      equations(sizes) {
        const [model, K] = [symbolicModel(sizes), vector('K', sizes.n)];
        return SIGNS.map((s) => [
          hjb(model, Gt, mul(s, y), scale(y, K)),
          mul(square(y), add(derivative(Gt, t), mul(Gt, growthRate(model, s, K)), costRate(model, s, K))),
        ]);
      },
    },
  ],
};

export const ITO_GROWTH: Proof = {
  name: "Proof: Itô's formula gives the growth rate N(K)",
  topic: 'lq',
  kind: 'theorem',
  summary:
    tex`Under $u = |x|K$ the state is a geometric Brownian motion, so it keeps its ` +
    tex`sign, and its mean square grows at the rate $N_s(K)$.`,
  statement: tex`\frac{d}{dt} E[x^2] = N_s(K)\, E[x^2], \qquad N_s(K) = 2A + 2sB'K + |C + sD'K|^2`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text: 'The drift and each noise term are proportional to the state.',
      latex: tex`dx = x (A + sB'K)\,dt + x (C + sD'K)'\,dW`,
      equations(sizes) {
        const [model, K] = [symbolicModel(sizes), vector('K', sizes.n)];
        return SIGNS.flatMap((s): Equation[] => {
          const { drift, noise } = motion(model, mul(s, y), scale(y, K));
          const loading = plus(model.C, scale(s, apply(transpose(model.D), K)));
          const rates = [add(model.A, mul(s, dot(model.B, K))), ...loading];
          return [drift, ...noise].map((term, j) => [term, mul(s, y, rates[j])]);
        });
      },
    },
    {
      text:
        tex`Apply Itô's formula to $x^2$. The noise term has mean zero, since ` +
        tex`a geometric Brownian motion has every moment.`,
      latex: tex`d(x^2) = N_s(K)\, x^2\,dt + (\dots)\,dW`,
      equations(sizes) {
        const [model, K] = [symbolicModel(sizes), vector('K', sizes.n)];
        return SIGNS.map((s) => [
          ito(square(x), mul(s, y), motion(model, mul(s, y), scale(y, K))).drift,
          mul(growthRate(model, s, K), square(y)),
        ]);
      },
    },
  ],
};

export const STABILITY: Proof = {
  name: 'Proof: the stability identity',
  topic: 'stationary',
  kind: 'theorem',
  summary:
    tex`At a positive root of $\varphi_s$, the optimal gain makes $E[x^2]$ decay whenever its ` +
    tex`running cost is positive, as it is for $Q \succ 0$ (Theorem 3).`,
  statement: tex`G^* N_s(K^*) = -c_s(K^*), \qquad E[x(t)^2] = x_0^2\, e^{N_s(K^*)\,t}`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text:
        tex`Solve the algebraic Riccati equation $G(2A + C'C) + q + K'\Omega K + 2s\,\omega'K = 0$ for $q$. With ` +
        tex`that $q$, the drift of $V = Gx^2$ by Itô's formula is minus the running cost.`,
      latex: tex`G N_s(K) = -c_s(K)`,
      equations(sizes) {
        const [model, K] = [symbolicModel(sizes), vector('K', sizes.n)];
        return SIGNS.map((s) => {
          const q = neg(add(uncontrolled({ ...model, q: ZERO }, G), objective(Omega(model, G), omega(model, G), s, K)));
          return [ito(mul(G, square(x)), s, motion(model, s, K)).drift, neg(costRate({ ...model, q }, s, K))];
        });
      },
    },
    {
      text: tex`The running cost at $|x| = 1$ is the quadratic form of $Q$ at a vector that is not zero.`,
      latex:
        tex`c_s(K) = \begin{pmatrix} K \\ s \end{pmatrix}' \begin{pmatrix} R & S \\ S' ` +
        tex`& q \end{pmatrix} \begin{pmatrix} K \\ s \end{pmatrix}`,
      equations(sizes) {
        const [model, K] = [symbolicModel(sizes), vector('K', sizes.n)];
        const Q = [...model.R.map((row, i) => [...row, model.S[i]]), [...model.S, model.q]];
        return SIGNS.map((s) => [runningCost(model, s, K), form(Q, [...K, s])]);
      },
    },
    {
      text: tex`The exponential solves the equation of the mean square from $x_0^2$.`,
      latex: tex`M(t) = x_0^2\, e^{Nt} \quad \Longrightarrow \quad \dot M = NM, \quad M(0) = x_0^2`,
      equations() {
        const N = symbol('N');
        const M = mul(square(x), exp(mul(N, t)));
        return [
          [derivative(M, t), mul(N, M)],
          [where(M, [t, ZERO]), square(x)],
        ];
      },
    },
  ],
};
