import { listNames } from '@conelq/model';
import { groups } from 'd3-array';
import type { Day } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import type { Source } from '../reading/source.ts';
import { identifierKind } from './vocabulary.ts';

/** The rows of a long table that have one name and one code, and the days that they run over. */
export interface Listing {
  readonly name: string;
  readonly code: string;
  first: Day;
  last: Day;
}

/**
 * The assets' names, and each listing's asset. A listing continues an earlier one that has ended if it has the same
 * code; or the same name, unless the codes under that `header` are permanent. An asset takes its latest name.
 */
export function identify(
  source: Source,
  listings: readonly Listing[],
  header: string,
): { names: string[]; of: number[] } {
  const successors = new Map<Listing, Listing>();
  const latest = (listing: Listing): Listing => {
    const next = successors.get(listing);
    return next ? latest(next) : listing;
  };
  const link = (shared: 'code' | 'name'): void => {
    for (const [, alike] of groups(listings, (listing) => listing[shared])) {
      const chain = [...new Set(alike.map(latest))].sort((a, b) => a.last - b.last);
      const isOne = shared === 'code' && isPermanent;
      for (let k = chain.length - 2; k >= 0; k--) {
        if (isOne || chain[k].last <= chain[k + 1].first) successors.set(chain[k], latest(chain[k + 1]));
      }
    }
  };
  const isPermanent = identifierKind(header) === 'permanent';
  link('code');
  if (!isPermanent) link('name');

  const assets = new Map([...new Set(listings.map(latest))].map((listing, index) => [listing, index]));
  const renamed = listings.filter((listing) => listing.name !== latest(listing).name);
  if (renamed.length > 0) {
    const changes = listNames(renamed.map((listing) => `${listing.name} became ${latest(listing).name}`));
    source.warn(
      `rows with one ${header} were read as one asset: ${changes}. To keep them apart, set ${option('assetColumn')}.`,
    );
  }
  return {
    names: [...assets.keys()].map(({ name }) => name),
    of: listings.map((one) => assets.get(latest(one)) as number),
  };
}
