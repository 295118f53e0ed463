import { chromium, type Browser, type BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeEach, onTestFinished } from 'vitest';
import { BROWSER } from './browser-path.ts';

const LOCAL_SCHEMES = ['file:', 'data:', 'blob:', 'about:'];

export const DESKTOP = { width: 1100, height: 900 };
export const PHONE = { width: 360, height: 740 };

const NO_BROWSER = 'no Chromium on PATH: install one, or set CONELQ_BROWSER to its path';

/**
 * Call this in a `describe`, whose tests are then skipped, with the reason, where there is no browser. It returns
 * `open(url)`, which loads a page for the running test. `problems` collects the page's console errors, its uncaught
 * errors and its requests to anywhere but files and the page's own origin. Those requests are never sent.
 */
export function useBrowser() {
  let launched: Promise<Browser> | undefined;
  // Only verbose reporters print a skip's reason, so it is also said once here.
  if (!BROWSER) process.stderr.write(`Skipping the browser tests: ${NO_BROWSER}.\n`);
  beforeEach(({ skip }) => skip(!BROWSER, NO_BROWSER));
  afterAll(async () => (await launched)?.close());

  return async function open(url: string, options: BrowserContextOptions = {}) {
    launched ??= chromium.launch({ executablePath: BROWSER, args: ['--disable-gpu', '--disable-quic'] });
    const context = await (await launched).newContext({ viewport: DESKTOP, ...options });
    onTestFinished(() => context.close());
    const problems: string[] = [];
    const isOutside = ({ protocol, origin }: URL) =>
      !LOCAL_SCHEMES.includes(protocol) && origin !== new URL(url).origin;
    await context.route(isOutside, (route) => {
      problems.push(`outside request: ${route.request().url()}`);
      return route.abort();
    });
    context.on('console', (message) => {
      if (message.type() === 'error') problems.push(`console: ${message.text()} (${message.location().url})`);
    });
    context.on('weberror', (failure) => problems.push(`uncaught: ${failure.error().message}`));
    const page = await context.newPage();
    await page.goto(url);
    return { page, problems };
  };
}
