import {
  DEFECT_WEIGHT,
  fitRises,
  INTEGRATION,
  meanSlope,
  NODES,
  PROBE,
  PROBE_WEIGHT,
  slopeAt,
  STAGES,
} from '../ode/radau.ts';
import { lastAtMost } from '../roots/intervals.ts';
import { ROUNDING } from '../rounding.ts';

/** The error allowed anywhere inside a panel, as a share of the integral of |f| over it. */
const PANEL_ERROR = 1e-10;
/** A panel may also be off by this share of the whole integral, which is what lets it cross a jump. */
const PANEL_FLOOR = 1e-14;
/** Where little has been summed yet, a few more halvings hold it to that little. They cannot outlast noise in f. */
const EARLY = { share: 1e-4, halvings: 100 };
/** A panel too short to halve that is off by more than this share has a pole in it. */
const PANEL_LIMIT = 1e-9;
/** Just after f starts from zero, an integral below this share of its panel's would have few digits, and gets its own. */
const SLIGHT = 1e-3;
const MOST_PANELS = 200_000;

/** A function of the time `t + rest`, where `rest` is what rounding took from it. Most have no use for that. */
export type Integrand = (t: number, rest: number) => number;

/** What is known of an integrand, and what to throw when it cannot be integrated. */
export interface Quadrature {
  readonly mayHaveKinks: boolean;
  /** An integral that is smaller than this is judged as if it had this size. */
  readonly scale: number;
  readonly failure: (reason: 'overflows' | 'diverges', near: number) => Error;
}

/** The integral of a right-continuous f from the first of the rising knots. Panels are halved until they are accurate. */
export function antiderivative(f: Integrand, knots: readonly number[], quadrature: Quadrature): (t: number) => number {
  const horizon = knots[knots.length - 1];
  const sampler = new PanelSampler(f, quadrature);
  const pending: Panel[] = [];
  for (let i = knots.length - 1; i > 0; i--) {
    if (knots[i] > knots[i - 1]) pending.push(sampler.panel(knots[i - 1], knots[i]));
  }
  const whole = pending.reduce((sum, panel) => sum + panel.magnitude, quadrature.scale);
  const starts: number[] = [],
    before: number[] = [],
    panels: Panel[] = [];
  let sum = 0,
    passed = 0,
    earlyHalvings = 0;
  for (let panel = pending.pop(); panel; panel = pending.pop()) {
    const { start, end, error } = panel;
    const canHalve = end - start > STAGES * ROUNDING * Math.max(end, horizon * Number.EPSILON);
    const excess = error - PANEL_ERROR * panel.magnitude;
    const isGood = excess <= (canHalve ? PANEL_FLOOR : PANEL_LIMIT) * Math.max(whole, passed);
    const isEarly = canHalve && excess > PANEL_FLOOR * Math.max(EARLY.share * whole, quadrature.scale, passed);
    if (isGood && !(isEarly && earlyHalvings++ < EARLY.halvings)) {
      starts.push(start);
      before.push(sum);
      panels.push(panel);
      sum += meanSlope(panel.curve, 1);
      passed += panel.magnitude;
    } else if (canHalve && panels.length < MOST_PANELS + knots.length) {
      const middle = start + (end - start) / 2;
      pending.push(sampler.panel(middle, end), sampler.panel(start, middle));
    } else throw quadrature.failure('diverges', start);
  }
  return (t) => {
    const i = lastAtMost(starts, t);
    const { start, end, curve, magnitude } = panels[i];
    const theta = (t - start) / (end - start);
    const value = before[i] + theta * meanSlope(curve, theta);
    const isLost = t > start && Math.abs(value) < SLIGHT * magnitude;
    return isLost ? before[i] + meanSlope(sampler.panel(start, t).curve, 1) : value;
  };
}

interface Panel {
  readonly start: number;
  readonly end: number;
  /** The integral from `start`. */
  readonly curve: readonly number[];
  /** The length times the mean of |f|. */
  readonly magnitude: number;
  readonly error: number;
}

class PanelSampler {
  private readonly values = new Float64Array(STAGES);
  private readonly rises = new Float64Array(STAGES);

  constructor(
    private readonly f: Integrand,
    private readonly quadrature: Quadrature,
  ) {}

  panel(start: number, end: number): Panel {
    const { f, values, rises } = this;
    const length = end - start;
    const latest = Math.max(start, end * (1 - Number.EPSILON));
    let magnitude = 0;
    for (let i = 0; i < STAGES; i++) {
      const t = Math.min(start + NODES[i] * length, latest);
      values[i] = f(t, NODES[i] * length - (t - start));
      magnitude += (length * Math.abs(values[i])) / STAGES;
    }
    for (let i = 0; i < STAGES; i++) {
      let mean = 0;
      for (let j = 0; j < STAGES; j++) mean += INTEGRATION[i * STAGES + j] * values[j];
      rises[i] = length * mean;
    }
    const curve = fitRises(rises);
    const inner = this.quadrature.mayHaveKinks
      ? slopeAt(curve, PROBE) - length * f(Math.min(start + PROBE * length, latest), 0)
      : 0;
    const error = Math.max(
      DEFECT_WEIGHT * Math.abs(meanSlope(curve, 0) - length * f(start, 0)),
      PROBE_WEIGHT * Math.abs(inner),
    );
    if (!Number.isFinite(error)) throw this.quadrature.failure('overflows', start);
    return { start, end, curve, magnitude, error };
  }
}
