import { expect, it } from 'vitest';
import { percentSlip } from '../../portfolio/src/advice/slips.ts';
import { moneyOption, numberOption, yearsOption } from '../src/options.ts';

it.each(Object.entries({ '7%': 0.07, '100_000': 1e5, '-.5': -0.5, '1E-3': 0.001, '2.5e1%': 0.25 }))(
  'reads %s',
  (text, value) => {
    expect(numberOption(text)).toBe(value);
  },
);

it.each(['', '1,000', '0x10', 'NaN', 'Infinity', '1e999', '1__0', '5 years'])('refuses %j', (text) => {
  expect(() => numberOption(text)).toThrow('Expected a number');
});

it.each(['7%', '100,000', '100k', '$100'])('refuses %j as money or years', (text) => {
  expect(() => moneyOption(text)).toThrow('Expected an amount');
  expect(() => yearsOption(text)).toThrow('Expected a number of years');
});

it('doubts a trading cost without its percent sign', () => {
  expect(percentSlip('--trading-cost', 0.1)).toEqual([expect.stringContaining('is 10%. If you meant 0.1%')]);
  expect([...percentSlip('--trading-cost', 0.01), ...percentSlip('--trading-cost')]).toEqual([]);
});
