// Sorting is most of the work in following particles. Their order need only be right to four digits, which three passes
// of a radix sort give several times as fast.

const SHIFTS = [8, 16, 24];
const DIGITS = 256;

let space = {
  length: 0,
  single: new Float32Array(),
  keys: [new Int32Array(), new Int32Array()],
  other: new Float64Array(),
};

/** Puts the values in rising order of their leading 16 bits, in place. */
export function nearlySort(values: Float64Array): void {
  const { length } = values;
  if (space.length !== length) {
    const single = new Float32Array(length);
    space = {
      length,
      single,
      keys: [new Int32Array(single.buffer), new Int32Array(length)],
      other: new Float64Array(length),
    };
  }
  space.single.set(values);
  space.other.set(values);
  let [keys, nextKeys] = space.keys;
  let [from, to]: Float64Array[] = [space.other, values];
  // With a negative number's bits flipped, and a positive one's sign, the bits rise as the numbers do.
  for (let i = 0; i < length; i++) keys[i] ^= (keys[i] >> 31) | (1 << 31);
  for (const shift of SHIFTS) {
    pass(keys, from, nextKeys, to, shift);
    [keys, nextKeys, from, to] = [nextKeys, keys, to, from];
  }
}

const places = new Int32Array(DIGITS + 1);

function pass(keys: Int32Array, from: Float64Array, nextKeys: Int32Array, to: Float64Array, shift: number): void {
  places.fill(0);
  for (let i = 0; i < keys.length; i++) places[((keys[i] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) places[digit] += places[digit - 1];
  for (let i = 0; i < keys.length; i++) {
    const place = places[(keys[i] >>> shift) & (DIGITS - 1)]++;
    nextKeys[place] = keys[i];
    to[place] = from[i];
  }
}
