import { G, hjb, ito, type Model, motion, NEGATIVE, scalarModel, SIGNS, symbolicModel, t, x } from './definitions.ts';
import { costRate, growthRate } from './formulas.ts';
import { COVERS, type Proof, tex } from './proof.ts';
import {
  add,
  derivative,
  div,
  HALF,
  mul,
  neg,
  ONE,
  ratio,
  scale,
  square,
  sub,
  symbol,
  type Term,
  type Terms,
  TWO,
  vector,
  where,
  ZERO,
} from './terms.ts';

const [T, tau] = ['T', 'tau'].map(symbol);
/** With q = R = 1 and nothing else, the best control is zero, φ = 1 and G(t; T) = T - t. */
const IDLE = scalarModel({ q: 1, R: 1 });

export const REVERSED_TIME: Proof = {
  name: "Misprint refuted: reversed time in Theorem 3's proof",
  topic: 'stationary',
  kind: 'misprint',
  summary:
    tex`$G^\dagger(\tau) = G(T - \tau; T)$ runs backwards in time, so its ` +
    tex`equation has the opposite sign to that of $G$.`,
  printed: tex`\dot G^\dagger = -\varphi(G^\dagger)`,
  statement: tex`\dot G^\dagger = \varphi(G^\dagger)`,
  sizes: COVERS.scalars,
  steps: [
    {
      text:
        tex`Near any time $t_0$, the Riccati equation gives $G(t) = G(t_0) - \varphi\,(t - ` +
        tex`t_0)$ to first order. Put $t = T - \tau$ and differentiate.`,
      latex: tex`\frac{d}{d\tau} G(T - \tau) = \varphi`,
      equations() {
        const phi = symbol('phi');
        const tangent = sub(G, mul(phi, sub(t, symbol('tzero'))));
        return [[derivative(where(tangent, [t, sub(T, tau)]), tau), phi]];
      },
    },
    {
      text: tex`With $q = R = 1$ and all else zero, $G = T - t$ solves the HJB equation with $u = 0$.`,
      latex: tex`\mathcal H(x, u) = u^2`,
      equations: () => [[hjb(IDLE, sub(T, t), x, [symbol('u')]), square(symbol('u'))]],
    },
    {
      text: tex`There $G^\dagger = \tau$ breaks the printed equation.`,
      latex: tex`\dot G^\dagger + \varphi = 2`,
      value: () => add(derivative(where(sub(T, t), [t, sub(T, tau)]), tau), hjb(IDLE, G, ONE, [ZERO])),
      sign: 1,
    },
  ],
};

const TRAP = scalarModel({ A: 1, B: 1, R: 1, q: 3 });
/** φ of that model: without constraints its best gain is -G. */
const trapPhi = hjb(TRAP, G, ONE, [neg(G)]);

export const NEWTON_START: Proof = {
  name: "Misprint refuted: Algorithm 1's start",
  topic: 'stationary',
  kind: 'misprint',
  summary:
    tex`Newton's step is the cost of the current gain, which means nothing unless that gain ` +
    tex`stabilises. From other positive starts it can converge to a negative root.`,
  printed: tex`G_0 > 0`,
  statement: tex`N_s(K(G_0)) < 0, \qquad G_{j+1} = \frac{c_s(K_j)}{-N_s(K_j)}`,
  sizes: COVERS.dynamics,
  steps: [
    {
      text:
        tex`At the best gain, the slope of $\varphi$ is that of the HJB operator with the gain ` +
        tex`held fixed. Newton's step $G - \varphi/\varphi'$ is then $c/(-N)$.`,
      latex: tex`\varphi' = N_s(K), \qquad G\varphi' - \varphi = -c_s(K)`,
      equations(sizes) {
        const [model, K] = [symbolicModel(sizes), vector('K', sizes.n)];
        return SIGNS.flatMap((s) => {
          const phi = hjb(model, G, s, K);
          return [
            [derivative(phi, G), growthRate(model, s, K)],
            [sub(mul(G, derivative(phi, G)), phi), neg(costRate(model, s, K))],
          ];
        });
      },
    },
    {
      text: tex`Take $A = B = R = 1$, $q = 3$ and no noise or constraints. The answer is $G = 3$.`,
      latex: tex`\mathcal H(1, K) = \varphi(G) + (K + G)^2, \qquad \varphi(G) = (3 - G)(1 + G)`,
      equations() {
        const K = symbol('K');
        const phi = mul(sub(ratio(3), G), add(ONE, G));
        return [[hjb(TRAP, G, ONE, [K]), add(phi, square(add(K, G)))]];
      },
    },
    {
      text: tex`From any $G < 1$ the next iterate $G_+$ is at most $-1$, so the iterates never come back.`,
      latex: tex`(G_+ + 1) \cdot 2(1 - G) = -(1 + G)^2, \qquad \varphi' = 2(1 - G)`,
      equations() {
        const slope = derivative(trapPhi, G);
        return [
          [slope, mul(TWO, sub(ONE, G))],
          [sub(mul(add(G, ONE), slope), trapPhi), neg(square(add(ONE, G)))],
        ];
      },
    },
    {
      text: tex`The positive start $G = \tfrac12$ is one such.`,
      latex: tex`G_+ = -\tfrac{13}{4}`,
      value: () => where(sub(G, div(trapPhi, derivative(trapPhi, G))), [G, HALF]),
      sign: -1,
    },
  ],
};

const over = (denominator: number, numerators: readonly number[]): Terms =>
  numerators.map((numerator) => ratio(numerator, denominator));

/** The drift of x² at x = -1 in the paper's Example 1, under `u = factor·K̄x` with the K̄ that it prints. */
function exampleGrowth(factor: Term): Term {
  const D = [over(100, [685, 1122, -198]), over(100, [-878, 1324, -544]), over(100, [68, 1453, -232])];
  const B = over(1, [-5, -10, 20]);
  const model: Model = { ...scalarModel({}), A: ratio(1, 5), B, C: over(1000, [-840, -3780, 849]), D };
  const u = scale(mul(factor, NEGATIVE), over(10_000, [-2000, -2000, 1689]));
  return ito(square(x), NEGATIVE, motion(model, NEGATIVE, u)).drift;
}

export const EXAMPLE_CONTROL: Proof = {
  name: "Misprint refuted: Example 1's stationary control",
  topic: 'stationary',
  kind: 'misprint',
  summary:
    tex`The control for $x < 0$ has lost the minus sign that Theorem 3 ` +
    tex`gives it, and as printed it does not stabilise.`,
  printed: tex`u = \bar K x \quad (x < 0)`,
  statement: tex`u = -\bar K x \quad (x < 0)`,
  sizes: COVERS.example,
  steps: [
    {
      text:
        tex`With the example's data and its printed $\bar K$, Itô's formula ` +
        tex`shows that $E[x^2]$ grows under $u = \bar Kx$.`,
      latex: tex`\frac{d}{dt} E[x^2] > 0`,
      value: () => exampleGrowth(ONE),
      sign: 1,
    },
    {
      text: tex`Under $u = -\bar Kx$ it decays.`,
      latex: tex`\frac{d}{dt} E[x^2] < 0`,
      value: () => exampleGrowth(NEGATIVE),
      sign: -1,
    },
  ],
};
