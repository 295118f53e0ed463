import type { Chart, summaryHtml } from '@conelq/api/report';
import type { Verification } from '@conelq/api/verify';

/** One problem for the worker to solve, check and draw. */
export interface Job {
  readonly text: string;
  /** The price files that the text may name. */
  readonly files: readonly File[];
  readonly chartWidth: number;
  /** Whether to run the slow checks as well as the quick ones. */
  readonly everyCheck: boolean;
}

/** Why a job, or its checks, went no further. */
export interface Failure {
  readonly message: string;
  /** The code and the field of a `ConelqError`. */
  readonly code?: string;
  readonly field?: string;
}

/** What a job has given so far, in the order in which it comes. */
export interface Results {
  /** How the price files were understood, and the doubts about them. */
  readonly reading?: { readonly summary: string; readonly warnings: readonly string[] };
  /** The problem as a file that needs no other. */
  readonly download?: { readonly name: string; readonly content: Blob };
  readonly summary?: ReturnType<typeof summaryHtml>;
  readonly charts?: readonly Chart[];
  readonly checks?: (Pick<Verification, 'passed' | 'counts'> & { readonly tables: string }) | Failure;
  readonly failure?: Failure;
}

/** A message to the worker. Each has a higher `id` than the last, and makes all earlier ones stale. */
export interface Request {
  readonly id: number;
  readonly job: Job;
}

/** A message from the worker: more results of one request, and what it does next. The last has no `next`. */
export interface Reply {
  readonly id: number;
  readonly results: Results;
  readonly next?: string;
}
