import { listNames, percent, type Measure } from '@conelq/model';
import type { GoalBenchmark, GoalFigures } from '@conelq/portfolio';
import { ranked } from '../../document/ranking.ts';
import { singular, type Amount } from '../../document/words.ts';

export const AIMS: Readonly<Record<Measure, string>> = {
  'squared-shortfall': 'the least squared shortfall',
  shortfall: 'the least expected shortfall',
  chance: 'the greatest chance',
};

export const WITH_ERROR = 'Allowing for error in the estimates';
export const IF_EXACT = 'If the estimates are exact';

export const SHORTFALL_MEANING =
  'The expected shortfall is the average amount missing from the goal, with every success counted as zero.';

export const GAMBLES =
  'A plan for the greatest chance gambles when it is behind, since a near miss counts as much as ruin. Mind its shortfall.';

export const NO_MARGIN =
  'A goal plan stops at its goal, so a small fee or less interest can turn many successes into near misses.';

/** A share of a mix under this is left out of its description. */
const LEAST_SHARE = 0.005;
const MOST_NAMED = 4;

/** A chance from a simulation, which cannot tell a small one from none. */
export function sampledChance(share: number): string {
  if (share < 0.01) return 'under 1%';
  return share > 0.99 ? 'over 99%' : percent(share, 0);
}

/** A chance from a grid, which is good for a tenth of a percentage point. */
export function gridChance(share: number): string {
  if (share < 0.001) return 'under 0.1%';
  return share > 0.999 ? 'over 99.9%' : percent(share);
}

/** The two cells that always stand together. */
export function goalCells(figures: GoalFigures, amount: Amount, write = gridChance): string[] {
  return [write(figures.chance), amount(figures.shortfall)];
}

export const GOAL_HEADER = ['Chance', 'Expected shortfall'];

/** How often a flow or rate applies, given the unit in the plural. */
export const each = (unit?: string): string => (unit ? `a ${singular(unit)}` : 'per unit of time');

/** What reaching a goal means. One of zero is not to run out. */
export function reaching(goal: number, amount: Amount): string {
  return goal === 0 ? 'not being out of money' : `having ${amount(goal)} or more`;
}

export const nearMiss = (goal: number): string => (goal === 0 ? 'a very near miss' : 'a miss of under 1%');

/** The chance and the shortfall in one sentence, after saying what they rest on. */
export function oddsOf(basis: string, aim: string, figures: GoalFigures, amount: Amount, write = gridChance): string {
  const [odds, shortfall] = goalCells(figures, amount, write);
  return `${basis}, the chance of ${aim} is ${odds}, with an expected shortfall of ${shortfall}.`;
}

function mixInWords(weights: GoalBenchmark['weights']): string {
  const [names, shares] = [Object.keys(weights), Object.values<number>(weights)];
  const held = ranked(shares.map(Math.abs)).filter((i) => Math.abs(shares[i]) >= LEAST_SHARE);
  const named = held.length === MOST_NAMED + 1 ? held.length : MOST_NAMED;
  const parts = held.slice(0, named).map((i) => `${percent(shares[i], 0)} ${names[i]}`);
  const cash = shares.reduce((left, share) => left - share, 1);
  if (held.length > named) parts.push(`${held.length - named} more assets`);
  if (Math.abs(cash) >= LEAST_SHARE) parts.push(`${percent(Math.abs(cash), 0)} ${cash > 0 ? 'cash' : 'borrowed'}`);
  return listNames(parts);
}

/** What a benchmark holds, at first and at last. */
export function holdsInWords({ weights, finalWeights, mixes }: GoalBenchmark): string {
  const [first, last] = mixes ?? [weights, finalWeights].map(mixInWords);
  return first === last ? first : `from ${first} to ${last}`;
}
