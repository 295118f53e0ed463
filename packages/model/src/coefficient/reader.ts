import { LIMITS } from '../limits.ts';
import { ConelqError } from '../messages/errors.ts';
import { count, fieldError, short, unexpected } from '../messages/messages.ts';
import { endOf } from '../problem/base.ts';
import type { Coefficient, ExpressionCompiler } from './coefficient.ts';
import { formula } from './formula.ts';
import { isSchedule, scheduled } from './schedule.ts';
import type { Shape } from './shapes.ts';

/** Reads the coefficients of one problem. */
export interface Reader {
  /** One coefficient, in any of its written forms. */
  <Value>(raw: unknown, field: string, shape: Shape<Value>): Coefficient<Value>;
  /** One that may not vary with time. */
  fixed<Value>(raw: unknown, field: string, shape: Shape<Value>): Value;
  /** The final time, which may be `Infinity`. All data must then be constant. */
  readonly horizon: number;
  readonly isDiscrete: boolean;
  /** What is doubtful about the problem so far. */
  readonly warnings: Set<string>;
}

/** What a problem says about time. */
interface Clock {
  readonly horizon: number | 'infinite';
  readonly time?: 'continuous' | 'discrete';
  readonly breaks?: readonly number[];
}

/** The same error, saying when it happened. */
export function atTime(error: unknown, time: number): unknown {
  if (!(error instanceof ConelqError) || error.details.time !== undefined) return error;
  return new ConelqError(error.code, `At t = ${short(time)}, ${error.message}`, { ...error.details, time });
}

function checkClock({ time, breaks = [] }: Clock, horizon: number): void {
  const stray = breaks.findIndex((t) => t < 0 || t > horizon);
  if (stray >= 0) throw unexpected(`breaks[${stray}]`, `a time from 0 to the horizon, ${horizon}`, breaks[stray]);
  if (time !== 'discrete' || horizon === Infinity) return;
  if (!Number.isInteger(horizon)) throw unexpected('horizon', 'a whole number of steps in discrete time', horizon);
  if (horizon <= LIMITS.steps) return;
  const found = `is ${count(horizon, 'step')}, past the limit of ${count(LIMITS.steps, 'step')}`;
  throw fieldError('LIMIT_EXCEEDED', 'horizon', `${found}. Take fewer, longer steps.`);
}

/** In discrete time a coefficient is only read at the start of each step. */
function inSteps<Value>({ variation, breaks, at }: Coefficient<Value>, steps: number): Coefficient<Value> {
  const changes = variation === 'steps' ? breaks.map(Math.ceil) : Array.from({ length: steps }, (_, k) => k);
  return {
    variation: 'steps',
    straight: true,
    breaks: [...new Set(changes)].filter((k) => k > 0 && k < steps),
    at: (t) => at(Math.min(Math.floor(t), steps - 1)),
  };
}

export function coefficientReader(clock: Clock, compile?: ExpressionCompiler): Reader {
  const horizon = endOf(clock.horizon);
  const isDiscrete = clock.time === 'discrete';
  const warnings = new Set<string>();
  checkClock(clock, horizon);

  function written<Value>(raw: unknown, field: string, shape: Shape<Value>, isScanned: boolean): Coefficient<Value> {
    const read = (value: unknown, path: string, from = 0, to = horizon): Coefficient<Value> =>
      formula(value, path, shape, {
        compile,
        warnings,
        span: isScanned ? { from, to, known: clock.breaks } : undefined,
      });
    return isSchedule(raw) ? scheduled(raw, field, horizon, read) : read(raw, field);
  }

  function read<Value>(raw: unknown, field: string, shape: Shape<Value>): Coefficient<Value> {
    const coefficient = written(raw, field, shape, horizon < Infinity && !isDiscrete);
    if (coefficient.variation === 'none') return coefficient;
    if (horizon === Infinity) {
      const complaint = 'varies with time, but an infinite horizon needs constant data';
      throw fieldError('UNSUPPORTED', field, `${complaint}. Make it constant, or give a finite horizon.`);
    }
    try {
      // The first value fixes the sizes against which later coefficients are checked.
      coefficient.at(0);
    } catch (error) {
      throw atTime(error, 0);
    }
    return isDiscrete ? inSteps(coefficient, horizon) : coefficient;
  }

  function fixed<Value>(raw: unknown, field: string, shape: Shape<Value>): Value {
    const coefficient = written(raw, field, shape, false);
    if (coefficient.variation === 'none') return coefficient.at(0);
    throw fieldError('UNSUPPORTED', field, 'varies with time, but must be constant.');
  }

  return Object.assign(read, { fixed, horizon, isDiscrete, warnings });
}
