import type { Draws } from '../outlook/draws.ts';
import type { StrategyOutlook } from '../outlook/types.ts';
import { NEAR, ROUNDING } from './summary.ts';
import type { Backtest, BacktestWindow, WindowOutlook } from './types.ts';

const LEVELS = { p05: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95 };

type Level = keyof typeof LEVELS;

const quantilesOf = ({ p05, p25, median, p75, p95 }: Record<Level, number>): Record<Level, number> => {
  return { p05, p25, median, p75, p95 };
};

/** What a window keeps of an outlook. */
export function windowOutlook(outlook: (StrategyOutlook & Pick<WindowOutlook, 'nearChance'>) | undefined): {
  outlook?: WindowOutlook;
} {
  if (!outlook) return {};
  const { chance, nearChance, terminalWealth: end } = outlook;
  const near = nearChance !== undefined && { nearChance };
  return { outlook: { ...quantilesOf(end), chance, ...near, standardErrors: quantilesOf(end.standardErrors) } };
}

/** How often the plan ended below the model's own 5% quantile. */
export function modelCalibration(windows: readonly BacktestWindow<'plan'>[], scale: number): Backtest['calibration'] {
  const shortfalls = windows.flatMap(({ promisedRisk: risk, strategies }) =>
    risk?.std ? [risk.p05 - strategies.plan.realised] : [],
  );
  const beyond = (share: number): number => shortfalls.filter((shortfall) => shortfall > share * scale).length;
  return { windows: shortfalls.length, below: beyond(ROUNDING), farBelow: beyond(NEAR) };
}

/** How often it ended below each quantile of its outlook. An outcome that was certain tests nothing. */
export function outlookCalibration(
  windows: readonly BacktestWindow<'plan'>[],
  { paths, seed }: Draws,
): Backtest['outlookCalibration'] {
  const trials = windows.flatMap(({ outlook, strategies }) =>
    outlook && outlook.p05 < outlook.p95 ? [{ outlook, realised: strategies.plan.realised }] : [],
  );
  const quantiles = (Object.keys(LEVELS) as Level[]).map((level) => ({
    probability: LEVELS[level],
    below: trials.filter(({ outlook, realised }) => realised < outlook[level]).length,
  }));
  return { windows: trials.length, below: quantiles[0].below, quantiles, paths, seed };
}
