import { range } from 'd3-array';
import { isSummer } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import { agreement, isReal, tamed } from '../series/correlation.ts';
import { PERSISTENT } from '../series/kind.ts';
import { spread } from '../series/statistics.ts';
import type { Track } from '../series/track.ts';
import { namesOf, type Evidence } from './check.ts';

/** Every asset is compared with at least this many others, and with more while the pairs of returns stay this few. */
const FEWEST_WITNESSES = 2;
const MOST_PAIRS = 400_000;
/** The correlation across a lag must be this many times that of the same dates. Smoothed returns give less. */
const STRONGER = 1.25;

interface Subject {
  readonly track: Track;
  readonly moves: Float64Array;
}

/** A part of the year, as words and as the rows of its returns. */
type Season = readonly [words: string, rows: readonly number[]];

/** Names the assets that move with others a period later more than they do in the same one. */
export function laggingSeries({ assets, ends, frequency }: Evidence): string[] {
  const rows = range(1, ends.length - 1);
  const summer = ends.map(isSummer);
  const seasons: Season[] = [['', rows]];
  if (frequency.name === 'daily') {
    seasons.push([' from April to October', rows.filter((k) => summer[k])]);
    seasons.push([' from November to March', rows.filter((k) => !summer[k])]);
  }
  // The returns of cash, and of funds that smooth theirs, are much the same a period later.
  const subjects = (assets.length > 1 ? assets : [])
    .map(({ track, returns }): Subject => ({ track, moves: tamed(returns) }))
    .filter(({ moves }) => agreement(moves, moves, rows, 1).strength < PERSISTENT);
  const witnesses = spread(
    subjects,
    Math.max(FEWEST_WITNESSES, Math.floor(MOST_PAIRS / subjects.length / rows.length)),
  );
  const trials = seasons.length * witnesses.length * subjects.length;
  const follows = (leader: Subject, follower: Subject): boolean =>
    seasons.some(([, own]) => isStronger(leader, follower, own, 1, trials));

  for (const witness of witnesses) {
    const later = subjects.filter((other) => follows(witness, other));
    if (later.length > 0) return [describe([witness], later, seasons, frequency.name)];
    const earlier = subjects.filter((other) => follows(other, witness));
    if (earlier.length > 0) return [describe(earlier, [witness], seasons, frequency.name)];
  }
  return [];
}

/** Whether two assets agree across a `lag` of 1 clearly more than on the same dates, or the reverse for 0. */
function isStronger(leader: Subject, follower: Subject, rows: readonly number[], lag: 0 | 1, trials = 1): boolean {
  const own = agreement(leader.moves, follower.moves, rows, lag);
  return (
    isReal(own, trials) && own.strength > STRONGER * agreement(leader.moves, follower.moves, rows, 1 - lag).strength
  );
}

function describe(leaders: Subject[], followers: Subject[], seasons: readonly Season[], frequency: string): string {
  const [[leader], [follower]] = [leaders, followers];
  const isSeasonal = seasons.some(([, own]) => isStronger(leader, follower, own, 0));
  const lagging = seasons.filter(([, own]) => isStronger(leader, follower, own, 1));
  const [season, rows] = lagging[isSeasonal ? lagging.length - 1 : 0];
  const [across, same] = [1, 0].map((lag) => agreement(leader.moves, follower.moves, rows, lag).strength.toFixed(2));
  const [first, second] = [leaders, followers].map((some) => some.map(({ track }) => track));
  const isApart = second.every(({ source }) => first.every((track) => track.source !== source));
  const shift = ` If the dates of ${second[0].source.name} are late, set ${option('shift')} to -1 for that file.`;
  const [step, hours] =
    frequency === 'daily' ? ['a day', ', as for markets that close hours apart'] : ['one period', ''];
  return (
    `${namesOf(second)} lags ${namesOf(first)} by ${step}${season}: the correlation is ${across} across that lag, but ` +
    `the ${same} of the same dates was used.${isApart && !season ? shift : ''} If the dates cannot be corrected${hours}, ` +
    `take longer returns with ${option('resample')}.`
  );
}
