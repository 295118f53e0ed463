import { SIGNS, y } from './definitions.ts';
import { objective } from './formulas.ts';
import { COVERS, type Equation, type Proof, type Sizes, tex } from './proof.ts';
import {
  add,
  apply,
  assign,
  dot,
  form,
  gradient,
  HALF,
  matrix,
  minus,
  mul,
  neg,
  ONE,
  plus,
  scale,
  square,
  sub,
  symmetricMatrix,
  type Term,
  type Terms,
  transpose,
  vector,
  where,
} from './terms.ts';

/** The paper's P(α): minimise `u'Pu + 2α·p'u` over `Hu ≤ d|α|`, where P is its Ω and p its ω. */
export interface Programme {
  readonly P: readonly Terms[];
  readonly p: Terms;
  readonly H: readonly Terms[];
  readonly d: Terms;
}

export function symbolicProgramme({ n, k }: Sizes): Programme {
  return { P: symmetricMatrix('Omega', n), p: vector('omega', n), H: matrix('H', k, n), d: vector('d', k) };
}

/** `Hu - d|α|`. */
function excess({ H, d }: Programme, size: Term, u: Terms): Terms {
  return minus(apply(H, u), scale(size, d));
}

/** The Lagrangian of P(α) at `α = s·size`. */
function lagrangian(programme: Programme, s: Term, size: Term, u: Terms, multipliers: Terms): Term {
  return add(objective(programme.P, programme.p, mul(s, size), u), dot(multipliers, excess(programme, size, u)));
}

/** The Lagrangian's gradient at u, by differentiating. */
export function stationarity(programme: Programme, s: Term, size: Term, u: Terms, multipliers: Terms): Terms {
  const free = vector('free', u.length);
  const slopes = gradient(lagrangian(programme, s, size, free, multipliers), free);
  return slopes.map((slope) => where(slope, ...assign(free, u)));
}

/** The equations that say that two vectors are equal. */
export function entrywise(derived: Terms, claimed: Terms): Equation[] {
  return derived.map((entry, i) => [entry, claimed[i]]);
}

export const SEPARATION: Proof = {
  name: 'Proof: separation scales the objective and the KKT system',
  topic: 'lq',
  kind: 'theorem',
  summary:
    tex`If $K$ with multipliers $\nu$ meets the KKT conditions of the programme $P(s)$, then $|\alpha|K$ ` +
    tex`with $|\alpha|\nu$ meets those of $P(\alpha)$ for every $\alpha$ of sign $s$, and for $\alpha = ` +
    tex`0$. The programme is convex, so that is its minimum (Theorem 1).`,
  statement:
    tex`\min_{Hu \le d|\alpha|} \left\{ u'\Omega u + 2\alpha\,\omega'u \right\} = \alpha^2 \min_{HK \le ` +
    tex`d} \left\{ K'\Omega K + 2s\,\omega'K \right\}, \qquad u^* = |\alpha| K_s`,
  sizes: COVERS.programme,
  steps: [
    {
      text: tex`At $u = |\alpha|K$ the objective scales by $\alpha^2$.`,
      latex: tex`u'\Omega u + 2\alpha\,\omega'u = \alpha^2 \left( K'\Omega K + 2s\,\omega'K \right)`,
      equations(sizes) {
        const [{ P, p }, K] = [symbolicProgramme(sizes), vector('K', sizes.n)];
        return SIGNS.map((s) => [objective(P, p, mul(s, y), scale(y, K)), mul(square(y), objective(P, p, s, K))]);
      },
    },
    {
      text:
        tex`Differentiate the Lagrangian $L_\alpha(u, \beta) = u'\Omega u + 2\alpha\,\omega'u + \beta'(Hu - ` +
        tex`d|\alpha|)$. Its gradient scales by $|\alpha|$, so stationarity carries over.`,
      latex: tex`\nabla_u L_\alpha(|\alpha|K, |\alpha|\nu) = |\alpha|\, \nabla_u L_s(K, \nu)`,
      equations(sizes) {
        const [programme, K, nu] = [symbolicProgramme(sizes), vector('K', sizes.n), vector('nu', sizes.k)];
        return SIGNS.flatMap((s) =>
          entrywise(
            stationarity(programme, s, y, scale(y, K), scale(y, nu)),
            scale(y, stationarity(programme, s, ONE, K, nu)),
          ),
        );
      },
    },
    {
      text:
        tex`Each row's excess scales by $|\alpha|$, as its multiplier does, so feasibility, ` +
        tex`the multipliers' signs and complementary slackness carry over.`,
      latex: tex`Hu - d|\alpha| = |\alpha| (HK - d), \qquad \beta_i (Hu - d|\alpha|)_i = \alpha^2\, \nu_i (HK - d)_i`,
      equations(sizes) {
        const [programme, K, nu] = [symbolicProgramme(sizes), vector('K', sizes.n), vector('nu', sizes.k)];
        const [scaled, unit] = [excess(programme, y, scale(y, K)), excess(programme, ONE, K)];
        return nu.flatMap((multiplier, i): Equation[] => [
          [scaled[i], mul(y, unit[i])],
          [mul(y, multiplier, scaled[i]), mul(square(y), multiplier, unit[i])],
        ]);
      },
    },
  ],
};

export const DUAL_BOUND: Proof = {
  name: "Proof: the certificate's lower bound",
  topic: 'stationary',
  kind: 'theorem',
  summary:
    tex`Any multipliers $\nu \ge 0$ bound the programme's minimum from below when ` +
    tex`$\Omega \succ 0$. Exact certificates rest on this.`,
  statement:
    tex`HK \le d \quad \Longrightarrow \quad K'\Omega K + 2s\,\omega'K \ge ` +
    tex`-v'\Omega^{-1}v - \nu'd, \qquad v = s\,\omega + \tfrac12 H'\nu`,
  sizes: COVERS.programme,
  steps: [
    {
      text:
        tex`Let $K_0$ solve $\Omega K_0 = -v$, so that $v'\Omega^{-1}v = K_0'\Omega K_0$, and complete ` +
        tex`the square. For an allowed $K$ the last two terms are not negative.`,
      latex: tex`K'\Omega K + 2s\,\omega'K = -K_0'\Omega K_0 - \nu'd + (K - K_0)'\Omega(K - K_0) + \nu'(d - HK)`,
      equations(sizes) {
        const programme = symbolicProgramme(sizes);
        const { P, H, d } = programme;
        const [K, K0, nu] = [vector('K', sizes.n), vector('Kzero', sizes.n), vector('nu', sizes.k)];
        const bound = neg(add(form(P, K0), dot(nu, d)));
        const claimed = sub(add(bound, form(P, minus(K, K0))), dot(nu, excess(programme, ONE, K)));
        const pull = plus(apply(P, K0), scale(HALF, apply(transpose(H), nu)));
        return SIGNS.map((s) => [objective(P, scale(neg(s), pull), s, K), claimed]);
      },
    },
  ],
};
