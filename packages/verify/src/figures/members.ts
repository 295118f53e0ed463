// What an answer has to be examined on: every member, wherever it is kept, and every part of what its methods return.
import { isMap, listNames, type Problem, short } from '@conelq/model';
import { type Finding, Inconclusive } from '../run/check.ts';
import type { Test } from '../run/step.ts';

/** An object's members by name: its own, and those of its class or prototype. No getter is called. */
function descriptorsOf(answer: object): Map<string, PropertyDescriptor> {
  const found = new Map<string, PropertyDescriptor>();
  // The root of the chain is Object.prototype, of this realm or another, unless the answer itself has no prototype.
  for (let at = answer; at === answer || (at && Object.getPrototypeOf(at)); at = Object.getPrototypeOf(at))
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(at)))
      if (!found.has(key) && key !== 'constructor') found.set(key, descriptor);
  return found;
}

/** The names of an answer's methods, enumerable or not. */
export function methodsOf(answer: object): string[] {
  return [...descriptorsOf(answer)].flatMap(([key, { value }]) => (typeof value === 'function' ? key : []));
}

/** The names of its other members. A hidden map is a solver's workings, and claims nothing. */
export function keysOf(answer: object): string[] {
  return [...descriptorsOf(answer)].flatMap(([key, { value, enumerable }]) =>
    typeof value === 'function' || (!enumerable && isMap(value)) ? [] : key,
  );
}

/** The parts that some check examines. `*` stands for any name. */
type Shape = { readonly [key: string]: Shape | true };

const GAIN = { G: true, K: true, multipliers: true } as const;
const SIDES = { positive: GAIN, negative: GAIN };
const SHAPES: Readonly<Record<string, Shape>> = {
  at: { t: true, ...SIDES, regimes: { '*': SIDES } },
  stateAt: { mean: true, secondMoment: true, std: true, quantile: true },
  wealthAt: { mean: true, std: true, quantile: true, probabilityBelow: true, expectedShortfall: true },
};
/** What a method returns is looked over at these shares of the horizon. */
const SHARES = [0, 0.3, 0.7, 1];

function strayParts(value: unknown, shape: Shape, path: string): string[] {
  if (!isMap(value)) return [];
  return [...descriptorsOf(value).keys()].flatMap((key) => {
    const part = Object.hasOwn(shape, key) ? shape[key] : shape['*'];
    if (part === true || value[key] === undefined) return [];
    return part ? strayParts(value[key], part, `${path}.${key}`) : `${path}.${key}`;
  });
}

/** What a method gives, or nothing if it refuses. Other checks decide whether it may. */
function returned(answer: object, method: string, t: number): unknown {
  try {
    return Object(answer)[method](t, ...(method === 'stateAt' ? [1] : []));
  } catch {
    return undefined;
  }
}

/** A part that no check knows is left unexamined, as a key of the answer itself is. */
export const knownParts: Test<{ problem: Problem; answer: object }> = {
  name: 'Policy: its methods return no further figures',
  suite: 'figures',
  claims: ['what the methods return'],
  tolerance: 0,
  measure({ problem, answer }) {
    const span = typeof problem.horizon === 'number' ? problem.horizon : 1;
    const times = SHARES.map((share) => (Object(problem).time === 'discrete' ? Math.ceil(share * span) : share * span));
    const [stray, findings] = [new Set<string>(), new Array<Finding>({ residual: 0 })];
    for (const [method, shape] of Object.entries(SHAPES)) {
      for (const t of times) {
        const value = returned(answer, method, t);
        for (const part of strayParts(value, shape, `${method}()`)) stray.add(part);
        if (method === 'at' && (Object(value).t ?? t) !== t)
          findings.push({ residual: 1, detail: `at(${short(t)}) gives another time as its t` });
      }
    }
    if (stray.size > 0 && findings.length === 1) throw new Inconclusive(`No check knows ${listNames([...stray])}.`);
    return findings;
  },
};

/** Whether an answer has a method that {@link knownParts} looks at. */
export function returnsParts(answer: object): boolean {
  return methodsOf(answer).some((method) => Object.hasOwn(SHAPES, method));
}
