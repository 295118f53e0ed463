import { parseHTML } from 'linkedom';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Stands for wherever the site is served. */
const ORIGIN = 'http://site.invalid';

const LINKS = 'a[href]';
const RESOURCES = 'link[href], [src]';

/**
 * Throws if a page built into `folder` links to a page, file or anchor that is not there, or loads anything from
 * another site. VitePress itself checks only links to pages, and only those written in Markdown.
 */
export function requireLiveLinks(folder: string, base: string): void {
  const pages = new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.html'))
      .map((file) => [file.replaceAll('\\', '/'), parseHTML(readFileSync(join(folder, file), 'utf8')).document]),
  );

  function faultOf(url: URL, isResource: boolean): string | undefined {
    if (url.protocol === 'data:') return undefined;
    if (url.origin !== ORIGIN) return isResource ? 'is loaded from the network' : undefined;
    const file = decodeURIComponent(url.pathname.replace(/\/$/, '/index.html').slice(base.length));
    if (!url.pathname.startsWith(base) || !existsSync(join(folder, file))) return 'is not part of the site';
    const anchor = decodeURIComponent(url.hash.slice(1));
    return anchor && !pages.get(file)?.getElementById(anchor) ? 'names no heading' : undefined;
  }

  const faults = [...pages].flatMap(([file, page]) =>
    [...page.querySelectorAll(`${LINKS}, ${RESOURCES}`)].flatMap((element) => {
      const address = element.getAttribute('href') ?? element.getAttribute('src') ?? '';
      const fault = faultOf(new URL(address, ORIGIN + base + file), element.matches(RESOURCES));
      return fault ? [`${file}: ${address} ${fault}`] : [];
    }),
  );
  if (faults.length > 0) throw new Error(['The site has dead links:', ...new Set(faults)].join('\n  '));
}
