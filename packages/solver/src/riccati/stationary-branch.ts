import { ConelqError, type Constraint, count } from '@conelq/model';
import { plain, ROUNDING } from '@conelq/numerics';
import type { StableBranch, UnstableBranch } from '../solution/types.ts';
import { LARGEST_G, MOST_NEWTON_STEPS, OVERWHELMING_G, SMALLEST_G } from '../tolerances.ts';
import { tightRows } from './binding.ts';
import { type BranchData, growthRate, type Rates, type Sign } from './branch-problem.ts';
import type { MeasuredRates } from '../gain/coefficients.ts';
import { GainSolver } from '../gain/gain-solver.ts';

/** The factor by which G is raised until its best gain stabilises. */
const RAISING_FACTOR = 4;

/** Whether the growth rate is negative by more than rounding. */
export function stabilises(rates: MeasuredRates): boolean {
  return growthRate(rates) < -rates.growthNoise;
}

/** The equation `φ(G) = 0` for one sign of the state. */
export class StationaryBranch {
  readonly result: StableBranch | UnstableBranch;
  /** The rates under the optimal gain, if there is one. */
  rates?: Rates;
  private readonly solver: GainSolver;

  constructor(
    private readonly data: BranchData,
    sign: Sign,
    private readonly constraints: readonly Constraint[],
  ) {
    this.solver = new GainSolver(data.B.length, sign, constraints);
    this.result = this.solve();
  }

  /** `F(G) = -φ(G)`. */
  F(G: number): number {
    return negativePhi(this.ratesAt(G), G);
  }

  /**
   * φ is concave with slope N, so it has a stabilising root exactly when some allowed gain has N < 0. Where a gain is
   * free, 0 is a root too, and is the answer only if that gain stabilises.
   */
  private solve(): StableBranch | UnstableBranch {
    const atZero = this.ratesAt(0);
    if (stabilises(atZero) && atZero.cost === 0) {
      return this.describe(0, growthRate((this.rates = atZero)), [{ G: 0, F: 0 }]);
    }
    if (stabilises(atZero)) return this.newton(atZero.cost / -growthRate(atZero));
    const balancing = this.balancingG(atZero) || 1;
    const highest = Math.min(LARGEST_G, OVERWHELMING_G * balancing);
    const first = atZero.cost || balancing;
    let top = first;
    // G rises in stages, since far above the root an unbounded gain would overflow.
    for (let rates = atZero; !stabilises(rates); rates = this.ratesAt(top)) {
      if (rates !== atZero && top >= highest) {
        return { exists: false, minGrowthRate: growthRate(rates) > rates.growthNoise ? growthRate(rates) : 0 };
      }
      top = Math.min(highest, OVERWHELMING_G * top);
    }
    if (atZero.cost === 0 && growthRate(atZero) <= atZero.growthNoise) throw noBestGain();
    let G = first / Math.max(growthRate(atZero), 1);
    while (G < top && !stabilises(this.ratesAt(G))) G = Math.min(top, RAISING_FACTOR * G);
    return this.newton(G);
  }

  /** The G by which every control's effect on the growth rate has come to weigh as much as its cost. */
  private balancingG(atZero: Rates): number {
    const { B, DD, R } = this.solver.coefficients;
    const growth = Math.max(0, growthRate(atZero));
    return R.diagonal.reduce((most, cost, j) => {
      const balance = DD.diagonal[j] > 0 ? cost / DD.diagonal[j] : B[j] === 0 ? 0 : (cost * growth) / B[j] / B[j];
      return Math.max(most, balance);
    }, atZero.cost);
  }

  /** Newton's step is `G ← c/(-N)`, the cost of the current gain. From a stabilising one it then falls to the root. */
  private newton(start: number): StableBranch {
    const iterations: { G: number; F: number }[] = [];
    for (let G = start; iterations.length < MOST_NEWTON_STEPS;) {
      if (!(G >= SMALLEST_G && G <= LARGEST_G)) {
        throw new ConelqError(
          'OVERFLOW',
          'The stationary G is outside the range of double precision. Rescale the costs.',
        );
      }
      const rates = (this.rates = this.ratesAt(G));
      const next = rates.cost / -growthRate(rates);
      iterations.push({ G, F: negativePhi(rates, G) });
      const progress = iterations.length === 1 ? Math.abs(G - next) : G - next;
      if (progress <= ROUNDING * G) return this.describe(G, growthRate(rates), iterations);
      G = next;
    }
    const message = `Newton's method did not settle in ${count(MOST_NEWTON_STEPS, 'step')}.`;
    throw new ConelqError('NO_CONVERGENCE', `${message} Rescale the controls or the costs.`);
  }

  private describe(G: number, growthRate: number, iterations: StableBranch['iterations']): StableBranch {
    const { K, coefficients } = this.solver;
    const tight = tightRows(coefficients.rows, K);
    const binding = this.constraints.filter((_, row) => tight[row]).map(({ label }) => label);
    const multipliers = Object.freeze(this.solver.multipliers());
    return { exists: true, G, K: Object.freeze(plain(K)), multipliers, growthRate, binding, iterations };
  }

  private ratesAt(G: number): MeasuredRates {
    return this.solver.solve(this.data, G);
  }
}

function negativePhi(rates: Rates, G: number): number {
  return 0 - (G * growthRate(rates) + rates.cost);
}

/** The error for a free control that just fails to stabilise: others do at any small cost, so none is the best. */
export function noBestGain(): ConelqError {
  const cause =
    'No stabilising control is the best: one that costs nothing leaves E[x²] level, and ever cheaper ones stabilise it.';
  return new ConelqError('NOT_DEFINITE', `${cause} Raise cost.q, or use a finite horizon.`, { field: 'cost.q' });
}
