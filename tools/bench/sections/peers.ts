import { grouped, type ProblemFile } from '@conelq/model';
import { marketsOfAbout } from '../markets.ts';
import { ACCURACY, type PeerResult, peerTask, type PeerTask, relativeError } from '../peers/task.ts';
import { example1, penalisedPlan, varyingProblem } from '../problems.ts';
import { inFreshProcess, runScipy } from '../processes.ts';
import { atLeast, atMost, duration, type Goal, megabytes, printTable, ratio } from '../tables.ts';

export interface PeerOptions {
  /** The most seconds that a peer is given for one solve. */
  readonly patience: number;
  readonly scipy: boolean;
}

const TURNS = 3;

interface Race {
  readonly name: string;
  readonly ours: ReturnType<typeof inFreshProcess<'solve'>>;
  readonly evaluations: number;
  readonly peers: ReadonlyMap<string, PeerResult & { memory: number; error?: number }>;
}

/** A finished peer's error in G(0). Throws unless that, and its φ at the samples, agree with conelq's. */
function checkedError(
  name: string,
  { G, phi }: PeerResult,
  wanted: readonly number[],
  task: PeerTask,
): number | undefined {
  // φ times the horizon is what G moves by.
  const errors = task.samples.map((sample, i) => (Math.abs(phi[i] - sample.phi) * task.horizon) / sample.G);
  const error = G && relativeError(G, wanted);
  if (Math.max(error ?? 0, ...errors) <= ACCURACY) return error;
  throw new Error(`${name} disagrees with conelq: by ${error} in G(0), and by ${errors.join(', ')} in φ.`);
}

function race(name: string, file: ProblemFile, { patience, scipy }: PeerOptions): Race {
  console.error(`Timing ${name}`);
  let ours = inFreshProcess('solve', file);
  const task = peerTask(file, ours.G, patience);
  const runPeers = (): Record<string, PeerResult & { memory: number }> => ({
    ...(scipy && { SciPy: runScipy(task) }),
    quadprog: inFreshProcess('quadprog', task),
  });
  const results = runPeers();
  // A machine's speed drifts over seconds, so quick contenders take further turns.
  for (let turn = 1; turn < TURNS && results.quadprog.G; turn++) {
    const again = inFreshProcess('solve', file);
    if (again.warm < ours.warm) ours = again;
    for (const [peer, result] of Object.entries(runPeers())) {
      if (result.seconds < results[peer].seconds) results[peer] = result;
    }
  }
  const peers = new Map(
    Object.entries(results).map(([peer, result]) => [
      peer,
      { ...result, error: checkedError(peer, result, ours.G, task) },
    ]),
  );
  return { name, ours, evaluations: task.evaluations, peers };
}

function printRaces(races: readonly Race[]): void {
  const names = [...races[0].peers.keys()];
  printTable(
    'Against the peers',
    ['Problem', 'conelq', ...names.flatMap((name) => [name, 'Ratio']), "Peers' QPs", "Peers' error"],
    races.map(({ name, ours, evaluations, peers }) => {
      const errors = [...peers.values()].flatMap(({ error }) => error ?? []);
      const cells = [...peers.values()].flatMap(({ seconds, G }) => [
        `${G ? '' : '≈ '}${duration(seconds)}`,
        ratio(seconds / ours.warm),
      ]);
      const error = errors.length > 0 ? Math.max(...errors).toExponential(0) : '';
      return [name, duration(ours.warm), ...cells, grouped(evaluations), error];
    }),
  );
  printTable(
    'First call and memory',
    ['Problem', 'Validation', 'First solve', 'conelq', ...names],
    races.map(({ name, ours, peers }) => [
      name,
      duration(ours.validation),
      duration(ours.cold),
      ...[ours, ...peers.values()].map(({ memory }) => megabytes(memory)),
    ]),
  );
}

function leastRatio(size: number, races: readonly Race[], peer: string, bound: number): Goal[] {
  const ratios = races.flatMap(({ ours, peers }) => (peers.get(peer)?.seconds ?? NaN) / ours.warm || []);
  const what = `About ${size} assets: least ratio to ${peer}`;
  return ratios.length > 0 ? [atLeast(what, Math.min(...ratios), bound, ratio)] : [];
}

async function planRaces(size: 50 | 500, options: PeerOptions): Promise<Race[]> {
  return [...(await marketsOfAbout(size))].flatMap(([name, market]) => [
    race(name, penalisedPlan(market, false), options),
    race(`${name}, maxShare`, penalisedPlan(market, true), options),
  ]);
}

/** The workloads that are timed against the peers. */
export const RACES = ['example1', 'small', 'large', 'varying'];

/** Runs the chosen ones of `RACES`, and prints them in one table. */
export async function againstPeers(chosen: readonly string[], options: PeerOptions): Promise<Goal[]> {
  const example = chosen.includes('example1') ? [race('Example 1', example1(), options)] : [];
  const small = chosen.includes('small') ? await planRaces(50, options) : [];
  const large = chosen.includes('large') ? await planRaces(500, options) : [];
  const varying = chosen.includes('varying') ? [race('50 controls, varying', varyingProblem(), options)] : [];
  const races = [...example, ...small, ...large, ...varying];
  if (races.length > 0) printRaces(races);
  const memory = Math.max(...large.map(({ ours }) => ours.memory));
  return [
    ...leastRatio(50, small, 'SciPy', 20),
    ...leastRatio(50, small, 'quadprog', 100),
    ...leastRatio(500, large, 'SciPy', 100),
    ...(large.length > 0 ? [atMost('About 500 assets: most memory', memory, 400e6, megabytes)] : []),
  ];
}
