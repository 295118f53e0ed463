import { ConelqError, type Constraint } from '@conelq/model';
import { ActiveSetSolver, plain, type SymmetricSource } from '@conelq/numerics';
import { IMBALANCE, SMALLEST_G, VANISHING_G, VANISHING_GAIN } from '../tolerances.ts';
import type { BranchData, Sign } from '../riccati/branch-problem.ts';
import { Coefficients, type MeasuredRates } from './coefficients.ts';
import { NullSpace } from './null-space.ts';
import { qpFailures } from './qp-failures.ts';

const posedAt = (G: number): number => (G === 0 ? VANISHING_G : Math.max(G, SMALLEST_G));

/** The weight of DD' in the QP: a power of two within a factor of 256 of √G, so that the QP stays in range whatever G is. */
const heavyFor = (G: number): number => 2 ** (16 * Math.round(Math.log2(G) / 32));

/** Finds the gain that attains `φ(G) = min G·N(K) + c(K)`, each time starting from the last one's active set. */
export class GainSolver {
  readonly coefficients: Coefficients;
  readonly qp: ActiveSetSolver;
  /** The gain found last. */
  readonly K: Float64Array;
  /** The weight of R in the QP as it was last posed. That of DD' is G times this. */
  light = 1;
  private coupled?: { readonly heavy: number; readonly noise?: SymmetricSource };
  private readonly nullSpaces: Partial<Record<'DD' | 'R', { of?: SymmetricSource; space?: NullSpace }>> = {};
  private aligned?: { source: BranchData; space: NullSpace; data: BranchData; solver: GainSolver };

  /** The QP that gave `K`, and the G at which it was posed. */
  private answering: ActiveSetSolver;
  private G = 0;

  constructor(
    private readonly size: number,
    sign: Sign,
    private readonly constraints: readonly Constraint[],
  ) {
    this.coefficients = new Coefficients(size, sign);
    this.qp = this.answering = new ActiveSetSolver(size, qpFailures(constraints));
    this.K = this.qp.x;
  }

  /** Sets `K` to the best gain at G, or at G = 0 to its limit from above, and returns the rates under it. */
  solve(data: BranchData, G: number): MeasuredRates {
    const space = this.nullSpaceAt(data, G);
    this.G = G;
    this.answering = this.qp;
    if (!space) return this.solveDirectly(data, G);
    if (this.aligned?.source !== data || this.aligned.space !== space) {
      const solver = this.aligned?.solver ?? new GainSolver(this.size, this.coefficients.sign, this.constraints);
      this.aligned = { source: data, space, data: space.align(data), solver };
    }
    const rates = this.aligned.solver.solveDirectly(this.aligned.data, G);
    this.answering = this.aligned.solver.qp;
    space.restore(this.aligned.solver.K, this.K);
    this.coefficients.rows.clampToBounds(this.K);
    return rates;
  }

  /** The rows' multipliers in the last `solve`, in the units of φ. */
  multipliers(): number[] {
    const { G } = this;
    const unit = (2 * posedAt(G)) / heavyFor(posedAt(G));
    return plain(this.answering.multipliers).map((mu) =>
      G === 0 && Math.abs(unit * mu) < VANISHING_GAIN ? 0 : unit * mu,
    );
  }

  /** The null space that needs coordinates of its own at this G, if one does. */
  nullSpaceAt(data: BranchData, G: number): NullSpace | undefined {
    this.coefficients.load(data);
    const { DD, R } = this.coefficients;
    if (DD.isZero || R.isZero) return undefined;
    let isNoiseHeavy = false,
      isCostHeavy = false;
    for (let j = 0; j < this.size; j++) {
      isNoiseHeavy ||= G * DD.diagonal[j] > IMBALANCE * R.diagonal[j];
      isCostHeavy ||= R.diagonal[j] > IMBALANCE * G * DD.diagonal[j];
    }
    return (isNoiseHeavy ? this.nullSpaceOf('DD') : undefined) ?? (isCostHeavy ? this.nullSpaceOf('R') : undefined);
  }

  /** Gives the QP `light·Ω` and `light·s·ω`, and factors it on the current active set. */
  pose(G: number): void {
    const { DD, R, B, DC, S, rows } = this.coefficients;
    const { size, qp } = this;
    const { hessian } = qp.set;
    const heavy = heavyFor(G),
      light = heavy / G;
    this.couple(heavy, light);
    this.light = light;
    for (let j = 0; j < size; j++) {
      const curvature = (hessian[j * size + j] = heavy * DD.diagonal[j] + light * R.diagonal[j]);
      qp.linear[j] = heavy * (B[j] + DC[j]) + light * S[j];
      if (!(curvature > 0 && curvature + Math.abs(qp.linear[j]) < Infinity)) {
        throw new ConelqError(
          'OVERFLOW',
          "G·DD' + R is outside the range of double precision. Rescale the controls or the costs.",
        );
      }
    }
    qp.load(rows);
  }

  /** Writes the Hessian off its diagonal. With a diagonal R that is the same for a wide range of G. */
  private couple(heavy: number, light: number): void {
    const { DD, R } = this.coefficients;
    const { hessian, square } = this.qp.set;
    const [noise, cost, last] = [DD.entries, R.entries, this.coupled];
    const wasDiagonal = square.isDiagonal;
    square.isDiagonal = DD.isDiagonal && R.isDiagonal;
    if (R.isDiagonal && last?.heavy === heavy && last.noise === DD.source) return;
    this.coupled = R.isDiagonal ? { heavy, noise: DD.source } : undefined;
    if (square.isDiagonal && wasDiagonal) return;
    if (square.isDiagonal) hessian.fill(0);
    else if (R.isDiagonal) for (let k = 0; k < hessian.length; k++) hessian[k] = heavy * noise[k];
    else if (DD.isDiagonal) for (let k = 0; k < hessian.length; k++) hessian[k] = light * cost[k];
    else for (let k = 0; k < hessian.length; k++) hessian[k] = heavy * noise[k] + light * cost[k];
  }

  private solveDirectly(data: BranchData, G: number): MeasuredRates {
    const { K, coefficients } = this;
    coefficients.load(data);
    this.pose(posedAt(G));
    this.qp.minimise();
    if (G === 0) for (let j = 0; j < K.length; j++) if (Math.abs(K[j]) < VANISHING_GAIN) K[j] = 0;
    return coefficients.ratesOf(K);
  }

  private nullSpaceOf(name: 'DD' | 'R'): NullSpace | undefined {
    const matrix = this.coefficients[name];
    if (matrix.isDiagonal) return undefined;
    const known = this.nullSpaces[name];
    if (known && known.of === matrix.source) return known.space;
    return (this.nullSpaces[name] = { of: matrix.source, space: NullSpace.of(name, matrix) }).space;
  }
}
