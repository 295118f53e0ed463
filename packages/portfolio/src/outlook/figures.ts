import { estimated, Outcomes, quantileOf, withHidden, type Estimated } from '@conelq/solver';
import { once } from '../plan/lazy.ts';
import type { TerminalWealth } from '../plan/types.ts';
import type { Draws } from './draws.ts';
import type { Outlook, StrategyOutlook } from './types.ts';
import type { Walked } from './walk.ts';

type Measure = ReturnType<Outcomes['quantile']>;

/** Wealth that is this small a share short of a mark has met it, but for the rounding of a long walk. */
const ROUNDING = 1e-11;

/** The two amounts that terminal wealth is held against. */
export interface Marks {
  readonly target: number;
  /** Today's wealth plus all flows, without interest. */
  readonly paidIn: number;
}

function figuresOf(wealth: Outcomes, { target, paidIn }: Marks): Record<keyof TerminalWealth, Measure> {
  return {
    ...wealth.spread(),
    expectedShortfall05: wealth.expectedShortfall(0.05),
    probabilityBelowTarget: wealth.probabilityBelow(target),
    probabilityOfLoss: wealth.probabilityBelow(paidIn),
    probabilityBelowZero: wealth.probabilityBelow(0),
  };
}

/** The figures of terminal wealth on each path. Throws `OVERFLOW` if one of them is not finite. */
export function wealthFigures(ends: Float64Array | Outcomes, marks: Marks): Estimated<TerminalWealth> {
  return estimated(figuresOf(ends instanceof Outcomes ? ends : new Outcomes(ends.slice()), marks));
}

/** The same with the quartiles and the chance of the target. */
export function strategyOutlook(ends: Float64Array, marks: Marks): StrategyOutlook {
  const wealth = new Outcomes(ends.slice());
  const lowered = (mark: number): number => mark - ROUNDING * Math.abs(mark);
  const terminalWealth = estimated({
    ...figuresOf(wealth, { target: lowered(marks.target), paidIn: lowered(marks.paidIn) }),
    p25: wealth.quantile(0.25),
    p75: wealth.quantile(0.75),
  });
  const chance = 1 - terminalWealth.probabilityBelowTarget;
  return withHidden({ chance, terminalWealth }, { outcomes: () => wealth.sorted.slice() });
}

function bandsOf(onTheWay: Walked['onTheWay']): ReturnType<Outlook['bands']> {
  const sorted = onTheWay.map(({ wealth }) => wealth.sort());
  const [p05, p25, median, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((probability) =>
    sorted.map((wealth) => quantileOf(wealth, probability)),
  );
  return { times: onTheWay.map(({ time }) => time), paths: sorted[0].length, p05, p25, median, p75, p95 };
}

/** A plan's outlook, from its `figures`, its wealth on the way and what the family has to add. */
export function outlookOf<More extends Pick<Outlook, 'rebalance' | 'warning' | 'benchmarks'>>(
  figures: StrategyOutlook,
  { onTheWay }: Pick<Walked, 'onTheWay'>,
  { paths, seed }: Pick<Draws, 'paths' | 'seed'>,
  more: More,
): Outlook & More {
  const { outcomes } = figures;
  return withHidden({ ...figures, paths, seed, ...more }, { outcomes, bands: once(() => bandsOf(onTheWay)) });
}
