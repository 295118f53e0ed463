import { currencyIn, isCurrency } from './number.ts';

/** The codes that a sign or a subunit may stand for. */
const MEANINGS: Readonly<Record<string, string>> = {
  $: 'USD CAD AUD NZD HKD SGD TWD MXN CLP COP ARS',
  US$: 'USD',
  C$: 'CAD',
  CA$: 'CAD',
  A$: 'AUD',
  AU$: 'AUD',
  NZ$: 'NZD',
  HK$: 'HKD',
  S$: 'SGD',
  NT$: 'TWD',
  R$: 'BRL',
  '€': 'EUR',
  '£': 'GBP',
  GBp: 'GBP',
  GBX: 'GBP',
  ZAc: 'ZAR',
  ZAC: 'ZAR',
  ILA: 'ILS',
  '¥': 'JPY CNY',
  円: 'JPY',
  元: 'CNY TWD HKD',
  RMB: 'CNY',
  '₩': 'KRW',
  원: 'KRW',
  '₹': 'INR',
  Rs: 'INR PKR LKR',
  '₽': 'RUB',
  руб: 'RUB',
  '₺': 'TRY',
  '₪': 'ILS',
  kr: 'SEK NOK DKK ISK',
  Fr: 'CHF',
  zł: 'PLN',
  Kč: 'CZK',
  Ft: 'HUF',
};
/** Many other codes are also words or tickers, as ALL, TOP and AMD are. */
const MAJOR =
  'USD|EUR|GB[PpX]|JPY|CHF|CAD|AUD|NZD|HKD|SGD|CNY|SEK|NOK|DKK|INR|KRW|BRL|MXN|ZAR|PLN|TRY|RUB|TWD|THB|CZK|HUF|ILS|MYR|CNH';
const IN_A_HEADER = new RegExp(`(?<=\\S.*[\\s(\\[_,-])(${MAJOR}|[A-Z]{0,2}\\p{Sc})[)\\]]?$`, 'u');
const LONGEST_HEADER = 100;
const PAIR = new RegExp(`^(${MAJOR})\\W*(${MAJOR})\\W*$`);

const ALONE = new RegExp(`^(${MAJOR})$`);

export function isMajorCurrency(text: string): boolean {
  return ALONE.test(text);
}

/** Whether two signs or codes can mean one currency. Pence are pounds, since returns are the same in both. */
export function maySameCurrency(one: string, other: string): boolean {
  const [first, second] = [one, other]
    .map((text) => text.replace(/\.$/, ''))
    .map((text) => (Object.hasOwn(MEANINGS, text) ? MEANINGS[text] : text.toUpperCase()));
  return first.split(' ').some((code) => second.split(' ').includes(code));
}

/** The currency that ends a header, as in "Close (EUR)" and "World in USD". An exchange rate has none. */
export function currencyOfHeader(header: string): string | undefined {
  return PAIR.test(header) ? undefined : IN_A_HEADER.exec(header.slice(-LONGEST_HEADER))?.[1];
}

/** The currency that a line above a table states, as in "Currency in USD". */
export function currencyOfTitle(title: string): string | undefined {
  const word =
    /(?:(?:currency|währung|devise|moneda|valuta)\W+(?:in |en )?|(?:prices|values|returns|kurse) in )([^\s,;)]{1,4})/i.exec(
      title,
    )?.[1];
  return word && isCurrency(word) ? word : undefined;
}

/** The currency that a number is written with. */
export function currencyOfNumber(cell: unknown): string | undefined {
  return typeof cell === 'string' && /[^-\d.,]/.test(cell) ? currencyIn(cell) : undefined;
}
