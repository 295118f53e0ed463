import { advise, parseProblem, solve } from '@conelq/api';
import { estimate, estimatorsFor, readHistory } from '@conelq/api/market';
import { charts, summary } from '@conelq/api/report';
import { verify } from '@conelq/api/verify';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { DESKTOP, PHONE, useBrowser } from '../../../test/support/browser.ts';
import { conelq, ROOT, scratchFolder } from '../../../test/support/command.ts';
import { useBuiltSite } from './built-site.ts';
import { expectShown, PATIENCE, playgroundOn } from './playground.ts';

// The build is the slow part, so every test that needs it is in this file.
const site = useBuiltSite();

const PAGES = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  .map((file) => file.replace(/\.md$/, '.html'));
const example = (name) => readFileSync(join(ROOT, 'examples', name), 'utf8');
const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

it('builds every page, and links to each from the first tutorial, which the home page links to', () => {
  const [home, tutorial] = ['index.html', 'guide/first-model.html'].map((page) =>
    readFileSync(join(site.folder, page), 'utf8'),
  );
  expect(home).toContain('href="/guide/first-model.html"');
  expect(PAGES.filter((page) => page !== 'index.html' && !tutorial.includes(`href="/${page}"`))).toEqual([]);
});

it("the API's overview leads on to its first page", () => {
  expect(readFileSync(join(site.folder, 'api/index.html'), 'utf8')).toMatch(/pager-link next" href="\/api\/models/);
});

describe('in Chromium', () => {
  const open = useBrowser();

  async function openPlayground(options = {}) {
    const { page, problems } = await open(`${site.url}playground.html`, options);
    return { page, problems, playground: playgroundOn(page) };
  }

  /** The second tab, reached by keyboard. The first one's plan is stopped, since it would only take time. */
  async function openModels(options = {}) {
    const opened = await openPlayground(options);
    const { page, playground } = opened;
    await page.getByRole('tab', { selected: true }).waitFor();
    await page.locator('#plan-panel .status button').first().dispatchEvent('click');
    await page.getByRole('tab', { name: 'Plan for a goal' }).press('ArrowRight');
    expect(await page.locator('[role=tab][aria-selected=true]:focus').innerText()).toBe('Solve and verify a model');
    await playground.settled();
    return opened;
  }

  it('every page loads cleanly, and fits a desktop and a phone', async () => {
    const { page, problems } = await open(site.url);
    const sizes = [DESKTOP, PHONE];
    for (const name of PAGES) {
      await page.goto(site.url + name);
      await page.waitForFunction(() => '__vue_app__' in document.querySelector('#app')!);
      expect(await page.locator('h1').count(), name).toBe(1);
      // Each page loads at the size that the last one ended at, which saves a layout.
      expect(await overflows(page), `${name} at ${sizes[0].width}`).toBe(false);
      await page.setViewportSize(sizes.reverse()[0]);
      expect(await overflows(page), `${name} at ${sizes[0].width}`).toBe(false);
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

  it("the home page's example follows its code, and shows an error", async () => {
    const { page, problems } = await open(site.url);
    page.setDefaultTimeout(PATIENCE);
    const live = (state) => page.locator(`.live-example[data-state=${state}]`);
    const code = page.getByRole('textbox', { name: 'The example' });
    const printed = page.locator('.live-example .language-text code');
    const picture = () => page.locator('.live-example img').getAttribute('src');
    await live('done').waitFor();
    const [written, before, drawn] = [await code.innerText(), await printed.innerText(), await picture()];
    expect(readFileSync(join(ROOT, 'docs/index.md'), 'utf8')).toContain(before);

    await code.fill(written.replace('.horizon(', '.horizon(-'));
    await live('failed').waitFor();
    expect(await printed.innerText()).toContain('horizon');

    await code.fill(written.replace('.horizon(', '.horizon(0.1 * '));
    await live('done').waitFor();
    const cost = (text) => Number(text.split(' ').at(-1));
    expect(cost(await printed.innerText())).toBeLessThan(cost(before));
    expect(await picture()).not.toBe(drawn);
    expect(problems).toEqual([]);
  });

  it("a price file gives the library's plan and the command's report, and stays in the browser", async () => {
    const { page, problems, playground } = await openPlayground();
    const asset = '<img src=x onerror=alert(1)>';
    const bytes = Buffer.from(example('prices.csv').replace('Stocks', asset));
    await page.getByText('Example prices').waitFor();
    site.requests.length = 0;
    await playground.enter('Years', '4');
    await page.getByLabel('Choose files').setInputFiles({ name: '<b>.csv', mimeType: 'text/csv', buffer: bytes });
    await playground.enter('Wealth today', '100,000');
    await playground.enter('Goal', '80000');
    await page.getByLabel('Savings or withdrawals').selectOption('out');
    await playground.enter('Amount a year', '6 000');
    await page.getByRole('slider', { name: 'Years' }).press('ArrowLeft');
    await page.locator('summary', { hasText: 'More' }).press('Enter');
    await playground.enter('Interest on cash', '1.5');
    await playground.enter('Inflation', '2%');
    await playground.enter('Most in any one asset', '40');
    await page.getByRole('checkbox', { name: 'Gold' }).uncheck();
    await playground.settled();

    const assets = [asset, 'Emerging', 'Property', 'Bonds'];
    const history = await readHistory([{ name: '<b>.csv', bytes }], { assets });
    const shares = { rate: 0.015, inflation: 0.02, maxWeight: 0.4 };
    const terms = { wealth: 100_000, goal: 80_000, contribution: -6000, years: 3, ...shares };
    const plan = advise(estimate(history, { ...estimatorsFor(terms), rate: terms.rate }), terms);
    const words = summary(plan, { timeUnit: 'years' });
    expect(await page.locator('.reading').innerText()).toBe(history.summary);
    expect(await playground.answer()).toBe(words.answer);
    expect(await playground.numbers()).toEqual(Object.fromEntries(words.numbers));
    for (const warning of words.warnings) expect(await playground.panel.innerText()).toContain(warning);
    expect(await playground.chartIds()).toEqual(['holdings', 'wealth-fan']);
    await page.getByText('All the figures').click();
    const holdings = await playground.table('Every holding today');
    for (const name of assets) expectShown(holdings[name], plan.holdings[name]);

    const [file, report] = ['<b>.csv', 'plan.html'].map((name) => join(scratchFolder(), name));
    writeFileSync(file, bytes);
    const flags =
      '--wealth 100000 --goal 80000 --contribution -6000 --years 3 --rate 1.5% --inflation 2% --max-weight 40%';
    conelq('plan', file, ...flags.split(' '), '--assets', assets.join(), '--report', report);
    expect(readFileSync(await playground.download('Download report'), 'utf8')).toBe(readFileSync(report, 'utf8'));
    expect(site.requests.filter((line) => !/^GET \/assets\/[\w./@-]+\.js$/.test(line))).toEqual([]);
    expect(problems).toEqual([]);
  });

  it('a plan shows each error beside its cause, in the dark on a phone', async () => {
    const { page, problems, playground } = await openPlayground({ viewport: PHONE, colorScheme: 'dark' });
    const faultOf = async (name) => {
      await playground.settled();
      const note = await page.getByRole('textbox', { name }).getAttribute('aria-describedby');
      return page.locator(`#${note} [role=alert]`).innerText();
    };
    await playground.enter('Years', '2');
    await playground.enter('Goal', '60000');
    await playground.settled();
    expect(await playground.answer()).toContain('60,000 or more after 2 years');
    await playground.enter('Goal', '60.000');
    expect(await faultOf('Goal')).toContain('two ways');
    expect(await playground.panel.locator(':is(dl, figure):not(.stale, .stale *)').count()).toBe(0);
    expect(await page.getByRole('button', { name: 'Download report' }).isDisabled()).toBe(true);
    await playground.enter('Goal', '60000');
    await playground.enter('Years', '-2');
    expect(await faultOf('Years')).toMatch(/^This must be/);
    await playground.enter('Years', '2');

    const rows = Array.from(
      { length: 40 },
      (_, k) => `01/07/${1980 + k},${(100 * 1.08 ** k * (1 + 0.1 * Math.sin(k * k))).toFixed(2)}`,
    );
    await playground.drop('mine.csv', ['Date,Fund', ...rows].join('\n'));
    const file = page.getByRole('group', { name: 'mine.csv' });
    expect(await file.getByRole('alert').innerText()).toMatch(/could be.*“Order of dates”/);
    expect(await playground.numbers()).toEqual({});
    await file.getByRole('combobox', { name: 'Order of dates' }).selectOption('dmy');
    await playground.settled();
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await page.locator('.reading').innerText()).toContain('1980-07-01 to 2019-07-01');
    expect(await overflows(page)).toBe(false);
    expect(problems).toEqual([]);
  });

  it('sliders, by keyboard and mouse, give the numbers and charts of the library', async () => {
    const { page, problems, playground } = await openModels();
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
    expect(await playground.verdicts()).toEqual([]);
    expect(await playground.chartIds()).toEqual(
      charts(solution)
        .map(({ id }) => id)
        .sort(),
    );

    const saved = await playground.download('Download problem');
    expect(conelq('solve', saved, '--json').json.positive.G).toBe(solution.positive.G);
    expect(problems).toEqual([]);
  });

  it("every example gives the library's answer, in the dark on a phone", async () => {
    const { page, problems, playground } = await openModels({ viewport: PHONE, colorScheme: 'dark' });
    const readFile = (name) => Buffer.from(example(name));
    const examples = page.getByRole('combobox', { name: 'Example' });
    const charts = playground.panel.locator('figure img');
    for (const label of (await examples.locator('option:enabled').allInnerTexts()).slice(1)) {
      await examples.selectOption({ label });
      const problem = await parseProblem(await playground.editor.inputValue(), { readFile });
      const { answer } = summary(solve(problem), { timeUnit: problem.timeUnit && `${problem.timeUnit}s` });
      await charts.first().waitFor();
      expect(await playground.answer(), label).toBe(answer);
      expect(await overflows(page), label).toBe(false);
      const width = await charts.first().evaluate((chart: any) => chart.decode().then(() => chart.naturalWidth));
      expect(width, label).toBe((await playground.panel.getByLabel('Results').boundingBox())!.width);
    }
    expect(problems).toEqual([]);
  });

  it('gives each of the three verdicts, and none once the input has changed', async () => {
    const { page, problems, playground } = await openModels();
    await page.getByRole('combobox', { name: 'Example' }).selectOption({ index: 1 });
    const figures = page.getByRole('textbox', { name: 'Their figures' });
    async function verdict() {
      expect(await playground.verdicts()).toEqual([]);
      await page.getByRole('button', { name: /^Verify/ }).click();
      await playground.settled();
      return (await playground.verdicts()).join();
    }
    expect(await verdict()).toMatch(/^Verified/);
    await page.getByText('The evidence').click();
    expect(await page.getByRole('table', { name: 'Every check' }).innerText()).toMatch(/passed\s+exact certificate/);

    await page.getByRole('slider', { name: 'Upper bound' }).press('ArrowLeft');
    expect(await playground.verdicts()).toEqual([]);
    await page.getByText("Check someone else's figures").click();
    const problem = await parseProblem(await playground.editor.inputValue());
    for (const [candidate, word] of [
      [{ positive: { G: 7 } }, /^Refuted/],
      [{ value: 1 }, /^Inconclusive/],
    ] as const) {
      await figures.fill(JSON.stringify(candidate));
      const shown = await verdict();
      expect(shown).toMatch(word);
      expect(shown).toBe(summary(await verify(problem, { candidate })).answer);
    }
    expect(problems).toEqual([]);
  });

  it('an error stands beside the input, points to its line, and fades the old answer', async () => {
    const { page, problems, playground } = await openModels();
    await playground.editor.fill(example('example1.yaml').replace('upper:', 'uper:'));
    await playground.settled();
    expect(await page.getByRole('alert').innerText()).toContain('"upper"?');
    const { y, height } = (await page.locator('.failure').boundingBox())!;
    expect(y > 0 && y + height < DESKTOP.height).toBe(true);
    expect(await playground.panel.locator(':is(dl, figure, table):not(.stale, .stale *)').count()).toBe(0);
    expect(await page.getByRole('button', { name: 'Download problem' }).isDisabled()).toBe(true);
    await page.getByRole('button', { name: /^Show line/ }).click();
    await page.keyboard.insertText('  upper: "0.5 + t"');
    await playground.settled();
    expect([await playground.status.innerText(), await page.getByRole('alert').count()]).toEqual(['Up to date.', 0]);
    expect(problems).toEqual([]);
  });

  it('a runaway solve can be stopped, or left behind by a change', async () => {
    const { page, problems, playground } = await openModels();
    const runaway = example('example1.yaml')
      .replace('horizon: 0.1', 'horizon: 50')
      .replace('q: 10', 'q: "10 + sin(9000 * t)"');
    await playground.editor.fill(runaway);
    await page.getByText('Solving…').waitFor();
    await page.getByRole('button', { name: 'Stop' }).click();
    expect([await playground.status.innerText(), await playground.numbers()]).toEqual(['Stopped.', {}]);

    await page.getByRole('button', { name: 'Run again' }).click();
    await page.getByText('Solving…').waitFor();
    await page.getByRole('combobox', { name: 'Example' }).selectOption({ index: 2 });
    await playground.settled();
    const plan: any = solve(await parseProblem(example('example2.yaml')));
    expectShown((await playground.numbers())['Standard deviation'], plan.terminalWealth.std);
    expect(problems).toEqual([]);
  });
});
