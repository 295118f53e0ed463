import { constant, derive, jointVariation, type Coefficient } from '../coefficient/coefficient.ts';
import { atTime } from '../coefficient/reader.ts';
import { ConelqError } from '../messages/errors.ts';
import { short } from '../messages/messages.ts';
import { justBefore } from '../problem/base.ts';

/** Evenly spaced times at which continuous data is checked when it is built. Each later use checks it again. */
const SCANNED_INTERVALS = 64;
const BISECTIONS = 50;

function scanTimes({ variation, breaks }: Coefficient<unknown>, horizon: number): number[] {
  if (variation !== 'continuous') return [0, ...breaks];
  const even = Array.from({ length: SCANNED_INTERVALS + 1 }, (_, i) => horizon * (i / SCANNED_INTERVALS));
  return [...even, ...breaks, ...breaks.map(justBefore)].sort((a, b) => a - b);
}

/** Adds to an error at time `invalid` the time after `valid` at which the trouble starts. */
function traceOnset(error: ConelqError, data: Coefficient<unknown>, valid: number, invalid: number): ConelqError {
  let [low, high] = [valid, invalid];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    try {
      data.at(middle);
      low = middle;
    } catch {
      high = middle;
    }
  }
  if (short(high) === short(invalid)) return error;
  const message = `The data turns invalid at t = ${short(high)}. ${error.message}`;
  return new ConelqError(error.code, message, { ...error.details, time: high });
}

/** Checks time-varying data over the horizon, and returns it with errors that give the time. */
export function checkedOverTime<Data>(data: Coefficient<Data>, horizon: number): Coefficient<Data> {
  if (data.variation === 'none') return { variation: 'none', breaks: [], at: data.at };
  const at = (t: number): Data => {
    try {
      return data.at(t);
    } catch (error) {
      throw atTime(error, t);
    }
  };
  scanTimes(data, horizon).forEach((t, i, times) => {
    try {
      at(t);
    } catch (error) {
      throw error instanceof ConelqError && i > 0 ? traceOnset(error, data, times[i - 1], t) : error;
    }
  });
  return { variation: data.variation, sampled: data.sampled, breaks: data.breaks, at };
}

type Parts<Inputs> = { readonly [I in keyof Inputs]: Coefficient<Inputs[I]> };

/** Whether inputs that move along straight lines pass a test, without an error, at both ends of each line. */
export function holdsAtKnots<const Inputs extends readonly unknown[]>(
  parts: Parts<Inputs>,
  horizon: number,
  test: (inputs: Inputs) => boolean,
): boolean {
  const { variation, breaks } = jointVariation(parts);
  if (variation === 'none' || !parts.every((part) => part.straight)) return false;
  try {
    return [0, ...breaks.flatMap((end) => [justBefore(end), end]), horizon].every(derive(parts, test).at);
  } catch {
    // The scan over the horizon will fail too, and it finds the time at which the trouble starts.
    return false;
  }
}

/**
 * A check that throws unless its inputs lie in some convex set. Inputs that move along straight lines stay in such a
 * set if they are in it at the lines' ends, and then need no check at each later use.
 */
export function convexCheck<const Inputs extends readonly unknown[]>(
  parts: Parts<Inputs>,
  horizon: number,
  check: (inputs: Inputs) => void,
): Coefficient<void> {
  const passes = (inputs: Inputs): boolean => {
    check(inputs);
    return true;
  };
  return holdsAtKnots(parts, horizon, passes) ? constant(undefined) : derive(parts, check);
}
