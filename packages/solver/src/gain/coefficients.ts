import { ConelqError, type Vector } from '@conelq/model';
import { denseDot, ROUNDING, RowSet, Symmetric, vectorsOf } from '@conelq/numerics';
import { type BranchData, type Rates, type Sign } from '../riccati/branch-problem.ts';

/** Rates with the rounding error in the growth rate and in the cost. */
export interface MeasuredRates extends Rates {
  readonly growthNoise: number;
  readonly costNoise: number;
}

/** The rounding error in φ at G, given the rates under the gain that is best there. */
export function noiseOf(rates: MeasuredRates, G: number): number {
  return G * rates.growthNoise + rates.costNoise;
}

/**
 * One time's data in typed arrays. B, DC and S are multiplied by the branch's sign, which then appears nowhere else.
 */
export class Coefficients {
  A = 0;
  CC = 0;
  q = 0;
  readonly B: Float64Array;
  readonly DC: Float64Array;
  readonly S: Float64Array;
  readonly DD: Symmetric;
  readonly R: Symmetric;
  /** `DD'·K` for the gain last given to `ratesOf`. */
  readonly noiseProduct: Float64Array;
  rows: RowSet;
  private source?: BranchData;
  private readonly product: Float64Array;

  constructor(
    readonly size: number,
    readonly sign: Sign,
  ) {
    const vector = vectorsOf(size, 5);
    this.B = vector();
    this.DC = vector();
    this.S = vector();
    this.DD = new Symmetric(size);
    this.R = new Symmetric(size);
    this.rows = new RowSet([], size);
    this.product = vector();
    this.noiseProduct = vector();
  }

  load(data: BranchData): void {
    if (data === this.source) return;
    this.source = data;
    this.A = data.A;
    this.CC = data.CC ?? 0;
    this.q = data.q ?? 0;
    this.copySigned(data.B, this.B);
    this.copySigned(data.DC, this.DC);
    this.copySigned(data.S, this.S);
    this.DD.load(data.DD);
    this.R.load(data.R);
    if (data.rows !== this.rows.source) this.rows = new RowSet(data.rows, this.size, this.rows);
  }

  /**
   * The rates under any gain. A variance or a cost that cancels down to its rounding error is zero. With `hasProduct`,
   * the caller has filled `noiseProduct`.
   */
  ratesOf(K: Float64Array, hasProduct = false): MeasuredRates {
    const { A, CC, q, B, DC, S, DD, R } = this;
    let driftTerms = Math.abs(A),
      varianceTerms = CC,
      costTerms = q;
    for (let j = 0; j < this.size; j++) {
      driftTerms += Math.abs(B[j] * K[j]);
      varianceTerms += DD.diagonal[j] * K[j] * K[j];
      costTerms += R.diagonal[j] * K[j] * K[j];
    }
    if (!Number.isFinite(driftTerms + varianceTerms + costTerms)) {
      throw new ConelqError(
        'OVERFLOW',
        'The growth rate or the cost under the gain overflows. Rescale the controls or the costs.',
      );
    }
    if (!hasProduct) DD.multiply(K, this.noiseProduct);
    R.multiply(K, this.product);
    const variance = aboveRounding(CC + 2 * denseDot(DC, K) + denseDot(K, this.noiseProduct), varianceTerms);
    const cost = aboveRounding(q + 2 * denseDot(S, K) + denseDot(K, this.product), costTerms);
    const growthNoise = ROUNDING * (2 * driftTerms + varianceTerms);
    return {
      A,
      controlDrift: denseDot(B, K),
      variance,
      cost,
      growthNoise,
      costNoise: cost > 0 ? ROUNDING * costTerms : 0,
    };
  }

  private copySigned(vector: Vector | undefined, out: Float64Array): void {
    for (let j = 0; j < this.size; j++) out[j] = vector ? this.sign * vector[j] : 0;
  }
}

function aboveRounding(sum: number, terms: number): number {
  return sum > ROUNDING * terms ? sum : 0;
}
