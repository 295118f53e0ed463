// A certificate as a file holds it.
import type { ProblemFile, Schedule } from '@conelq/model';
import type { Enclosure, Nonexistence } from '../evidence/result.ts';
import type { ExactProblem } from './exact-problem.ts';
import { apart, type Ratios, written } from './ratios.ts';

export const FORMAT = { format: 'conelq-certificate', version: 1 } as const;

/** One piece of a witness on a finite horizon. Each number is an exact fraction, such as `"-7/16"`. */
export interface WitnessPiece {
  /** Its length in time. */
  readonly length: string;
  /** The three control points of a quadratic Bézier curve below G. */
  readonly lower: readonly string[];
  /** Those of a curve above G. */
  readonly upper: readonly string[];
  /** The allowed gain that proves the upper curve. */
  readonly K: readonly string[];
  /** For each lower control point, a multiplier for each row. */
  readonly nu: readonly (readonly string[])[];
}

/** What is claimed of one branch, and the exact fractions that prove it. */
export type CertifiedBranch =
  | (Enclosure & {
      /** A gain and a dual point on an infinite horizon; on a finite one, pieces from the horizon backwards. */
      readonly witness:
        | { readonly K: readonly string[]; readonly g: string; readonly nu: readonly string[] }
        | { readonly pieces: readonly WitnessPiece[] };
    })
  | (Nonexistence & {
      /** A multiplier for each row. */
      readonly witness: { readonly nu: readonly string[] };
    });

/** A proof of bounds on G that needs no solver to check. It is plain JSON. */
export interface CertificateFile {
  /** Tells this apart from a problem. */
  readonly format: 'conelq-certificate';
  /** The version of the format. */
  readonly version: number;
  /** The problem, as the content of a file. */
  readonly problem: ProblemFile;
  /** Every constraint as `HK ≤ d`, in exact fractions. Either is a step schedule if it changes. */
  readonly rows: {
    readonly H: readonly (readonly string[])[] | Schedule<readonly (readonly string[])[]>;
    readonly d: readonly string[] | Schedule<readonly string[]>;
  };
  /** The branch x ≥ 0. */
  readonly positive: CertifiedBranch;
  /** The branch x < 0. */
  readonly negative: CertifiedBranch;
}

export const writtenList = (values: Ratios): string[] => apart(values).map(written);

export function writtenRows({ stretches }: ExactProblem): CertificateFile['rows'] {
  const scheduled = <Value>(all: readonly Value[]): Value | Schedule<Value> => {
    const texts = all.map((value) => JSON.stringify(value));
    const changes = [...all.keys()].filter((i) => texts[i] !== texts[i - 1]);
    if (changes.length === 1) return all[0];
    return { times: changes.map((i) => stretches[i].from), values: changes.map((i) => all[i]) };
  };
  const lists = stretches.map(({ branches }) => branches().positive.rows);
  return {
    H: scheduled(lists.map((rows) => rows.map(({ normal, under }) => writtenList({ tops: normal, under })))),
    d: scheduled(lists.map((rows) => rows.map(({ limit, under }) => written({ top: limit, under })))),
  };
}
