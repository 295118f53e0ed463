import type { Frontier, Plan, PlanSimulation } from '@conelq/portfolio';
import type { LqSimulation, LqSolution } from '@conelq/solver';
import type { Drawing } from './drawing/sheet.ts';
import type { ChartId, Summary, Table } from './types.ts';

/** What a result's charts need beyond the result. Each function is called only if a chart that needs it is made. */
export interface Context {
  readonly timeUnit?: string;
  frontier(plan: Plan): Frontier;
  /** A few paths of the state from `x0`. */
  statePaths(solution: LqSolution, x0: number): LqSimulation;
  /** One path of prices, with the wealth of the plan and its benchmarks. */
  wealthPaths(plan: Plan): PlanSimulation;
}

/** A chart's data, ready to draw at any width. */
export interface Figure {
  readonly caption: string;
  readonly drawing: Drawing;
}

/** Why there is nothing to show, as a sentence. */
export type Reason = string;

export interface ChartDraft {
  readonly id: ChartId;
  readonly title: string;
  make(): Figure | Reason;
}

/** Text to copy, such as a problem file. */
export interface Listing {
  readonly title: string;
  readonly caption: string;
  readonly lines: readonly string[];
}

/** The answer, which opens a page. */
export type Headline = Pick<Summary, 'answer' | 'tone' | 'numbers'> & Partial<Pick<Summary, 'warnings'>>;

/** What there is to say about one result. */
export interface View {
  /** The kind of result, in words. */
  readonly subject: string;
  readonly charts: readonly ChartDraft[];
  /** The rest of a page, with the blocks to put before the charts and after them. */
  text(): Headline & { readonly before?: readonly Table[]; readonly after?: readonly (Table | Listing)[] };
}

/** Sentences in a row, without those that do not apply. */
export function sentences(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
