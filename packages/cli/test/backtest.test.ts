import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { backtest } from '@conelq/api';
import { readHistory } from '@conelq/api/market';
import { conelq, ROOT, scratchFolder } from '../../../test/support/command.ts';
import { hasOutsideData, outsideData } from '../../../test/support/outside-data.ts';

const PRICES = 'examples/prices.csv';
const TERMS = ['--wealth', '100_000', '--target', '115_000', '--years', '3'];

describe('conelq backtest', () => {
  it("gives the library's result, with a row of CSV for each window and strategy", async () => {
    const csv = join(scratchFolder(), 'windows.csv');
    const flags =
      '--rate 2% --window 8 --step 2 --rebalance quarterly --trading-cost 0.1% --max-leverage none --from 2003';
    const { json } = conelq(
      'backtest',
      PRICES,
      ...TERMS,
      ...flags.split(' '),
      '--covariance',
      'sample',
      '--json',
      '--csv',
      csv,
    );
    const history = await readHistory([{ name: PRICES, bytes: readFileSync(join(ROOT, PRICES)) }], { from: '2003' });
    const expected = backtest(history, {
      ...{ wealth: 100_000, target: 115_000, years: 3, rate: 0.02, maxLeverage: 'none' },
      ...{ window: 8, step: 2, rebalance: 'quarterly', tradingCost: 0.001, covariance: 'sample' },
    });
    expect(json).toEqual(JSON.parse(JSON.stringify(expected)));
    const rows = readFileSync(csv, 'utf8').trim().split('\r\n');
    expect(rows).toHaveLength(1 + 4 * expected.windows.length);
    expect(rows[1]).toContain(`,plan,true,115000,${expected.windows[0].strategies.plan.realised},`);
  });

  it('lists the windows whose target is out of reach', () => {
    const { status, stdout, stderr } = conelq('backtest', PRICES, ...TERMS, '--target', '400_000', '--step', '5');
    expect(status).toBe(0);
    expect(stdout.match(/unreachable: at most [\d,]+/g)).toHaveLength(3);
    expect(stderr).toContain(
      'In 3 of 3 windows (from 2009-12-31, 2014-12-31, 2019-12-31) the estimates put the target out',
    );
  });

  it('says what would fit in a history that is too short', () => {
    expect(conelq('backtest', PRICES, ...TERMS, '--years', '20', '--window', '10')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/\(--years\) to 15 or less.*\(--window\) to 5 or less/),
    });
  });
});

describe.skipIf(!hasOutsideData)('conelq backtest on published files', () => {
  it('prints for the 48 industries what the manual says', () => {
    const page = readFileSync(join(ROOT, 'docs/reference/backtest.md'), 'utf8');
    const [, name, flags, printed] = /^conelq backtest (48_\S+) (.*)\n```\s+```text\n([^`]+)```/m.exec(page)!;
    const { stdout } = conelq('backtest', outsideData('market', name), ...flags.split(' '));
    for (const part of printed.split('...\n')) expect(stdout).toContain(part);
    const { summary } = conelq(
      'backtest',
      outsideData('market', name),
      ...flags.split(' '),
      '--allow-short',
      '--json',
    ).json;
    expect(page).toContain(`the plan was ruined in ${summary.plan.ruined} of the 40 windows`);
  });

  it('takes pypfopt_stock_prices.csv as it is', () => {
    const file = outsideData('market', 'pypfopt_stock_prices.csv');
    const { settings, windows } = conelq('backtest', file, ...TERMS, '--years', '1', '--json').json;
    expect(settings).toMatchObject({ window: 1, rebalance: 12 });
    expect(windows.map(({ start }: any) => start)).toEqual(['2015-09-21', '2016-09-20']);
  });
});
