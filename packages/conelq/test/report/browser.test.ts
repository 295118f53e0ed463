import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { DESKTOP, PHONE, useBrowser } from '../../../../test/support/browser.ts';
import { ROOT, scratchFile } from '../../../../test/support/command.ts';
import { hasOutsideData, outsideData } from '../../../../test/support/outside-data.ts';
import { backtest, parseProblem, simulate, solve } from '../../src/index.ts';
import { readHistory } from '../../src/market.ts';
import { charts, report } from '../../src/report.ts';
import { QUICK_SUITES, verify } from '../../src/verify.ts';
import { EXPLOSIVE, HARD_NAMES, largeMarket, manyControls, solved, withHardNames } from './support.ts';

const RESULTS = {
  '50 controls': () => manyControls(2),
  'a huge G': () => solved(EXPLOSIVE),
  'hard names': withHardNames,
  '200 assets': () => largeMarket(200),
  trillions: () => solved('three-assets', { wealth: 1e12, target: 1.9e12 }),
  'no wealth': () => solved('three-assets', { wealth: 0, contribution: 1e4, target: 150_000 }),
  'a simulation': async () => simulate(await solved('three-assets'), { paths: 200 }),
  'a verification': async () => verify(await solved('example1-stationary'), { suites: QUICK_SUITES }),
  'a backtest': async () => {
    const history = await readHistory([{ name: 'prices.csv', bytes: readFileSync(`${ROOT}/examples/prices.csv`) }]);
    return backtest(history, { wealth: 1e5, target: 1.15e5, years: 3, step: 3, maxLeverage: 'none' });
  },
};

const urlOf = (result) => pathToFileURL(scratchFile('report.html', report(result))).href;

/** Runs in the page. Lists what overflows, overlaps, is cut off or is too small to read. */
function layoutFaults() {
  const faults = document.documentElement.scrollWidth > innerWidth ? ['the page overflows'] : [];
  for (const figure of document.querySelectorAll('figure')) {
    const { id } = figure.parentElement!;
    const shown = [...figure.querySelectorAll('svg')].filter((svg) => svg.checkVisibility());
    if (shown.length !== 1) faults.push(`${id} is shown ${shown.length} times`);
    const frame = shown[0].getBoundingClientRect();
    if (frame.width < 0.9 * shown[0].viewBox.baseVal.width) faults.push(`${id} is shrunk`);
    const texts = [...shown[0].querySelectorAll('text')].map(
      (text) => [text.textContent, text.getBoundingClientRect()] as const,
    );
    texts.forEach(([text, a], i) => {
      const inside = a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom;
      if (text && !inside) faults.push(`${id} cuts off ${text}`);
      for (const [other, b] of texts.slice(0, i)) {
        const meet = a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
        if (meet) faults.push(`${id} has ${text} over ${other}`);
      }
    });
    for (const axis of shown[0].querySelectorAll('[aria-label$="tick label"]')) {
      const labels = [...axis.children].map((label) => label.textContent);
      if (new Set(labels).size < Math.max(2, labels.length)) faults.push(`${id} has the ticks ${labels}`);
    }
  }
  return faults;
}

describe('a report in Chromium', () => {
  const open = useBrowser();

  async function expectReadable(result) {
    const { page, problems } = await open(urlOf(result));
    expect(await page.locator('figure').count()).toBeGreaterThan(0);
    for (const [viewport, media] of [
      [DESKTOP, 'screen'],
      [PHONE, 'screen'],
      [{ width: 673, height: 1000 }, 'print'],
    ] as const) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ media });
      expect(await page.evaluate(layoutFaults), `${media}, ${viewport.width} wide`).toEqual([]);
    }
    expect(problems).toEqual([]);
  }

  it.each(Object.keys(RESULTS))('is readable on a desktop, on a phone and in print: %s', async (name) => {
    await expectReadable(await RESULTS[name]());
  });

  it.skipIf(!hasOutsideData)('is readable for 503 real stocks', async () => {
    const market = { rate: 0.03, history: 'market/sp500_503_prices.csv' };
    const file = { kind: 'portfolio', horizon: 1, wealth: 1e5, target: 1.3e5, market, constraints: { longOnly: true } };
    await expectReadable(solve(await parseProblem(file, { readFile: (name) => readFileSync(outsideData(name)) })));
  });

  it("shows the library's numbers on a phone's first screen, and names as text", async () => {
    const plan = await withHardNames();
    const { page, problems } = await open(urlOf(plan), { viewport: PHONE });
    const { std, p05 } = plan.terminalWealth;
    expect((await page.locator('dd').allInnerTexts()).slice(0, 2)).toEqual([std.toFixed(2), p05.toFixed(2)]);
    const numbers = (await page.locator('dl').boundingBox())!;
    expect(numbers.y + numbers.height).toBeLessThan(PHONE.height);
    const row = page
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name: HARD_NAMES[0], exact: true }) });
    expect(await row.getByRole('cell').first().innerText()).toBe(plan.holdings[HARD_NAMES[0]].toFixed(2));
    expect(await page.locator('#holdings .narrow text').allTextContents()).toContain(HARD_NAMES[0]);
    expect(await page.locator('script').count()).toBe(0);
    expect(problems).toEqual([]);
  });

  it('has charts that are each a well-formed XML document, which loads as an image', async () => {
    const results = [await withHardNames(), await solved('example1-stationary'), await RESULTS['a verification']()];
    const svgs = results.flatMap((result) => charts(result).map(({ svg }) => svg!));
    const { page } = await open('about:blank');
    const read = await page.evaluate((sources) => {
      const load = async (source) => {
        const xml = new DOMParser().parseFromString(source, 'image/svg+xml');
        const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(source)}` });
        await image.decode();
        return [xml.querySelector('parsererror')?.textContent ?? 'well formed', image.naturalWidth];
      };
      return Promise.all(sources.map(load));
    }, svgs);
    expect(read).toEqual(svgs.map(() => ['well formed', 640]));
  });
});
