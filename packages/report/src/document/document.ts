import type { Frontier, Plan, PlanSimulation } from '@conelq/portfolio';
import type { LqSimulation, LqSolution } from '@conelq/solver';
import type * as charts from '../charts/index.ts';
import type { Axis } from '../drawing/axis.ts';
import type { Figure, Reason } from '../drawing/sheet.ts';
import type { Cell, ChartId, Summary, Table, TextOptions } from './types.ts';

/** What some charts need beyond the result, and which this package may not compute itself. */
export interface Computations {
  frontier(plan: Plan, points?: number): Frontier;
  /** A few listed paths of the state from `x0`, among `paths` if their quantiles are wanted. */
  simulateState(solution: LqSolution, x0: number, paths?: number): LqSimulation;
  /** One path of prices, with the wealth of the plan and its benchmarks. */
  simulateWealth(plan: Plan): PlanSimulation;
}

/** What a renderer hands to a chart. A description imports none of it, so text and CSV load no drawing code. */
export type ChartTools = typeof charts & Computations & { readonly time: Axis };

export interface ChartBlock {
  readonly id: ChartId;
  readonly title: string;
  make(tools: ChartTools): Figure | Reason;
}

/** A cell whose remark may be `minor`, which keeps it off the terminal. */
export type BlockCell = Cell | (Exclude<Cell, string> & { readonly minor: boolean });

/** A table without rows is left out. */
export interface TableBlock extends Table {
  readonly rows: readonly (readonly BlockCell[])[];
  /** The rows explain themselves, so the terminal leaves the header out. */
  readonly obviousHeader?: boolean;
  /** The terminal shows no more rows than this. */
  readonly mostRows?: number;
  /** The cells hold formulas with users' names in them, which must read from left to right. */
  readonly formulas?: boolean;
}

/** A sentence, or nothing where it does not apply. */
export type Sentence = string | false | undefined;

/** Sentences under a heading. */
export interface Paragraph {
  readonly title: string;
  readonly sentences: readonly Sentence[];
}

/** A file to copy, which is shown as JSON. */
export interface Listing {
  readonly title: string;
  readonly caption: string;
  readonly file: object;
}

/** A part of a document. With `only`, one medium has it: the terminal, for one, has a table in place of a chart. */
export type Block = (ChartBlock | TableBlock | Paragraph | Listing) & {
  readonly only?: 'page' | 'terminal';
  /** Lets a description that builds on this one find the block. */
  readonly topic?: 'holdings' | 'outlook' | 'model';
};

/** Rows for a spreadsheet, header first, with numbers at full precision. */
export type Data = readonly (readonly (string | number | boolean | undefined)[])[];

/** All that there is to say about one result, in plain text that the renderers escape. */
export interface Document extends Pick<Summary, 'subject' | 'answer' | 'tone'> {
  /** Warnings so grave that every medium gives them before the answer. */
  readonly lead?: readonly Sentence[];
  /** The terminal gives the answer last, where a long list cannot push it off the screen. */
  readonly answerLast?: boolean;
  /** The key figures. The answer or the blocks hold them too, so the terminal leaves them out. */
  readonly numbers?: Summary['numbers'];
  /** Doubts about this result or its input, which the command sends to standard error. */
  readonly warnings?: readonly Sentence[];
  /** What the answer rests on, or leaves out. */
  readonly caveats?: readonly Sentence[];
  readonly blocks: readonly Block[];
  /** The unit on the time axes, if the result knows it. */
  readonly timeUnit?: string;
  /** What to do next. */
  readonly advice?: readonly Sentence[];
  data(): Data;
}

/** What a description is told beside the result. */
export type Context = Pick<TextOptions, 'timeUnit' | 'savedAs'>;

/** The blocks that `medium` shows, in order. */
export function blocksFor(medium: 'page' | 'terminal', { blocks }: Document): Block[] {
  return blocks.filter((block) => (block.only ?? medium) === medium && !('rows' in block && block.rows.length === 0));
}
