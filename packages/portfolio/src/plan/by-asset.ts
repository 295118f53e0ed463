import type { Vector } from '@conelq/model';
import type { ByAsset } from './types.ts';

/** Pairs amounts with the assets' names. Adding zero turns -0 into 0. */
export function byAsset<Asset extends string>(assets: readonly Asset[], amounts: Vector): ByAsset<Asset> {
  return Object.freeze(Object.fromEntries(assets.map((asset, i) => [asset, amounts[i] + 0]))) as ByAsset<Asset>;
}
