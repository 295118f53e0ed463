import { withoutAccents } from '../cells/month-names.ts';
import type { Cell } from '../cells/grid.ts';

/** What a column in a table of quotes holds. */
export type Field = keyof typeof FIELD_WORDS;

/** Headers with everything but letters and digits removed, and without a leading or trailing "price". */
const FIELD_WORDS = {
  adjusted: `adjclose adjprice adjusted adjustedclose adjustedclosing closeadj closeadjusted adjustednav totreturnindexgrossdvds
    totalreturnindex adjnav navadj adjustedvalue 复权净值 复权单位净值 schlussbereinigt bereinigterschlusskurs clotureajustee cierreajustado fechamentoajustado
    adjustmentclose berschluss cierreajus chiusuraaggiustata 調整後終値 수정종가`,
  close: `close closing closelast schluss schlusskurs cloture fermeture cierre fechamento chiusura slot slotkoers
    stangningskurs slutkurs sluttkurs lukkekurs kapanıs zamkniecie закрытие 收盘 收盘价 收盤 收盤價 終値 종가`,
  last: `last price settle settlement nav netassetvalue navpershare navperunit unitnav unitprice 单位净值 淨值 基準価額 기준가 zuletzt letzter kurs dernier cours ultimo rucknahmepreis precio preco prezzo laatste koers
    ostatnio цена simdi terakhir lancuoi senaste fundnav unitvalue anteilswert anteilspreis inventarwert valeurliquidative
    valorliquidativo vlquota valordacota valorequota 기준가격 基准价`,
  return: `ret return returns totalreturn logreturn logreturns dailyreturn monthlyreturn dlyret mthret rendite
    rendement`,
  unadjusted: 'prc dlyprc mthprc prccd prccm',
  open: `open opening eroffnung eroffn erster offnen ouverture ouv apertura abertura otwarcie oppningskurs acılıs pembukaan откр открытие 开盘 开盘价 開盤價 始値 시가`,
  high: 'high hogsta yuksek tertinggi hoch haut plushaut maximo maxima massimo hoog najwyzszy макс 高 最高 最高价 最高價 高値 고가',
  low: 'low lagsta dusuk terendah tief bas plusbas minimo minima laag najnizszy мин 低 最低 最低价 最低價 安値 저가',
  volume: `volume vol adjvolume adjustedvolume unadjustedvolume volumen umsatz stucke turnover wolumen объем 交易量 成交量
    出来高 거래량 openint openinterest marketcap shrout totalvolume tickvol
    sharesoutstanding totalnetassets netassets fundsize fondsvolumen vlpatrimliq patrimonio actifnet 純資産総額 volym`,
  payout: `dividend dividends dividendamount divcash exdividend capitalgains div divamt cashdividend dividendpershare
    distribution distributions distributionamount utdelning dividendi proventos дивиденды 股息 股利 dividende dividenden dividendo dividendos ausschuttung 分红 配当 分配金 배당금`,
  split: `split splits stocksplit stocksplits splitfactor splitratio splitcoefficient adjfactor adjustmentfactor cfacpr
    ajexdi ajexm desdobramento 分割 株式分割 复权因子`,
  other: `change chg changepercent pctchange pctchg percentchange daychange dailychange netchange navchange var variation
    adjopen adjhigh adjlow prevclose preclose previousclose vwap bid ask retx dlyretx mthretx spread
    repurchaseprice saleprice ausgabepreis 전일대비 前日比 日增长率 nrcotst`,
} as const;

/** The fields that can stand for an asset's value, the best first. */
export const VALUE_FIELDS: readonly Field[] = ['adjusted', 'close', 'last', 'return', 'unadjusted'];

export function isPriceField(field?: Field): boolean {
  return field !== undefined && field !== 'return' && VALUE_FIELDS.includes(field);
}

const FIELDS = new Map(
  Object.entries(FIELD_WORDS).flatMap(([field, words]) => words.split(/\s+/).map((word) => [word, field as Field])),
);

const DATE_HEADER =
  /^(trade|trading|obs|observation|asof|price|cal|ref|dly|mth)?(dates?|datetime|time|timestamp|unix|day|month|year|quarter|period|dt|caldt|datadate|yyyymm(dd)?|datum|monat|jahr|fecha|data|jour|mois|annee|dato|дата|日期|日付)$/;
/** Headers of a long table's asset column, the best first. */
const ASSET_HEADERS = `symbol ticker tic permno gvkey isin cusip ric asset security instrument stock fund code seriesid
  variable name id`.split(/\s+/);
const LONGEST_HEADER = 100;
/** A sentence of explanation, which comes along when a header is copied from a web page. */
const HELP_TEXT = /\s*\p{Lu}[\p{Ll} /]{20,200}\.$/u;

function key(header: Cell | undefined): string {
  return withoutAccents(String(header ?? '').slice(0, LONGEST_HEADER)).replace(/[^\p{L}\p{N}]/gu, '');
}

export function isDateHeader(header: Cell | undefined): boolean {
  return DATE_HEADER.test(key(header));
}

/** Whether a word is one of the usual headers, in any language. */
export function isKnownHeader(word: string): boolean {
  return isDateHeader(word) || fieldOf(word) !== undefined;
}

/** Headers of the date that a value holds for, and of dates that only go with it. */
const VALUE_DATE =
  /^(nav|end|ending|periodend|trade|trading|value|valuation|asof|effective|price|close)(date|day|dt)$|^(to|end|periodend|asof|净值日期|交易日期?)$/;
const SIDE_DATE =
  /^(f?ann|announce|publi|pub|report|filed|filing|releas|updat|lastupdat|creat|modif|download|retriev|load|realtime|vintage|settlement|expir|maturity|inception|record|pay|declar|ex(div|date)|start|begin|from$|公告)/;

/** Of several columns of dates, how well a header says that its own are those of the values: from -1 to 2. */
export function dateHeaderRank(header: Cell | undefined): number {
  const word = key(header);
  if (DATE_HEADER.test(word)) return 2;
  return VALUE_DATE.test(word) ? 1 : -Number(SIDE_DATE.test(word));
}

/** Whether a header speaks of a value with its payouts put back in. TR and TRI are also tickers. */
export function isTotalReturnHeader(header: string): boolean {
  return /tot(al)?[\s._]*ret|reinvest|growth of|(^|[^a-z])[gn]?tri?($|[^a-z])|gesamtrendite|performanceindex|^ri$|r[eé]investi|再投資/i.test(
    header,
  );
}

export function isCurrencyHeader(header: string): boolean {
  return /^((price|quote|trading|local|iso)?(currency|ccy)(code)?|curr?|crncy|curcd[dm]?|wahrung|devise|moneda|moeda|valuta|币种|通貨)$/.test(
    key(header),
  );
}

/** Whether a header is that of a code for a security, and if so whether the code outlasts every change of name. */
export function identifierKind(header: string): 'permanent' | 'code' | undefined {
  if (/^(l?permno|permid|permaticker|secid|conid|sid|figi|schemecode)$/.test(key(header))) return 'permanent';
  return /^(gvkey|isin(code|div.*)?|n?cusip|sedol|wkn|cik|(security|instrument|asset|stock|fund)id)$/.test(key(header))
    ? 'code'
    : undefined;
}

const CALENDAR_PARTS = {
  year: /^(year|yr|yyyy|jahr|annee|an[no]o?|年)$/,
  month: /^(month|monat|mois|mes|mese|月)$/,
  day: /^(day|tag|jour|dia|giorno|日)$/,
  other: /^(quarter|week|weekday|dayofweek|hour)$/,
};

/** The part of a date that a header names, if it does. */
export function calendarPart(header: Cell): string | undefined {
  const word = key(header);
  return Object.entries(CALENDAR_PARTS).find(([, pattern]) => pattern.test(word))?.[0];
}

/** How well a header says that its column names assets: 0 is best, and Infinity is not at all. */
export function assetHeaderRank(header: string): number {
  const rank = ASSET_HEADERS.indexOf(key(header));
  return rank < 0 ? Infinity : rank;
}

/** Whether a header says nothing of which asset its column holds. */
export function isGeneric(header: string): boolean {
  return (
    /^(|values?|level|index|obsvalue|wert|valeur|valor|0)$/.test(key(header)) ||
    fieldOf(header.replace(HELP_TEXT, '')) !== undefined
  );
}

/** The field that the whole of a header names, as "Adj Close", "<CLOSE>", "PX_LAST" and "4. close (USD)" do. */
export function fieldOf(header: Cell | undefined): Field | undefined {
  const word = key(String(header ?? '').replace(/^\d+[a-z]?\.\s|(?<=\p{L})\s*\([^()]{1,4}\)$/gu, ''));
  return FIELDS.get(key(header)) ?? FIELDS.get(word) ?? FIELDS.get(word.replace(/^(px|price)(?=.)|(?<=.)price$/, ''));
}

/** A header as a field and the asset that it belongs to, as in "AAPL.Close" and "Adj Close_AAPL". */
export function splitHeader(header: string): { field?: Field; fieldText: string; owner: string } {
  const label = header.replace(HELP_TEXT, '');
  const whole = fieldOf(label);
  if (whole || header.length > LONGEST_HEADER) return { field: whole, fieldText: whole ? label : header, owner: '' };
  const tidy = (part: string): string => part.replace(/^[\s'"(,:-]+|[\s'"),:-]+$/g, '');
  const cuts = [...header.matchAll(/[\s_.,:|-]/g)].map(({ index }) => [
    header.slice(0, index),
    header.slice(index + 1),
  ]);
  const splits = cuts
    .flatMap(([left, right]) => [
      { field: fieldOf(left), fieldText: tidy(left), owner: tidy(right) },
      { field: fieldOf(right), fieldText: tidy(right), owner: tidy(left) },
    ])
    .filter(({ field }) => field);
  return splits.sort((a, b) => b.fieldText.length - a.fieldText.length)[0] ?? { fieldText: header, owner: '' };
}
