import { ConelqError } from '../messages/errors.ts';
import { fieldError, short } from '../messages/messages.ts';
import { formula, type Coefficient, type ExpressionCompiler } from './coefficient.ts';
import { isSchedule, scheduled } from './schedule.ts';
import type { Shape } from './shapes.ts';

/** Reads one coefficient of a problem, in any of its written forms. */
export type Reader = <Value>(raw: unknown, field: string, shape: Shape<Value>) => Coefficient<Value>;

/** The same error, saying when it happened. */
export function atTime(error: unknown, time: number): unknown {
  if (!(error instanceof ConelqError) || error.details.time !== undefined) return error;
  return new ConelqError(error.code, `At t = ${short(time)}, ${error.message}`, { ...error.details, time });
}

/** `horizon` may be `Infinity`, and all data must then be constant. */
export function coefficientReader(horizon: number, compile?: ExpressionCompiler): Reader {
  return <Value>(raw: unknown, field: string, shape: Shape<Value>) => {
    const read = (value: unknown, path: string): Coefficient<Value> => formula(value, path, shape, compile);
    const coefficient = isSchedule(raw) ? scheduled(raw, field, horizon, read) : read(raw, field);
    if (horizon === Infinity && coefficient.variation !== 'none') {
      const remedy = 'Make it constant, or give a finite horizon.';
      throw fieldError(
        'UNSUPPORTED',
        field,
        `varies with time, but an infinite horizon needs constant data. ${remedy}`,
      );
    }
    try {
      // The first value fixes the sizes against which later coefficients are checked.
      coefficient.at(0);
    } catch (error) {
      throw atTime(error, 0);
    }
    return coefficient;
  };
}
