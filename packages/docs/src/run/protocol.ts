import type { GoalPlanTerms } from '@conelq/api';
import type { ReadOptions } from '@conelq/api/market';
import type { Chart, summaryHtml } from '@conelq/api/report';
import type { Verdict } from '@conelq/api/verify';

interface Common {
  /** Changes whenever the files do. A file loses its identity on the way to the worker. */
  readonly filesVersion: number;
  readonly files: readonly File[];
  readonly chartWidth: number;
  /** Whether to make the report as well. */
  readonly report?: boolean;
}

/** A plan for a goal, from price files. */
export interface PlanJob extends Common {
  readonly kind: 'plan';
  readonly options: ReadOptions;
  readonly terms: GoalPlanTerms;
}

/** A problem file to solve. It may name any of the `files`. */
export interface ModelJob extends Common {
  readonly kind: 'model';
  readonly text: string;
  /** Asks for every check: of `figures` from elsewhere, or of conelq's own answer if that text is blank. */
  readonly verify?: { readonly figures: string };
}

export type Job = PlanJob | ModelJob;

/** Why a job, or a part of it, went no further. */
export interface Failure {
  readonly message: string;
  /** The field of a `ConelqError`. */
  readonly field?: string;
  /** Whether the price files are the cause. */
  readonly inFiles?: boolean;
}

export interface Download {
  readonly name: string;
  readonly content: Blob;
}

type Words = ReturnType<typeof summaryHtml>;

/** What a job has given so far, in the order in which it comes. */
export interface Results {
  /** How the price files were understood, and the doubts about them. */
  readonly reading?: {
    readonly summary: string;
    readonly warnings: readonly string[];
    readonly assets?: readonly string[];
  };
  /** The problem's own warnings, which the command prints apart from the answer. */
  readonly doubts?: readonly string[];
  /** The problem as a file that needs no other. */
  readonly problem?: Download;
  readonly summary?: Words;
  readonly charts?: readonly Chart[];
  readonly checks?: (Words & { readonly verdict: Verdict }) | Failure;
  readonly report?: Download | Failure;
  readonly failure?: Failure;
}

/** A message to the worker. Each has a higher `id` than the last, and makes all earlier ones stale. */
export interface Request {
  readonly id: number;
  readonly job: Job;
}

/** More results of a job, and what the worker does next. The last step has no `next`. */
export interface Step {
  readonly results: Results;
  readonly next?: string;
}

/** A message from the worker. */
export interface Reply extends Step {
  readonly id: number;
}
