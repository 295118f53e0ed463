import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../../../test/support/command.ts';
import { backtest, frontier, simulate } from '../../src/index.ts';
import { readHistory } from '../../src/market.ts';
import { charts, report, summary } from '../../src/report.ts';
import { expectThrough, largeMarket, miss, readChart, solved } from './support.ts';

const plan = await solved('example2');
const capped = await solved('capped-no-borrowing');
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const tableOf = (result, title: string) => summary(result).tables.find((table) => table.title === title)!;

/** Whether a pixel is inside a path of closed rings, by the even-odd rule. */
function covers(path, [x, y]: number[]) {
  const rings = path.getAttribute('d').split('Z').filter(Boolean);
  const crossings = rings.flatMap((ring) => {
    const points = ring.match(/[\d.]+,[\d.]+/g).map((pair) => pair.split(',').map(Number));
    return points.filter(([ax, ay], k) => {
      const [bx, by] = points.at(k - 1);
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    });
  });
  return crossings.length % 2 === 1;
}

describe("a plan's charts", () => {
  it('give the holdings today', () => {
    const chart = readChart(plan, 'holdings');
    const ends = chart.all('[stroke-width="12"] line').map((bar) => chart.x.value(Number(bar.getAttribute('x2'))));
    expect(ends).toEqual([...plan.control(0, 100), plan.cash].map((held) => expect.closeTo(held, 1)));
    expect(chart.texts).toEqual(expect.arrayContaining([...plan.assets, 'Cash (borrowed)', '36.81 (36.8%)']));
  });

  it.each(['positive', 'negative'])('give the %s gains', (side) => {
    const chart = readChart(plan, `gains-${side}`);
    plan.assets.forEach((name, i) =>
      expectThrough(
        chart,
        name,
        [0, 7, 12].map((t) => [t, plan.at(t)[side].K[i]]),
      ),
    );
  });

  it.each([plan, capped])('give the quantiles of wealth, and the holdings at its median (%#)', (each) => {
    const quantiles = (p) => [0, 3, 10].map((t) => [t, each.wealthAt(t).quantile(p)]);
    const fan = readChart(each, 'wealth-fan');
    expectThrough(fan, 'Median', quantiles(0.5));
    expectThrough(fan, '25% to 75%', [...quantiles(0.25), ...quantiles(0.75)]);
    expectThrough(fan, '5% to 95%', [...quantiles(0.05), ...quantiles(0.95)]);
    expectThrough(fan, 'Safe wealth', [[each.horizon, each.lambda]]);
    const shares = quantiles(0.5).map(([t, wealth]) => [t, each.control(t, wealth)[0] / wealth]);
    expectThrough(readChart(each, 'glide-path'), each.assets[0], shares);
  });

  it('give the chance of each range of terminal wealth, as a bar and a figure', () => {
    const chart = readChart(plan, 'terminal-wealth');
    const { probabilityBelow } = plan.wealthAt(12);
    const names = chart.texts.filter((text) => /^Under | to | or more$/.test(text));
    const figures = chart.texts.filter((text) => /\.\d%$/.test(text));
    const bars = chart.all('[aria-label=rule][stroke-width="12"] line');
    expect(names.length).toBeGreaterThan(6);
    expect(names).toContainEqual(expect.stringMatching(/^130\.00 to/));
    names.forEach((name, k) => {
      const ends = name.match(/[\d.]+/g).map((end) => probabilityBelow(Number(end)));
      const chance = name.startsWith('Under') ? ends[0] : (ends[1] ?? 1) - ends[0];
      expect(figures[k]).toBe(`${(100 * chance).toFixed(1)}%`);
      expect(Math.abs(Number(bars[k].getAttribute('x2')) - chart.x.pixel(chance))).toBeLessThan(0.5);
    });
  });

  it.each([
    [
      plan,
      [
        [0.02, 130],
        [6, 115],
        [11.98, 100],
        [3, 76],
      ],
      ['0–50%', '50–100%', '150–200%', '250% or more'],
    ],
    [
      capped,
      [
        [5, 225e3],
        [5, 192e3],
        [9.99, 60e3],
      ],
      ['0–20%', '40–60%', 'At the cap, 100%'],
    ],
  ])('shade each time and wealth by its risky share (%#)', (each, places, names) => {
    const chart = readChart(each, 'risky-share');
    places.forEach(([t, wealth], i) => {
      const place = [chart.x.pixel(t), chart.y.pixel(wealth)];
      const colour = chart
        .all('[aria-label=contour] path')
        .findLast((path) => covers(path, place))
        .getAttribute('fill');
      expect(chart.all(`rect[fill="${colour}"]`)[0].nextSibling.textContent).toBe(names[i]);
      const [from, to = Infinity] = names[i].match(/\d+/g)!.map(Number);
      const share = (100 * total(each.control(t, wealth))) / wealth;
      expect(share).toBeGreaterThan(from - 1e-6);
      expect(share).toBeLessThan(to);
    });
  });

  it('give the plan and its benchmarks on one path of prices', () => {
    const { times, samplePaths } = simulate(plan, { paths: 2, rebalance: 250 });
    const chart = readChart(plan, 'wealth-paths');
    expectThrough(
      chart,
      'Dynamic plan',
      times.map((t, k) => [t, samplePaths[0].plan[k]]),
    );
    expectThrough(
      chart,
      'Buy and hold',
      times.map((t, k) => [t, samplePaths[0].buyAndHold![k]]),
    );
  });

  it('give the frontiers', () => {
    const [risk, tail] = [readChart(plan, 'frontier'), readChart(plan, 'frontier-tail')];
    const { points }: any = frontier(plan, { targets: [110, 130, 150] });
    for (const [name, pick] of [
      ['Dynamic plan', (point) => point],
      ['Constant mix', (point) => point.benchmarks.constantMix],
      ['Buy and hold', (point) => point.benchmarks.buyAndHold],
    ] as const) {
      expectThrough(
        risk,
        name,
        points.map((point) => [pick(point).std, point.target]),
      );
      expectThrough(
        tail,
        name,
        points.map((point) => [point.target, pick(point).p05]),
      );
    }
  });

  it('tell lone points apart by shape as well as colour', () => {
    const chart = readChart(frontier(plan, { std: 10 }), 'frontier');
    expect(miss(chart, chart.dots, 10, frontier(plan, { std: 10 }).points[0].target)).toBeLessThan(0.5);
    expect(new Set(chart.all('[aria-label=dot] path').map((path) => path.getAttribute('d'))).size).toBe(2);
  });

  it('show the tail of a nearly certain outcome, or say that it has none to show', async () => {
    const sure = await solved('example2-no-penalty', { horizon: 60, target: 200 });
    const chart = readChart(sure, 'terminal-wealth', { logX: true, logY: true });
    const line = chart.pointsOf(chart.all('[aria-label=line] path')[0]);
    expect(miss(chart, line, sure.lambda - sure.wealthAt(60).quantile(0.001), 0.001)).toBeLessThan(0.5);
    const surer = await solved('example2-no-penalty', { horizon: 600, target: 2000 });
    expect(charts(surer, { only: ['terminal-wealth'] })[0].reason).toMatch(/too close to it to draw/);
    expect(summary(surer).numbers[0][1]).toMatch(/^\d(\.\d)?e-\d+$/);
    expect(summary(surer).warnings.join()).toContain('nearly certain only because');
  });

  it('give the gains, and paths, even where G is out of range', async () => {
    const riskless = await solved('example2-no-penalty', { horizon: 6_000, target: 1e9 });
    expect(() => riskless.at(0)).toThrow('underflows');
    const [gain] = riskless.at(6_000).negative.K;
    expectThrough(readChart(riskless, 'gains-negative'), riskless.assets[0], [[100, gain]]);
    expect(simulate(riskless, { paths: 2 }).terminalWealth.mean).not.toBeNaN();
  });

  it('stay small with 500 assets, and leave none out of the page', async () => {
    const large = await largeMarket(500, { longOnly: true });
    const held = large.control(0, 1e5).filter((amount) => amount !== 0);
    const { rows, caption } = tableOf(large, 'Every holding today');
    expect(rows).toHaveLength(held.length + 1);
    expect(caption!.match(/Asset \d+/g)).toHaveLength(500 - held.length);
    expect(readChart(large, 'holdings').texts).toContain(`${held.length - 15} more`);
    expect(report(large).length).toBeLessThan(300_000);
  });
});

describe("a plan's words", () => {
  it('open with what to do and what may come of it', () => {
    const { answer, numbers, warnings } = summary(plan, { timeUnit: 'months' });
    expect(answer).toMatch(/^To go from 100\.00 to an expected 130\.00 after 12 months .* put 113\.19 in risky assets/);
    expect(numbers.map(([, value]) => value)).toEqual(['13.34', '105.02', '37.2%', '3.5%']);
    expect(warnings).toContain('The plan borrows 13.19 today.');
  });

  it.each([
    [5000, 'paying in 50,000 on the way'],
    [-5000, 'taking out 50,000 on the way'],
    [{ times: [0, 5], values: [0, 5000] }, 'counting the scheduled contributions'],
  ])('mention the contribution %j', async (contribution, words) => {
    expect(summary(await solved('three-assets', { contribution, target: 250_000 })).answer).toContain(words);
  });

  it('tell a saver who starts from nothing what to buy first', async () => {
    const saver = await solved('capped-no-borrowing', { wealth: 0, contribution: 10_000, target: 140_000 });
    expect(summary(saver).answer).toContain('put the first payments in Stocks (100%)');
    expect(charts(saver, { only: ['holdings'] })[0].reason).toContain('nothing to invest');
    expect(tableOf(saver, 'The problem').rows).toContainEqual(['Constraints, and how many', 'longOnly (3)']);
  });

  it('say so when cash is enough, and give each reason for a missing chart once', async () => {
    const cash = await solved('three-assets', { target: 110_000 });
    expect(summary(cash).answer).toMatch(/^Hold nothing risky: cash alone comes to 134,986/);
    expect(report(cash).match(/Not drawn/g)).toHaveLength(1);
  });
});

describe('a simulation of a plan', () => {
  const run = simulate(plan, { paths: 500, premiumScale: 0.5 });

  it('draws its own histogram and quantiles', () => {
    const { histogram, histogramEdges: edges, times, bands } = run;
    const tops = histogram.map((share, i) => [(edges[i] + edges[i + 1]) / 2, share]);
    expectThrough(readChart(run, 'terminal-wealth'), 'Dynamic plan', tops);
    expectThrough(
      readChart(run, 'wealth-fan'),
      'Median',
      times.map((t, k) => [t, bands.median[k]]),
    );
  });

  it('gives its mean, and says that prices were not those of the plan', () => {
    expect(summary(run).answer).toContain(`a mean of ${run.terminalWealth.mean.toFixed(2)} ±`);
    expect(summary(run).answer).toContain('Prices earn 0.5 times');
  });
});

describe('a backtest', async () => {
  const history = await readHistory([{ name: 'prices.csv', bytes: readFileSync(`${ROOT}/examples/prices.csv`) }]);
  const result = backtest(history, { wealth: 100, target: 115, years: 3, step: 3, maxLeverage: 'none' });
  const realised = result.windows.map(({ strategies }) => strategies.plan.realised);

  it('draws and lists each outcome', () => {
    const chart = readChart(result, 'outcomes');
    const drawn = chart.series('Dynamic plan')[0].map(([, y]) => chart.y.value(y));
    expect(drawn).toEqual(realised.map((wealth) => expect.closeTo(wealth, 1)));
    const { rows } = tableOf(result, 'Terminal wealth in each window');
    expect(rows.map((row) => row[1])).toEqual(realised.map((wealth) => wealth.toFixed(2)));
    const worst = result.windows[realised.indexOf(Math.min(...realised))];
    expect(readChart(result, 'wealth-paths').caption).toContain(`from ${worst.start} to ${worst.end}`);
  });

  it('keeps one ruinous outcome from flattening the rest, and gives its size', () => {
    const ruined = JSON.parse(JSON.stringify(result));
    ruined.windows[1].strategies.plan.realised = -1e6;
    const chart = readChart(ruined, 'promises');
    expect(chart.caption).toContain('1 outcome is beyond, as far as -1,000,000.00');
    expect(chart.y.value(chart.dots[1][1])).toBeGreaterThan(-1000);
  });
});
