import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasOutsideData, outsideData } from '../../../test/support/outside-data.ts';
import { estimate, readHistory } from '../src/index.ts';

const load = (...names: string[]) => names.map((name) => ({ name, bytes: readFileSync(outsideData('market', name)) }));
const entries = hasOutsideData ? JSON.parse(readFileSync(outsideData('market', 'expected.json'), 'utf8')) : [];

function toOptions(flags: string[]) {
  const value = (flag: string) => (flags.includes(flag) ? flags[flags.indexOf(flag) + 1] : undefined);
  return { assets: value('--assets')?.split(','), from: value('--from'), to: value('--to') };
}

const expectClose = (actual: number, expected: number) => expect(Math.abs(actual / expected - 1)).toBeLessThan(1e-8);

describe.skipIf(!hasOutsideData)('real downloads', () => {
  it.each<any>(entries)('$files $options gives what pandas gives', async (entry) => {
    const history = await readHistory(load(...entry.files), toOptions(entry.options));
    const sample = estimate(history, { covariance: 'sample' });
    expect(sample.assets).toHaveLength(entry.assets);
    expect(sample).toMatchObject({ observations: entry.observations, periodsPerYear: entry.periodsPerYear });
    entry.firstDrifts.forEach((drift: number, i: number) => expectClose(sample.drift[i], drift));
    entry.firstVariances.forEach((variance: number, i: number) => expectClose(sample.covariance[i][i], variance));
    expectClose(estimate(history).shrinkage, entry.shrinkage);
  });

  it('warns of the bad Saturday in a download from Investing.com', async () => {
    const { warnings } = await readHistory(load('investing_AAPL.csv'));
    expect(warnings).toEqual([expect.stringMatching(/line \d+: investing_AAPL moves \+300% on 2016-02-27.*spike/)]);
  });

  it('names the listing that cuts the common window', async () => {
    const { warnings } = await readHistory(load('pypfopt_stock_prices.csv'));
    expect(warnings).toEqual([expect.stringMatching(/^BABA starts on 2014-09-19/)]);
  });

  it('warns that 503 assets over 18 months are noise, and explains their singular covariance', async () => {
    const history = await readHistory(load('sp500_503_prices.csv'));
    expect(estimate(history).warnings.join()).toMatch(/mostly estimation noise/);
    expect(estimate(history, { covariance: 'sample' }).singularity).toMatch(/503 assets but only 376 returns/);
  });

  it("reads a later table of Kenneth French's by its title", async () => {
    const history = await readHistory(load('48_Industry_Portfolios.CSV'), {
      table: 'value weighted returns -- annual',
    });
    expect(history.summary).toMatch(/yearly percent returns \(table 3 of 8\)/);
  });
});
