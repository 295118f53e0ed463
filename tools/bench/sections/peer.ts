import type { PortfolioFile, Schedule, Vector } from '@conelq/model';
import { dataFile, realMarket } from '../markets.ts';
import { factorMarket, fiveFactorMarket, penalisedPlan, reversingPlan } from '../problems.ts';
import { inFreshProcess, inPython, scipyVersion } from '../processes.ts';
import { atLeast, duration, printTable, ratio, skipped, type Goal } from '../tables.ts';

/** How close the peer's G(0) must come to conelq's. The goals are judged at the first, where the peer is faster. */
const ACCURACIES = [1e-8, 1e-9];
/** Each contender gets this many processes, in turn, and its best times count. */
const TURNS = 3;
const SECONDS = 2;

interface Times {
  readonly cold: number;
  readonly warm: number;
}

async function workloads(): Promise<[name: string, file: PortfolioFile | undefined, goal: number][]> {
  const [industries, stocks] = [await realMarket('industries'), await realMarket('stocks')];
  return [
    ['48 industries', industries && penalisedPlan(industries), 10],
    ['503 stocks', stocks && penalisedPlan(stocks), 4],
    ['500 assets, five factors', penalisedPlan(fiveFactorMarket(500)), 5],
    ['50 assets, drifts reversing', reversingPlan(fiveFactorMarket(50)), 3],
    ['500 assets, ten sectors', penalisedPlan(factorMarket(500)), 0],
  ];
}

function race(file: PortfolioFile): { ours: Times; theirs: Times; closer: Times } {
  const { horizon, penalty, market } = file;
  const drifts = Array.isArray(market.drift) ? [market.drift, market.drift] : (market.drift as Schedule<Vector>).values;
  const task = { horizon, penalty, rate: market.rate, covariance: market.covariance, drifts, seconds: SECONDS };
  let rtols: number[] | undefined;
  const turns = Array.from({ length: TURNS }, (): Times[] => {
    const ours = inFreshProcess('solve', file, SECONDS);
    rtols ??= ACCURACIES.map((accuracy) => inPython<{ rtol: number }>({ ...task, G: ours.G, accuracy }).rtol);
    return [ours, ...rtols.map((rtol) => inPython<Times>({ ...task, rtol }))];
  });
  const [ours, theirs, closer] = turns[0].map((_, side) => ({
    cold: Math.min(...turns.map((turn) => turn[side].cold)),
    warm: Math.min(...turns.map((turn) => turn[side].warm)),
  }));
  return { ours, theirs, closer };
}

/** Validation and solving together, against a warm-started active-set solver in NumPy. */
export async function peer(): Promise<Goal[]> {
  if (!scipyVersion() || !dataFile('reference/warm_peer.py'))
    return skipped('peer', 'SciPy and reference/warm_peer.py');
  const results = (await workloads()).flatMap(([name, file, goal]) =>
    file ? [{ name, goal, ...race(file) }] : skipped(name, 'its price file'),
  );
  printTable(
    'Against the peer',
    ['Plan', 'conelq', 'Peer', 'Ratio, warm', 'Ratio, first call', 'Warm, peer within 1e-9'],
    results.map(({ name, ours, theirs, closer }) => [
      name,
      duration(ours.warm),
      duration(theirs.warm),
      ratio(theirs.warm / ours.warm),
      ratio(theirs.cold / ours.cold),
      ratio(closer.warm / ours.warm),
    ]),
  );
  return results
    .filter(({ goal }) => goal)
    .map(({ name, goal, ours, theirs }) =>
      atLeast(`${name}: speed over the peer's`, theirs.warm / ours.warm, goal, ratio),
    );
}
