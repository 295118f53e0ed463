const ENGLISH = 'january february march april may june july august september october november december'.split(' ');
const LOCALES = ['de', 'de-AT', 'fr', 'es', 'pt', 'it', 'nl', 'sv', 'da', 'nb', 'pl', 'tr', 'ru'];
const SHORTEST = 3;

let foreign: (readonly [string, number])[] | undefined;

/** The month from 1 to 12 that a name or its beginning stands for, in English or another European language. */
export function monthNumber(word: string): number | undefined {
  if (word.length < SHORTEST) return undefined;
  const start = withoutAccents(word);
  const english = ENGLISH.findIndex((name) => name.startsWith(start));
  if (english >= 0) return english + 1;
  foreign ??= foreignNames();
  const months = new Set(foreign.filter(([name]) => name.startsWith(start)).map(([, month]) => month));
  return months.size === 1 ? [...months][0] : undefined;
}

/** Lower case without accents, for comparing words. */
export function withoutAccents(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').normalize().toLowerCase();
}

function foreignNames(): (readonly [string, number])[] {
  const formats = LOCALES.flatMap((locale) =>
    (['long', 'short'] as const).map((month) => new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' })),
  );
  const names = formats.flatMap((format) =>
    ENGLISH.map((_, month) => [withoutAccents(format.format(Date.UTC(2001, month))), month + 1] as const),
  );
  // Excel's German abbreviation is not in the Unicode tables.
  return [...names, ['mrz', 3]];
}
