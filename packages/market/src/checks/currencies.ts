import { groups } from 'd3-array';
import { maySameCurrency } from '../cells/currencies.ts';
import { listing, namesOf, type Evidence } from './check.ts';

export function differentCurrencies({ tracks }: Evidence): string[] {
  const stated = groups(
    tracks.filter(({ currencies }) => currencies.length > 0),
    ({ currencies }) => currencies[0],
  );
  if (stated.every(([one]) => stated.every(([other]) => maySameCurrency(one, other)))) return [];
  const parts = stated.map(([currency, own]) => `${namesOf(own)} in ${currency}`);
  return [
    `The currencies differ: ${parts.join('; ')}. The figures leave out the exchange rates, and hold for no one ` +
      'investor. Convert the values to one currency.',
  ];
}

export const changingCurrency = listing('changes of currency', ({ track: { name, currencies } }) =>
  currencies.length > 1
    ? [`${name} changes its currency, from ${currencies[0]} to ${currencies[1]}. Convert its values to one.`]
    : [],
);
