import type { BacktestOptions, ProblemFile, SimulationOptions } from '@conelq/api';
import type { History } from '@conelq/api/market';

/** What a helping thread needs to prepare the work. A policy is no plain data, so each thread solves for it again. */
export type Job =
  | { readonly kind: 'simulation'; readonly problem: ProblemFile; readonly options: SimulationOptions }
  | { readonly kind: 'backtest'; readonly history: History; readonly options: BacktestOptions };
