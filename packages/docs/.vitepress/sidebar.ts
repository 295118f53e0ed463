import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { DefaultTheme } from 'vitepress';

/** Each folder's pages in reading order. A page that is not named here comes last. */
const SECTIONS = [
  {
    text: 'Guides',
    folder: 'guide',
    order: ['first-model', 'dsl', 'prices-to-plan', 'trades', 'verifying', 'reports', 'theory'],
  },
  {
    text: 'Reference',
    folder: 'reference',
    order: [
      ...[
        'problem-files',
        'commands',
        'api',
        'api-verify',
        'api-market',
        'api-report',
        'errors',
        'price-files',
        'outlook',
        'plans',
        'goal-plans',
        'simulation',
        'backtest',
      ],
      ...['checks', 'certificates', 'proofs', 'solver', 'performance', 'architecture', 'paper'],
    ],
  },
];

function titleOf(file: string): string {
  const title = /^# (.+)$/m.exec(readFileSync(file, 'utf8'))?.[1];
  if (!title) throw new Error(`${file} needs a first-level heading, which is its name in the sidebar.`);
  return title.replaceAll('`', '');
}

/** Every guide and reference page under `pages`, by its first heading. */
export function sidebar(pages: string): DefaultTheme.SidebarItem[] {
  return SECTIONS.map(({ text, folder, order }) => {
    const place = (name: string): number => (order.includes(name) ? order.indexOf(name) : order.length);
    const items = readdirSync(join(pages, folder))
      .filter((file) => file.endsWith('.md'))
      .map((file) => basename(file, '.md'))
      .sort((a, b) => place(a) - place(b))
      .map((name) => ({ text: titleOf(join(pages, folder, `${name}.md`)), link: `/${folder}/${name}` }));
    return { text, items };
  });
}
