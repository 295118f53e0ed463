import { expect, it } from 'vitest';
import { chance, exactMoney, money, moneyBelow } from '../src/index.ts';

it('shows money with the decimals of its scale, and no minus on a zero', () => {
  const shown = [
    money(1234567.8),
    money(-0.2, 1e5),
    money(-36.8128, 130),
    money(0.012345, 1),
    money(2e-7),
    money(1e21),
  ];
  expect(shown).toEqual(['1,234,568', '0', '-36.81', '0.0123', '2e-7', '1e+21']);
});

it('never rounds a chance to none or to all', () => {
  expect([0, 1e-13, 0.00897, 0.3181, 0.9999999, 1].map(chance)).toEqual([
    '0%',
    '<0.01%',
    '0.90%',
    '31.8%',
    '>99.99%',
    '100%',
  ]);
});

it('rounds a bound down, and keeps every digit of what the user gave', () => {
  expect([222_554.9, 130.019, -0.512381].map(moneyBelow)).toEqual(['222,554', '130.01', '-0.51239']);
  expect([1_234_567.125, -1000, 1e-20].map(exactMoney)).toEqual(['1,234,567.125', '-1,000', '1e-20']);
});
