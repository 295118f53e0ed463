import type { Generated } from '../markdown.ts';
import type { Entry } from '../sources.ts';
import type { Idea } from './ideas.ts';
import { apiItems, undocumented } from './items.ts';
import { faultsOf } from './layout.ts';
import { apiPages } from './pages.ts';

/** The API reference. Throws if something public lacks a doc comment, a page or an example. */
export async function apiFiles(entries: readonly Entry[], ideas: readonly Idea[]): Promise<Generated[]> {
  const items = apiItems(entries);
  const gaps = undocumented(items);
  if (gaps.length) throw new Error(`Each of these is public, and needs a doc comment:\n${gaps.join('\n')}`);
  const faults = faultsOf(items, ideas);
  if (faults.length) throw new Error(`The pages in tools/docs/api/ideas do not fit the API:\n${faults.join('\n')}`);
  return apiPages(items, ideas);
}
