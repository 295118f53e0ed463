import type { Term } from './terms.ts';

/** The numbers of controls, Brownian motions and constraint rows. */
export interface Sizes {
  readonly n: number;
  readonly m: number;
  readonly k: number;
}

/**
 * The sizes at which the identities are expanded. That proves them at every smaller size too: a smaller problem is
 * this one with zeros for the extra symbols, and no identity divides by an entry of a vector or matrix.
 */
export const LARGEST: Sizes = { n: 3, m: 3, k: 3 };

/** The sizes that a proof covers, in words. */
export const COVERS = {
  dynamics: `every n ≤ ${LARGEST.n} and m ≤ ${LARGEST.m}, all entries symbolic`,
  programme: `every n ≤ ${LARGEST.n} with up to ${LARGEST.k} constraint rows, all entries symbolic`,
  scalars: 'every n and m, since only scalars appear',
  example: 'one counterexample in exact fractions',
} as const;

interface Described {
  /** The step in prose, with mathematics between dollar signs. */
  readonly text: string;
  /** The step's formula in LaTeX. */
  readonly latex: string;
}

/** What was derived from the definitions, and what it is claimed to equal. */
export type Equation = readonly [derived: Term, claimed: Term];

/** A step that holds if the two sides of each equation differ by an expression that expands to zero. */
export interface Identity extends Described {
  equations(sizes: Sizes): readonly Equation[];
}

/**
 * A step that holds if `value` evaluates to a fraction with the given sign. An expression that merely fails to
 * simplify to zero refutes nothing.
 */
export interface Counterexample extends Described {
  value(): Term;
  readonly sign: -1 | 0 | 1;
}

export type Step = Identity | Counterexample;

/** A result, and the steps by which computer algebra establishes it. */
export interface Proof {
  /** The name of its check. */
  readonly name: string;
  /** The problems that it bears on. Those of `lq` bear on all that have no events. */
  readonly topic: 'lq' | 'stationary' | 'portfolio' | 'events';
  /** A `misprint` refutes a form that the paper prints. */
  readonly kind: 'theorem' | 'misprint';
  /** The result in prose, with mathematics between dollar signs. */
  readonly summary: string;
  /** The result in LaTeX; for a misprint, the right form. */
  readonly statement: string;
  /** For a misprint: the paper's form in LaTeX. */
  readonly printed?: string;
  /** The sizes covered. */
  readonly sizes: string;
  readonly steps: readonly Step[];
}

export const tex = String.raw;
