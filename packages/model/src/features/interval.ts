/** All the values that something can take over a stretch of time, and perhaps more. Rounding is not accounted for. */
export type Interval = readonly [low: number, high: number];

const EVERYTHING: Interval = [-Infinity, Infinity];

/** Infinity less infinity, or zero times infinity, could be anything. */
export const hull = (...values: number[]): Interval =>
  values.some(Number.isNaN) ? EVERYTHING : [Math.min(...values), Math.max(...values)];

export const widthOf = ([low, high]: Interval): number => (low === high ? 0 : high - low);

/** For a function that only rises or only falls on its domain. What lies outside the domain is left out. */
function monotone(f: (x: number) => number, least = -Infinity, most = Infinity): (x: Interval) => Interval {
  const inside = (x: number): number => Math.min(Math.max(x, least), most);
  return ([low, high]) => hull(f(inside(low)), f(inside(high)));
}

const abs = ([low, high]: Interval): Interval => [Math.max(low, -high, 0), Math.max(-low, high)];

/** Whether `phase + k·period` is in the interval for some whole k. */
const meets = ([low, high]: Interval, phase: number, period: number): boolean =>
  Math.ceil((low - phase) / period) <= Math.floor((high - phase) / period);

function wave(f: (x: number) => number, peak: number): (x: Interval) => Interval {
  return (x) => {
    const [low, high] = hull(f(x[0]), f(x[1]));
    return [
      meets(x, peak + Math.PI, 2 * Math.PI) ? -1 : Math.max(low, -1),
      meets(x, peak, 2 * Math.PI) ? 1 : Math.min(high, 1),
    ];
  };
}

const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

const multiply = ([a, b]: Interval, [c, d]: Interval): Interval =>
  hull(times(a, c), times(a, d), times(b, c), times(b, d));

const reciprocal = ([low, high]: Interval): Interval =>
  low > 0 || high < 0 ? [1 / high, 1 / low] : low === 0 && high > 0 ? [1 / high, Infinity] : EVERYTHING;

const [exp, log] = [monotone(Math.exp), monotone(Math.log, 0)];

function pow(base: Interval, exponent: Interval): Interval {
  const [p] = exponent;
  if (p !== exponent[1]) return exp(multiply(exponent, log(base)));
  if (p < 0) return reciprocal(pow(base, [-p, -p]));
  return monotone((x) => x ** p, Number.isInteger(p) ? -Infinity : 0)(p % 2 === 0 ? abs(base) : base);
}

/** Each operation of an expression, on intervals. */
export const ON_INTERVALS = {
  add: (a, b) => hull(a[0] + b[0], a[1] + b[1]),
  subtract: (a, b) => hull(a[0] - b[1], a[1] - b[0]),
  multiply,
  divide: (a, b) => multiply(a, reciprocal(b)),
  unaryMinus: ([low, high]) => [-high, -low],
  unaryPlus: (a) => a,
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: (a) => (meets(a, Math.PI / 2, Math.PI) ? EVERYTHING : monotone(Math.tan)(a)),
  asin: monotone(Math.asin, -1, 1),
  acos: monotone(Math.acos, -1, 1),
  atan: monotone(Math.atan),
  sinh: monotone(Math.sinh),
  cosh: (a) => monotone(Math.cosh)(abs(a)),
  tanh: monotone(Math.tanh),
  exp,
  log,
  log10: monotone(Math.log10, 0),
  log2: monotone(Math.log2, 0),
  sqrt: monotone(Math.sqrt, 0),
  pow,
  abs,
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
} as const satisfies Record<string, (a: Interval, b: Interval) => Interval>;
