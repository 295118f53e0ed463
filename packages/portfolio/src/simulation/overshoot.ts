import { grouped, short, type PortfolioData, type Timeline, type Vector } from '@conelq/model';

/**
 * A warning if an uncapped plan trades too seldom to be followed. Between two dates it expects to close the share
 * `b'K·dt` of its gap to the safe wealth. From a share of 1 on, a period widens that gap in mean square.
 */
export function overshootWarnings(
  market: Timeline<PortfolioData>,
  { gains = [], grid }: { gains?: readonly { below: Vector }[]; grid: Vector },
  canCap = true,
): string[] {
  const share = gains.reduce((most, { below }, k) => {
    const { drift, rate } = market.at(grid[k]);
    const speed = below.reduce((total, gain, i) => total + gain * (drift[i] - rate), 0);
    return Math.max(most, speed * (grid[k + 1] - grid[k]));
  }, 0);
  if (share < 1) return [];
  return [
    `The plan trades too seldom for its leverage: between two dates it expects to gain ${short(share, 3)} times what ` +
      `it still lacks, so it overshoots and may diverge. Give it far more than ${grouped(share * gains.length)} ` +
      `trading dates${canCap ? ', or cap its leverage' : ''}.`,
  ];
}
