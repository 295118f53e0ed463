import type { GoalProblem, Measure } from '@conelq/model';
import { requireNumber } from '@conelq/model';
import { requireTime, withHidden } from '@conelq/solver';
import { byAsset } from '../../plan/by-asset.ts';
import { evolve, type Evolution } from '../scheme/forward.ts';
import { expectedLoss, figuresOf, lawAt } from '../scheme/law.ts';
import { beats, LineSearch } from '../scheme/line-search.ts';
import { POWERS } from '../scheme/programme.ts';
import { spacingOf } from '../scheme/solution.ts';
import { merged, type Ledger, type Stages } from '../strategy/ledger.ts';
import type { Menu } from '../strategy/menu.ts';
import { holdingsOf, type Strategy } from '../strategy/strategy.ts';
import type { GoalBenchmark, GoalBenchmarks } from '../types.ts';

/** The simple strategies that a plan is compared with. */
export const RIVALS = ['constantMix', 'glidePath'] as const;

export type RivalName = (typeof RIVALS)[number];

/** Candidates are compared on this many dates at most, and with this step of the grid. */
const SEARCH = { dates: 30, spacing: 0.2 };
/** Nodes gather at the goal on this share of the spread of terminal wealth, but on no more than this share of the stake. */
const NEAR_GOAL = { ofSpread: 0.5, most: 0.2 };
/** The scan for a constant mix starts at this share of the top volatility. */
const LOWEST_RUNG = 1 / 32;
/** The ends of a glide path move by this share of their scale at first, and in the end by no less than the second. */
const STRIDE = { first: 1 / 2, last: 1 / 64 };
const MOST_MOVES = 200;
/** The first and the last volatility move alone, or against each other, which is along the valley of equal mean risk. */
const DIRECTIONS = [
  [1, -1],
  [-1, 1],
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** The places on the menu of a strategy's first and last mix. */
type Ends = readonly [first: number, last: number];

/** A strategy that ignores wealth, and its law. */
export interface Rival {
  readonly ends: Ends;
  readonly strategy: Strategy;
  readonly evolution: Evolution;
}

function gliding(menu: Menu, [first, last]: Ends, dates: number): Strategy {
  const progress = (date: number): number => (first === last || dates === 1 ? 0 : date / (dates - 1));
  if (!menu.names) return { menu: menu.between(first, last), ignoresWealth: true, place: progress };
  const [from, to] = [menu.volatilityAt(first), menu.volatilityAt(last)];
  const places = Array.from({ length: dates }, (_, date) => {
    const share = progress(date);
    return share === 0 ? first : share === 1 ? last : menu.placeOf(from + share * (to - from));
  });
  return { menu, ignoresWealth: true, place: (date) => places[date] };
}

function rivalOn(stages: Stages, menu: Menu, ends: Ends, spacing: number): Rival {
  const { safe, period } = stages;
  const strategy = gliding(menu, ends, safe.length);
  const spread = ((menu.volatilityAt(ends[0]) + menu.volatilityAt(ends[1])) / 2) * Math.sqrt(period * safe.length);
  const stake = safe.reduce((total, each) => total + Math.abs(each), 0) / safe.length || 1;
  const nearGoal = stake * Math.min(NEAR_GOAL.ofSpread * spread, NEAR_GOAL.most);
  return { ends, strategy, evolution: evolve(stages, strategy, { spacing, nearGoal, stops: false, keepsAll: false }) };
}

/** The first mix of a menu, held on every date. */
export function steadyRival(stages: Stages, menu: Menu): Rival {
  return rivalOn(stages, menu, [0, 0], spacingOf(stages, 'rough'));
}

function bestConstant(menu: Menu, lossOf: (ends: Ends) => number): number {
  const lossAt = (place: number): number => lossOf([place, place]);
  if (menu.names) return menu.names.reduce((best, _, place) => (beats(lossAt(place), lossAt(best)) ? place : best), 0);
  const top = menu.volatilityAt(menu.last);
  const line = new LineSearch((volatility) => lossAt(menu.placeOf(volatility)));
  return top === 0 ? 0 : menu.placeOf(line.run(lossAt(0), LOWEST_RUNG * Math.min(top, 1), top));
}

/** A pattern search from the best constant mix: in volatility along a curve, and in places among a user's own mixes. */
function bestGlide(menu: Menu, constant: number, lossOf: (ends: Ends) => number): Ends {
  const scale = menu.names ? menu.last : menu.volatilityAt(constant) || menu.volatilityAt(menu.last);
  const moved = (place: number, by: number): number => {
    if (by === 0) return place;
    if (!menu.names) return menu.placeOf(menu.volatilityAt(place) + by);
    return Math.min(Math.max(place + Math.sign(by) * Math.ceil(Math.abs(by)), 0), menu.last);
  };
  let best: Ends = [constant, constant];
  for (let stride = STRIDE.first, moves = 0; stride >= STRIDE.last && moves < MOST_MOVES; moves++) {
    const [from, by] = [best, stride * scale];
    const near = DIRECTIONS.map(([a, b]): Ends => [moved(from[0], a * by), moved(from[1], b * by)]);
    best = near.find((ends) => beats(lossOf(ends), lossOf(from))) ?? from;
    if (best === from) stride /= 2;
  }
  return best;
}

/** The best constant mix and the best straight glide path. They are sought on a rough grid, and measured on a fine one. */
export function bestRivals(stages: Stages, menu: Menu, measure: Measure): Record<RivalName, Rival> {
  const power = POWERS[measure];
  const rough = merged(stages, SEARCH.dates);
  const known = new Map<string, number>();
  const lossOf = (ends: Ends): number => {
    const key = ends.map((place) => place.toFixed(9)).join();
    const loss = known.get(key) ?? expectedLoss(rough, rivalOn(rough, menu, ends, SEARCH.spacing).evolution, power);
    known.set(key, loss);
    return loss;
  };
  const constant = bestConstant(menu, lossOf);
  const ends = stages.safe.length > 1 ? bestGlide(menu, constant, lossOf) : ([constant, constant] as const);
  const spacing = spacingOf(stages, 'fine');
  const constantMix = rivalOn(stages, menu, [constant, constant], spacing);
  const glide = ends[0] === constant && ends[1] === constant ? constantMix : rivalOn(stages, menu, ends, spacing);
  const [steady, sloping] = [constantMix, glide].map(({ evolution }) => expectedLoss(stages, evolution, power));
  return { constantMix, glidePath: sloping < steady ? glide : constantMix };
}

function benchmarkOf(
  problem: GoalProblem,
  ledger: Ledger,
  menu: Menu,
  { ends, strategy, evolution }: Rival,
): GoalBenchmark {
  const { assets, horizon, wealth } = problem;
  const law = lawAt(ledger, evolution, horizon);
  const control = (t: number, x: number): number[] =>
    holdingsOf(ledger, strategy, requireTime(t, horizon), requireNumber('wealth', x));
  const { names } = menu;
  return withHidden(
    {
      reachable: true as const,
      goal: figuresOf(ledger, evolution),
      mean: law.mean,
      std: law.std,
      p05: law.quantile(0.05),
      p05Method: 'exact' as const,
      holdings: byAsset(assets, control(0, wealth + ledger.flows[0])),
      weights: byAsset(assets, menu.holdingsAt(ends[0])),
      finalWeights: byAsset(assets, menu.holdingsAt(ends[1])),
      ...(names && { mixes: [names[ends[0]], names[ends[1]]] as const }),
    },
    { control },
  );
}

/** The member that keeps a goal plan's benchmarks in the shape of any other plan's. */
export const NO_BUY_AND_HOLD = { buyAndHold: Object.freeze({ reachable: false as const, highestTarget: 0 }) };

export function benchmarksOf(
  problem: GoalProblem,
  ledger: Ledger,
  menu: Menu,
  rivals: Record<RivalName, Rival>,
): GoalBenchmarks {
  const [constantMix, glidePath] = RIVALS.map((name) => benchmarkOf(problem, ledger, menu, rivals[name]));
  return withHidden({ constantMix, glidePath }, NO_BUY_AND_HOLD);
}
