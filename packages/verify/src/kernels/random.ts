import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** Odd, and 2⁶⁴ over the golden ratio: multiplying by it spreads a small number over all 64 bits. */
const SPREADER = 0x9e3779b97f4a7c15n;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Numbers in [0, 1). Each `stream` of a seed is a sequence of its own. */
export function uniforms(seed: number, stream = 0): () => number {
  let word = BigInt(seed) * SPREADER + BigInt(stream);
  const state = [1n, 2n, 3n, 4n].map((lane) => {
    word = BigInt.asUintN(64, (word ^ (word >> 29n) ^ lane) * SPREADER);
    return Number(BigInt.asIntN(32, word >> 32n));
  });
  const generator = xoroshiro128plusFromState(state);
  return () => uniformFloat64(generator);
}

/** Two independent standard normal draws, by Box and Muller's method. */
export function normalPair(random: () => number): [number, number] {
  const [radius, angle] = [Math.sqrt(-2 * Math.log(1 - random())), 2 * Math.PI * random()];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

/** One random point in each of `count` equal parts of [0, 1]. */
export function scattered(count: number, random: () => number): number[] {
  return Array.from({ length: count }, (_, i) => (i + random()) / count);
}

/** A different number in [1, 2) for each index. Any run of them is evenly spread. */
export function irregular(index: number): number {
  return 1 + ((index * GOLDEN_RATIO) % 1);
}

/** A different chance from 0.01 to 0.99 for each index, unrelated to {@link irregular} of it. */
export function spreadChance(index: number): number {
  return 0.01 + 0.98 * ((index * Math.SQRT2) % 1);
}

export function normals(count: number, random: () => number): Float64Array {
  const draws = new Float64Array(count + 1);
  for (let i = 0; i < count; i += 2) draws.set(normalPair(random), i);
  return draws.subarray(0, count);
}
