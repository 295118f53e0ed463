import { ConelqError, count, fieldError, listNames, quote, suggest } from '@conelq/model';
import { MARKET_LIMITS } from '../reading/limits.ts';
import { option } from '../reading/option-name.ts';
import { findName } from '../reading/source.ts';
import type { Panel, Series } from './panel.ts';

/** A series, with the table that it is in. */
export interface Asset {
  readonly panel: Panel;
  readonly series: Series;
}

/** A file's name without its folder and extensions. */
export function fileStem(path: string): string {
  const name = path.replace(/^.*[/\\]/, '');
  return name.replace(/(\.(csv|tsv|txt|dat|prn|xls[xm]?|zip|gz))+$/i, '') || name;
}

/** The `wanted` assets in that order, or all of them, under names that differ. */
export function chooseAssets(
  panels: readonly Panel[],
  wanted: readonly string[] | undefined,
  warnings: string[],
): Asset[] {
  const all = panels.flatMap((panel) => panel.series.map((series) => ({ panel, series })));
  const renamed = makeNamesDistinct(all);
  const names = all.map(({ series }) => series.name);
  const chosen = wanted?.map((name) => all[indexOfAsset(names, name)]) ?? all;
  if (chosen.length > MARKET_LIMITS.assets) {
    const cause = `There are ${count(chosen.length, 'asset')}, past the limit of ${count(MARKET_LIMITS.assets, 'asset')}`;
    throw new ConelqError('LIMIT_EXCEEDED', `${cause}. Choose some with ${option('assets')}.`);
  }
  const twice = chosen.find((asset, i) => chosen.indexOf(asset) < i);
  if (twice) throw fieldError('INVALID_VALUE', 'assets', `lists ${quote(twice.series.name)} twice.`);
  if (renamed.length > 0)
    warnings.push(`Several series have the same name, so some were renamed: ${listNames(renamed)}.`);
  return chosen;
}

function indexOfAsset(names: readonly string[], name: string): number {
  const index = findName(names, name);
  if (index >= 0) return index;
  throw new ConelqError('UNKNOWN_NAME', `There is no asset ${quote(name)} in the history. ${suggest(name, names)}`, {
    field: 'assets',
  });
}

/** Numbers the second and later series of one name, and returns the new names. */
function makeNamesDistinct(assets: readonly Asset[]): string[] {
  const taken = new Set(assets.map(({ series }) => series.name));
  const copies = new Map<string, number>();
  return assets.flatMap(({ series, panel }) => {
    const { name } = series;
    let copy = (copies.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name} (${copy})`)) copy++;
    copies.set(name, copy);
    if (copy === 1) return [];
    series.name = `${name} (${copy})`;
    return [`${series.name} in ${panel.source.name}`];
  });
}
