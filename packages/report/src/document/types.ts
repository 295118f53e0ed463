import type { Estimate } from '@conelq/market';
import type {
  AdvisedPlan,
  Backtest,
  Frontier,
  GoalBacktest,
  GoalFrontier,
  GoalSimulation,
  Plan,
  PlanSimulation,
} from '@conelq/portfolio';
import type { LqSimulation, LqSolution } from '@conelq/solver';
import type { Verification } from '@conelq/verify';

/** What `policyAt` returns, as far as its description needs it. */
export type PolicyPoint = { readonly time: number; readonly regime?: string } & (
  { readonly solution: LqSolution; readonly state: number } | { readonly solution: Plan; readonly wealth: number }
);

/** Each kind of result. */
export interface Results {
  /** From `advise`. */
  advice: AdvisedPlan;
  /** From `solve`. */
  solution: LqSolution | Plan;
  /** From `policyAt`. */
  policy: PolicyPoint;
  /** From `estimate`. */
  estimate: Estimate;
  /** From `frontier`, for a target. */
  frontier: Frontier;
  /** From `backtest`, for a goal. */
  goalBacktest: GoalBacktest;
  /** From `frontier`, for a goal. */
  goalFrontier: GoalFrontier;
  /** From `simulate`, for a goal. */
  goalSimulation: GoalSimulation;
  /** From `simulate`, for any other solution. */
  simulation: LqSimulation | PlanSimulation;
  /** From `backtest`, for a target. */
  backtest: Backtest;
  /** From `verify`, `verifyRandomModels` or `recheck`. */
  verification: Verification;
}

/** What `solve`, `advise`, `policyAt`, `estimate`, `frontier`, `simulate`, `backtest` or `verify` returns. */
export type Reportable = Results[keyof Results];

export const CHART_IDS = [
  ...(['gains-positive', 'gains-negative', 'cost-to-go', 'root', 'stationary-gains', 'control', 'paths'] as const),
  ...(['holdings', 'glide-path', 'risky-share', 'wealth-fan', 'terminal-wealth', 'wealth-paths'] as const),
  ...(['frontier', 'frontier-tail', 'outcomes', 'promises', 'residuals'] as const),
  ...(['outlook-fan', 'calibration', 'chance-by-saving', 'goal-frontier', 'volatility-map'] as const),
];

/** The name of a chart, which is stable between releases. */
export type ChartId = (typeof CHART_IDS)[number];

/** One chart of a result. It has either `svg` or `reason`. */
export interface Chart {
  /** Which chart this is. */
  readonly id: ChartId;
  /** What the chart shows, in a few words. The SVG does not draw it. */
  readonly title: string;
  /** How to read the chart, as plain text. The SVG does not draw it. Empty when there is no chart. */
  readonly caption: string;
  /** A whole SVG document, with its legend, fonts and white background. It has no script, style sheet or ids. */
  readonly svg?: string;
  /** Why the chart cannot be made for this result, as a sentence. */
  readonly reason?: string;
}

/** Options of `charts`. */
export interface ChartOptions {
  /** The width in pixels, from 280 to 4,000. Text is 12 pixels high at every width. The default is 640. */
  readonly width?: number;
  /** Makes only those of the result's charts that are in this list, and skips the work for the others. */
  readonly only?: readonly ChartId[];
  /** The unit on the time axes, in the plural, such as `years`. By default it is that of the problem's rates. */
  readonly timeUnit?: string;
}

/** Options of `report`. */
export interface ReportOptions extends Pick<ChartOptions, 'timeUnit'> {
  /** The page's title, such as the name of the problem's file. The default names the kind of result. */
  readonly title?: string;
  /** Warnings to show beside the answer, such as those of an estimate. */
  readonly notes?: readonly string[];
  /** Called with the points done and their total while a plan's frontier is solved, which can take seconds. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Options of `toText`. */
export interface TextOptions extends Pick<ChartOptions, 'timeUnit'> {
  /** A first line. By default there is none. */
  readonly title?: string;
  /** Is given each of the result's warnings, which then do not open the text. */
  readonly onWarning?: (warning: string) => void;
  /** The file that holds the saved plan, for the advice on what to run next. */
  readonly savedAs?: string;
}

/** A cell of a table: plain text, or text with more to it. */
export type Cell =
  | string
  | {
      /** The cell's main text. */
      readonly text: string;
      /** Marks a check that passed, failed or was skipped. */
      readonly tone?: 'good' | 'bad' | 'muted';
      /** Small print under the text. */
      readonly remark?: string;
    };

/** A table of a report, with its numbers already rounded and written out. */
export interface Table {
  /** What the table holds. */
  readonly title: string;
  /** A note to put under it. */
  readonly caption?: string;
  /** The name of each column. */
  readonly header: readonly string[];
  /** The first cell of each row names it. */
  readonly rows: readonly (readonly Cell[])[];
  /** How many of the first columns hold words and not numbers. The default is 1. */
  readonly wordColumns?: number;
}

/** The words and tables of a report. All of it is plain text, which must be escaped before it goes into HTML. */
export interface Summary {
  /** The kind of result, such as `Investment plan`. */
  readonly subject: string;
  /** The answer, in a sentence or two. */
  readonly answer: string;
  /** `good` when checks passed; `bad` when one failed or a stationary solution is missing. */
  readonly tone?: 'good' | 'bad';
  /** The few figures that matter most. */
  readonly numbers: readonly (readonly [name: string, value: string])[];
  /** What to know before acting on the answer, the gravest first. */
  readonly warnings: readonly string[];
  /** The page's passages of prose, such as a plan's outlook, in order. */
  readonly paragraphs?: readonly { readonly title: string; readonly text: string }[];
  /** The page's tables, in order. */
  readonly tables: readonly Table[];
}
