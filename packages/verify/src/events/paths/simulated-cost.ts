// A second opinion that does not use the flows: from each branch, the cost paid over a short while, plus G·x² where the
// state then is, must have the mean G. The while is short, since over a long one rare paths carry the cost.
import { grouped, short, type Vector } from '@conelq/model';
import { uniforms } from '../../kernels/random.ts';
import { largest, relative, spread, sum } from '../../kernels/vectors.ts';
import { Sample } from '../../outlook/sample.ts';
import { pieces } from '../../riccati/equation.ts';
import { type Finding, Inconclusive } from '../../run/check.ts';
import type { Test } from '../../run/step.ts';
import { TOLERANCES } from '../../run/tolerances.ts';
import { landing } from '../gain/loop.ts';
import { branchOf, placeOf, signOf, termsAt } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';
import { Crowd } from './crowd.ts';

const PATHS = 10_000;
const MOST_BRANCHES = 8;
/** The running cost is read in the middle of this many slices of the while. */
const SLICES = 12;
/** The while lasts at most this many time constants of the fastest branch. */
const TIME_CONSTANTS = 3;
/** The error that those slices may leave, as a share of the costs. */
const SLICE_ERROR = 1e-3;
const MOST_STEPS = 2;
/** A move that fewer paths than this can expect says too little through the sample's own spread. */
const FEWEST_HITS = 100;
/** Past this kurtosis for each path, a few outcomes carry the mean, and its standard error misleads. */
const MOST_KURTOSIS = 0.02;
const STREAM = 11;

/** A short while with no break in it. */
function windowOf({ system, loops }: EventsTrial): [from: number, length: number] {
  const { horizon, knots, discrete } = system;
  if (discrete) return [0, Math.min(horizon, MOST_STEPS)];
  const [from, to] = pieces(knots, 0, horizon).reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));
  const pace = largest(loops(from).map(({ flow, sizeOfFlow }) => sizeOfFlow + sum(flow.filter((rate) => rate > 0))));
  return [from, Math.min((to - from) / 2, TIME_CONSTANTS / pace)];
}

/** All that the rare moves of any branch could add to the mean. */
function unseen({ system, solved, gains }: EventsTrial, t: number, length: number): number {
  const { G, K } = gains(t);
  const shares = solved().map((branch) =>
    termsAt(system, t, branch).moves.flatMap((move) => {
      const y = landing(move, signOf(branch), K[branch]);
      const rare = move.ways.filter(({ weight }) => weight * length * PATHS < FEWEST_HITS);
      return rare.map(
        ({ next, weight }) => weight * (Math.abs(G[branch]) + (y && y * y * Math.abs(G[branchOf(next, y)]))),
      );
    }),
  );
  return length * largest(shares.map(sum));
}

function fromBranch(trial: EventsTrial, branch: number, random: () => number): Finding[] {
  const { system, loops, gains } = trial;
  const [from, length] = windowOf(trial);
  const [crowd, paid] = [new Crowd(trial, random, PATHS, branch, from), new Float64Array(PATHS)];
  const pay = (t: number, weight: number, rates: Vector): void => {
    const { states, branches } = crowd.advance(t);
    const share = weight * Math.exp(-system.discount * (t - from));
    states.forEach((x, path) => (paid[path] += x && share * rates[branches[path]] * x * x));
  };
  const [slices, offset] = system.discrete ? [length, 0] : [SLICES, 1 / 2];
  for (let k = 0; k < slices; k++) {
    const t = from + ((k + offset) * length) / slices;
    const rates = loops(t).map(({ cost }) => cost);
    pay(t, length / slices, rates);
  }
  pay(from + length, 1, gains(from + length).G);
  const [sample, G] = [new Sample(paid), gains(from).G[branch]];
  const { value, error } = sample.mean();
  const bias = SLICE_ERROR * Math.max(Math.abs(G), trial.costs(from)[branch].mass);
  if (error > bias && sample.kurtosis() > MOST_KURTOSIS * PATHS) return [];
  const figures = `${short(value)} ± ${short(error, 2)} against G = ${short(G)} from ${placeOf(system, from, branch)}`;
  return [
    {
      residual: relative(Math.abs(value - G), error + bias + unseen(trial, from, length)),
      detail: `${figures}; ${grouped(PATHS)} paths crossed zero ${grouped(crowd.crossings)} times`,
    },
  ];
}

export const simulatedCost: Test<EventsTrial> = {
  name: 'Simulation: paths through the events cost V',
  suite: 'direct',
  method: 'statistical',
  tolerance: TOLERANCES.standardErrors,
  measure(trial) {
    if (!Number.isFinite(windowOf(trial)[1])) throw new Inconclusive('The state never moves.');
    const random = uniforms(trial.seed, STREAM);
    const findings = spread(trial.solved(), MOST_BRANCHES).flatMap((branch) => fromBranch(trial, branch, random));
    if (findings.length === 0) throw new Inconclusive('Rare paths carry the cost, so a simulation cannot tell it.');
    return findings;
  },
};
