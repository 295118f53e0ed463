import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matchPositions, tradesTowards } from '@conelq/portfolio';
import { parseProblem, policyAt, portfolio, solve, toCsv } from '../src/index.ts';
import { readHoldings } from '../src/market.ts';

const read = (text: string, options = {}) =>
  readHoldings({ name: 'held.csv', bytes: new TextEncoder().encode(text) }, options);
const values = async (text: string, options = {}) =>
  (await read(text, options)).holdings.map(({ asset, value }) => [asset, value]);

describe('a list of holdings', () => {
  test.each([
    'asset,value\nSPY,1250.50\nCash,300\n',
    'SPY,1250.50\nCash,300\n',
    'asset,shares,price\nSPY,10,125.05\nCash,300,1\n',
    'Name;Wert\r\nSPY;1.250,50 €\r\nCash;300,00 €\r\nSumme;1.550,50 €\r\n',
    'My account\n\nSymbol,Quantity,Last Price,Current Value\nSPY,10,$125.05,"$1,250.50"\nCash,,,$300.00\n',
    'asset\tvalue\nSPY\t1 250.50\nTLT\t-\nCash\t300\n',
  ])('is read from %j', async (text) => {
    expect(await values(text)).toEqual([
      ['SPY', 1250.5],
      ['Cash', 300],
    ]);
  });

  test.each([
    ['asset,value\nSPY,#REF!\nCash,300\n', /line 2: the amount of "SPY" is "#REF!"/],
    ['asset,value\nSPY,n/a\nCash,300\n', /the amount of "SPY" is "n\/a"/],
    ['asset,value\nSPY,1,250\n', /more cells than the first row/],
    ['asset,value\nSPY,60%\nCash,40%\n', /"60%" is no amount/],
    ['asset,shares\nSPY,10\n', /shares, but no prices/],
    ['asset,value\nSPY,$100\nDAX,€100\n', /several currencies/],
    ['asset,value\nSPY,100\nCash,300\nTotal,900\n', /add up to 400/],
    ['asset,shares,price,value\nSPY,10,125,9000\n', /9,?000/],
  ])('is refused for %j', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  test('asks for a decimal mark that it cannot tell, and takes it', async () => {
    const text = 'asset;shares;price\nSPY;10;1.250\n';
    await expect(read(text)).rejects.toThrow(/decimal/);
    expect(await values(text, { decimal: 'comma' })).toEqual([['SPY', 12_500]]);
  });
});

test('trades keep the wealth, use whole shares, and neither borrow nor sell short unless the plan does', () => {
  const stake = fc.record({
    shares: fc.integer({ min: 0, max: 500 }),
    price: fc.integer({ min: 1, max: 90_000 }).map((cents) => cents / 100),
    weight: fc.integer({ min: 0, max: 10 }),
  });
  const cases = [fc.array(stake, { minLength: 1, maxLength: 6 }), fc.nat(50_000), fc.nat(3)] as const;
  const holds = fc.property(...cases, (stakes, cash, idle) => {
    const assets = stakes.map((_, i) => `A${i}`);
    const held = stakes.map(({ shares, price }, i) => ({ asset: assets[i], shares, price }));
    const account = matchPositions(assets, [...held, { asset: 'Cash', value: cash }]);
    const whole = stakes.reduce((sum, { weight }) => sum + weight, idle) || 1;
    const wanted = stakes.map(({ weight }) => (account.wealth * weight) / whole);
    const { trades, cashLeft } = tradesTowards(assets, wanted, account);
    expect(trades.reduce((sum, { after }) => sum + after, cashLeft)).toBeCloseTo(account.wealth, 6);
    expect(cashLeft).toBeGreaterThanOrEqual(0);
    for (const { asset, shares, price, after } of trades) {
      expect(Number.isInteger(shares) && after >= 0).toBe(true);
      expect(Math.abs(after - wanted[assets.indexOf(asset)])).toBeLessThanOrEqual(price * (1 + 1e-9));
    }
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});

test("an asset named cash is kept apart from the plan's own", () => {
  const market = {
    rate: 0.01,
    drift: { cash: 0.03, Stocks: 0.07 },
    covariance: [
      [0.01, 0],
      [0, 0.04],
    ],
  };
  const plan = solve(portfolio().market(market).wealth(100).target(110).horizon(5).build());
  const holdings = [
    { asset: 'cash', value: 30 },
    { asset: 'Cash (risk-free)', value: 70 },
  ];
  const result = policyAt(plan, { time: 0, holdings });
  expect([result.cashHeld, result.trades[0].held]).toEqual([70, 30]);
  for (const csv of [toCsv(plan), toCsv(result)])
    expect(csv.match(/^[^,\r\n]+/gm)).toEqual(['asset', 'cash', 'Stocks', 'cash (risk-free)']);
});

describe('a plan with inflation', async () => {
  const market = { rate: 0.03, inflation: 0.02, assets: ['A'], drift: [0.08], covariance: [[0.03]] };
  const terms = { kind: 'portfolio', horizon: 20, wealth: 100, goal: 150, rebalance: 10 };
  const plan = solve(await parseProblem({ ...terms, market }));
  const holdings = [{ asset: 'Cash', value: 150 }];

  test('warns that an account is taken to be in the money of the first day', () => {
    expect(policyAt(plan, { time: 10, holdings }).warnings[0]).toContain('--price-level 1.221');
    expect(policyAt(plan, { time: 10, wealth: 150 })).toHaveProperty('warnings');
    expect(policyAt(plan, { time: 0, wealth: 150 })).not.toHaveProperty('warnings');
  });

  test('trades in the money of the day, given the price level', () => {
    const { trades, safeWealth, warnings } = policyAt(plan, { time: 10, holdings, priceLevel: 1.25 });
    expect(plan.control(10, 150)).toEqual([0]);
    expect(trades[0].amount).toBeGreaterThan(10);
    expect(trades[0].amount).toBeCloseTo(1.25 * plan.control(10, 120)[0], 9);
    expect(safeWealth).toBeCloseTo(1.25 * 150 * Math.exp(-0.1), 9);
    expect(warnings.join()).not.toContain('price');
  });

  test('doubts an index in place of a multiple, and no other plan takes one', async () => {
    expect(policyAt(plan, { time: 10, holdings, priceLevel: 125 }).warnings[0]).toContain('The price level is 125');
    const plain = solve(await parseProblem({ ...terms, market: { ...market, inflation: undefined } }));
    expect(() => policyAt(plain, { time: 10, holdings, priceLevel: 1.25 })).toThrow('this one has none');
  });
});
