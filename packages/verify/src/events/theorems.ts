// Separation with events. V is G·x² on each side of zero in each regime, so an event that crosses zero meets another G.
import { G, Gt, ito, motion, runningCost, SIGNS, symbolicModel, t, x, y } from '../symbolic/definitions.ts';
import { costRate, growthRate } from '../symbolic/formulas.ts';
import { COVERS, type Equation, type Proof, type Sizes, tex } from '../symbolic/proof.ts';
import {
  add,
  derivative,
  dot,
  mul,
  ONE,
  scale,
  square,
  sub,
  symbol,
  type Term,
  type Terms,
  TWO,
  vector,
  where,
} from '../symbolic/terms.ts';

const [weight, a, discount, kept] = ['w', 'a', 'delta', 'kept'].map(symbol);
/** The G of the regime and the side where an event lands. */
const landed = symbol('Gnext');

const EVERY_EVENT = 'any number of events and regimes, since the terms of the events add up';

/** `a·x + f'u`. */
function after({ n }: Sizes, state: Term, u: Terms): Term {
  return add(mul(a, state), dot(vector('f', n), u));
}

/** `s·a + f'K`, written out from the statement of the theorem. */
function landingOf({ n }: Sizes, s: Term, K: Terms): Term {
  return add(mul(s, a), ...vector('f', n).map((entry, i) => mul(entry, K[i])));
}

/** An equation for each sign, at the state `s·y` under the control `y·K`. */
function onEachSide(sizes: Sizes, equation: (s: Term, state: Term, u: Terms, K: Terms) => Equation): Equation[] {
  const K = vector('K', sizes.n);
  return SIGNS.map((s) => equation(s, mul(s, y), scale(y, K), K));
}

const LANDING = {
  text:
    tex`For $x \ne 0$ the allowed controls are $u = |x|K$ with $HK \le d$. An event takes the state to $|x|$ times a ` +
    tex`number $y$ that does not depend on $|x|$, so neither does the side of zero on which it lands.`,
  latex: tex`ax + f'u = |x|\,y, \qquad y = sa + f'K`,
  equations: (sizes: Sizes): Equation[] =>
    onEachSide(sizes, (s, state, u, K) => [after(sizes, state, u), mul(y, landingOf(sizes, s, K))]),
};

export const CONTINUOUS_SEPARATION: Proof = {
  name: 'Proof: separation with jumps and regimes',
  topic: 'events',
  kind: 'theorem',
  summary:
    tex`Let event $j$ come at the rate $w_j$, take $x$ to $a_jx + f_j'u$ and lead to a regime. Then $V = G_{i,s}(t)x^2$ ` +
    tex`solves the HJB equation exactly when the $G_{i,s}$ solve a coupled system, in which $G_j$ is the $G$ of the ` +
    tex`regime and the sign where the event lands, and $\delta$ is the discount rate.`,
  statement:
    tex`-\dot G_{i,s} = \min_{HK \le d} \Big\{ c_s(K) + G_{i,s} \left( N_s(K) - \delta \right) + ` +
    tex`\sum_j w_j \left[ G_j y_j^2 - G_{i,s} \left( 1 + 2s(y_j - s) \right) \right] \Big\}`,
  sizes: `${COVERS.dynamics}; ${EVERY_EVENT}`,
  steps: [
    LANDING,
    {
      text:
        tex`Between events, Itô's formula gives the drift of $V$. With the running cost and the discount, the ` +
        tex`factor $x^2$ comes out.`,
      latex: tex`\mathcal H(s|x|, |x|K) - \delta V = x^2 \left( \dot G + G \left( N_s(K) - \delta \right) + c_s(K) \right)`,
      equations: (sizes) =>
        onEachSide(sizes, (s, state, u, K) => {
          const [model, V] = [symbolicModel(sizes), mul(Gt, square(x))];
          const { drift } = ito(V, state, motion(model, state, u));
          return [
            sub(add(drift, runningCost(model, state, u)), mul(discount, where(V, [x, state]))),
            mul(
              square(y),
              add(derivative(Gt, t), mul(Gt, sub(growthRate(model, s, K), discount)), costRate(model, s, K)),
            ),
          ];
        }),
    },
    {
      text:
        tex`A compensated jump by $\Delta$ adds the change in $V$, less its part that is linear in $\Delta$. The factor ` +
        tex`$x^2$ comes out of that too, so the minimum over $u$ is $x^2$ times a minimum over $K$. A switch of regime ` +
        tex`is the case $a = 1$, $f = 0$.`,
      latex: tex`w \left[ G_j (x + \Delta)^2 - V - V_x \Delta \right] = x^2\, w \left[ G_j y^2 - G \left( 1 + 2s(y - s) \right) \right]`,
      equations: (sizes) =>
        onEachSide(sizes, (s, state, u, K) => {
          const [V, end, z] = [mul(G, square(x)), after(sizes, state, u), landingOf(sizes, s, K)];
          const linear = where(add(V, mul(derivative(V, x), sub(end, state))), [x, state]);
          return [
            mul(weight, sub(mul(landed, square(end)), linear)),
            mul(square(y), weight, sub(mul(landed, square(z)), mul(G, add(ONE, mul(TWO, s, sub(z, s)))))),
          ];
        }),
    },
  ],
};

export const DISCRETE_SEPARATION: Proof = {
  name: 'Proof: separation in discrete time',
  topic: 'events',
  kind: 'theorem',
  summary:
    tex`Let scenario $j$ have the probability $w_j$, take $x$ to $a_jx + f_j'u$ and lead to a regime. If the cost to ` +
    tex`go is $Gx^2$ on each side of zero in each regime after a step, it has that form before the step. It has ` +
    tex`it at the horizon, and so at every step.`,
  statement: tex`G_{i,s}(k) = \min_{HK \le d} \Big\{ c_s(K) + e^{-\delta} \sum_j w_j\, G_j(k + 1)\, y_j^2 \Big\}`,
  sizes: `${COVERS.dynamics}; ${EVERY_EVENT}`,
  steps: [
    LANDING,
    {
      text:
        tex`Bellman's equation minimises the step's cost plus the discounted mean of the next cost to go. The factor ` +
        tex`$x^2$ comes out of the cost and of each scenario's term.`,
      latex: tex`u'Ru + 2xS'u + qx^2 + e^{-\delta} w\, G_j\, (ax + f'u)^2 = x^2 \left( c_s(K) + e^{-\delta} w\, G_j\, y^2 \right)`,
      equations: (sizes) =>
        onEachSide(sizes, (s, state, u, K) => {
          const [model, price] = [symbolicModel(sizes), mul(kept, weight, landed)];
          return [
            add(runningCost(model, state, u), mul(price, square(after(sizes, state, u)))),
            mul(square(y), add(costRate(model, s, K), mul(price, square(landingOf(sizes, s, K))))),
          ];
        }),
    },
  ],
};
