import { range } from 'd3-array';
import { isSummer } from '../cells/calendar.ts';
import { option } from '../reading/option-name.ts';
import { agreement, isReal, tamed } from '../series/correlation.ts';
import { PERSISTENT } from '../series/kind.ts';
import { spread } from '../series/statistics.ts';
import { namesOf, type Evidence, type Suspect } from './check.ts';

/** Every asset is compared with at least this many others, and with more while the pairs of returns stay this few. */
const FEWEST_WITNESSES = 2;
const MOST_PAIRS = 400_000;
/** The correlation across a lag must be this many times that of the same dates. Smoothed returns give less. */
const STRONGER = 1.25;

interface Subject extends Suspect {
  readonly moves: Float64Array;
}

/** Names the assets that move with others a period later more than they do in the same one. */
export function laggingSeries({ assets, ends, frequency }: Evidence): string[] {
  const rows = range(1, ends.length - 1);
  const summer = ends.map(isSummer);
  const seasons: [string, number[]][] = [['', rows]];
  if (frequency.name === 'daily') {
    seasons.push([' from April to October', rows.filter((k) => summer[k])]);
    seasons.push([' from November to March', rows.filter((k) => !summer[k])]);
  }
  // The returns of cash, and of funds that smooth theirs, are much the same a period later.
  const subjects = (assets.length > 1 ? assets : [])
    .map((asset): Subject => ({ ...asset, moves: tamed(asset.returns) }))
    .filter(({ moves }) => agreement(moves, moves, rows, 1).strength < PERSISTENT);
  const witnesses = spread(
    subjects,
    Math.max(FEWEST_WITNESSES, Math.floor(MOST_PAIRS / subjects.length / rows.length)),
  );
  const trials = seasons.length * witnesses.length * subjects.length;

  for (const [season, own] of seasons) {
    for (const witness of witnesses) {
      const [later, earlier] = [1, -1].map((lag) => subjects.filter((other) => lags(witness, other, own, lag, trials)));
      if (later.length > 0) return [describe([witness], later, season, own, frequency.name)];
      if (earlier.length > 0) return [describe(earlier, [witness], season, own, frequency.name)];
    }
  }
  return [];
}

function lags(leader: Subject, follower: Subject, rows: readonly number[], lag: number, trials: number): boolean {
  const across = agreement(leader.moves, follower.moves, rows, lag);
  return isReal(across, trials) && across.strength > STRONGER * agreement(leader.moves, follower.moves, rows).strength;
}

function describe(leaders: Subject[], followers: Subject[], season: string, rows: number[], frequency: string): string {
  const [across, same] = [1, 0].map((lag) =>
    agreement(leaders[0].moves, followers[0].moves, rows, lag).strength.toFixed(2),
  );
  const [first, second] = [leaders, followers].map((some) => some.map(({ track }) => track));
  const step = frequency === 'daily' ? 'a day' : 'one period';
  const isApart = second.every(({ source }) => first.every((track) => track.source !== source));
  const shift = ` If the dates of ${second[0].source.name} are late, set ${option('shift')} to -1 for that file.`;
  const hours = frequency === 'daily' ? ', as for markets that close hours apart,' : ',';
  return (
    `${namesOf(second)} lags ${namesOf(first)} by ${step}${season}: the correlation is ${across} across that lag, ` +
    `and ${same} on the same dates, which is the one that was used.${isApart && !season ? shift : ''} If the dates ` +
    `cannot be corrected${hours} take longer returns with ${option('resample')}.`
  );
}
