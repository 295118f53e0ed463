import { prepareBacktest, type Backtest, type BacktestOptions, type GoalBacktest } from '@conelq/api';
import type { History } from '@conelq/api/market';
import { runBlocks, threadCount } from './blocks.ts';

/** A thread takes about as long to start and warm up as this many windows take. */
const WINDOWS_A_THREAD = 6;

/** Runs a backtest on `workers` threads, or by default on as many as help. */
export async function backtestOnThreads(
  history: History,
  { onProgress, ...options }: BacktestOptions,
  workers?: number,
): Promise<Backtest | GoalBacktest> {
  const threads = threadCount(workers);
  const backtest = prepareBacktest(history, { ...options, onProgress });
  const useful = workers ?? Math.ceil(backtest.blocks / WINDOWS_A_THREAD);
  await runBlocks(backtest, { kind: 'backtest', history, options }, Math.min(threads, useful));
  return backtest.result();
}
