import { count, listNames, short } from '@conelq/model';
import { bisectLeft, bisectRight, groups, mode, range } from 'd3-array';
import {
  calendarDay,
  FRIDAY,
  isoDate,
  isWeekend,
  MONDAY,
  SATURDAY,
  SUNDAY,
  THURSDAY,
  weekday,
  weekdayName,
  type Day,
} from '../cells/calendar.ts';
import { memoised } from '../cells/memoised.ts';
import { option } from '../reading/option-name.ts';
import { agreementOf, isReal, WITNESSES } from '../series/correlation.ts';
import { countedPerYear, isHole, tradedWeekdays } from '../series/frequency.ts';
import { SAME_CLOSE } from '../series/matching.ts';
import { median, share, spread } from '../series/statistics.ts';
import type { Track } from '../series/track.ts';
import { namesOf, type Check, type Evidence, type Suspect } from './check.ts';

/** The share of dates that one asset's gaps may cost, and by which a short history may be off its frequency. */
const TOLERATED_LOSS = 0.15;
/** A history of less than this many years is too short to count its returns. */
const SHORTEST_COUNT = 0.25;
/** The frequency has changed if the usual gap in the first or last fifth of the dates is this many times the other. */
const CHANGED_SPACING = 1.8;
/** It takes this many days to see a market's week. */
const FEWEST_FOR_A_WEEK = 30;
/** Daily prices from markets that close on Fridays go back no further. */
const FIRST_GULF_DATA = calendarDay(1975, 1, 1);

const LEAVE_OUT = `Leave assets out with ${option('assets')} to use more of the history.`;

/** Names the assets that cut the common window at one end. */
function cutting(edge: (track: Track) => number, sign: number, verb: string): Check {
  return ({ tracks, frequency }) => {
    const ranked = [...tracks].sort((a, b) => sign * (edge(b) - edge(a)));
    const widest = edge(ranked[ranked.length - 1]);
    const cutters = ranked.filter((track) => isHole(sign * (edge(track) - widest), frequency));
    if (cutters.length === 0) return [];
    const others = cutters.slice(1, 4).map((track) => `${track.name} (${isoDate(edge(track))})`);
    return [
      `${cutters[0].name} ${verb} on ${isoDate(edge(cutters[0]))}, which cuts the common window: other data ` +
        `${verb} on ${isoDate(widest)}. ${others.length > 0 ? `Next come ${listNames(others)}. ` : ''}${LEAVE_OUT}`,
    ];
  };
}

export const lateStart = cutting(({ days }) => days[0], 1, 'starts');
export const earlyEnd = cutting(({ days }) => days[days.length - 1], -1, 'ends');

export function sparseAsset({ tracks, frequency, starts, ends, keyOf }: Evidence): string[] {
  const [first, last] = [keyOf(starts[0]), keyOf(ends[ends.length - 1])];
  const held = tracks.map(({ days }) => bisectRight(days, last) - bisectLeft(days, first));
  const comparable = tracks.every((track) => (track.frequency ?? frequency).perYear === frequency.perYear);
  const [fewest, most] = [Math.min(...held), Math.max(...held)];
  if (!comparable || fewest + 1 >= (1 - TOLERATED_LOSS) * most) return [];
  return [`${tracks[held.indexOf(fewest)].name} has values on only ${fewest} of ${count(most, 'date')}. ${LEAVE_OUT}`];
}

/** Each return counts as one period, which is only right on average if their lengths differ. */
export function unevenSpacing(evidence: Evidence): string[] {
  const { frequency, starts, ends, perYear } = evidence;
  if (perYear === undefined) return [];
  const spans = ends.map((end, k) => end - starts[k]);
  const counted = countedPerYear(evidence);
  const fifth = Math.ceil(spans.length / 5);
  const [early, late] = [spans.slice(0, fifth), spans.slice(-fifth)].map(median);
  const remedy = `Even them out with ${option('resample')}, or give ${option('periodsPerYear')}.`;
  const rate = `${short(counted, 3)} returns a year`;
  if (frequency.name === 'irregular')
    return [`The dates have no usual frequency, and were counted as ${rate}. ${remedy}`];
  const finding = `The dates look ${frequency.name} (${frequency.perYear} a year), but there are ${rate}`;
  if (perYear !== frequency.perYear) {
    const changes = Math.max(early / late, late / early) > CHANGED_SPACING;
    return changes ? [`${finding}, which is the count used, since their spacing changes. ${remedy}`] : [];
  }
  const isOff = ends.length / counted > SHORTEST_COUNT && Math.abs(counted / perYear - 1) > TOLERATED_LOSS;
  return isOff ? [`${finding}. ${remedy}`] : [];
}

/** A download often ends with today's price, a few days into a period. */
export function briefPeriods(evidence: Evidence): string[] {
  const { frequency, starts, ends, perYear } = evidence;
  const brief = ends.filter((end, k) => end - starts[k] < frequency.spacing / 2).map(isoDate);
  if (brief.length === 0 || perYear === undefined || unevenSpacing(evidence).length > 0) return [];
  const remedy = `Cut them off with ${option('to')}, or use ${option('resample')}.`;
  return [`Returns over less than half a period were counted as whole ones: ${listNames(brief)}. ${remedy}`];
}

/** Values that were matched by calendar period may be those of different days in it. */
export function differentDaysOfThePeriod({ tracks, frequency, ownDays }: Evidence): string[] {
  if (!ownDays) return [];
  const latest = ownDays[0].map((_, k) => ownDays.reduce((most, days) => Math.max(most, days[k]), -Infinity));
  const early = tracks.filter((_, i) => median(latest.map((day, k) => day - ownDays[i][k])) >= SAME_CLOSE);
  const closes = ownDays.map((days) => mode(days.map((day) => (isWeekend(day) ? FRIDAY : weekday(day)))));
  const midweek = tracks.some(
    (track, i) => track.frequency?.name === 'weekly' && closes[i] !== MONDAY && closes[i] !== FRIDAY,
  );
  if (frequency.name === 'weekly' && midweek && new Set(closes).size > 1) {
    const parts = groups(tracks, (_, i) => closes[i]).map(([day, own]) => `${namesOf(own)} on ${weekdayName(day)}s`);
    return [
      `The weeks end on different days: ${parts.join('; ')}. Returns that overlap only in part understate the ` +
        `correlations. Use daily prices, or take longer returns with ${option('resample')}.`,
    ];
  }
  if (early.length === 0) return [];
  return [
    `The ${frequency.name} dates of ${namesOf(early)} fall earlier than the others', and were matched by calendar ` +
      "period. That is right if each row holds its period's closing value; if not, the correlations are wrong.",
  ];
}

/** A Sunday was taken to end its week. Only a correlation with a series that is dated otherwise can confirm that. */
export function weeksDatedAtWeekends({ assets, frequency, ownDays }: Evidence): string[] {
  if (!ownDays || frequency.name !== 'weekly') return [];
  const isAtWeekends = ({ track }: Suspect): boolean =>
    track.frequency?.name === 'weekly' && share(track.days, isWeekend) > 0.5;
  const doubtful = assets.filter((asset) => isAtWeekends(asset) && asset.track.source.options.shift === undefined);
  const others = spread(
    assets.filter((asset) => !isAtWeekends(asset)),
    WITNESSES,
  );
  const isConfirmed = ({ track }: Suspect): boolean => others.some((other) => isReal(agreementOf(track, other.track)));
  if (doubtful.length === 0 || others.length === 0 || spread(doubtful, WITNESSES).some(isConfirmed)) return [];
  const { days, source } = doubtful[0].track;
  return [
    `The weeks of ${namesOf(doubtful.map(({ track }) => track))} are dated on ${weekdayName(weekday(days[0]))}s, which were taken ` +
      `to end them. If they start them, set ${option('shift')} to 1 for ${source.name}.`,
  ];
}

/** Years of two digits from another era, or of the wrong century, put the weekend on other days of the week. */
export function weekendOnOtherDays({ assets }: Evidence): string[] {
  const closedDays = memoised((days: readonly Day[]) => {
    const traded = tradedWeekdays(days);
    return days.length < FEWEST_FOR_A_WEEK ? [] : range(7).filter((day) => !traded.includes(day));
  });
  const isOdd = ({ track: { frequency, days, source } }: Suspect): boolean => {
    const closed = frequency?.name === 'daily' && source.options.shift === undefined ? closedDays(days) : [];
    const isGulf =
      closed.includes(FRIDAY) && (closed.includes(THURSDAY) || closed.includes(SATURDAY)) && days[0] > FIRST_GULF_DATA;
    return closed.length === 2 && !isGulf && !(closed.includes(SATURDAY) && closed.includes(SUNDAY));
  };
  const odd = assets.filter(isOdd).map(({ track }) => track);
  if (odd.length === 0) return [];
  const [one, other] = closedDays(odd[0].days).map(weekdayName);
  return [
    `${namesOf(odd)}: there are no values on ${one}s and ${other}s, which is no market's weekend. If the years are ` +
      `those of another calendar, write them in full. If the days are off, move them with ${option('shift')}.`,
  ];
}

/** The first days of one year's months, with day and month swapped, are in order either way, and so cannot be mended. */
export function monthsAsJanuaryDays({ starts, ends, perYear }: Evidence): string[] {
  const isEarlyJanuary = (day: Day): boolean => /-01-(0\d|1[0-2])$/.test(isoDate(day));
  const isUnbroken = ends.every((end, k) => end - starts[k] === 1);
  if (perYear === undefined || !isUnbroken || !ends.every(isEarlyJanuary) || !ends.some(isWeekend)) return [];
  return [
    'The dates are the first days of one January. If they are months, whose day and month a spreadsheet swapped, ' +
      `set ${option('periodsPerYear')} to 12.`,
  ];
}
