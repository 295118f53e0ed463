import { listNames } from '@conelq/model';
import type { Joined } from '../series/join.ts';
import type { Track } from '../series/track.ts';

/** A risky asset with its returns between the shared dates. */
export interface Suspect {
  readonly track: Track;
  readonly returns: readonly number[];
  /** The standard deviation of its returns, judged by their median so that extreme ones do not count. */
  readonly deviation: number;
  /** The same for a year. */
  readonly volatility: number;
}

/** A history as the checks see it. */
export interface Evidence extends Joined {
  /** Every series, with that of cash. */
  readonly tracks: readonly Track[];
  readonly assets: readonly Suspect[];
  /** The returns in a year that the estimates will use, unless the user gave them. */
  readonly perYear?: number;
}

/** One suspicion. It gives a warning for each thing that it finds, and changes nothing. */
export type Check = (evidence: Evidence) => string[];

export const MOST_OF_A_KIND = 5;

export function namesOf(tracks: readonly Track[]): string {
  return listNames(tracks.map(({ name }) => name));
}

/** A check that names, in one warning, the assets that pass a test. */
export function naming(test: (asset: Suspect, evidence: Evidence) => boolean, remark: string): Check {
  return (evidence) => {
    const found = evidence.assets.filter((asset) => test(asset, evidence)).map(({ track }) => track);
    return found.length > 0 ? [`${namesOf(found)}: ${remark}`] : [];
  };
}

/** A check with warnings for each asset, of which only the first few are given. */
export function listing(plural: string, find: (asset: Suspect, evidence: Evidence) => string[]): Check {
  return (evidence) => {
    const found = evidence.assets.flatMap((asset) => find(asset, evidence));
    if (found.length <= MOST_OF_A_KIND) return found;
    return [...found.slice(0, MOST_OF_A_KIND), `There are more ${plural} like these.`];
  };
}
