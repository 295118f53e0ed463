import { isCurrency } from '../cells/number.ts';

/** What a column of a holdings file may hold. A `vague` one, such as Amount, holds names, shares or money. */
export type Role = 'name' | 'shares' | 'price' | 'value' | 'currency' | 'vague';

const NOW = '(?:(?:current|market|mkt|last|latest|total|position|closing|aktueller|letzter|dernier) )*';
const whole = (words: string): RegExp => new RegExp(`^(?:${words})$`);

/** A header must match whole, so that Cost price or Price change is never taken for the price. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  [
    'name',
    whole('(?:(?:asset|security|fund|investment|stock|instrument|ticker) ?)?(?:name|symbol|code|description|id)'),
  ],
  [
    'name',
    whole('(?:asset|ticker|fund|investment|stock|product|item)s?|security|(?:financial )?instrument|asset class'),
  ],
  [
    'name',
    whole('isin|wkn|cusip|epic|symbol ?/ ?isin|bezeichnung|wertpapier|anlage|produkt|titre|actif|nom|activo|nombre'),
  ],
  ['shares', whole('(?:(?:number|no|num|total) (?:of )?)?(?:shares|units|quantity|qty)(?: held| owned)?')],
  ['shares', whole('stuck|stuckzahl|anzahl|anteile|menge|aantal|antal|quantite|quantita|cantidad|quantidade')],
  [
    'price',
    whole(`${NOW}(?:share |unit )?(?:price|kurs|preis|koers|cours|prix|precio|prezzo|preco)(?: per share| per unit)?`),
  ],
  ['price', whole('last|close|closing|nav|quote|schlusskurs|slotkoers')],
  ['value', whole(`${NOW}(?:value|val|wert|waarde|valeur|valor|valore)|money|worth|valuation|dollars|euros?`)],
  ['value', whole('kurswert|marktwert|betrag|bedrag|montant|importe|valorisation|controvalore')],
  ['currency', whole('currency|ccy|wahrung|valuta|devise|moneda')],
  ['vague', whole('amount|holdings?|held|positions?|balance|bestand|total')],
];

const CASH = [
  whole('(?:(?:uninvested|available|free|total|settled|core) )?cash(?: .*)?'),
  whole(
    '(?:held in )?money market|usd|eur|gbp|chf|jpy|cad|aud|bargeld|barmittel|guthaben|liquiditat|liquidites|efectivo',
  ),
];
/** Funds have names such as Cash Flow Leaders. */
const ABOUT_CASH =
  /^cash (?!(?:balance|account|available|total|risk-free|borrowed|held|equivalents?|sweep|and|&)(?: |$))/;
const TOTAL = whole(
  '(?:(?:grand|sub|account|portfolio|positions) ?-?)?totals?(?: value| portfolio| holdings| assets| wealth)?|sum|summe|gesamt(?:wert|summe)?|totaal|totale',
);

/** Lower-case words without accents, brackets, currencies or punctuation: `Market_Value (EUR)` is `market value`. */
function bare(text: string): string {
  const words = text
    .normalize('NFD')
    .replace(/\p{M}|\([^)%]*\)|\[[^\]%]*\]/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .split(/[\s_.:*#]+/)
    .filter(Boolean);
  const kept = words.filter((word) => !isCurrency(word) && !/^(in|en|usd|eur|gbp)$/i.test(word));
  return (kept.length > 0 ? kept : words).join(' ').toLowerCase();
}

export function roleOf(header: string): Role | undefined {
  if (isCurrency(header)) return 'value';
  const text = bare(header);
  return ROLES.find(([, pattern]) => pattern.test(text))?.[0];
}

export function isCash(name: string): boolean {
  const text = bare(name);
  return CASH.some((pattern) => pattern.test(text)) && !ABOUT_CASH.test(text);
}

export const isTotal = (name: string): boolean => TOTAL.test(bare(name));
