import { MEASURES } from '@conelq/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectAllFinite } from '../problems.ts';
import { errorIn, lossOf, solved } from './problems.ts';

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 100 }).map((k) => min + ((max - min) * k) / 100);

const asset = fc.record({ volatility: between(0.04, 0.3), sharpe: between(-0.1, 0.6), beta: between(-0.3, 0.8) });

const files = fc
  .record({
    assets: fc.array(asset, { minLength: 1, maxLength: 4 }),
    rate: between(-0.01, 0.04),
    horizon: fc.integer({ min: 1, max: 25 }),
    rebalance: fc.integer({ min: 1, max: 10 }),
    measure: fc.constantFrom(...MEASURES),
    paidIn: between(-1.2, 1),
    growth: between(0, 0.05),
    maxLeverage: fc.constantFrom(0.7, 1, 1.5),
    maxWeight: between(0.2, 1),
    maxVolatility: between(0.04, 0.25),
  })
  .map(({ assets, rate, paidIn, growth, maxLeverage, maxWeight, maxVolatility, ...terms }) => ({
    kind: 'portfolio',
    ...terms,
    wealth: 100,
    contribution: (100 * paidIn) / terms.horizon,
    goal: Math.max(100 * (Math.exp((rate + growth) * terms.horizon) + paidIn), 0),
    market: {
      rate,
      drift: assets.map(({ volatility, sharpe }) => rate + sharpe * volatility),
      covariance: assets.map((a) => assets.map((b) => a.volatility * b.volatility * (a === b ? 1 : a.beta * b.beta))),
    },
    constraints: { maxLeverage, maxWeight, maxVolatility },
  }));

/** Beyond the stated errors of two plans, a loss may differ by this share of itself, or of the wealth. */
const SLACK = { relative: 1e-4, absolute: 1e-9 };

function expectNoWorse(loss: number, than: number, error: number) {
  expect(loss).toBeLessThanOrEqual(than * (1 + SLACK.relative) + error + SLACK.absolute);
}

it('more wealth, a lower goal or looser limits never make the objective worse', () => {
  const kindness = fc.constantFrom('wealth', 'goal', 'maxLeverage', 'maxWeight', 'maxVolatility');
  const property = fc.property(files, kindness, between(1.01, 1.3), (file, key, factor) => {
    const { constraints } = file;
    const change =
      key === 'wealth' || key === 'goal'
        ? { [key]: key === 'goal' ? file.goal / factor : file.wealth * factor }
        : { constraints: { ...constraints, [key]: constraints[key] * factor } };
    const [before, after] = [file, { ...file, ...change }].map(solved);
    expectNoWorse(
      lossOf(file.measure, after.goal),
      lossOf(file.measure, before.goal),
      errorIn(before) + errorIn(after),
    );
  });
  fc.assert(property, { seed: 13, numRuns: 25 });
});

it('no benchmark beats the plan, and no constant mix beats the glide path', () => {
  const property = fc.property(files, (file) => {
    const plan = solved(file);
    const { constantMix, glidePath } = plan.benchmarks;
    const [own, gliding, constant] = [plan, glidePath, constantMix].map(({ goal }) => lossOf(file.measure, goal));
    expectNoWorse(own, gliding, errorIn(plan));
    expectNoWorse(gliding, constant, 0);
    expectAllFinite(plan);
  });
  fc.assert(property, { seed: 13, numRuns: 20 });
});
