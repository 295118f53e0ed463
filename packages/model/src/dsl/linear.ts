import { indexOfName } from '../build/names.ts';
import { unexpected } from '../messages/messages.ts';
import type { Entry } from './type-errors.ts';

const at = (entry: Entry, t: number): number => (typeof entry === 'number' ? entry : entry(t));

function combine(a: Entry, b: Entry, operation: (a: number, b: number) => number): Entry {
  return typeof a === 'number' && typeof b === 'number' ? operation(a, b) : (t) => operation(at(a, t), at(b, t));
}

/** A constraint made by comparing two linear expressions. */
export class Relation<Varies extends boolean = boolean> {
  /** Only its type matters: whether the constraint depends on time. */
  declare readonly varies?: Varies;
  /** The row of `H u ≤ d|x|`, or of `Heq u = deq|x|`. */
  readonly row: { readonly weights: readonly Entry[]; readonly limit: Entry; readonly equality: boolean };

  constructor(row: Relation['row']) {
    this.row = row;
  }
}

/** A linear expression in the controls and |x|. Every method returns a new one. */
export class Linear<Varies extends boolean = false> {
  /** Only its type matters: whether the expression depends on time. */
  declare readonly varies?: Varies;
  /** The weight of each control, and last that of |x|. */
  private readonly weights: readonly Entry[];

  constructor(weights: readonly Entry[]) {
    this.weights = weights;
  }

  /** The sum of this and `other`. */
  plus<Other extends boolean = false>(other: Linear<Other>): Linear<Varies | Other> {
    return new Linear(this.joined(other, 'plus', (a, b) => a + b));
  }

  /** This less `other`. */
  minus<Other extends boolean = false>(other: Linear<Other>): Linear<Varies | Other> {
    return new Linear(this.joined(other, 'minus', (a, b) => a - b));
  }

  /** This times a number or a function of time. */
  times<Factor extends Entry>(factor: Factor): Linear<Varies | (Factor extends number ? never : true)> {
    if (typeof factor !== 'function' && !Number.isFinite(factor)) {
      throw unexpected('The argument of times', 'a finite number or a function of t', factor);
    }
    return new Linear(this.weights.map((weight) => (weight === 0 ? 0 : combine(weight, factor, (a, b) => a * b))));
  }

  /** The constraint that this is at most `other`. */
  atMost<Other extends boolean = false>(other: Linear<Other> | 0): Relation<Varies | Other> {
    return Linear.relation(
      this.joined(other, 'atMost', (a, b) => a - b),
      false,
    );
  }

  /** The constraint that this is at least `other`. */
  atLeast<Other extends boolean = false>(other: Linear<Other> | 0): Relation<Varies | Other> {
    return Linear.relation(
      this.joined(other, 'atLeast', (a, b) => b - a),
      false,
    );
  }

  /** The constraint that this equals `other`. */
  equals<Other extends boolean = false>(other: Linear<Other> | 0): Relation<Varies | Other> {
    return Linear.relation(
      this.joined(other, 'equals', (a, b) => a - b),
      true,
    );
  }

  private joined(other: Linear<boolean> | 0, method: string, operation: (a: number, b: number) => number): Entry[] {
    if (other !== 0 && !(other instanceof Linear)) {
      const expected = 'an expression or 0, since a constraint scales with the state, as in absX.times(0.5)';
      throw unexpected(`The argument of ${method}`, expected, other);
    }
    return this.weights.map((weight, i) => combine(weight, other === 0 ? 0 : other.weights[i], operation));
  }

  private static relation<Varies extends boolean>(difference: Entry[], equality: boolean): Relation<Varies> {
    const limit = combine(0, difference[difference.length - 1], (a, b) => a - b);
    return new Relation({ weights: difference.slice(0, -1), limit, equality });
  }
}

/** What a constraint is written in. */
export interface Terms<Name extends string> {
  /** Each control, or the money in each asset, by name. */
  readonly u: Readonly<Record<Name, Linear>>;
  /** The sum of all of `u`. */
  readonly total: Linear;
  /** The absolute value of the state. */
  readonly absX: Linear;
}

/** Calls the argument of `subjectTo` on the terms for `names`, and returns the rows that it states. */
export function statedRows(
  state: (terms: Terms<string>) => unknown,
  names: readonly string[],
  noun: string,
): Relation['row'][] {
  if (typeof state !== 'function') throw unexpected('The argument of subjectTo', 'a function', state);
  const term = (has: (i: number) => boolean): Linear =>
    new Linear(Array.from({ length: names.length + 1 }, (_, i) => Number(has(i))));
  const listed = Object.fromEntries(names.map((name) => [name, undefined as unknown as Linear]));
  const u = new Proxy(listed, {
    get(_, name) {
      if (typeof name !== 'string') return undefined;
      const index = indexOfName(name, names, 'subjectTo', noun);
      return term((i) => i === index);
    },
  });
  const stated = state({ u, total: term((i) => i < names.length), absX: term((i) => i === names.length) });
  return [stated].flat().map((relation) => {
    if (relation instanceof Relation) return relation.row;
    throw unexpected('The result of subjectTo', 'a constraint made by atMost, atLeast or equals', relation);
  });
}
