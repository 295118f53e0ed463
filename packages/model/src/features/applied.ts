import { ON_INTERVALS, type Interval } from './interval.ts';
import { tightened } from './polynomial.ts';
import { numberTerm, type Operation, type Term } from './term.ts';

type OnNumbers = (a: number, b: number) => number;

const ARITHMETIC = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  unaryMinus: (a) => -a,
  unaryPlus: (a) => a,
} as const satisfies Record<string, OnNumbers>;

export const isOperator = (name: string): name is Operation => name === 'pow' || Object.hasOwn(ARITHMETIC, name);

/** An operation on one or two terms. What does not mention t is worked out at once. */
export function applied(operation: Operation, a: Term, b?: Term): Term {
  const f: OnNumbers = Reflect.get(operation in ARITHMETIC ? ARITHMETIC : Math, operation);
  const range: (a: Interval, b: Interval) => Interval = ON_INTERVALS[operation];
  const at = b ? (t: number): number => f(a.at(t), b.at(t)) : (t: number): number => f(a.at(t), 0);
  if (!a.mentionsTime && !b?.mentionsTime) return numberTerm(at(0));
  const over = (span: Interval): Interval => range(a.over(span), b ? b.over(span) : span);
  return tightened({ operation, operands: b ? [a, b] : [a], mentionsTime: true, at, over });
}
