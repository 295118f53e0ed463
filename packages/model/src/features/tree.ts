// An expression's features, from its tree. A kink is where the argument of abs, min or max changes sides. A pulse or a
// steep step arises at some function, power or quotient, whose range of values is then crowded into part of a stretch.
import type { Features } from '../coefficient/coefficient.ts';
import { applied } from './applied.ts';
import { widthOf, type Interval } from './interval.ts';
import { numberTerm, type Operation, type Term } from './term.ts';

const BUDGET = { ranges: 6_000_000, breaks: 100_000 };
/** A stretch is judged by the ranges over this many equal parts. */
const PARTS = 8;
/** A change this small, beside the largest value that the term was seen to take, is none. */
const NEGLIGIBLE = 1e-13;
/** A term that stays this close to zero, beside its largest value, and has one sign at both ends, only touches zero. */
const TOUCHING = 1e-10;
/** The shortest stretch that is halved, relative to the span: in the search for a kink, and for a pulse. */
const SHORTEST = { kink: 2 ** -52, pulse: 2 ** -40 };
/** A kink within rounding of a number with this many digits is at that number. */
const DIGITS = 13;

/** These are no steeper in one place than in another, unless an operand is. */
const EVEN = new Set<Operation>([
  'add',
  'subtract',
  'multiply',
  'unaryMinus',
  'unaryPlus',
  'sin',
  'cos',
  'abs',
  'min',
  'max',
]);

const rising = (times: readonly number[]): number[] => [...new Set(times)].sort((a, b) => a - b);

class Search {
  ranges = 0;
  breaks = 0;
  private readonly span: Interval;

  constructor(span: Interval) {
    this.span = span;
  }

  get isSpent(): boolean {
    return this.ranges > BUDGET.ranges || this.breaks > BUDGET.breaks;
  }

  /** The features of a term and of all its operands. */
  inTerm(term: Term): number[] {
    const inner = rising(term.operands.flatMap((operand) => this.inTerm(operand)));
    const { operation, operands } = term;
    const [a, b] = operands;
    const knots = [this.span[0], ...inner, this.span[1]];
    let own: number[] = [];
    if (operation === 'abs') own = this.crossings(a, knots);
    else if (operation === 'min' || operation === 'max') own = this.crossings(applied('subtract', a, b), knots);
    // t/(1 + t) has a far wider interval than range, since t comes twice; 1/(1 + t) has not.
    else if (operation === 'divide')
      own = b.mentionsTime ? this.crowded(applied('divide', numberTerm(1), b), knots) : [];
    else if (operation && !EVEN.has(operation)) own = this.crowded(term, knots);
    return own.length ? rising([...inner, ...own]) : inner;
  }

  private range(term: Term, low: number, high: number): Interval {
    this.ranges++;
    return term.over([low, high]);
  }

  private sizeAt(term: Term, t: number): number {
    const size = Math.abs(term.at(t));
    return size < Infinity ? size : 0;
  }

  /** The times at which a term goes from below zero to zero or more, or back. */
  private crossings(term: Term, knots: readonly number[]): number[] {
    const found: number[] = [];
    const shortest = SHORTEST.kink * this.span[1];
    let scale = 0;
    let side = 0;
    const visit = (low: number, high: number): void => {
      const [least, most] = this.range(term, low, high);
      const middle = low / 2 + high / 2;
      let now = least >= 0 ? 1 : most <= 0 ? -1 : 0;
      if (now === 0) {
        const values = [low, middle, high].map(term.at);
        scale = Math.max(scale, this.sizeAt(term, middle));
        const isOneSided = values.every((value) => value >= 0) || values.every((value) => value <= 0);
        const isIdle = isOneSided && most - least <= TOUCHING * scale;
        // An operand that is another's copy gives zero here, which intervals cannot see.
        const isZero = values.every((value) => value === 0) && term.at(low + (high - low) / Math.E) === 0;
        if (!isIdle && !isZero && high - low > shortest && !this.isSpent)
          return (visit(low, middle), visit(middle, high));
        now = values[1] < 0 ? -1 : 1;
      }
      if (side === -now) {
        const round = Number(low.toPrecision(DIGITS));
        found.push(Math.abs(round - low) <= PARTS * shortest ? round : low);
        this.breaks++;
      }
      side = now;
    };
    knots.slice(1).forEach((end, i) => visit(knots[i], end));
    return found;
  }

  /** Cuts that leave only stretches over which a term's range is spread out, so that a few readings show its shape. */
  private crowded(term: Term, knots: readonly number[]): number[] {
    const found: number[] = [];
    let scale = 0;
    const visit = (low: number, high: number): void => {
      const middle = low / 2 + high / 2;
      const whole = widthOf(this.range(term, low, high));
      scale = Math.max(scale, this.sizeAt(term, middle));
      if (whole <= NEGLIGIBLE * scale || high - low <= SHORTEST.pulse * this.span[1] || this.isSpent) return;
      const step = (high - low) / PARTS;
      const widths = Array.from({ length: PARTS }, (_, i) =>
        widthOf(this.range(term, low + i * step, low + (i + 1) * step)),
      );
      const [most, sum] = [Math.max(...widths), widths.reduce((a, b) => a + b)];
      // A whole that is far wider than its parts is only a loose bound, and says nothing yet.
      if (whole < Infinity && 2 * most <= Math.min(whole, sum) && whole <= 2 * sum) return;
      found.push(middle);
      this.breaks++;
      // The livelier half goes first, so that a pulse's height is known before its tails are judged.
      const halves: Interval[] = [
        [low, middle],
        [middle, high],
      ];
      if (widths.indexOf(most) >= PARTS / 2) halves.reverse();
      for (const half of halves) visit(...half);
    };
    knots.slice(1).forEach((end, i) => visit(knots[i], end));
    return found;
  }
}

export function treeFeatures(term: Term, from: number, to: number): Features {
  const search = new Search([from, to]);
  const breaks = search.inTerm(term);
  return { breaks, isComplete: !search.isSpent };
}
