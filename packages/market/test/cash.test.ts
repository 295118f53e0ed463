import { describe, expect, it } from 'vitest';
import { readHistory, sliceHistory } from '../src/index.ts';
import { csv, expectReturns, file, logReturns, MONTHS, PERCENTS, PRICES, read, refusal, wide } from './samples.ts';

const RF = MONTHS.map((_, k) => Number((0.3 + 0.2 * Math.sin(k / 3)).toFixed(2)));
const log = (percent: number) => Math.log1p(percent / 100);
const excess = (percents: number[]) => percents.map((percent, k) => log(percent) - log(RF[k]));
const { A, B, C } = PERCENTS;
const prices = PRICES.A.slice(0, 48);
const priceExcess = logReturns(prices).map((change, k) => change - log(RF[k + 1]));

describe('a cash column', () => {
  it.each([undefined, ['A', 'B'], ['A', 'RF', 'B']])('is taken from the returns of the assets %j', async (assets) => {
    const history = await read(csv(wide(MONTHS, { A, RF, B })), { cash: 'rf', assets });
    expectReturns(history, MONTHS, { A: excess(A), B: excess(B) });
    expect(history.summary).toMatch(/^2 assets \(A, B\) in excess of RF \(3.\d% a year\); monthly/);
    expect(history.warnings).toEqual([]);
    expect(sliceHistory(history, 3, 9).cash).toBe('RF');
  });

  it('may be in another file, with another kind of value', async () => {
    const files = [file(csv(wide(MONTHS, { A: prices }))), file(csv(wide(MONTHS, { C, RF })))];
    expectReturns(await readHistory(files, { cash: 'RF', assets: ['A'] }), MONTHS.slice(1), { A: priceExcess });
  });

  it('may be the value of a deposit', async () => {
    let value = 100;
    const Deposit = RF.map((percent) => (value *= 1 + percent / 100));
    const history = await read(csv(wide(MONTHS, { A: prices, Deposit })), { cash: 'Deposit' });
    expectReturns(history, MONTHS.slice(1), { A: priceExcess });
  });

  it('is never a rate taken for a price', async () => {
    expect(await refusal(read(csv(wide(MONTHS, { A: prices, RF })), { cash: 'RF' }))).toMatch(
      /^AMBIGUOUS_DATA.*"RF" moves too much.*--values/,
    );
    const files = [file(csv(wide(MONTHS, { A: prices }))), file(csv(wide(MONTHS, { RF })))];
    const history = await readHistory(files, { cash: 'RF', values: ['auto', 'percent'] });
    expectReturns(history, MONTHS.slice(1), { A: priceExcess });
  });

  it('is refused if it is unknown, or the only column', async () => {
    const text = csv(wide(MONTHS, { A, RF }));
    expect(await refusal(read(text, { cash: 'RFF' }))).toMatch(/^UNKNOWN_NAME.*cash column "RFF".*Did you mean "RF"/);
    expect(await refusal(read(text, { cash: 'RF', assets: ['RF'] }))).toMatch(/^INVALID_VALUE: cash names the only/);
  });
});
