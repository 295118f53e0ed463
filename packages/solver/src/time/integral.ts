import { ConelqError, justBefore, short } from '@conelq/model';
import { requireTime } from '../results.ts';
import { MOST_STEPS, PANEL_FLOOR, PANEL_LIMIT, ROUNDING, STEP_ERROR } from '../tolerances.ts';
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
} from './radau.ts';
import { lastAtMost, longestStep, type Period, stretchesOf } from './stretches.ts';

/** A function of time. */
export type OfTime = (t: number) => number;

/** A function of the time `t + rest`, where `rest` is what rounding took from it. Most have no use for that. */
type Integrand = (t: number, rest: number) => number;

/** `t ↦ ∫₀ᵗ f`, to about 1e-10 of `∫₀ᵗ |f|`. f is right-continuous, and is never sampled across a break. */
export function integral(f: OfTime, over: Period): OfTime {
  const longest = longestStep(over, 1);
  const knots = stretchesOf(over).flatMap(({ start, end }) => {
    const parts = Math.ceil((end - start) / longest);
    return Array.from({ length: parts }, (_, i) => start + ((end - start) * i) / parts);
  });
  return integralOver((t) => f(t), [...knots, over.horizon], over.variation === 'continuous');
}

/**
 * The same from given knots, which rise from 0 to the horizon. Panels between them are halved until they are accurate.
 * An integral that is smaller than `scale` is judged as if it had that size.
 */
export function integralOver(f: Integrand, knots: readonly number[], mayHaveKinks: boolean, scale = 0): OfTime {
  const horizon = knots[knots.length - 1];
  const sampler = new PanelSampler(f, mayHaveKinks);
  const pending: Panel[] = [];
  for (let i = knots.length - 1; i > 0; i--) {
    if (knots[i] > knots[i - 1]) pending.push(sampler.panel(knots[i - 1], knots[i]));
  }
  const whole = pending.reduce((sum, panel) => sum + panel.magnitude, scale);
  const starts: number[] = [],
    before: number[] = [],
    panels: Panel[] = [];
  let sum = 0;
  for (let panel = pending.pop(); panel; panel = pending.pop()) {
    const { start, end, error } = panel;
    const canHalve = end - start > STAGES * ROUNDING * Math.max(end, horizon * Number.EPSILON);
    if (
      error <=
      STEP_ERROR * panel.magnitude + (canHalve ? PANEL_FLOOR : PANEL_LIMIT) * Math.max(whole, Math.abs(sum))
    ) {
      starts.push(start);
      before.push(sum);
      panels.push(panel);
      sum += meanSlope(panel.curve, 1);
    } else if (canHalve && panels.length < MOST_STEPS + knots.length) {
      const middle = start + (end - start) / 2;
      pending.push(sampler.panel(middle, end), sampler.panel(start, middle));
    } else throw notIntegrable(start);
  }
  return (t) => {
    const i = lastAtMost(starts, requireTime(t, horizon));
    const { start, end, curve } = panels[i];
    const theta = (t - start) / (end - start);
    return before[i] + theta * meanSlope(curve, theta);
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
    private readonly mayHaveKinks: boolean,
  ) {}

  panel(start: number, end: number): Panel {
    const { f, values, rises } = this;
    const length = end - start;
    const latest = Math.max(start, justBefore(end));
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
    const inner = this.mayHaveKinks
      ? slopeAt(curve, PROBE) - length * f(Math.min(start + PROBE * length, latest), 0)
      : 0;
    const error = Math.max(
      DEFECT_WEIGHT * Math.abs(meanSlope(curve, 0) - length * f(start, 0)),
      PROBE_WEIGHT * Math.abs(inner),
    );
    if (!Number.isFinite(error)) {
      const message = `An integral over time overflows near t = ${short(start)}.`;
      throw new ConelqError('OVERFLOW', `${message} Shorten the horizon or rescale the data.`, { time: start });
    }
    return { start, end, curve, magnitude, error };
  }
}

function notIntegrable(time: number): ConelqError {
  const remedy = 'Look there for a pole, noise or a fast oscillation in the data.';
  return new ConelqError(
    'NO_CONVERGENCE',
    `An integral over time does not converge near t = ${short(time)}. ${remedy}`,
    { time },
  );
}
