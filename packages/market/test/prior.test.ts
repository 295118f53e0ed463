import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { estimate, type History } from '../src/index.ts';
import { monthEnds } from './samples.ts';

/** The first four assets' figures for `history`, at a rate of 2%, from an independent NumPy program. */
const EXPECTED = JSON.parse(readFileSync(new URL('fixtures/prior.json', import.meta.url), 'utf8'));
const SOUND = { drift: 'prior', covariance: 'correlation', rate: 0.02 } as const;

const wave = (k: number, i: number) =>
  0.004 +
  0.0002 * i +
  (0.02 + 0.0005 * i) * (Math.sin(k * k * 0.7 + 1) + Math.sin((k + 3) * (k + i + 1) * (i + 2) * 0.37));

function history(periods = 120, size = 4, entry = wave): History {
  const dates = monthEnds(periods);
  const assets = Array.from({ length: size }, (_, i) => `A${i}`);
  const returns = dates.map((_, k) => assets.map((_, i) => entry(k, i)));
  return { assets, returns, dates, startDates: dates, periodsPerYear: 12, hasPrices: false, summary: '', warnings: [] };
}

function expectNear(actual: readonly number[], expected: readonly number[]) {
  expected.forEach((value, i) => expect(Math.abs(actual[i] - value)).toBeLessThan(1e-10 * Math.abs(value)));
}

describe('the estimators prior and correlation', () => {
  it.each(['few', 'many'])('give what NumPy gives for %s assets', (name) => {
    const { periods, assets, drift, covariance, driftError } = EXPECTED[name];
    const market = estimate(history(periods, assets), SOUND);
    expectNear(market.drift, drift);
    covariance.forEach((row: number[], i: number) => expectNear(market.covariance[i], row));
    driftError.forEach((row: number[], i: number) => expectNear(market.driftError![i], row));
  });

  it('warn of a history under two years, whose volatilities they take as known', () => {
    expect(estimate(history(18), SOUND).warnings).toEqual([expect.stringContaining('only 1.5 years of data')]);
    expect(estimate(history(24), SOUND).warnings).toEqual([]);
  });

  it('leave an asset as calm as cash its own drift, and the others as they are without it', () => {
    const withBills = history(120, 5, (k, i) => (i < 4 ? wave(k, i) : wave(k, i) / 30));
    const options = { ...SOUND, covariance: 'sample' } as const;
    const { drift } = estimate(withBills, options);
    expectNear(drift, [...estimate(history(), options).drift, estimate(withBills).drift[4]]);
  });

  it('are named as the remedy when Ledoit-Wolf makes a calm asset look wild', () => {
    const mixed = history(36, 3, (k, i) => wave(k, i) * [0.2, 1, 10][i]);
    const raised = (options: object) => estimate(mixed, options).warnings.filter((text) => text.includes('raises'));
    expect(raised({})).toEqual([expect.stringMatching(/volatility of A0 from 1\.\d% to .*choose correlation/)]);
    expect(raised(SOUND)).toEqual([]);
  });

  it("take the user's beliefs, and ignore the data when those are certain", () => {
    const market = estimate(history(120, 1), { ...SOUND, prior: { sharpe: 0.5, sharpeDoubt: 0, ownDoubt: 0 } });
    expectNear(market.drift, [0.02 + 0.5 * Math.sqrt(market.covariance[0][0])]);
    expect(market.driftError).toEqual([[0]]);
    expect(() => estimate(history(), { ...SOUND, prior: { sharpe: 35 } })).toThrow('prior.sharpe');
  });

  it('move the other drifts with a view, and keep the error', () => {
    const { drift, driftError } = estimate(history(), SOUND);
    const viewed = estimate(history(), { ...SOUND, expect: { A1: 0.2 } });
    expectNear(
      viewed.drift,
      drift.map((mu, i) => mu + (driftError![i][1] / driftError![1][1]) * (0.2 - drift[1])),
    );
    expect(viewed.driftError).toEqual(driftError);
    expect(() => estimate(history(), { expect: { A9: 0.1 } })).toThrow(/expect.*A9/);
  });

  it('refuse or doubt a view that lacks its percent sign', () => {
    expect(() => estimate(history(), { expect: { A1: 7 } })).toThrow(/expect.A1 .*7% is 0.07/);
    expect(estimate(history(), { ...SOUND, expect: { A1: 0.5 } }).warnings).toEqual([
      expect.stringContaining('A1 at 50%'),
    ]);
  });

  it('add the rate back to returns in excess of cash, and take inflation off', () => {
    const plain = estimate(history(), { ...SOUND, rate: 0 });
    const real = estimate({ ...history(), cash: 'bills' }, { ...SOUND, rate: 0.05, inflation: 0.02 });
    expectNear(
      real.drift,
      plain.drift.map((mu) => mu + 0.03),
    );
  });

  it('give a plan the drifts that were written into an estimate', () => {
    const market = estimate(history());
    market.drift[0] = 0.5;
    expect(market.forPlan!(0).drift).toEqual(market.drift);
  });

  it("give a plan's outlook the same market whichever estimators and rate made the estimate", () => {
    const sound = estimate(history(), SOUND);
    const { outlook, driftError } = estimate(history(), { drift: 'bayes-stein' }).forPlan!(0.02);
    expect({ ...outlook, driftError }).toEqual({
      drift: sound.drift,
      covariance: sound.covariance,
      driftError: sound.driftError,
    });
  });
});
