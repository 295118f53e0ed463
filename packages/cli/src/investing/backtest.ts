import { backtest } from '@conelq/api';
import { listNames } from '@conelq/model';
import { basename } from 'node:path';
import type { BacktestFlags } from '../commands/backtest.ts';
import { readHistoryFiles } from '../history-options.ts';
import { deliver } from '../output.ts';
import { backtestRows, backtestSummary } from '../summary/backtest.ts';
import { warn } from '../terminal/print.ts';
import { withProgress } from '../terminal/progress.ts';
import { checkedTerms, percentSlip } from './terms.ts';

export async function runBacktest(files: readonly string[], flags: BacktestFlags): Promise<void> {
  const { terms, doubts } = checkedTerms(flags);
  const { history, estimators, notes } = await readHistoryFiles(files, flags);
  const { window, step, rebalance, tradingCost } = flags;
  const options = { ...terms, ...estimators, window, step, rebalance, tradingCost };
  const result = await withProgress('Backtesting', (onProgress) => backtest(history, { ...options, onProgress }));
  doubts.push(...percentSlip('--trading-cost', tradingCost));
  [...doubts, ...result.warnings].forEach((warning) => warn(warning));
  const title = `Backtest on ${listNames(files.map((file) => basename(file)))}`;
  await deliver(flags, {
    result,
    summary: () => backtestSummary(result),
    rows: () => backtestRows(result),
    page: { title, notes: [...notes, ...doubts], timeUnit: 'years' },
  });
}
