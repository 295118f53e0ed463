import { type Random, randomSource, times } from '../../numerics/test/known-optimum.ts';
import { randomConstraints, randomProblem } from './random-problem.ts';

function shares(random: Random, length: number) {
  const weights = times(length, () => random.uniform(0.05, 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** A problem file with up to three regimes, and jumps or scenarios that often take the state across zero. */
export function randomEvents(seed: number, { discrete = seed % 2 === 0, regular = true, mostControls = 3 } = {}) {
  const { dynamics, cost, constraints, horizon } = randomProblem(seed, { regular, mostControls });
  const random = randomSource(seed + 1);
  const n = dynamics.B.length;
  const names = ['calm', 'storm', 'thaw'].slice(0, random.integer(1, 3));
  const onward = () => (names.length > 1 && random.chance(0.3) ? { next: random.pick(names) } : {});
  const jumps = () =>
    times(random.integer(1, 3), () => ({
      rate: random.uniform(0.1, 1.5),
      E: random.uniform(-2, 0.5),
      F: times(n, () => 0.6 * random.normal()),
      ...onward(),
    }));
  const scenarios = () =>
    shares(random, random.integer(n + 1, n + 4)).map((probability) => ({
      probability,
      A: 0.3 + 0.8 * random.normal(),
      B: times(n, random.normal),
      ...onward(),
    }));
  const events = () => (discrete ? { scenarios: scenarios() } : { jumps: jumps() });
  const regime = (name: string) => ({
    ...events(),
    cost: { q: cost.q + random.uniform(0, 2), qT: random.uniform(0.1, 3) },
    ...(!discrete && { dynamics: { A: 0.5 * random.normal() } }),
    ...(random.chance(0.5) && { constraints: randomConstraints(random, n) }),
    switchTo: Object.fromEntries(
      names.filter((to) => to !== name && random.chance(0.8)).map((to) => [to, random.uniform(0, discrete ? 0.5 : 2)]),
    ),
  });
  return {
    kind: 'lq' as const,
    ...(discrete ? { time: 'discrete', horizon: random.integer(1, 12) } : { dynamics, horizon: Math.min(horizon, 2) }),
    ...(random.chance(0.4) && { discount: random.uniform(0, 1) }),
    cost: { ...cost, qT: cost.qT || 1 },
    constraints,
    ...(names.length > 1
      ? { regimes: Object.fromEntries(names.map((name) => [name, regime(name)])), regime: random.pick(names) }
      : events()),
  };
}

/** The same problem on an infinite horizon. */
export function endless(file: object) {
  const kept = JSON.stringify(file, (key, value) => (key === 'qT' ? undefined : value));
  return { ...JSON.parse(kept), horizon: 'infinite' as const };
}
