import { expect, it } from 'vitest';
import { numberOption } from '../src/options.ts';

it.each(Object.entries({ '7%': 0.07, '100_000': 1e5, '-.5': -0.5, '1E-3': 0.001, '2.5e1%': 0.25 }))(
  'reads %s',
  (text, value) => {
    expect(numberOption(text)).toBe(value);
  },
);

it.each(['', '1,000', '0x10', 'NaN', 'Infinity', '1e999', '1__0', '5 years'])('refuses %j', (text) => {
  expect(() => numberOption(text)).toThrow('Expected a number');
});
