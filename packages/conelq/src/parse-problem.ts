import type { Estimator } from '@conelq/market';
import { parseProblem as parse, type HistoryLoader, type Problem } from '@conelq/model';

/** What `parseProblem` needs for a problem whose market is a `history` of prices. */
export interface ParseOptions {
  /** Returns the bytes of a price file, given its name as the problem writes it. */
  readonly readFile?: (name: string) => Uint8Array | Promise<Uint8Array>;
  /** Estimates the market from the history, in place of the built-in estimators. */
  readonly estimator?: Estimator;
  /** Told how the price files were understood, and what is doubtful about them or about the estimates. */
  readonly onHistory?: (account: { readonly summary: string; readonly warnings: readonly string[] }) => void;
}

/** Validates a problem file, given as its parsed content, its YAML or JSON text, or its bytes. */
export function parseProblem(source: unknown, { readFile, estimator, onHistory }: ParseOptions = {}): Promise<Problem> {
  if (!readFile) return parse(source);
  const loadHistory: HistoryLoader = async (names, options, rate, use) => {
    const load =
      use === 'rows'
        ? (await import('./history-rows.ts')).rowsFromHistory
        : (await import('./history-market.ts')).marketFromHistory;
    const files = await Promise.all(names.map(async (name) => ({ name, bytes: await readFile(name) })));
    const defaults = use === 'goal' && !estimator ? ({ drift: 'prior', covariance: 'correlation' } as const) : {};
    const market = await load(files, { ...defaults, ...options, estimator }, rate);
    onHistory?.({ summary: market.summary, warnings: market.warnings });
    return market;
  };
  return parse(source, loadHistory);
}
