import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DefaultTheme } from 'vitepress';

const inFolder = (folder: string, names: string): string[] => names.split(' ').map((name) => `${folder}/${name}`);

/** The pages in reading order. One that is not named comes last in the section that takes the `rest` of its folder. */
const SECTIONS: readonly { text: string; pages: string[]; rest?: string; collapsed?: boolean }[] = [
  { text: 'Start', pages: inFolder('guide', 'first-model prices-to-plan verifying peers') },
  {
    text: 'Recipes',
    pages: inFolder('recipes', 'how-much retire floor views trades try-a-plan target crashes own-policy'),
    rest: 'recipes',
  },
  {
    text: 'Models',
    pages: [...inFolder('guide', 'dsl theory'), ...inFolder('reference', 'family solver paper')],
    rest: 'guide',
  },
  { text: 'Investing', pages: inFolder('reference', 'price-files outlook goal-plans plans simulation backtest') },
  { text: 'Evidence', pages: inFolder('reference', 'checks certificates proofs') },
  {
    text: 'Reference',
    pages: [
      ...inFolder('reference', 'problem-files commands'),
      'guide/reports',
      ...inFolder('reference', 'errors performance architecture'),
    ],
    rest: 'reference',
  },
  {
    text: 'API',
    pages: inFolder(
      'api',
      'index models constraints plans solving files prices goals simulating verifying reports errors',
    ),
    rest: 'api',
    collapsed: true,
  },
];

function titleOf(file: string): string {
  const title = /^# (.+)$/m.exec(readFileSync(file, 'utf8'))?.[1];
  if (!title) throw new Error(`${file} needs a first-level heading, which is its name in the sidebar.`);
  return title.replaceAll('`', '');
}

/** Every page in a folder of `root`, by its first heading. */
export function sidebar(root: string): DefaultTheme.SidebarItem[] {
  const all = readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.md'))
    .map((file) => file.replaceAll('\\', '/').slice(0, -'.md'.length));
  const named = SECTIONS.flatMap(({ pages }) => pages);
  return SECTIONS.map(({ text, pages, rest, collapsed }) => {
    const others = all.filter((page) => page.startsWith(`${rest}/`) && !named.includes(page));
    const items = [...pages.filter((page) => all.includes(page)), ...others];
    return {
      text,
      collapsed,
      // Without its extension, an index page is not recognised as the current one.
      items: items.map((page) => ({ text: titleOf(join(root, `${page}.md`)), link: `/${page}.html` })),
    };
  });
}
