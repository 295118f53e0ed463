import type { PortfolioData } from '@conelq/model';
import { Experiment, withHidden, type Findings } from '@conelq/solver';
import type { Strategy } from '../mean-variance/strategy.ts';
import { strategyOutlook } from '../outlook/figures.ts';
import { divergenceNote, noiseWarning } from '../outlook/notes.ts';
import { unlessOverflowing } from '../outlook/plan.ts';
import type { Outlook } from '../outlook/types.ts';
import { once } from '../plan/lazy.ts';
import { affordablePaths, mapBands, SEED } from './gap.ts';
import { datesOf, tradingPaths, type Followed } from './walk.ts';

const PATHS = { work: 30_000_000, fewest: 1_000, most: 10_000 };

const REMEDY =
  'For a sounder plan lower the target, hold fewer assets or limit their shares, or plan for a goal without ' +
  'borrowing, in a market without regimes, jumps or scenarios.';

/** Each path draws an error in the drifts, which is the same in every regime. The rest of the market is as stated. */
function drawFutures(followed: Followed): Findings {
  const { problem } = followed;
  const cautious = problem.outlookMarket;
  const model = tradingPaths(followed, {
    dates: datesOf(problem),
    driftOf: (data: PortfolioData, asset: number) => (cautious ?? data).drift[asset],
    covariance: cautious?.covariance,
    driftError: problem.driftError,
  });
  const options = { paths: affordablePaths(model, PATHS), seed: SEED, samplePaths: 0 };
  return new Experiment({ ...model, conclude: (findings) => findings }, options).run();
}

/**
 * What may come of a plan on real trading dates when its drifts are wrong, given its headroom `λ - riskFreeWealth`.
 * What it gains over cash is in proportion to that, so one simulation serves every target.
 */
export function outlooksOf(followed: () => Omit<Followed, 'lambda'>): (headroom: number) => Strategy['prospect'] {
  const unitOf = ({ cash }: Pick<Followed, 'cash'>): number => Math.abs(cash.riskFreeWealth) || 1;
  const futures = once(() => {
    const own = followed();
    return unlessOverflowing(() => drawFutures({ ...own, lambda: own.cash.riskFreeWealth + unitOf(own) }));
  });
  return (headroom) => (marks, model) => {
    const { problem, cash } = followed();
    const share = headroom / unitOf({ cash });
    const wealthAt = (t: number, drawn: number): number => {
      const inCash = cash.discount(t) * (cash.riskFreeWealth - cash.pending(t));
      return inCash + share * (drawn - inCash);
    };
    const drawn = futures();
    const ends = drawn?.outcomes[0].sorted.map((end) => wealthAt(problem.horizon, end));
    const figures = ends && unlessOverflowing(() => strategyOutlook(ends, marks));
    if (!drawn || !figures) return { outlookNote: divergenceNote(problem, REMEDY) };
    const { paths, seed, times } = drawn.run;
    const warning = model && noiseWarning(problem, model, figures.terminalWealth, ends, REMEDY);
    const visible = { ...figures, paths, seed, rebalance: datesOf(problem).length - 1, ...warning };
    const bands: Outlook['bands'] = () => mapBands({ ...drawn.bands, times }, wealthAt);
    return { outlook: withHidden(visible, { outcomes: figures.outcomes, bands }) };
  };
}
