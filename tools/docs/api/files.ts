import type { Generated } from '../markdown.ts';
import type { Entry } from '../sources.ts';
import { apiItems, undocumented } from './items.ts';
import { apiPages } from './pages.ts';

/** The API reference. Throws if something in the reference has no doc comment. */
export async function apiFiles(entries: readonly Entry[]): Promise<Generated[]> {
  const items = apiItems(entries);
  const gaps = undocumented(items);
  if (gaps.length) throw new Error(`Each of these is public, and needs a doc comment:\n${gaps.join('\n')}`);
  return apiPages(items);
}
