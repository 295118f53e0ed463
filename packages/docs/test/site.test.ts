import { parseProblem, planProblem, solve } from '@conelq/api';
import { estimate, readHistory } from '@conelq/api/market';
import { charts } from '@conelq/api/report';
import { QUICK_SUITES, verify } from '@conelq/api/verify';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { DESKTOP, PHONE, useBrowser } from '../../../test/support/browser.ts';
import { conelq, ROOT } from '../../../test/support/command.ts';
import { useBuiltSite } from './built-site.ts';
import { expectShown, playgroundOn } from './playground.ts';

// The build is the slow part, so every test that needs it is in this file.
const site = useBuiltSite();

const PAGES = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  .map((file) => file.replace(/\.md$/, '.html'));
const example = (name) => readFileSync(join(ROOT, 'examples', name), 'utf8');
const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

it('builds every page, and links to each from the first', () => {
  const first = readFileSync(join(site.folder, 'index.html'), 'utf8');
  expect(PAGES.filter((page) => page !== 'index.html' && !first.includes(`href="/${page}"`))).toEqual([]);
});

describe('in Chromium', () => {
  const open = useBrowser();

  async function openPlayground(options = {}) {
    const { page, problems } = await open(`${site.url}playground.html`, options);
    const playground = playgroundOn(page);
    await playground.settled();
    return { page, problems, playground };
  }

  it('every page loads cleanly, and fits a desktop and a phone', async () => {
    const { page, problems } = await open(site.url);
    for (const name of PAGES) {
      await page.goto(site.url + name);
      await page.waitForFunction(() => '__vue_app__' in document.querySelector('#app')!);
      expect(await page.locator('h1').count(), name).toBe(1);
      for (const size of [PHONE, DESKTOP]) {
        await page.setViewportSize(size);
        expect(await overflows(page), `${name} at ${size.width}`).toBe(false);
      }
    }
    expect(problems).toEqual([]);
  });

  it('search leads to a page, whose mathematics is typeset', async () => {
    const { page, problems } = await open(site.url);
    await page.getByRole('button', { name: 'Search' }).click();
    await page.locator('#localsearch-input').fill('theory in brief');
    await page.locator('.VPLocalSearchBox a[href^="/guide/theory"]').first().click();
    await page.getByRole('heading', { level: 1, name: 'The theory in brief' }).waitFor();
    expect((await page.locator('mjx-container[display] > svg').first().boundingBox())!.width).toBeGreaterThan(100);
    expect(await page.locator('main').innerText()).not.toMatch(/\$|\\[a-z]+/);
    expect(problems).toEqual([]);
  });

  it('sliders, by keyboard and mouse, give the numbers, checks and charts of the library', async () => {
    const { page, problems, playground } = await openPlayground();
    const before = await playground.numbers();
    const upper = page.getByRole('slider', { name: 'Upper bound' });
    for (let i = 0; i < 10; i++) await upper.press('ArrowLeft');
    await page.getByRole('slider', { name: 'Horizon' }).click();
    await playground.settled();

    const changed = parse(await playground.editor.inputValue());
    const original = parse(example('example1.yaml'));
    expect(changed).toEqual({ ...original, horizon: changed.horizon, constraints: { lower: -0.2, upper: 0.3 } });
    expect(changed.horizon).toBeCloseTo(0.15, 1);
    const solution: any = solve(await parseProblem(changed));
    const [positive, negative] = Object.values(await playground.numbers());
    expectShown(positive, solution.positive.G);
    expectShown(negative, solution.negative.G);
    expect(positive).not.toBe(Object.values(before)[0]);
    const { counts } = await verify(solution, { suites: QUICK_SUITES });
    expect(await playground.verdict()).toContain(`${counts.passed} passed`);
    expect(await playground.chartIds()).toEqual(
      charts(solution)
        .map(({ id }) => id)
        .sort(),
    );

    const saved = await playground.download();
    expect(conelq('solve', saved, '--json').json.positive.G).toBe(solution.positive.G);
    expect(problems).toEqual([]);
  });

  it('every example passes its checks, in the dark on a phone', async () => {
    const { page, problems, playground } = await openPlayground({ viewport: PHONE, colorScheme: 'dark' });
    for (const label of await page.getByLabel('Example').locator('option:enabled').allInnerTexts()) {
      await page.getByLabel('Example').selectOption({ label });
      await playground.settled();
      expect(await playground.verdict(), label).toMatch(/^Checks: \d+ passed(, \d+ skipped)?$/);
      expect(await overflows(page), label).toBe(false);
      const widths = await page.locator('figure img').evaluateAll((all: any) => all.map((each) => each.naturalWidth));
      expect(new Set(widths), label).toEqual(new Set([(await page.getByLabel('Results').boundingBox())!.width]));
    }
    expect(problems).toEqual([]);
  });

  it('the slow checks run too', async () => {
    const { page, problems, playground } = await openPlayground();
    await page.getByLabel('Example').selectOption({ index: 1 });
    await playground.settled();
    await page.getByText(/^Checks:/).click();
    await page.getByRole('button', { name: 'Run the slow checks too' }).click();
    await playground.settled();
    expect(await page.getByRole('table', { name: 'Every check' }).innerText()).toMatch(/passed\s+exact certificate/);
    expect(await playground.verdict()).not.toContain('failed');
    expect(problems).toEqual([]);
  });

  it("a price file gives the library's plan, stays in the browser, and downloads for the command", async () => {
    const { page, problems, playground } = await openPlayground();
    const asset = '<img src=x onerror=alert(1)>';
    const bytes = Buffer.from(example('prices.csv').replace('Stocks', asset));
    site.requests.length = 0;
    await page.getByLabel('Choose files').setInputFiles({ name: '<b>.csv', mimeType: 'text/csv', buffer: bytes });
    await playground.enter('Target', '180000');
    await playground.settled();

    const history = await readHistory([{ name: '<b>.csv', bytes }]);
    const terms = { wealth: 100_000, target: 180_000, years: 10, rate: 0.02 };
    const plan = solve(planProblem(estimate(history, { rate: terms.rate }), terms));
    expect(await page.locator('.reading p').innerText()).toBe(history.summary);
    expectShown((await playground.numbers())['Standard deviation'], plan.terminalWealth.std);
    const holdings = await playground.table('Every holding today');
    expect(plan.assets).toContain(asset);
    for (const name of plan.assets) expectShown(holdings[name], plan.holdings[name]);
    expect(await playground.chartIds()).toEqual(
      charts(plan)
        .map(({ id }) => id)
        .sort(),
    );

    const { json } = conelq('solve', await playground.download(), '--json');
    for (const name of plan.assets) expectShown(holdings[name], json.holdings[name]);
    expect(site.requests.filter((line) => !/^GET \/assets\/[\w./@-]+\.js$/.test(line))).toEqual([]);
    expect(problems).toEqual([]);
  });

  it('a dropped file that can be read in two ways asks which', async () => {
    const { page, problems, playground } = await openPlayground();
    const rows = Array.from(
      { length: 40 },
      (_, k) => `01/07/${1980 + k},${(100 * 1.08 ** k * (1 + 0.1 * Math.sin(k * k))).toFixed(2)}`,
    );
    await playground.drop('mine.csv', ['Date,Fund', ...rows].join('\n'));
    await playground.settled();
    expect(await page.getByRole('alert').innerText()).toContain('could be');
    expect(await playground.numbers()).toEqual({});

    await page.locator('.failure').getByLabel('Dates').selectOption('dmy');
    await playground.settled();
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await page.locator('.reading p').innerText()).toContain('1980-07-01 to 2019-07-01');
    expect(problems).toEqual([]);
  });

  it('an error stands beside the input, points to its line, and fades the old answer', async () => {
    const { page, problems, playground } = await openPlayground();
    await playground.editor.fill(example('example1.yaml').replace('upper:', 'uper:'));
    await playground.settled();
    expect(await page.getByRole('alert').innerText()).toContain('"upper"?');
    const { y, height } = (await page.locator('.failure').boundingBox())!;
    expect(y > 0 && y + height < DESKTOP.height).toBe(true);
    expect(await page.locator('.playground :is(dl, figure, table):not(.stale, .stale *)').count()).toBe(0);
    expect(await page.getByRole('button', { name: 'Download' }).isDisabled()).toBe(true);
    await page.getByRole('button', { name: /^Show line/ }).click();
    await page.keyboard.insertText('  upper: "0.5 + t"');
    await playground.settled();
    expect(await playground.verdict()).toContain('passed');
    expect(problems).toEqual([]);
  });

  it('a runaway solve can be stopped, or left behind by a change', async () => {
    const { page, problems, playground } = await openPlayground();
    const runaway = example('example1.yaml')
      .replace('horizon: 0.1', 'horizon: 50')
      .replace('q: 10', 'q: "10 + sin(9000 * t)"');
    await playground.editor.fill(runaway);
    await page.getByText('Solving…').waitFor();
    await page.getByRole('button', { name: 'Stop' }).click();
    expect([await playground.status.innerText(), await playground.numbers()]).toEqual(['Stopped.', {}]);

    await page.getByRole('button', { name: 'Run again' }).click();
    await page.getByText('Solving…').waitFor();
    await page.getByLabel('Example').selectOption({ index: 2 });
    await playground.settled();
    const plan: any = solve(await parseProblem(example('example2.yaml')));
    expectShown((await playground.numbers())['Standard deviation'], plan.terminalWealth.std);
    expect(problems).toEqual([]);
  });
});
