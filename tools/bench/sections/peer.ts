import type { PortfolioFile, Schedule, Vector } from '@conelq/model';
import { dataFile, realMarket } from '../markets.ts';
import { factorMarket, fiveFactorMarket, penalisedPlan, reversingPlan } from '../problems.ts';
import { inFreshProcess, inPython, scipyVersion } from '../processes.ts';
import { atLeast, duration, printTable, ratio, skipped, type Goal } from '../tables.ts';

/** How close the peer's G(0) must come to conelq's. */
const ACCURACY = 1e-8;
/** Each contender gets this many processes, in turn, and its best times count. */
const TURNS = 3;
const SECONDS = 2;

interface PeerTimes {
  readonly cold: number;
  readonly warm: number;
  readonly error: number;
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

function race(file: PortfolioFile): { ours: Omit<PeerTimes, 'error'>; theirs: PeerTimes } {
  const { horizon, penalty, market } = file;
  const drifts = Array.isArray(market.drift) ? [market.drift, market.drift] : (market.drift as Schedule<Vector>).values;
  const task = { horizon, penalty, rate: market.rate, covariance: market.covariance, drifts };
  let rtol: number | undefined;
  const turns = Array.from({ length: TURNS }, () => {
    const ours = inFreshProcess('solve', file, SECONDS);
    const aim = { ...task, G: ours.G, accuracy: ACCURACY, seconds: SECONDS };
    rtol ??= inPython<{ rtol: number }>(aim).rtol;
    return { ours, theirs: inPython<PeerTimes>({ ...aim, rtol }) };
  });
  const best = (side: 'ours' | 'theirs'): Omit<PeerTimes, 'error'> => ({
    cold: Math.min(...turns.map((turn) => turn[side].cold)),
    warm: Math.min(...turns.map((turn) => turn[side].warm)),
  });
  return { ours: best('ours'), theirs: { ...best('theirs'), error: turns[0].theirs.error } };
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
    ['Plan', 'conelq', 'Peer', 'Ratio, warm', 'Ratio, first call'],
    results.map(({ name, ours, theirs }) => [
      name,
      duration(ours.warm),
      duration(theirs.warm),
      ratio(theirs.warm / ours.warm),
      ratio(theirs.cold / ours.cold),
    ]),
  );
  return results
    .filter(({ goal }) => goal)
    .map(({ name, goal, ours, theirs }) =>
      atLeast(`${name}: speed over the peer's`, theirs.warm / ours.warm, goal, ratio),
    );
}
