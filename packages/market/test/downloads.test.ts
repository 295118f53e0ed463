// The layouts are those of real downloads; the numbers in them are simulated.
import { describe, expect, it } from 'vitest';
import { readHistory } from '../src/index.ts';
import {
  bar,
  csv,
  DAYS,
  expectPercents,
  expectPrices,
  file,
  MONTHS,
  PERCENTS,
  PRICES,
  read,
  refusal,
  serial,
  spelled,
  wide,
  workbook,
} from './samples.ts';

const { A, B, C } = PRICES;
const german = (value: unknown) => Number(value).toLocaleString('de', { minimumFractionDigits: 2 });
const grouped = (value: unknown) => Number(value).toLocaleString('en', { minimumFractionDigits: 2 });
const quoted = (...cells: unknown[]) => cells.map((cell) => `"${cell}"`).join(',');

/** B's bars under a header, a line for each day. */
const bars = (header: string, line: (day: any) => string, closes = B) =>
  [header, ...DAYS.map((iso, k) => line({ ...bar(closes, k), k, iso, on: (form: string) => spelled(iso, form) }))].join(
    '\n',
  );
const ohlc = (d: any, separator = ',') => [d.open, d.high, d.low, d.close].join(separator);
const investing = (...header: string[]) =>
  bars(`\ufeff${quoted(...header)}`, (d) =>
    quoted(d.on('DD.MM.YYYY'), ...[d.close, d.open, d.high, d.low].map(german), '2,35M', `${german(d.change)}%`),
  );

describe('a download of one asset', () => {
  it.each([
    [
      'Yahoo',
      bars(
        'Date,Open,High,Low,Close,Adj Close,Volume',
        (d) => `${d.iso},${d.open},${d.high},${d.low},${d.raw},${d.close},${d.volume}`,
      ),
    ],
    ['Investing.com in Turkish', investing('Tarih', 'Şimdi', 'Açılış', 'Yüksek', 'Düşük', 'Hac.', 'Fark %')],
    [
      'Yahoo in French, pasted',
      bars('Date\tOuverture\tPlus haut\tPlus bas\tFermer*\tClôture ajustée**\tVolume', (d) =>
        [d.on('D MMM YYYY'), ...[d.open, d.high, d.low, d.raw, d.close].map(german), d.volume].join('\t'),
      ),
    ],
    [
      'Yahoo in German, pasted',
      bars('Datum\tÖffnen\tMax.\tTief\tSchluss*\tBer. Schluss**\tVolumen', (d) =>
        [d.on('DD. MMM YYYY'), ...[d.open, d.high, d.low, d.raw, d.close].map(german), d.volume].join('\t'),
      ),
    ],
    [
      'Yahoo in Japanese',
      bars(
        '日付,始値,高値,安値,終値,出来高,調整後終値',
        (d) => `${d.on('YYYY年M月D日')},${d.open},${d.high},${d.low},${d.raw},${d.volume},${d.close}`,
      ),
    ],
    [
      'Yahoo, pasted with its help text',
      bars(
        'Date\tOpen\tHigh\tLow\tClose Close price adjusted for splits.\tAdj Close Adjusted close price adjusted for splits and dividend and/or capital gain distributions.\tVolume',
        (d) => [d.on('MMM D, YYYY'), ...[d.open, d.high, d.low, d.raw, d.close].map(grouped), d.volume].join('\t'),
      ),
    ],
    [
      "yfinance's history",
      bars(
        'Date,Open,High,Low,Close,Volume,Dividends,Stock Splits',
        (d) => `${d.iso} 00:00:00-05:00,${ohlc(d)},${d.volume},0.0,0.0`,
      ),
    ],
    ['Investing.com in German', investing('Datum', 'Zuletzt', 'Eröffn.', 'Hoch', 'Tief', 'Vol.', '+/- %')],
    ['Investing.com in Spanish', investing('Fecha', 'Último', 'Apertura', 'Máximo', 'Mínimo', 'Vol.', '% var.')],
    ['Investing.com in Portuguese', investing('Data', 'Último', 'Abertura', 'Máxima', 'Mínima', 'Vol.', 'Var%')],
    [
      'Nasdaq',
      bars(
        'Date,Close/Last,Volume,Open,High,Low',
        (d) => `${d.on('MM/DD/YYYY')},$${d.close},${d.volume},$${d.open},$${d.high},$${d.low}`,
      ),
    ],
    ['the Wall Street Journal', bars('Date, Open, High, Low, Close', (d) => `${d.on('MM/DD/YY')}, ${ohlc(d, ', ')}`)],
    [
      'Stooq in Polish',
      bars('Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen', (d) => `${d.iso},${ohlc(d)},${d.volume}`),
    ],
    [
      'Alpha Vantage',
      bars(
        'timestamp,open,high,low,close,adjusted_close,volume,dividend_amount,split_coefficient',
        (d) => `${d.iso},${d.open},${d.high},${d.low},${d.raw},${d.close},${d.volume},0.0000,1.0`,
      ),
    ],
    ['Google Finance', bars('Date,Close', (d) => `${d.on('M/D/YYYY')} 16:00:00,${d.close}`)],
    [
      'Ariva',
      bars('Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke;Volumen', (d) =>
        [d.on('DD.MM.YY'), ...[d.open, d.high, d.low, d.close].map(german), '', ''].join(';'),
      ),
    ],
    [
      'CoinGecko',
      bars(
        'snapped_at,price,market_cap,total_volume',
        (d) => `${d.iso} 00:00:00 UTC,${d.close},${d.close * 1e7},${d.volume}.5`,
      ),
    ],
    [
      'CoinMarketCap',
      bars(
        'timeOpen;timeClose;timeHigh;timeLow;open;high;low;close;volume;marketCap;timestamp',
        (d) =>
          `"${d.iso}T00:00:00.000Z";"${d.iso}T23:59:59.999Z";"${d.iso}T15:53:00.000Z";"${d.iso}T00:34:00.000Z";${ohlc(d, ';')};${d.volume};${d.close * 1e7};"${d.iso}T23:59:59.999Z"`,
      ),
    ],
    [
      'TradingView',
      bars(
        'time,open,high,low,close,MA,Volume',
        (d) => `${Date.parse(d.iso) / 1000 + 52_200},${ohlc(d)},NaN,${d.volume}`,
      ),
    ],
    [
      'MetaTrader',
      bars(
        '<DATE>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>',
        (d) => `${d.on('YYYY.MM.DD')}\t${ohlc(d, '\t')}\t${d.volume}\t0\t5`,
      ),
    ],
    [
      "a fund's net asset values",
      bars(
        'Fund Name:,A made-up fund,,\n,,,\nDate,NAV,Shares Outstanding,Total Net Assets',
        (d) => `${d.on('DD-MMM-YYYY')},${d.close},${9e6 + 50 * d.k},${d.close * 9e6}`,
      ),
    ],
    [
      'a close with indicators',
      bars('Date,Close,SMA,RSI', (d) => `${d.iso},${d.close},${990 + d.k},${50 + 9 * Math.sin(d.k)}`),
    ],
    [
      'Binance with a header',
      bars(
        'open_time,open,high,low,close,volume,close_time,count',
        (d) => `${d.iso},${ohlc(d)},${d.volume},${d.iso} 23:59:59,${d.k + 1}`,
      ),
    ],
    ['a close beside its change', bars('Date,Close,Return', (d) => `${d.iso},${d.close},${d.change / 100}`)],
  ])('%s gives its adjusted close, or else its close, under the name of the file', async (_, text) => {
    expectPrices(await readHistory([file(text, 'downloads/B.csv')]), { B });
  });

  it.each([
    [
      "Stooq's archive",
      bars(
        '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>',
        (d) => `B,D,${d.on('YYYYMMDD')},000000,${ohlc(d)},${d.volume},0`,
      ),
    ],
    [
      'CryptoDataDownload',
      bars(
        'A line of credit\nUnix,Date,Symbol,Open,High,Low,Close,Volume BTC,Volume USDT,tradecount',
        (d) => `${Date.parse(d.iso)},${d.iso},B,${ohlc(d)},${d.volume / 1e3},${d.volume},77`,
      ),
    ],
    [
      "India's NSE",
      bars(
        'Symbol,Series,Date,Prev Close,Open Price,High Price,Low Price,Last Price,Close Price,Total Traded Quantity',
        (d) => `B,EQ,${d.on('DD-MMM-YYYY')},${d.open},${d.open},${d.high},${d.low},${d.raw},${d.close},"17,40,419"`,
      ),
    ],
    [
      'quantmod',
      bars(
        '"Index" "B.Open" "B.High" "B.Low" "B.Close" "B.Volume" "B.Adjusted"',
        (d) => `${d.iso} ${d.open} ${d.high} ${d.low} ${d.raw} ${d.volume} ${d.close}`,
      ),
    ],
    [
      'yfinance',
      bars(
        'Price,Close,High,Low,Open,Volume\nTicker,B,B,B,B,B\nDate,,,,,',
        (d) => `${d.iso},${d.close},${d.high},${d.low},${d.open},${d.volume}`,
      ),
    ],
    ['FRED', bars('observation_date,B', (d) => `${d.iso},${d.close}`)],
    ["the ECB's data portal", bars('"DATE","TIME PERIOD","B"', (d) => quoted(d.iso, d.on('DD MMM YYYY'), d.close))],
    [
      'MSCI',
      bars('Index Level :,Net\nCurrency :,USD\n,\nDate,B', (d) => quoted(d.on('MMM DD, YYYY'), grouped(d.close))) +
        '\n,\n"Copyright 2024, all rights reserved.",',
    ],
    [
      "Bloomberg's grid",
      bars(
        'Security,B\nStart Date,11/6/2023\nEnd Date,1/26/2024\nPeriod,D\n,\nDate,PX_LAST,PX_VOLUME',
        (d) => `${d.on('M/D/YYYY')},${d.close},${d.volume}`,
      ),
    ],
    ['Compustat', bars('gvkey,iid,datadate,tic,prccd', (d) => `001690,01,${d.on('YYYYMMDD')},B,${d.close}`)],
  ])('%s names its asset', async (label, text) => {
    expectPrices(await read(text), { [label === "Bloomberg's grid" ? 'prices' : 'B']: B });
  });

  it.each([
    ['an unknown language', bars('Päivä,Avaus,Ylin,Alin,Päätös', (d) => `${d.iso},${ohlc(d)}`), 'Päätös'],
    [
      'an unknown language with a volume',
      bars('Päivä,Päätös,Vaihto', (d) => `${d.iso},${d.close},${d.volume}`),
      'Päätös',
    ],
    ['Investing.com in Greek', investing('Ημερομηνία', 'Τιμή', 'Άνοιγμα', 'Υψηλό', 'Χαμηλό', 'Όγκος', '%'), 'Τιμή'],
    [
      "Binance's bars with no header",
      bars('', (d) => `${Date.parse(d.iso)},${ohlc(d)},${d.volume / 7},${Date.parse(d.iso) + 86_399_999},0`),
      5,
    ],
    [
      'an unknown language with many indicators',
      bars(
        `Päivä,Avaus,Ylin,Alin,Päätös,${[...'abcdefghijklmnop']}`,
        (d) => `${d.iso},${ohlc(d)}${`,${A[d.k]}`.repeat(16)}`,
      ),
      'Päätös',
    ],
    ['bid and ask', bars('Date,Bid,Ask', (d) => `${d.iso},${d.close},${d.close + 0.05}`), 'Bid'],
    ['high and low', bars('Date,High,Low', (d) => `${d.iso},${d.close},${d.low}`), 'High'],
    ['dividends alone', bars('Date,Dividends', (d) => `${d.iso},${d.close}`), 'Dividends'],
    ['a price beside something unknown', bars('Date,Price,Inventory', (d) => `${d.iso},${d.close},${A[d.k]}`), 'Price'],
    [
      'a close, and an unknown word for the adjusted one',
      bars(
        'Date,Open,High,Low,Close,Oikaistu,Volume',
        (d) => `${d.iso},${d.open},${d.high},${d.low},${d.raw},${d.close},${d.volume}`,
      ),
      'Oikaistu',
    ],
  ])('in %s is not read without a word about the column', async (_, text, column) => {
    const said = await read(text).then(
      ({ warnings }) => warnings.join(),
      ({ message }) => message,
    );
    expect(said).toMatch(/--column/);
    expect(await refusal(read(text))).toMatch(/^AMBIGUOUS_DATA|^Read as 1 asset/);
    const history = await read(text, { column });
    expectPrices(history, { [history.assets[0]]: B });
  });
});

describe('a download of several assets', () => {
  const names = Object.keys(PRICES) as (keyof typeof PRICES)[];
  const long = (header: string, line: (day: any) => string) =>
    [header, ...names.map((name) => bars('', (d) => line({ ...d, name }), PRICES[name]).trim())].join('\n');
  const fields = (k: number, field: string) => names.map((name) => (bar(PRICES[name], k) as any)[field]);

  it.each([
    [
      'yfinance',
      bars(
        'Price,Adj Close,Adj Close,Adj Close,Close,Close,Close,Volume,Volume,Volume\nTicker,A,B,C,A,B,C,A,B,C\nDate,,,,,,,,,',
        (d) => [d.iso, ...['close', 'raw', 'volume'].flatMap((field) => fields(d.k, field))].join(),
      ),
    ],
    [
      'yfinance grouped by ticker',
      bars('Ticker,A,A,B,B,C,C\nPrice,Open,Close,Open,Close,Open,Close\nDate,,,,,,', (d) =>
        [d.iso, ...names.flatMap((name) => [bar(PRICES[name], d.k).open, PRICES[name][d.k]])].join(),
      ),
    ],
    [
      'yfinance flattened',
      bars('Date,Close_A,Close_B,Close_C,Volume_A,Volume_B,Volume_C', (d) =>
        [d.iso, ...fields(d.k, 'close'), ...fields(d.k, 'volume')].join(),
      ),
    ],
    [
      'tidyquant',
      long(
        'symbol,date,open,high,low,close,volume,adjusted',
        (d) => `${d.name},${d.iso},${d.open},${d.high},${d.low},${d.raw},${d.volume},${d.close}`,
      ),
    ],
    [
      "R's write.csv",
      long(
        '"","ticker","ref.date","price.close","price.adjusted"',
        (d) => `"${d.name}${d.k}","${d.name}",${d.iso},${d.raw},${d.close}`,
      ),
    ],
    ['a long table in an unknown language', long('päivä;nimi;arvo', (d) => `${d.iso};${d.name};${german(d.close)}`)],
    ["the ECB's rates", bars('Date,A,OLD,B,C,', (d) => `${d.iso},${A[d.k]},N/A,${B[d.k]},${C[d.k]},`)],
    [
      "Bloomberg's formulas",
      bars(',A,B,C\n,Last Price,Last Price,Last Price\nDates,PX_LAST,PX_LAST,PX_LAST', (d) =>
        [d.on('M/D/YYYY'), ...fields(d.k, 'close')].join(),
      ),
    ],
    [
      'Bloomberg side by side',
      bars('A,,,B,,,C,\nDate,PX_LAST,,Date,PX_LAST,,Date,PX_LAST', (d) =>
        names.map((name) => `${d.on('M/D/YYYY')},${PRICES[name][d.k]}`).join(',,'),
      ),
    ],
    [
      'Datastream',
      bars('Start,06/11/2023,,\nEnd,26/01/2024,,\nFrequency,D,,\nName,A,B,C\nCURRENCY,U$,U$,E', (d) =>
        [d.on('DD/MM/YYYY'), ...fields(d.k, 'close')].join(),
      ),
    ],
    ['dates along the top', csv([['', ...DAYS], ...names.map((name) => [name, ...PRICES[name]])])],
    [
      'dates along the top, after a column of codes',
      csv([['Name', 'Currency', ...DAYS], ...names.map((name) => [name, 'USD', ...PRICES[name]])]),
    ],
    [
      'a table with the parts of each date beside it',
      bars('Date,Year,Month,Weekday,A,B,C', (d) =>
        [d.iso, d.on('YYYY,M'), (d.k % 5) + 1, ...fields(d.k, 'close')].join(),
      ),
    ],
    [
      'year, month and day in three columns',
      bars('Year,Month,Day,A,B,C', (d) => [d.on('YYYY,M,D'), ...fields(d.k, 'close')].join()),
    ],
    [
      'dates in digits, with their parts and a Unix time beside them',
      bars('Date,Year,Month,Unix,A,B,C', (d) =>
        [d.on('YYYYMMDD,YYYY,M'), Date.parse(d.iso), ...fields(d.k, 'close')].join(),
      ),
    ],
    ['a workbook', workbook({ Notes: [['Made up']], Prices: wide(DAYS.map((day) => new Date(day))) })],
    ['a workbook with serial numbers for dates', workbook({ Prices: wide(DAYS.map(serial)) })],
    [
      'a workbook that counts from 1904',
      workbook({ Prices: wide(DAYS.map((day) => new Date(Date.parse(day) - 1462 * 864e5))) }, { from1904: true }),
    ],
  ])('%s', async (_, content) => {
    expectPrices(await read(content));
  });

  it('tables side by side keep their own dates', async () => {
    const rows = DAYS.slice(0, 59).map((day, k) => [k, day, A[k], DAYS[k + 1], B[k + 1]]);
    const history = await read(csv([['', 'Date', 'A', 'Date.1', 'B'], ...rows]));
    expectPrices(history, { A: A.slice(1, 59), B: B.slice(1, 59) }, DAYS.slice(1, 59));
  });

  it('tickers that are also words for quotes are assets', async () => {
    const columns = { LOW: A, OPEN: B, MSFT: C };
    expectPrices(await read(csv(wide(DAYS, columns))), columns);
  });

  it('so are those that are words for dates', async () => {
    const columns = { DIA: B.map(Math.round), DAY: A, DT: C };
    expectPrices(await read(csv(wide(DAYS, columns))), columns);
  });

  it('whole numbers under Fund are prices, and under PERMNO are codes', async () => {
    const Fund = B.map(Math.round);
    for (const columns of [{ Fund }, { Fund, A }]) expectPrices(await read(csv(wide(DAYS, columns))), columns);
    const coded = long('PERMNO,date,PRC', (d) => `${d.name.charCodeAt(0)},${d.iso},${d.close}`);
    expectPrices(await read(coded), { 65: A, 66: B, 67: C });
  });

  it('whole numbers can name assets', async () => {
    const columns = { 6758: A, 7203: B, 9984: C };
    expectPrices(await read(csv(wide(DAYS, columns))), columns);
    expectPrices(await read(csv(wide(DAYS, columns)).replace('Date', '')), columns);
  });
});

describe('a download of returns', () => {
  const rows = (form: string, cell: (percent: number) => unknown) =>
    MONTHS.map((month, k) => [spelled(month, form), ...Object.values(PERCENTS).map((column) => cell(column[k]))]);
  const padded = rows('YYYYMM', (percent) => percent.toFixed(2).padStart(8));
  const annual = [1998, 1999, 2000, 2001].map((year) => [`  ${year}`, '   12.31', '   -4.50', `    ${year % 7}.25`]);
  const french = (separator: string) =>
    'This file was created using the 202401 database.\nMissing data are indicated by -99.99 or -999.\n\n' +
    `  Average Value Weighted Returns -- Monthly\n${csv([[separator === ',' ? '' : '      ', 'A    ', 'B    ', 'C    '], ['199712', '  -99.99', '    1.50', '  -99.99'], ...padded], separator)}\n` +
    `  Average Value Weighted Returns -- Annual\n${csv([['', 'A    ', 'B    ', 'C    '], ...annual], separator)}\nCopyright 2024\n`;
  const crsp = (header: string, line: (month: string, name: string, decimal: string, k: number) => string) =>
    [
      header,
      ...Object.entries(PERCENTS).flatMap(([name, column]) =>
        MONTHS.map((month, k) => line(month, name, (column[k] / 100).toFixed(6), k)),
      ),
    ].join('\n');

  it.each([
    ["Kenneth French's CSV", french(',')],
    ["Kenneth French's text", french(' ')],
    ['percent signs', csv([['Month', 'A', 'B', 'C'], ...rows('MMM-YY', (percent) => `${percent}%`)])],
    [
      'losses in brackets',
      csv([['Month', 'A', 'B', 'C'], ...rows('YYYY-MM', (percent) => (percent < 0 ? `(${-percent})` : percent))]),
    ],
    [
      'decimals with commas',
      csv(
        [['date', 'A', 'B', 'C'], ...rows('DD/MM/YYYY', (percent) => (percent / 100).toFixed(4).replace('.', ','))],
        ';',
      ),
    ],
    ['year and month in two columns', csv([['Year', 'Month', 'A', 'B', 'C'], ...rows('YYYY,M', String)])],
    ["year and month's name", csv([['Year', 'Month', 'A', 'B', 'C'], ...rows('YYYY,MMM', String)])],
    [
      'CRSP',
      crsp(
        'PERMNO,date,TICKER,PRC,RET,SHROUT',
        (month, name, decimal, k) =>
          `1000${name.charCodeAt(0)},${spelled(month, 'YYYYMMDD')},${name},${k % 9 ? 20 + k : -20},${decimal},5000`,
      ),
    ],
    [
      "CRSP's newer format",
      crsp(
        'PERMNO,Ticker,MthCalDt,MthPrc,MthRet,MthRetx',
        (month, name, decimal, k) => `1000${name.charCodeAt(0)},${name},${month},${20 + k},${decimal},0.01`,
      ),
    ],
  ])('%s', async (_, text) => {
    expectPercents(await read(text));
  });

  it('a grid of years by months is one asset, and never twelve', async () => {
    const header = ['Year', ...MONTHS.slice(0, 12).map((month) => spelled(month, 'MMM')), 'YTD'];
    const years = [0, 1, 2, 3].map((year) => [1998 + year, ...PERCENTS.A.slice(12 * year, 12 * year + 12), 9.9]);
    expectPercents(await read(csv([header, ...years.reverse()])), { prices: PERCENTS.A });
  });
});
