/** Sizes that agree to this many digits are a tie, such as holdings at the same cap. */
const TIE_DIGITS = 9;

/** The indices of `sizes`, largest first. Ties keep their order. */
export function ranked(sizes: readonly number[]): number[] {
  const rounded = sizes.map((size) => Number(size.toPrecision(TIE_DIGITS)));
  return [...sizes.keys()].sort((i, j) => rounded[j] - rounded[i]);
}

/** The assets to list: all, in order, if there are no more than `few`; or else those that are held, largest first. */
export function listedAssets(held: readonly number[], few: number): number[] {
  return held.length > few ? ranked(held.map(Math.abs)).filter((i) => held[i] !== 0) : [...held.keys()];
}
