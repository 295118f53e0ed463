import { requireNumber, short } from '@conelq/model';
import { cached, memoised } from '../kernels/memo.ts';
import { scoreAbove } from '../kernels/normal.ts';
import { heldTail } from '../plans/held-tail.ts';
import type { PlanTrial } from '../plans/plan-trial.ts';
import { buyAndHold, constantMix, type Reached, type StaticStrategy } from '../plans/static-strategies.ts';
import { Inconclusive, NoSuchFigure } from '../run/check.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { holdingsReader } from './holdings.ts';
import { flag, group, NO_CLAIM, number, type Reader } from './readers.ts';

const TAIL = 0.05;

type Finder = (trial: PlanTrial) => StaticStrategy;

const strategyOf = memoised((trial: PlanTrial) =>
  cached((find: Finder) => {
    const { problem } = trial;
    if (problem.variation === 'none' && problem.at(0).contribution === 0 && problem.wealth > 0) return find(trial);
    throw new Inconclusive('Benchmarks need a constant market, a positive wealth and no contributions.');
  }),
);

/** A static strategy that a figure takes to reach the target. */
export function reached(trial: PlanTrial, find: Finder): Reached {
  const strategy = strategyOf(trial)(find);
  if ('std' in strategy) return strategy;
  throw new NoSuchFigure(`this strategy cannot reach the target: its highest mean is ${short(strategy.highestTarget)}`);
}

/** The keys of one static strategy. `p05` reads the figure of that name. */
function strategyReader(trial: PlanTrial, find: Finder, p05: (best: () => Reached) => Reader): Reader {
  const { money } = trial;
  const [found, best] = [(): StaticStrategy => strategyOf(trial)(find), (): Reached => reached(trial, find)];
  return group({
    reachable: flag(() => 'std' in found()),
    std: number(() => ({ value: best().std, size: Math.max(best().std, CANCELLATION_FLOOR * money) })),
    holdings: holdingsReader(trial, () => best().holdings),
    highestTarget: number(() => {
      const strategy = found();
      if ('std' in strategy) throw new NoSuchFigure('this strategy reaches the target');
      return { value: strategy.highestTarget, size: money };
    }),
    p05: p05(best),
    p05Method: NO_CLAIM,
  });
}

export function benchmarksReader(trial: PlanTrial): Reader {
  const { money, target } = trial;
  const lognormal = (best: () => Reached): Reader =>
    number(() => {
      const mean = target();
      const v = Math.log1p((best().std / mean) ** 2);
      return { value: mean * Math.exp(-scoreAbove(TAIL) * Math.sqrt(v) - v / 2), size: money };
    });
  const simulated = (best: () => Reached): Reader =>
    trial.cashOnly
      ? lognormal(best)
      : (given, field) => {
          const level = requireNumber(field, given);
          return [{ field, statistical: true, compare: () => heldTail(trial, best().holdings, level, TAIL) }];
        };
  return group({
    buyAndHold: strategyReader(trial, buyAndHold, simulated),
    constantMix: strategyReader(trial, constantMix, lognormal),
  });
}
