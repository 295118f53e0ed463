import { CONTINUOUS_SEPARATION, DISCRETE_SEPARATION } from '../events/theorems.ts';
import { HJB_REDUCTION, ITO_GROWTH, STABILITY } from './control-theorems.ts';
import { DEFINITENESS, FEASIBILITY_ASSUMPTION, JETS, KKT_SIGN, UNCONSTRAINED_SIGN } from './finite-misprints.ts';
import { EXCESS_RETURN_ASSUMPTION, FRONTIER_VERTEX } from './portfolio-misprints.ts';
import { FRONTIER, MULTIPLIER, SHIFT } from './portfolio-theorems.ts';
import { DUAL_BOUND, SEPARATION } from './programme-theorems.ts';
import { type Proof, tex } from './proof.ts';
import { EXAMPLE_CONTROL, NEWTON_START, REVERSED_TIME } from './stationary-misprints.ts';

/** What a reader of the proofs needs first, as paragraphs of Markdown. */
export const NOTATION = [
  tex`The state follows $dx = (Ax + B'u)\,dt + (xC' + u'D)\,dW$ under $Hu \le d|x|$, at the running cost ` +
    tex`$u'Ru + 2xS'u + qx^2$. There are $n$ controls and $m$ Brownian motions. The branch is $s = 1$ for $x ` +
    tex`\ge 0$, where $G$ is $\hat G$, and $s = -1$ for $x < 0$, where it is $\bar G$.`,
  tex`The HJB equation is $\min_u \mathcal H(x, u) = 0$, where $\mathcal H$ is the drift of $V = Gx^2$ by ` +
    tex`Itô's formula plus the running cost. The results use $N_s(K) = 2A + 2sB'K + |C + sD'K|^2$, $c_s(K) = ` +
    tex`K'RK + 2sS'K + q$, $\Omega = G\,DD' + R$ and $\omega = G(DC + B) + S$.`,
  tex`Algebrite checks each step's formula. For an identity it differentiates, subtracts the two sides and ` +
    tex`expands, and must get exactly 0. For a counterexample it must get a fraction of the stated sign. An ` +
    tex`identity expanded at $n = m = 3$ holds at each smaller size, which is the case of zeros for the extra ` +
    tex`entries. The prose between the formulas is not machine-checked, and Itô's formula, the KKT theorem ` +
    tex`and the HJB verification theorem are taken as known.`,
].join('\n\n');

/** Every proof: the theorems, and then the misprints in the paper's order. Reading them does not load algebrite. */
export const PROOFS: readonly Proof[] = [
  SEPARATION,
  HJB_REDUCTION,
  ITO_GROWTH,
  STABILITY,
  DUAL_BOUND,
  SHIFT,
  MULTIPLIER,
  FRONTIER,
  CONTINUOUS_SEPARATION,
  DISCRETE_SEPARATION,
  FEASIBILITY_ASSUMPTION,
  KKT_SIGN,
  UNCONSTRAINED_SIGN,
  DEFINITENESS,
  JETS,
  REVERSED_TIME,
  NEWTON_START,
  EXCESS_RETURN_ASSUMPTION,
  FRONTIER_VERTEX,
  EXAMPLE_CONTROL,
];
