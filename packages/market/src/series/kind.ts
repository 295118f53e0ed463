import { listNames, short } from '@conelq/model';
import type { ValueKind } from '../history.ts';
import { option } from '../reading/option-name.ts';
import { fileError } from '../reading/source.ts';
import { mean, median, medianSize, persistence, share, SIGMA_PER_MEDIAN, steps, typicalMove } from './statistics.ts';
import { EVERY_DAY, irregular } from './frequency.ts';
import type { Panel } from './panel.ts';
import type { Series } from './series.ts';

/** What the numbers of one series look like. */
interface Profile {
  readonly series: Series;
  readonly values: readonly number[];
  /** The median of |value|. */
  readonly size: number;
  /** Whether they hop about zero as returns do. A price with a bad cell or two does not. */
  readonly signed: boolean;
}

/** Only the latest values of a long series are looked at. */
const SAMPLE_VALUES = 1_000;
/** Returns are negative at least this often, and smaller than this even in percent. */
const NEGATIVE_SHARE = 0.08;
const LARGEST_RETURN = 60;
/** A price usually stays within this factor of the one before; a return does so less than this often. */
const STEADY_FACTOR = 1.15;
const STEADY_SHARE = 1 / 3;
/** Yearly volatility, with returns read as decimals: below the first it is that of stocks, above the second of none. */
export const DECIMAL_VOLATILITY = 0.6;
const PERCENT_VOLATILITY = 2.5;
/** A yearly mean return past this is not believed if it is also this many standard errors from zero. */
const HIGHEST_MEAN = 0.6;
const SIGNIFICANT = 3;
/** The highest yearly return of a series that is never negative, such as the cash rate in a file of factors. */
export const HIGHEST_CASH_RATE = 0.3;
/** Returns that are never negative are typically below this, even in percent. */
const LARGEST_STEADY_RETURN = 30;
/** Positive numbers that would be prices this volatile may be returns instead: any below 30, or any below 0.2. */
const DOUBTFUL_PRICES = [
  { below: LARGEST_STEADY_RETURN, volatility: 2 },
  { below: 0.2, volatility: 0.4 },
];
/** Gross returns lie this near 1, and their autocorrelation is below this; a price's is near 1. */
const NEAR_ONE = 0.15;
export const PERSISTENT = 0.5;
/** Even hedge funds' smoothed returns have less autocorrelation than this. Those of cash have more, but are small. */
export const LEVEL_PERSISTENCE = 0.8;
/** Percent as a unit, and not in a figure such as "net of a 1% fee" or "60% equity". */
const PERCENT_UNIT = /(?<!\d\s?)(%|percent(?!ile)|\bpct\b)/i;
const COIN_HEADER = /price|\w[-/_]?(usd[tc]?|eur|btc)$/i;
const LOG_RETURNS = /(^|[^a-z])(log|ln)[\s_.-]*ret/i;
/** This many decimal returns are never all rounded to a whole percent. */
const MANY_VALUES = 30;
/** For a normal variable, σ is this multiple of the mean absolute value. */
const SIGMA_PER_MEAN = 1.25;

/** The kind of value in the `chosen` series, judged on the whole table so that the choice cannot change it. */
export function kindOf(panel: Panel, chosen: readonly Series[]): ValueKind {
  const { source, days } = panel;
  if (source.options.values) return source.options.values;
  if (chosen.every(isInPercent)) return percentKind(panel, chosen.map(profile));

  const { perYear } = panel.frequency ?? irregular(days);
  const profiles = panel.series
    .filter((series) => !isInPercent(series))
    .map(profile)
    .filter(({ values }) => values.length > 0);
  const signed = profiles.filter((one) => one.signed);
  const picked = profiles.filter(({ series }) => chosen.includes(series));
  if (signed.length === 0) return positiveKind(panel, profiles, perYear);

  const isPriceAt = (unit: number) => (one: Profile) =>
    !one.signed && isSteady(one.values) && one.size * unit * perYear > HIGHEST_CASH_RATE;
  if (picked.every(isPriceAt(1 / 100))) return 'prices';
  const kind = returnKind(panel, signed, perYear);
  const prices = picked.filter(isPriceAt(kind === 'percent' ? 1 / 100 : 1));
  if (prices.length === 0) return kind;
  if (prices.length === picked.length) return 'prices';
  const names = (some: readonly Profile[]): string => listNames(some.map(({ series }) => series.name));
  const cause = `it seems to mix prices (${names(prices)}) and returns (${names(picked.filter((one) => !prices.includes(one)))})`;
  throw fileError(
    source,
    'AMBIGUOUS_DATA',
    `${cause}. Keep one sort with ${option('assets')}, or set ${option('values')}.`,
  );
}

const isInPercent = ({ signs }: Series): boolean => signs.with !== undefined;

/** Percent signs mark returns, unless the numbers stay near 100%, as those of bonds' prices and gross returns do. */
function percentKind(panel: Panel, profiles: readonly Profile[]): ValueKind {
  if (!profiles.every(({ values, size }) => size > LARGEST_RETURN && isSteady(values))) {
    return words(panel, profiles, LOG_RETURNS) ? 'log' : 'percent';
  }
  const cause = 'its percentages are too large and steady to be returns, and could be prices or gross returns';
  throw fileError(panel.source, 'AMBIGUOUS_DATA', `${cause}. Set ${option('values')} to prices or gross.`);
}

function profile(series: Series): Profile {
  const values: number[] = [];
  for (let k = series.values.length - 1; k >= 0 && values.length < SAMPLE_VALUES; k--) {
    if (!Number.isNaN(series.values[k])) values.push(series.values[k]);
  }
  values.reverse();
  const size = medianSize(values);
  let negatives = 0;
  for (let k = 0; k < values.length; k++) if (values[k] < 0) negatives++;
  // Returns with few negatives, such as a bond fund's, still hop; a price with one stray minus sign does not.
  const hops = (): boolean =>
    !isSteady(values.filter((value) => value > 0)) || (negatives > 1 && negatives >= NEGATIVE_SHARE * values.length);
  return {
    series,
    values,
    size,
    signed: negatives > 0 && size < LARGEST_RETURN && (hops() || negatives >= values.length / 2),
  };
}

function isSteady(values: readonly number[]): boolean {
  const moves = steps(values, (a, b) => (a === b ? 1 : Math.max(a / b, b / a)));
  return share(moves, (move) => move < STEADY_FACTOR) >= STEADY_SHARE;
}

function words({ title }: Panel, profiles: readonly Profile[], pattern: RegExp): boolean {
  return pattern.test(title) || profiles.every(({ series }) => pattern.test(series.header));
}

/** Percent or decimal: the one under which volatility and mean are those of a real asset, if only one is. */
function returnKind(panel: Panel, signed: readonly Profile[], perYear: number): ValueKind {
  const volatilities = signed.map(({ values }) => SIGMA_PER_MEAN * trimmedSize(values) * Math.sqrt(perYear));
  const typical = median(volatilities);
  const highest = volatilities.reduce((a, b) => Math.max(a, b));
  const lowest = volatilities.reduce((a, b) => Math.min(a, b));
  const logarithmic = words(panel, signed, LOG_RETURNS);
  const losesAll = signed.some(({ values }) => values.filter((value) => value <= -1).length > 1);

  const tooLarge = highest > PERCENT_VOLATILITY || losesAll;
  const looksPercent = tooLarge && (lowest > DECIMAL_VOLATILITY / 2 || typical > PERCENT_VOLATILITY);
  const calledPercent = words(panel, signed, PERCENT_UNIT) && !words(panel, signed, /pct.?change/i);
  const percent = looksPercent || (calledPercent && typical > DECIMAL_VOLATILITY / 10);
  const decimal =
    typical < DECIMAL_VOLATILITY &&
    highest <= PERCENT_VOLATILITY &&
    !losesAll &&
    !signed.every((one) => isOddAsDecimal(one, perYear));
  if (!decimal && !calledPercent && signed.every(isLevel)) {
    const cause = 'each number is close to the one before, as with cumulative returns or yields';
    const remedy = `Give prices or each period's own return; if these are that, set ${option('values')} to returns or percent.`;
    throw fileError(panel.source, 'AMBIGUOUS_DATA', `${cause}. ${remedy}`);
  }
  // Beside columns in percent, one that has lost its format keeps its header and shows its fractions.
  if (percent && decimal && !logarithmic && panel.series.some(isInPercent)) {
    const names = listNames(signed.map(({ series }) => series.name));
    const remedy = `If they are percent all the same, set ${option('values')} to percent.`;
    panel.source.warn(`the returns of ${names} lack the others' percent sign, and were read as decimals. ${remedy}`);
    return 'returns';
  }
  if (percent && !logarithmic) return 'percent';
  if (decimal && !percent) return logarithmic ? 'log' : 'returns';
  const example = signed[0].values.find((value) => value !== 0) as number;
  const cause = `its returns could be decimals or percent: ${short(example)} could mean ${short(100 * example)}% or ${short(example)}%`;
  throw fileError(panel.source, 'AMBIGUOUS_DATA', `${cause}. Set ${option('values')} to returns or percent.`);
}

function isLevel({ values }: Profile): boolean {
  return values.length >= MANY_VALUES && persistence(values) > LEVEL_PERSISTENCE;
}

/** The mean of |value| without the largest fiftieth, so that one bad cell does not decide. */
function trimmedSize(values: readonly number[]): number {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  return mean(sizes.slice(0, Math.max(1, Math.floor(0.98 * sizes.length))));
}

/** What a quiet fund's returns in percent look like as decimals: a huge and certain mean, or whole percents only. */
function isOddAsDecimal({ values }: Profile, perYear: number): boolean {
  const average = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - average) ** 2)) / values.length);
  const rounded =
    values.length >= MANY_VALUES && perYear > 1 && values.every((value) => Number(value.toFixed(2)) === value);
  return rounded || (Math.abs(average) * perYear > HIGHEST_MEAN && Math.abs(average) > SIGNIFICANT * error);
}

/** With no negative numbers they are prices, unless every series could as well be returns. */
function positiveKind(panel: Panel, profiles: readonly Profile[], perYear: number): ValueKind {
  const ask = (cause: string, kinds: string): Error =>
    fileError(panel.source, 'AMBIGUOUS_DATA', `${cause}. Set ${option('values')} to ${kinds}.`);
  const calledPrices =
    profiles.every((one) => one.series.isQuote || isCoin(one, perYear)) ||
    (/\bprices?\b/i.test(panel.title) && !/ret/i.test(panel.title));
  // Returns that were worked out from a close keep its header, but not its high and low.
  if (profiles.length === 0 || (calledPrices && panel.hasBars)) return 'prices';
  if (profiles.every(mayBeGross)) {
    throw ask('its numbers hover near 1, and could be gross returns (1.01 for 1%) or prices', 'gross or prices');
  }
  const calledReturns = ({ series, size }: Profile): boolean =>
    size < 2 && /(^|[^a-z])ret(urns?)?$/i.test(series.header);
  if (
    profiles.every(
      (one) =>
        (!calledPrices && mayBeReturns(one, perYear)) ||
        scattersAboutALevel(one) ||
        (!calledPrices && calledReturns(one)),
    )
  ) {
    throw ask(
      'its numbers are small and erratic, and could be prices or returns that are never negative',
      'prices, returns or percent',
    );
  }
  return 'prices';
}

/** A coin may cost a tiny fraction. It is headed as a price or a pair, or it trades every day, and it wanders. */
function isCoin({ series, values }: Profile, perYear: number): boolean {
  const isLikely = perYear === EVERY_DAY || COIN_HEADER.test(series.header);
  return isLikely && values.length >= MANY_VALUES && persistence(values) > LEVEL_PERSISTENCE;
}

function mayBeGross({ values, size }: Profile): boolean {
  // An index rebased to 1 starts there exactly.
  if (Math.abs(size - 1) > NEAR_ONE || (values[0] === 1 && values.length < MANY_VALUES)) return false;
  return persistence(values) < PERSISTENT;
}

/** A price wanders, while a steady fund's returns scatter about one level. Medians keep a bad cell from deciding. */
function scattersAboutALevel({ values, size }: Profile): boolean {
  if (values.length < MANY_VALUES || size >= LARGEST_STEADY_RETURN) return false;
  const scatter = median(values.map((value) => Math.abs(value - size)));
  return persistence(values) < PERSISTENT && median(steps(values).map(Math.abs)) > scatter;
}

function mayBeReturns({ values, size }: Profile, perYear: number): boolean {
  const volatility = SIGMA_PER_MEDIAN * typicalMove(values.filter((value) => value > 0)) * Math.sqrt(perYear);
  return DOUBTFUL_PRICES.some((doubt) => size < doubt.below && volatility > doubt.volatility);
}
