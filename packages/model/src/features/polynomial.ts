// Plain interval arithmetic takes each mention of t as free of the others, so that t*t - 3*t seems to move fast even
// where it is flat. A polynomial's value at the middle of a stretch, and the range of its slope, bound it more tightly.
import { hull, ON_INTERVALS, type Interval } from './interval.ts';
import type { Term } from './term.ts';

const { add, multiply, divide, pow } = ON_INTERVALS;

type Ranges = readonly [value: Interval, slope: Interval];

/** How often a term mentions t, or NaN if it is not a polynomial in t. */
function mentions({ operation, operands, mentionsTime }: Term): number {
  if (!operation) return Number(mentionsTime);
  const [a, b] = operands;
  if (operation === 'divide') return b.mentionsTime ? NaN : mentions(a);
  if (operation === 'pow') return !b.mentionsTime && Number.isInteger(b.at(0)) && b.at(0) > 0 ? mentions(a) : NaN;
  const isRing = ['add', 'subtract', 'multiply', 'unaryMinus', 'unaryPlus'].includes(operation);
  return isRing ? mentions(a) + (b ? mentions(b) : 0) : NaN;
}

function rangesOf(term: Term, span: Interval): Ranges {
  const { operation, operands, mentionsTime } = term;
  if (!operation) return [term.over(span), mentionsTime ? [1, 1] : [0, 0]];
  const [first, second = first]: Ranges[] = operands.map((operand) => rangesOf(operand, span));
  const [[a, ofA], [b, ofB]] = [first, second];
  const apply: (a: Interval, b: Interval) => Interval = ON_INTERVALS[operation];
  if (operation === 'multiply') return [apply(a, b), add(multiply(ofA, b), multiply(a, ofB))];
  if (operation === 'divide') return [apply(a, b), divide(ofA, b)];
  if (operation === 'pow') return [apply(a, b), multiply(multiply(b, pow(a, add(b, [-1, -1]))), ofA)];
  return [apply(a, b), apply(ofA, ofB)];
}

/** The same term, with tighter ranges if it is a polynomial that mentions t more than once. */
export function tightened(term: Term): Term {
  if (!(mentions(term) > 1)) return term;
  const over = (span: Interval): Interval => {
    const [[low, high], slope] = rangesOf(term, span);
    const [from, to] = span;
    // Where the slope has one sign, the ends give the range exactly.
    if (slope[0] >= 0 || slope[1] <= 0) return hull(term.at(from), term.at(to));
    const [middle, reach] = [term.at(from / 2 + to / 2), (Math.max(-slope[0], slope[1]) * (to - from)) / 2];
    return Number.isFinite(middle + reach)
      ? [Math.max(low, middle - reach), Math.min(high, middle + reach)]
      : [low, high];
  };
  return { ...term, over };
}
