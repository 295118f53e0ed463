import { hjb, NEGATIVE, scalarModel } from './definitions.ts';
import { kappa, LEAST_RISK, parabola, rho, target, w0 } from './portfolio-theorems.ts';
import { COVERS, type Proof, tex } from './proof.ts';
import { add, assign, div, HALF, mul, neg, ONE, square, sub, symbol, TWO, where } from './terms.ts';

export const EXCESS_RETURN_ASSUMPTION: Proof = {
  name: 'Misprint refuted: Assumption 5',
  topic: 'portfolio',
  kind: 'misprint',
  summary:
    tex`An asset that beats cash is no use if the cone forbids holding it. Then ` +
    tex`$\bar G\rho^2 = 1$, and $\lambda^*$ divides by zero.`,
  printed: tex`b_i > 0 \text{ for some } i`,
  statement: tex`b'K > 0 \text{ for some } K \text{ in the cone}`,
  sizes: COVERS.example,
  steps: [
    {
      text:
        tex`Take one asset with $b = \sigma = 1$, $r = 0$ and the cone $K = -k \le 0$. At $\bar G = 1$ the ` +
        tex`operator is least at $k = 0$, where it is zero. So $\bar G = \rho = 1$ at all times.`,
      latex: tex`\mathcal H(-1, -k) = 2k + k^2`,
      equations() {
        const k = symbol('k');
        return [[hjb(scalarModel({ B: 1, D: 1 }), ONE, NEGATIVE, [neg(k)]), add(mul(TWO, k), square(k))]];
      },
    },
  ],
};

export const FRONTIER_VERTEX: Proof = {
  name: 'Misprint refuted: the efficient frontier',
  topic: 'portfolio',
  kind: 'misprint',
  summary: 'The vertex is the initial wealth compounded to the horizon. The paper discounts it instead.',
  printed: tex`\frac{\bar G\rho^2}{1 - \bar G\rho^2} \left( E[x(T)] - x_0\,\rho \right)^2`,
  statement: tex`\frac{\bar G\rho^2}{1 - \bar G\rho^2} \left( E[x(T)] - x_0/\rho \right)^2`,
  sizes: COVERS.scalars,
  steps: [
    {
      text: tex`Put $\lambda^*$ into the dual function, with the target $\mu$ and no contributions.`,
      latex: tex`v(\lambda^*) = \frac{\bar G\rho^2}{1 - \bar G\rho^2} \left( \mu - x_0/\rho \right)^2`,
      equations: () => [[LEAST_RISK, parabola(div(w0, rho))]],
    },
    {
      text:
        tex`With $x_0 = 1$, $\rho = \tfrac12$ and $\bar G\rho^2 = \tfrac12$, cash alone reaches $\mu ` +
        tex`= 2$ without risk, but the printed form gives a positive variance.`,
      latex: tex`\text{printed} - v(\lambda^*) = \tfrac94`,
      value: () =>
        where(sub(parabola(mul(w0, rho)), LEAST_RISK), ...assign([w0, rho, kappa, target], [ONE, HALF, HALF, TWO])),
      sign: 1,
    },
  ],
};
