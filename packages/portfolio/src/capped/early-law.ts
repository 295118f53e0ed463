// A saver who starts with little has, for a while, a wealth that spans few cells of the chain's grid, so the chain cannot
// give its law. The policy is followed instead on a grid in the logarithm of own wealth, which moves with the law.
import { dot } from '@conelq/numerics';

const STEPS = 40;
/** Steps lengthen with this power, so that their branches do not fall on one lattice. */
const GRADING = 1.5;
/** The nodes, and the deviations of the logarithm that they reach on each side of its mean. */
const [NODES, REACH] = [97, 5.5];
/** Three standard normal scores and their chances, which have its first five moments. */
const BRANCHES = [
  [-Math.sqrt(3), 1 / 6],
  [0, 2 / 3],
  [Math.sqrt(3), 1 / 6],
];

/** How own wealth moves, in the units of y. */
export interface Motion {
  /** What is still to be paid in. */
  pending(t: number): number;
  /** The drift and the variance rate of the mix that is held. */
  mix(t: number, own: number): readonly [drift: number, variance: number];
}

/** Rising levels of own wealth, and the chance of each. */
interface Cloud {
  readonly nodes: Float64Array;
  readonly mass: Float64Array;
}

function momentsOf(values: Float64Array, mass: Float64Array): { mean: number; std: number } {
  const mean = dot(mass, values);
  const variance = values.reduce((total, value, i) => total + mass[i] * (value - mean) ** 2, 0);
  return { mean, std: Math.sqrt(Math.max(variance, 0)) };
}

/** Moves each level by the contributions and the drift alone, with the mix of halfway. */
function drifted({ pending, mix }: Motion, nodes: Float64Array, from: number, to: number): Float64Array {
  const middle = (from + to) / 2;
  const [early, late] = [pending(from) - pending(middle), pending(middle) - pending(to)];
  const grown = (own: number, drift: number, share: number): number => own * Math.exp(drift * share * (to - from));
  return nodes.map((own) => {
    const [drift] = mix(middle, grown(own + early, mix(middle, own + early)[0], 1 / 2));
    return grown(own, drift, 1) + grown(early, drift, 3 / 4) + grown(late, drift, 1 / 4);
  });
}

/** Branches each level, and shares each branch among three new nodes so as to keep its first two moments. */
function diffused({ mix }: Motion, { nodes, mass }: Cloud, t: number, length: number): Cloud {
  if (!(nodes[0] > 0)) return { nodes, mass };
  const [logs, chances] = [new Float64Array(3 * nodes.length), new Float64Array(3 * nodes.length)];
  nodes.forEach((own, i) => {
    const spread = Math.sqrt(mix(t, own)[1] * length);
    BRANCHES.forEach(([score, chance], k) => {
      logs[3 * i + k] = Math.log(own) + spread * (score - spread / 2);
      chances[3 * i + k] = mass[i] * chance;
    });
  });
  const { mean, std } = momentsOf(logs, chances);
  if (std === 0) return { nodes, mass };
  const [lowest, width, shared] = [mean - REACH * std, (2 * REACH * std) / (NODES - 1), new Float64Array(NODES)];
  logs.forEach((log, i) => {
    const place = Math.min(Math.max((log - lowest) / width, 0), NODES - 1);
    const near = Math.min(Math.max(Math.round(place), 1), NODES - 2);
    const off = place - near;
    shared[near - 1] += (chances[i] * off * (off - 1)) / 2;
    shared[near] += chances[i] * (1 - off * off);
    shared[near + 1] += (chances[i] * off * (off + 1)) / 2;
  });
  return { nodes: shared.map((_, i) => Math.exp(lowest + i * width)), mass: shared };
}

/** The law of own wealth at time `end`: its moments, and the broken line of its quantiles. */
export function earlyLaw(
  motion: Motion,
  end: number,
): { mean: number; std: number; chances: Float64Array; levels: Float64Array } {
  const timeOf = (step: number): number => end * (step / STEPS) ** GRADING;
  let cloud: Cloud = { nodes: Float64Array.of(Math.max(1 - motion.pending(0), 0)), mass: Float64Array.of(1) };
  let now = 0;
  for (let step = 0; step < STEPS; step++) {
    const [from, to] = [timeOf(step), timeOf(step + 1)];
    const middle = (from + to) / 2;
    cloud = diffused(motion, { ...cloud, nodes: drifted(motion, cloud.nodes, now, middle) }, middle, to - from);
    now = middle;
  }
  const [nodes, { mass }] = [drifted(motion, cloud.nodes, now, end), cloud];
  const last = nodes.length - 1;
  const levels = Float64Array.from(
    { length: last + 2 },
    (_, i) => (nodes[Math.max(i - 1, 0)] + nodes[Math.min(i, last)]) / 2,
  );
  const chances = new Float64Array(last + 2);
  let total = 0;
  mass.forEach((chance, i) => (chances[i + 1] = Math.min(Math.max((total += chance), chances[i]), 1)));
  chances[last + 1] = 1;
  return { ...momentsOf(nodes, mass), chances, levels };
}
