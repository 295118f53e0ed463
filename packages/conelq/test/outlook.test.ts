import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { advise, backtest, loadSolution, saveSolution, simulate, type PlanTerms } from '@conelq/api';
import { estimate, readHistory } from '@conelq/api/market';
import { summary } from '@conelq/api/report';
import { ROOT } from '../../../test/support/command.ts';
import { hasOutsideData, outsideData } from '../../../test/support/outside-data.ts';
import { readChart } from './report/support.ts';

const SOUND = { drift: 'prior', covariance: 'correlation' } as const;
const read = (path: string, options = {}) => readHistory([{ name: 'prices.csv', bytes: readFileSync(path) }], options);
const prices = (options = {}) => read(join(ROOT, 'examples/prices.csv'), options);

const lucky = await prices({ from: '2018', to: '2021' });
const TERMS: PlanTerms = { wealth: 100_000, target: 150_000, years: 3 };
const noisy = advise(estimate(lucky), TERMS);

describe('a plan that rests on noise', () => {
  it('says so first, and then gives its outlook before the figures of the model', () => {
    const { warning, terminalWealth } = noisy.outlook!;
    expect(warning).toMatch(/^This plan rests on noise.*--drift prior --covariance correlation/);
    expect([noisy.warnings[0], summary(noisy).warnings[0]]).toEqual([warning, warning]);
    expect(summary(noisy).answer).toMatch(/^Allowing for error in the estimates, the middle outcome/);
    expect(summary(noisy).numbers[1][1]).toBe(Math.round(terminalWealth.p05).toLocaleString('en-US'));
  });

  it.each([{}, { allowShort: true }, { maxShare: 0.3 }])('names a remedy that works, with %j', (more) => {
    const { warning } = advise(estimate(lucky), { ...TERMS, target: 124_000, ...more }).outlook!;
    const target = Number(/target of ([\d,]+) or less/.exec(warning!)![1].replaceAll(',', ''));
    const sound = advise(estimate(lucky, SOUND), { ...TERMS, ...more, allowShort: false, target });
    expect(sound.cashOnly).toBe(false);
    expect(sound.outlook!.warning).toBeUndefined();
  });

  it('is not called safe because it doubles its stakes through debt', async () => {
    const plan = advise(estimate(await prices({ from: '2019', to: '2021' })), {
      ...TERMS,
      years: 30,
      allowShort: true,
    });
    expect(plan.outlook!.terminalWealth.p05).toBeGreaterThan(0.99 * TERMS.target);
    expect(plan.warnings[0]).toMatch(/^This plan rests on borrowing without limit.*--max-leverage 1/);
  });

  it('keeps its outlook and its time unit when it is saved', async () => {
    const opened: any = await loadSolution(JSON.stringify(saveSolution(noisy.plan)));
    expect(opened.outlook).toEqual(noisy.outlook);
    expect(summary(opened).answer).toContain('after 3 years');
  });

  it('shows the chance of each range under the outlook and in the model', () => {
    const { texts } = readChart(noisy, 'terminal-wealth');
    const shares = texts.flatMap((text) => /^([\d.]+)% \(([\d.]+)%\)$/.exec(text)?.slice(1).map(Number) ?? []);
    const reaching = texts.filter((text) => /^[\d,]+ (to|or)/.test(text) && parseInt(text) >= 150).length;
    const total = (column: number, rows = Infinity) =>
      shares.filter((_, k) => k % 2 === column && k < 2 * rows).reduce((a, b) => a + b);
    expect([total(0), total(1)].map(Math.round)).toEqual([100, 100]);
    expect(total(0, reaching)).toBeCloseTo(100 * noisy.outlook!.chance, 0);
  });

  it('has its crowded simulated outcomes drawn as the chance of ending below each wealth', () => {
    const run = simulate(advise(estimate(lucky), { ...TERMS, target: 115_000 }).plan, { paths: 1_000 });
    const chart = readChart(run, 'terminal-wealth');
    const [line] = chart.series('Constant mix');
    const nearest = line.find(([, y]) => chart.y.value(y) >= 0.5)!;
    const { median } = (run.benchmarks!.constantMix as any).terminalWealth;
    expect(Math.abs(chart.x.value(nearest[0]) - median)).toBeLessThan(
      2 * (run.histogramEdges[1] - run.histogramEdges[0]),
    );
  });
});

describe('inflation', () => {
  it("turns a plan into today's money, and changes nothing else", () => {
    const terms = { ...TERMS, target: 115_000, rate: 0.03 };
    const fall = Math.exp(-0.02 * 3);
    const nominal = advise(estimate(lucky, SOUND), terms);
    const real = advise(estimate(lucky, SOUND), { ...terms, target: terms.target * fall, inflation: 0.02 });
    expect(real.holdings.Stocks / nominal.holdings.Stocks).toBeCloseTo(1, 5);
    expect(real.outlook!.terminalWealth.p05 / nominal.outlook!.terminalWealth.p05).toBeCloseTo(fall, 5);
  });
});

describe("a backtest's calibration", () => {
  it('counts the windows below each quantile, and draws their shares', async () => {
    const run = backtest(await prices(), { ...TERMS, target: 112_000, maxLeverage: 'none' });
    const below = (key: 'p05' | 'p25' | 'median' | 'p75' | 'p95') =>
      run.windows.filter(({ outlook, strategies }) => strategies.plan.realised < outlook![key]).length;
    const counts = (['p05', 'p25', 'median', 'p75', 'p95'] as const).map(below);
    expect(new Set(counts).size).toBeGreaterThan(2);
    expect(run.outlookCalibration).toMatchObject({ windows: run.windows.length, below: counts[0] });
    expect(run.outlookCalibration!.quantiles.map((each) => each.below)).toEqual(counts);
    const chart = readChart(run, 'calibration');
    chart
      .series('Outlook')[0]
      .forEach(([, y], k) => expect(chart.y.value(y)).toBeCloseTo(counts[k] / run.windows.length, 2));
  });
});

describe.skipIf(!hasOutsideData)('on real prices', () => {
  it('tells a saver that a bad case is several hundred thousand short', async () => {
    const history = await read(outsideData('market', 'yfinance_multi.csv'), { assets: ['SPY', 'TLT', 'GLD'] });
    const plan = advise(estimate(history), {
      wealth: 30_000,
      contribution: 12_000,
      years: 25,
      target: 1e6,
      rate: 0.03,
    });
    expect(Math.round(plan.terminalWealth.p05)).toBe(999_532);
    expect(plan.outlook!.terminalWealth.p05).toBeGreaterThan(250_000);
    expect(plan.outlook!.terminalWealth.p05).toBeLessThan(600_000);
    expect(plan.warnings[0]).toMatch(/rests on noise/);
  });
});
