/** A riskier choice must lower the loss by this much. Less is noise, and the less volatile choice is kept. */
const TIE = { relative: 2e-7, absolute: 1e-24 };
/** A minimum is refined until it moves by less than this share, or this many times. */
const REFINE = { precision: 0.01, steps: 4 };
/** A careful search has more steps, and ends only when the neighbours of the best trial are within this share of it. */
const CAREFUL = { precision: 0.002, steps: 12, bracket: 0.05 };
/** Where a parabola does not help, it tries this share of the way to the further neighbour. */
const PROBE = 0.2;
/** When the top is best, this share of it is tried as well. */
const BELOW_TOP = 0.96;
const MOST_RUNGS = 48;

/** Whether `loss` is clearly below `best`. */
export function beats(loss: number, best: number): boolean {
  return loss < best - TIE.relative * best - TIE.absolute;
}

/** Finds the volatility with the least loss, which may have several minima: a scan by doubling, and then parabolas. */
export class LineSearch {
  /** The least loss that the last search found. */
  least = 0;
  /** Whether the loss may be far from a parabola, as it is near the horizon. */
  careful = true;
  private readonly at = new Float64Array(MOST_RUNGS + CAREFUL.steps + 3);
  private readonly losses = new Float64Array(this.at.length);
  private size = 0;
  private best = 0;

  constructor(private readonly loss: (volatility: number) => number) {}

  /**
   * The best volatility from 0, which has the loss `inCash`, to `top`. The scan starts at or below `bottom`, and ends
   * early at a loss above `hopeless`.
   */
  run(inCash: number, bottom: number, top: number, hopeless = Infinity): number {
    const { at, losses } = this;
    at[0] = this.best = 0;
    losses[0] = inCash;
    this.size = 1;
    let rung = top / 2;
    for (let rungs = 2; rung > bottom && rungs < MOST_RUNGS; rungs++) rung /= 2;
    for (; rung <= top && (this.size < 3 || losses[this.size - 1] <= hopeless); rung *= 2) this.add(rung);
    if (at[this.best] === top) this.add(BELOW_TOP * top);
    const { precision, steps } = this.careful ? CAREFUL : REFINE;
    for (let step = 0; step < steps; step++) {
      // Parabolas through a far neighbour creep, so every third step of a careful search brings that one nearer.
      let next = this.careful && step % 3 === 2 ? NaN : this.vertex();
      if (!(Math.abs(next - at[this.best]) > precision * at[this.best])) next = this.careful ? this.probe() : NaN;
      if (Number.isNaN(next)) break;
      this.add(next);
    }
    this.least = losses[this.best];
    return at[this.best];
  }

  /** Tries a volatility, and keeps the trials in rising order. */
  private add(volatility: number): void {
    const { at, losses } = this;
    const loss = this.loss(volatility);
    let k = this.size++;
    for (; at[k - 1] > volatility; k--) {
      at[k] = at[k - 1];
      losses[k] = losses[k - 1];
    }
    at[k] = volatility;
    losses[k] = loss;
    if (k <= this.best) this.best++;
    if (k < this.best ? loss <= losses[this.best] : beats(loss, losses[this.best])) this.best = k;
  }

  /** A point on the wider side of the best trial; NaN if both sides are narrow, or the best trial is cash. */
  private probe(): number {
    const { at, best, size } = this;
    if (best === 0) return NaN;
    const below = at[best] - at[best - 1];
    const above = best + 1 < size ? at[best + 1] - at[best] : 0;
    if (Math.max(below, above) <= CAREFUL.bracket * at[best]) return NaN;
    return at[best] + PROBE * (above > below ? above : -below);
  }

  /** The lowest point of the parabola through the best trial and its neighbours; NaN if it is not between them. */
  private vertex(): number {
    const { at, losses, best, size } = this;
    const k = Math.min(Math.max(best, 1), size - 2);
    const left = (losses[k] - losses[k - 1]) / (at[k] - at[k - 1]);
    const right = (losses[k + 1] - losses[k]) / (at[k + 1] - at[k]);
    if (!(right > left)) return NaN;
    const vertex = (at[k - 1] + at[k] - (left * (at[k + 1] - at[k - 1])) / (right - left)) / 2;
    return vertex > at[Math.max(best - 1, 0)] && vertex < at[Math.min(best + 1, size - 1)] ? vertex : NaN;
  }
}
