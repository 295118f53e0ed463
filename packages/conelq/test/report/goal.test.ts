import { parseHTML } from 'linkedom';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../../test/support/command.ts';
import { advise, frontier, policyAt, simulate, toCsv, toText } from '../../src/index.ts';
import { estimate, readHistory } from '../../src/market.ts';
import { charts, report, summary } from '../../src/report.ts';
import { expectThrough, HARD_NAMES, readChart, solved } from './support.ts';

const market = {
  rate: 0.02,
  assets: ['Stocks', 'Bonds'],
  drift: [0.07, 0.035],
  covariance: [
    [0.03, 0.001],
    [0.001, 0.003],
  ],
};
const FILE = {
  ...{ kind: 'portfolio', timeUnit: 'year', horizon: 6, rebalance: 6, measure: 'shortfall' },
  ...{ wealth: 50_000, contribution: 5_000, goal: 100_000, market },
};
const plan = await solved(FILE, { market: { ...market, driftError: [4e-4, 4e-5] } });
const whole = (amount: number) => Math.round(amount).toLocaleString('en-US');
const rounded = (share: number) => `${Math.round(100 * share)}%`;

describe('a goal plan', () => {
  test("leads with the outlook's chance and shortfall, and then the chance with near misses", async () => {
    // Error in the estimates barely moves a chance that is near a half.
    const plan = await solved(FILE, { wealth: 56_000, market: { ...market, driftError: [16e-4, 16e-5] } });
    const { chance, shortfall, nearChance } = plan.outlook;
    expect(rounded(chance)).not.toBe(rounded(plan.goal.chance));
    expect(summary(plan).answer).toBe(
      `Allowing for error in the estimates, the chance of having 100,000 or more after 6 years is ${rounded(chance)}, ` +
        `with an expected shortfall of ${whole(shortfall)}. ` +
        `Counting a miss of under 1% as success, the chance is ${rounded(nearChance)}. ` +
        'Trust that figure more: most successes are narrow, and a small fee or less interest can turn them into near misses.',
    );
  });

  test('warns when most successes are narrow, as they are with frequent trading', async () => {
    const narrow = await solved(FILE, { rebalance: 36 });
    expect(1 - narrow.wealthAt(6).probabilityBelow(101_000)).toBeLessThan(narrow.goal.chance / 2);
    expect(summary(narrow).answer).toMatch(/Counting a miss .* Trust that figure more: most successes are narrow/);
    const bold = await solved(FILE, { mixes: { Only: [0.9, 0.1] } });
    expect(summary(bold).answer).not.toContain('narrow');
  });

  test('cautions against a mix that leans on one asset, unless its weight was chosen', async () => {
    const caution = (result) => summary(result).warnings.find((warning) => warning.includes('--max-weight'));
    const behind = { goal: 140_000 };
    const bold = await solved(FILE, behind);
    expect(bold.holdings.Stocks).toBeCloseTo(bold.startingWealth);
    expect(caution(bold)).toContain('100% of your wealth in "Stocks"');
    expect(toText(bold)).toContain('it can fail');
    const lone = { rate: 0.02, assets: ['Stocks'], drift: [0.07], covariance: [[0.03]] };
    expect(toText(await solved({ ...FILE, market: lone }, behind))).toContain('add more assets');
    expect(caution(await solved(FILE, { ...behind, constraints: { maxWeight: 0.9 } }))).toBeUndefined();
    expect(caution(await solved(FILE, { goal: 80_000 }))).toBeUndefined();
  });

  test('cautions when the odds from a history count on a very high return', async () => {
    const history = await readHistory([{ name: 'a.csv', bytes: readFileSync(join(ROOT, 'examples/prices.csv')) }]);
    const estimated = estimate(history, { drift: 'prior' });
    const textFor = (drift: number[]) =>
      toText(advise({ ...estimated, drift }, { wealth: 100, goal: 150, years: 1, rebalance: 2 }));
    expect(textFor([0.25, 0, 0, 0, 0])).toContain('earning 25% a year more than cash');
    expect(textFor([0.07, 0, 0, 0, 0])).not.toContain('past winners');
  });

  test('tells a retiree who seldom runs out that nothing will be left', async () => {
    const retiree = await solved(FILE, { wealth: 28_300, contribution: -5_000, goal: 0, rebalance: 36 });
    expect(retiree.terminalWealth.p05).toBeGreaterThan(-50);
    expect(toText(retiree)).toContain('gives up any further gain');
  });

  test('says that it takes the estimates as exact when it has no outlook', async () => {
    const { answer, warnings } = summary(await solved(FILE));
    expect(answer).toMatch(/^If the estimates are exact/);
    expect(warnings.join(' ')).toContain('understate the risk');
  });

  test("lists today's holdings after the first contribution", () => {
    const rows = toCsv(plan).trim().split('\r\n').slice(1);
    expect(rows.reduce((sum, row) => sum + Number(row.split(',')[1]), 0)).toBeCloseTo(55_000, 6);
    expect(toText(plan)).toContain('Hold today, after paying in the first 5,000');
    expect(toText(policyAt(plan, { time: 2.5, wealth: 70_000 }))).toContain('due at t = 2 already paid in');
    expect(toText(policyAt(plan, { time: 6, wealth: 70_000 }))).toContain('The plan ends here');
  });

  test('draws the median of the outlook, and the chance of each amount saved', () => {
    const { times, median } = plan.outlook.bands();
    const medians = times.map((t, k) => [t, median[k]]);
    expectThrough(readChart(plan, 'wealth-fan'), 'Median', medians);
    const { texts, series } = readChart(plan, 'chance-by-saving');
    expect(texts).toEqual(expect.arrayContaining(['Paid in each year', 'Expected shortfall']));
    const [chances, shortfalls] = series('Allowing for error').map((line) => line.map(([, y]) => y));
    expect(chances).toHaveLength(plan.savingCurve().length);
    // Pixels count downwards.
    expect([chances[0] > chances.at(-1), shortfalls[0] < shortfalls.at(-1)]).toEqual([true, true]);
  });

  test('is called secured or hopeless before anything else', async () => {
    expect(toText(await solved(FILE, { goal: 60_000 }))).toMatch(/^Hold cash/);
    expect(toText(await solved(FILE, { goal: 9e6 }))).toMatch(/^The goal is hopeless/);
  });

  test('maps its own mixes by name, and keeps every name as text', async () => {
    const [script, , japanese] = HARD_NAMES;
    const mixes = { [script]: [0.9, 0.1], [japanese]: [0.2, 0.8] };
    const own = await solved(FILE, { mixes, market: { ...market, assets: HARD_NAMES.slice(4) } });
    const { document } = parseHTML(report(own));
    expect(document.querySelectorAll('script')).toHaveLength(0);
    expect(document.querySelector('#volatility-map .wide').textContent).toContain(script);
    expect(document.querySelector('#not-drawn').textContent).toBe(
      'Not drawn: Share in risky assets, by time and wealth. Every mix has 100% of wealth in risky assets.',
    );
    expect(toText(policyAt(own, { time: 1, wealth: 500_000 }))).toContain(`Hold the mix "${japanese}"`);
  });
});

test("a goal's simulation and frontier lead with the outlook, and every chart of theirs is drawn", () => {
  const results = [simulate(plan, { paths: 200 }), frontier(plan, { targets: [100_000] })];
  for (const result of results.map((each) => JSON.parse(JSON.stringify(each)))) {
    expect(summary(result).answer).toMatch(/Allowing for error in the estimates, the chance of having 100,000/);
    expect(summary(result).answer).toContain(`is ${rounded(plan.outlook.chance)}`);
    expect(charts(result).filter(({ svg }) => !svg)).toEqual([]);
  }
});

test('a horizon that was found is given in whole months, with what a fee does to its chance', () => {
  const history = { observations: 30, periodsPerYear: 1, from: '1990-12-31', to: '2020-12-31', warnings: [] };
  const terms = { wealth: 100, contribution: 12, goal: 114, find: 'years', chance: 1 } as const;
  const advised = advise({ ...market, ...history, rate: undefined, driftError: market.covariance } as any, terms);
  const { answer } = summary(advised);
  expect(answer).toContain('allow at least 1 year and 2 months.');
  expect(answer).toContain(`fee of 0.2% a year would cut the chance to ${rounded(advised.found!.withFee.chance)}`);
});

test('a plan that runs out before a late windfall says so first, and when', async () => {
  const spending = { wealth: 12_000, contribution: -5_000, goal: 0, payments: [{ time: 6, amount: 50_000 }] };
  const text = toText(await solved(FILE, spending));
  expect(text).toMatch(/^At t = 5 there is too little money for what is taken out, and the lack starts by t = 2\./);
});

test('a mix that a floor holds back is not named as if it were held in full', async () => {
  const held = await solved(FILE, { mixes: { Bold: [0.9, 0] }, floor: 80_000 });
  const words = `Hold ${rounded(held.holdings.Stocks / 0.9 / 55_000)} of the wealth in the mix "Bold" and the rest in cash`;
  expect(toText(held)).toContain(words);
  expect(toText(policyAt(held, { time: 0, wealth: 55_000 }))).toContain(words);
});
