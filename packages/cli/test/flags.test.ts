import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { addEstimatorOptions, estimatorsOf } from '../src/estimator-options.ts';
import { requireValues } from '../src/missing-value.ts';
import { addFindOptions, addTermOptions, termsOf } from '../src/term-options.ts';

const command = () =>
  addEstimatorOptions(addFindOptions(addTermOptions(new Command())))
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
const flags = (line: string) => command().parse(line.split(' '), { from: 'user' }).opts();
const BASE = '--wealth 1 --goal 2 --years 3';

describe('the flags of a plan', () => {
  it('become its terms', () => {
    const line = `${BASE} --payment 8=-40_000 --payment 1.5=10 --max-weight GC=F=60% --max-weight __proto__=0.1`;
    const { payments, maxWeight, ...rest } = termsOf(flags(`${line} --inflation 2.5% --expect SPY=7%`));
    expect(rest).toEqual({ wealth: 1, goal: 2, years: 3, inflation: 0.025 });
    expect(payments).toEqual([
      { time: 8, amount: -40_000 },
      { time: 1.5, amount: 10 },
    ]);
    expect(Object.entries(maxWeight).flat()).toEqual(['GC=F', 0.6, '__proto__', 0.1]);
  });

  it('become its estimators', () => {
    expect(estimatorsOf(flags(`${BASE} --drift prior --expect SPY=7% --expect TLT=0.03 --prior-sharpe 0.2`))).toEqual({
      drift: 'prior',
      expect: { SPY: 0.07, TLT: 0.03 },
      prior: { sharpe: 0.2 },
    });
  });

  it('may leave out the term that is to be found, and no other', () => {
    expect(termsOf(flags('--wealth 1 --years 3 --find goal'))).toEqual({ wealth: 1, years: 3, find: 'goal' });
    expect(() => termsOf(flags('--wealth 1 --find goal'))).toThrow("'--years <years>' not specified");
  });

  it.each([
    ['--target 5', 'cannot be used with'],
    ['--payment 40000', 'YEARS=AMOUNT'],
    ['--expect 7%', 'SPY=7%'],
    ['--expect A=1% --expect A=2%', 'given twice for A'],
    ['--max-weight 50% --max-weight A=20%', 'one share for all'],
  ])('are refused with %s', (more, message) => {
    expect(() => flags(`${BASE} ${more}`)).toThrow(message);
  });
});

it('a flag is never taken for the value of the one before, though a negative number is', () => {
  expect(() => requireValues(command(), ['--wealth', '--goal', '3'])).toThrow('--wealth <money> has no value');
  expect(() => requireValues(command(), ['--contribution', '-5', '--', '--wealth', '--goal'])).not.toThrow();
});
