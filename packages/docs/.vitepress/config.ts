import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitepress';
import { requireLiveLinks } from './links.ts';
import { markdown } from './markdown.ts';
import { sidebar } from './sidebar.ts';
import { workerBundle } from './worker-bundle.ts';

const PAGES = fileURLToPath(new URL('../../../docs', import.meta.url));

const CONE =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 15 1 2h14z" fill="#0072b2"/></svg>';
const ICON = `data:image/svg+xml,${encodeURIComponent(CONE)}`;

export default defineConfig({
  title: 'conelq',
  description: 'Constrained stochastic linear-quadratic control and dynamic mean-variance investing, with verification',
  lang: 'en-GB',
  srcDir: PAGES,
  head: [['link', { rel: 'icon', href: ICON }]],
  markdown,
  themeConfig: {
    logo: { src: ICON, alt: '' },
    nav: [
      { text: 'Start', link: '/guide/first-model', activeMatch: '^/guide/' },
      { text: 'Recipes', link: '/recipes/how-much', activeMatch: '^/recipes/' },
      { text: 'Reference', link: '/reference/problem-files', activeMatch: '^/reference/' },
      { text: 'API', link: '/api/', activeMatch: '^/api/' },
      { text: 'Playground', link: '/playground' },
    ],
    sidebar: sidebar(PAGES),
    outline: [2, 3],
    search: { provider: 'local' },
  },
  // Front matter would show as a table where the page is read as plain Markdown.
  transformPageData({ relativePath, frontmatter }) {
    const pageClass = { 'playground.md': 'wide', 'index.md': 'home' }[relativePath];
    const omitted = { sidebar: false, aside: false, outline: false, prev: false, next: false };
    if (pageClass) Object.assign(frontmatter, { pageClass, ...omitted });
  },
  buildEnd: ({ outDir, site }) => requireLiveLinks(outDir, site.base),
  vite: {
    plugins: [workerBundle()],
    // Found late, it would make the development server reload the page.
    optimizeDeps: { include: ['yaml'] },
    // The page of proofs has a megabyte and a half of typeset formulas.
    build: { chunkSizeWarningLimit: 2500 },
  },
});
