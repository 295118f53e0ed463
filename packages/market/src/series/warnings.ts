import { count, listNames, short } from '@conelq/model';
import { bisectLeft, bisectRight } from 'd3-array';
import { isoDate } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import { median, persistence, share, SIGMA_PER_MEDIAN } from './statistics.ts';
import { DAYS_A_YEAR, isHole } from './frequency.ts';
import type { Joined } from './join.ts';
import { DECIMAL_VOLATILITY, HIGHEST_CASH_RATE, LEVEL_PERSISTENCE, PERSISTENT } from './kind.ts';
import type { Track } from './track.ts';

/** A move is extreme past this many of the asset's usual deviations. */
const EXTREME = 8;
/** A spike is a log return past the first figure, of which the next return leaves less than the second share. */
const SPIKE = 0.2;
const UNREVERSED = 0.2;
/** A two-for-one split is a log return of -0.69. */
const JUMP = 0.6;
const WILD_VOLATILITY = 3;
/** Log returns that differ by less than this differ by rounding alone. */
const ROUNDING = 1e-12;
/** The share of dates that one asset's gaps may cost, and by which the dates may be off their frequency. */
const TOLERATED_LOSS = 0.15;
/** Unlike those of cash, a risky asset's returns are negative at least this often. */
const LOSING_SHARE = 0.2;
/** A standstill counts from this many returns and this share of them all, in an asset that is otherwise this volatile. */
const STANDSTILL = { returns: 6, share: 0.05, volatility: 0.02 };
const MOST_OF_A_KIND = 5;

/** Whatever in the returns or their dates deserves a look before they are trusted. */
export function inspect(tracks: readonly Track[], joined: Joined, periodsPerYear: number, assets: number): string[] {
  const findings = tracks.slice(0, assets).map((track, i) => inspectAsset(track, joined.returns[i], joined));
  const about = (test: (finding: Finding, i: number) => boolean, remark: string): string[] => {
    const names = tracks.filter((_, i) => i < assets && test(findings[i], i)).map(({ name }) => name);
    return names.length > 0 ? [`${listNames(names)}: ${remark}`] : [];
  };
  return [
    ...inspectWindow(tracks, joined),
    ...(periodsPerYear === joined.frequency.perYear ? inspectSpacing(joined) : []),
    ...capped(
      findings.flatMap(({ spikes }) => spikes),
      'spike',
    ),
    ...capped(
      findings.flatMap(({ jumps }) => jumps),
      'jump',
    ),
    ...capped(
      findings.flatMap(({ standstills }) => standstills),
      'standstill',
    ),
    ...about(
      ({ constant }) => constant,
      `constant, and so apparently free of risk. Leave it out with ${option('assets')}.`,
    ),
    ...about(
      ({ stale }) => stale,
      `unchanged on most dates, which understates its correlations. Try ${option('resample')}.`,
    ),
    ...about(
      ({ wild }) => wild,
      `volatility is over ${100 * WILD_VOLATILITY}% a year. Check ${option('values')} and ${option('column')}.`,
    ),
    ...about(
      ({ faint }) => faint,
      `read as percent, its returns are a hundredth of a risky asset's. If they are decimals, set ${option('values')}; ` +
        'a file must write all its returns alike.',
    ),
    ...about(
      ({ persistent }) => persistent,
      `each return is close to the one before, as with yields or cumulative returns. Check ${option('values')}.`,
    ),
    ...about(
      (_, i) => /-rf$|excess/i.test(tracks[i].name),
      'named like an excess return, from which a plan would take the rate again.',
    ),
  ];
}

interface Finding {
  readonly spikes: string[];
  readonly jumps: string[];
  readonly standstills: string[];
  readonly constant: boolean;
  readonly stale: boolean;
  readonly wild: boolean;
  readonly faint: boolean;
  readonly persistent: boolean;
}

function inspectAsset(track: Track, returns: readonly number[], joined: Joined): Finding {
  const { ends, keyOf, frequency } = joined;
  const deviation = SIGMA_PER_MEDIAN * median(returns.map(Math.abs));
  const percent = (change: number): string => `${change > 0 ? '+' : ''}${short(100 * Math.expm1(change), 3)}%`;
  const move = (k: number): string => {
    const day = track.days.findLast((own) => keyOf(own) === keyOf(ends[k])) ?? ends[k];
    return `${track.place(day)}: ${track.name} moves ${percent(returns[k])} on ${isoDate(day)}`;
  };
  const spikes: string[] = [];
  const jumps: string[] = [];
  for (let k = 0; k < returns.length && spikes.length + jumps.length <= MOST_OF_A_KIND; k++) {
    const size = Math.abs(returns[k]);
    if (size < Math.max(SPIKE, EXTREME * deviation)) continue;
    if (Math.abs(returns[k] + returns[k + 1]) < UNREVERSED * size) {
      spikes.push(
        `${move(k)} and then ${percent(returns[++k])}. A spike that reverses is usually a bad value; it was kept.`,
      );
    } else if (size > JUMP && track.kind === 'prices') {
      jumps.push(`${move(k)}. If that is a split or a change of unit, use adjusted prices.`);
    }
  }
  const constant = returns.every((change) => Math.abs(change - returns[0]) < ROUNDING);
  const stale = !constant && share(returns, (change) => change === 0) > 0.5;
  const volatility = deviation * Math.sqrt(frequency.perYear);
  const wild = volatility > WILD_VOLATILITY;
  const standstills = !stale && volatility > STANDSTILL.volatility ? standstill(track, returns, joined) : [];
  const faint =
    track.kind === 'percent' &&
    100 * volatility < DECIMAL_VOLATILITY &&
    share(returns, (change) => change < 0) > LOSING_SHARE &&
    persistence(returns) < PERSISTENT;
  const mayBeLevels = track.kind !== 'prices' && (deviation / SIGMA_PER_MEDIAN) * frequency.perYear > HIGHEST_CASH_RATE;
  const persistent = mayBeLevels && persistence(returns) > LEVEL_PERSISTENCE;
  return { spikes, jumps, standstills, constant, stale, wild, faint, persistent };
}

/** A long run without a move is how a gap looks once it is filled with zero returns, or with the nearest price. */
function standstill({ name }: Track, returns: readonly number[], { starts, ends }: Joined): string[] {
  let [run, longest, last] = [0, 0, 0];
  returns.forEach((change, k) => {
    run = change === 0 ? run + 1 : 0;
    if (run > longest) [longest, last] = [run, k];
  });
  if (longest < Math.max(STANDSTILL.returns, STANDSTILL.share * returns.length)) return [];
  return [
    `${name} does not move from ${isoDate(starts[last - longest + 1])} to ${isoDate(ends[last])}, which understates ` +
      `its risk. If a gap was filled in, blank those cells, or cut them off with ${option('from')} or ${option('to')}.`,
  ];
}

function capped(warnings: readonly string[], noun: string): string[] {
  if (warnings.length <= MOST_OF_A_KIND) return [...warnings];
  return [...warnings.slice(0, MOST_OF_A_KIND), `There are more ${noun}s like these.`];
}

/** Names the assets that cut the common window at either end, or thin it out. */
function inspectWindow(tracks: readonly Track[], { frequency, starts, ends, keyOf }: Joined): string[] {
  const remedy = `Leave assets out with ${option('assets')} to use more of the history.`;
  const cut = (edge: (track: Track) => number, sign: number, verb: string): string[] => {
    const ranked = [...tracks].sort((a, b) => sign * (edge(b) - edge(a)));
    const widest = edge(ranked[ranked.length - 1]);
    const cutters = ranked.filter((track) => isHole(sign * (edge(track) - widest), frequency));
    if (cutters.length === 0) return [];
    const others = cutters.slice(1, 4).map((track) => `${track.name} (${isoDate(edge(track))})`);
    return [
      `${cutters[0].name} ${verb} on ${isoDate(edge(cutters[0]))}, which cuts the common window: other data ` +
        `${verb} on ${isoDate(widest)}. ${others.length > 0 ? `Next come ${listNames(others)}. ` : ''}${remedy}`,
    ];
  };

  const [first, last] = [keyOf(starts[0]), keyOf(ends[ends.length - 1])];
  const held = tracks.map(({ days }) => bisectRight(days, last) - bisectLeft(days, first));
  const comparable = tracks.every((track) => (track.frequency ?? frequency).perYear === frequency.perYear);
  const [fewest, most] = [Math.min(...held), Math.max(...held)];
  const sparse = `${tracks[held.indexOf(fewest)].name} has values on only ${fewest} of ${count(most, 'date')}. ${remedy}`;
  return [
    ...cut(({ days }) => days[0], 1, 'starts'),
    ...cut(({ days }) => days[days.length - 1], -1, 'ends'),
    ...(comparable && fewest + 1 < (1 - TOLERATED_LOSS) * most ? [sparse] : []),
  ];
}

/** Each return counts as one period, which is wrong if the frequency changes on the way. */
function inspectSpacing({ frequency, starts, ends }: Joined): string[] {
  const spans = ends.map((end, k) => end - starts[k]);
  const years = spans.reduce((sum, span) => sum + span, 0) / DAYS_A_YEAR;
  const observed = spans.length / years;
  if (frequency.name !== 'irregular' && years > 0.25 && Math.abs(observed / frequency.perYear - 1) > TOLERATED_LOSS) {
    return [
      `The dates look ${frequency.name} (${frequency.perYear} a year), but there are ${short(observed, 3)} returns a year. ` +
        `Even them out with ${option('resample')}, or give ${option('periodsPerYear')}.`,
    ];
  }
  const brief = ends.filter((_, k) => spans[k] < frequency.spacing / 2).map(isoDate);
  const remedy = `Cut them off with ${option('to')}, or use ${option('resample')}.`;
  return brief.length > 0
    ? [`Returns over less than half a period were counted as whole ones: ${listNames(brief)}. ${remedy}`]
    : [];
}
