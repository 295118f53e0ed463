import { ConelqError, count, fieldError, listNames, quote, suggest } from '@conelq/model';
import type { ReadOptions } from '../options.ts';
import { MARKET_LIMITS } from '../reading/limits.ts';
import { option } from '../reading/option-name.ts';
import { findName } from '../reading/source.ts';
import type { Panel } from './panel.ts';
import type { Series } from './series.ts';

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

/** The assets that the options ask for in their order, or all of them, under names that differ; and cash apart. */
export function chooseAssets(
  panels: readonly Panel[],
  options: ReadOptions,
  warnings: string[],
): { assets: Asset[]; cash?: Asset } {
  const all = panels.flatMap((panel) => panel.series.map((series) => ({ panel, series })));
  const renamed = makeNamesDistinct(all);
  const names = all.map(({ series }) => series.name);
  const cash = options.cash === undefined ? undefined : all[indexOfName(names, options.cash, 'cash')];
  const wanted = options.assets?.map((name) => all[indexOfName(names, name, 'assets')]) ?? all;
  const chosen = wanted.filter((asset) => asset !== cash);
  if (chosen.length === 0) throw fieldError('INVALID_VALUE', 'cash', 'names the only asset. Give another beside it.');
  if (chosen.length > MARKET_LIMITS.assets) {
    const cause = `There are ${count(chosen.length, 'asset')}, past the limit of ${count(MARKET_LIMITS.assets, 'asset')}`;
    throw new ConelqError('LIMIT_EXCEEDED', `${cause}. Choose some with ${option('assets')}.`);
  }
  const twice = chosen.find((asset, i) => chosen.indexOf(asset) < i);
  if (twice) throw fieldError('INVALID_VALUE', 'assets', `lists ${quote(twice.series.name)} twice.`);
  if (renamed.length > 0)
    warnings.push(`Several series have the same name, so some were renamed: ${listNames(renamed)}.`);
  return { assets: chosen, cash };
}

function indexOfName(names: readonly string[], name: string, field: 'assets' | 'cash'): number {
  const index = findName(names, name);
  if (index >= 0) return index;
  const cause = `There is no ${field === 'cash' ? 'cash column' : 'asset'} ${quote(name)} in the history`;
  throw new ConelqError('UNKNOWN_NAME', `${cause}. ${suggest(name, names)}`, { field });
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
