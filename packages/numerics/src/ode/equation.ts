/** `dy/dt = f(t, y)` for a vector y. */
export interface Equation {
  readonly size: number;
  /** Whether no component is ever negative. A step may then not fall close to zero, where cancellation loses it. */
  readonly positive: boolean;
  /** An f that reads the time sees it only to within this, and may have kinks in it. It is 0 for one that does not. */
  readonly timeResolution: number;
  linearise(t: number, y: readonly number[], out: Linearisation): void;
}

/** f around one point. An equation writes `slope` and `jacobian`, and the other two if it knows them. */
export class Linearisation {
  readonly slope: number[];
  /** `∂f[k]/∂y[j]` at `k·size + j`. */
  readonly jacobian: number[];
  /** The rounding error in each slope. */
  readonly noise: number[];
  /** A bound c such that the tangent misses the slope by at most `c·s²` when y changes by a share s of itself. */
  readonly curvature: number[];

  constructor(size: number) {
    this.slope = filled(size, -0);
    this.jacobian = filled(size * size, -0);
    this.noise = filled(size, -0);
    this.curvature = filled(size, Infinity);
  }

  /** A bound on the rate at which a disturbance of y grows: the lesser of Gershgorin's, in plain units and in y's. */
  growthAt(y: readonly number[]): number {
    const { jacobian } = this;
    if (y.length === 1) return jacobian[0];
    let plain = -Infinity,
      relative = -Infinity;
    for (let k = 0; k < y.length; k++) {
      let others = 0,
        weighted = 0;
      for (let j = 0; j < y.length; j++) {
        if (j === k) continue;
        others += Math.abs(jacobian[k * y.length + j]);
        weighted += Math.abs(jacobian[k * y.length + j] * y[j]);
      }
      const own = jacobian[k * y.length + k];
      plain = Math.max(plain, own + others);
      relative = Math.max(relative, weighted === 0 ? own : own + weighted / Math.abs(y[k]));
    }
    return Math.min(plain, relative);
  }
}

/** A short list, made faster than by `fill`. With -0 in place of 0 V8 stores doubles from the start, as it must later. */
export function filled(size: number, value: number): number[] {
  const list = [value];
  while (list.length < size) list.push(value);
  return list;
}
