import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { backtest, type BacktestOptions } from '@conelq/api';
import { readHistory } from '@conelq/api/market';
import { ROOT } from '../../../test/support/command.ts';

const [HEADER, ...ROWS] = readFileSync(join(ROOT, 'examples/prices.csv'), 'utf8')
  .split(/\r?\n/)
  .filter((line) => line && !line.startsWith('#'));

const historyOf = (rows: string[]) =>
  readHistory([{ name: 'prices.csv', bytes: new TextEncoder().encode([HEADER, ...rows].join('\n')) }], { to: '2011' });

const CUT = '2007-12-31';
const TERMS = { wealth: 100, target: 112, years: 3, tradingCost: 0.002 };

/** The same prices up to the cut. After it each asset swings in its own way, and one of them has a spike. */
const CHANGED = ROWS.map((row, k) => {
  const [date, ...prices] = row.split(',');
  const swing = (i: number) => (1 + 0.2 * Math.sin(k * (i + 1))) * (i === 1 && date.startsWith('2009-03') ? 4 : 1);
  return date <= CUT ? row : [date, ...prices.map((price, i) => (Number(price) * swing(i)).toFixed(2))].join();
});

/** All that each window had decided by the cut, and the wealth that came of its trades until then. */
function knownAtCut({ windows }: ReturnType<typeof backtest>) {
  return windows
    .filter(({ start }) => start <= CUT)
    .map(({ dates, reachable, promisedRisk, outlook, strategies }) => ({
      reachable,
      promisedRisk,
      outlook,
      runs: Object.values(strategies).map(({ promised, holdings, wealth }) => ({
        promised,
        holdings,
        wealth: wealth.filter((_, k) => dates[k] <= CUT),
      })),
    }));
}

describe('backtest', () => {
  it.each<Partial<BacktestOptions>>([
    { step: 2 },
    { drift: 'prior', covariance: 'correlation', maxLeverage: 'none' },
    { allowShort: true, drift: 'bayes-stein', step: 0.5 },
    { maxLeverage: 'none', contribution: 2, maxShare: 0.5, covariance: 'sample' },
  ])('changes no earlier decision when later prices change, with %j', async (options) => {
    const [before, after] = (await Promise.all([ROWS, CHANGED].map(historyOf))).map((history) =>
      backtest(history, { ...TERMS, ...options }),
    );
    expect(knownAtCut(before).length).toBeGreaterThanOrEqual(3);
    expect(before.outlookCalibration.windows).toBeGreaterThanOrEqual(3);
    expect(knownAtCut(after)).toEqual(knownAtCut(before));
    // The window that starts on the day of the cut has decided the same, and feels the change a month later.
    const [was, is] = [before, after].map(({ windows }) => windows.find(({ start }) => start === CUT)!.strategies.plan);
    expect(is.wealth[1]).not.toBe(was.wealth[1]);
    // An outlook does depend on the prices before its start.
    const [early, late] = [before, after].map(({ windows }) => windows.filter(({ start }) => start > CUT));
    late.forEach(({ outlook }, k) => expect(outlook!.p05).not.toBe(early[k].outlook!.p05));
  });

  it('keeps its earlier windows when the history grows, given a window', async () => {
    const options = { ...TERMS, maxLeverage: 'none', window: 4 } as const;
    const [shorter, longer] = (await Promise.all([ROWS.slice(0, 110), ROWS].map(historyOf))).map(
      (history) => backtest(history, options).windows,
    );
    expect([shorter.length, longer.length]).toEqual([3, 6]);
    expect(longer.slice(0, 3)).toEqual(shorter);
  });

  it.each([
    [300, 12, 10],
    [150, 12, 5],
    [40, 12, 2],
    [895, 252, 1],
    [315, 252, 0.25],
  ])('estimates from %d returns at %d a year over %d years by default', (length, periodsPerYear, window) => {
    const [startDates, dates] = [0, 1].map((shift) => Array.from({ length }, (_, k) => String(k + shift)));
    const returns = dates.map((_, k) => [0.01 * Math.sin(k)]);
    const history: any = { assets: ['A'], returns, dates, startDates, periodsPerYear };
    expect(backtest(history, { ...TERMS, years: 1, maxLeverage: 'none' }).settings.window).toBe(window);
  });

  it('refuses what is no history, and an unknown option', async () => {
    const history = await historyOf(ROWS);
    expect(() => backtest(Promise.resolve(history) as any, TERMS)).toThrow('awaited result of readHistory');
    expect(() => backtest(history, { ...TERMS, windows: 3 } as any)).toThrow('Did you mean "window"?');
    expect(() => backtest(history, { ...TERMS, drift: 'best' } as any)).toThrow(/^drift must be one of/);
  });
});
