import { chance, ConelqError, count, exactMoney, money, requireChoice, requireNumber, short } from '@conelq/model';
import type { GoalProblem } from '@conelq/model';
import type { Draws } from '../../outlook/draws.ts';
import type { EstimatedMarket } from '../../plan/terms.ts';
import { FREQUENCIES, tradingDates } from '../../simulation/rebalancing.ts';
import type { Rebalancing } from '../../simulation/types.ts';
import { DrawnMenu } from '../paths/follow.ts';
import { outlookFigures } from '../paths/outlook.ts';
import { figuresOf } from '../scheme/law.ts';
import { evolvePolicy, policyOn } from '../scheme/solution.ts';
import { cashOutcome, ledgerOf, savedPerUnit, securesFloor, type Changes } from '../strategy/ledger.ts';
import { requireSafeFloor } from '../strategy/limits.ts';
import { menuOf } from '../strategy/menu.ts';
import { goalProblem, type FindTerms, type GoalPlanTerms } from '../terms.ts';
import { FINDABLE, type Findable, type Found } from '../types.ts';
import { furthest, narrow, trial, type Search, type Trial } from './search.ts';

const DEFAULT_CHANCE = 0.9;
/** The first trial leaves this share of the money at stake to be earned by risk, and each next one twice as much. */
const FIRST_STRIDE = 0.15;
const MOST_DOUBLINGS = 60;
/** Money is rounded to at most this share of a bracket, and brackets end at this share of the first stride. */
const ROUNDING = { ofBracket: 0.02, finest: 2e-4, error: 1e-6 };
/** The horizons that are tried, in years, until one is past the answer. */
const HORIZONS = [1, 2, 3, 5, 7, 10, 14, 20, 28, 40, 55, 75, 100];
const MOST_YEARS = Math.max(...HORIZONS);
/** About as many plans as a search solves. */
const USUAL_TRIALS = 8;

/** What every search needs. The problem's own value of the term that is sought does not count. */
interface Hunt {
  readonly problem: GoalProblem;
  readonly wanted: number;
  readonly rebalance: Rebalancing;
  chanceWith(changes: Changes): number;
}

type Answer = Pick<Found, 'value' | 'note'> & Partial<Pick<Found, 'bound'>>;

function outOfReach({ wanted }: Hunt, subject: string, best: number, where: string, remedy: string): ConelqError {
  const message = `No ${subject} gives a chance of ${short(100 * wanted)}%. The best chance is ${chance(best)}, ${where}.`;
  return new ConelqError('UNREACHABLE_TARGET', `${message} ${remedy}`, { field: 'chance', bestChance: best });
}

/** `value` as a whole multiple of the greatest power of ten up to `step`. */
function roundTo(value: number, step: number, round = Math.round): number {
  const power = Math.floor(Math.log10(step));
  return Number(`${round(value / 10 ** power)}e${power}`);
}

/** A search among amounts of money, which grow more demanding from `start` by `stride` and end at `end`. */
function searchMoney(wanted: number, chanceAt: Search['chanceAt'], start: number, stride: number, end: number): Trial {
  const finest = ROUNDING.finest * Math.abs(stride);
  const round: Search['round'] = (value, width) =>
    width > finest ? roundTo(value, Math.max(ROUNDING.ofBracket * width, finest)) : undefined;
  const search = { wanted, chanceAt, round };
  const safely = (value: number): number => roundTo(value, finest, stride < 0 ? Math.ceil : Math.floor);
  const beyond = (value: number): boolean => (value - end) * stride >= 0;
  const safest = beyond(start) ? end : start;
  // An amount that is round but for rounding errors is usually enough as it stands.
  const near = roundTo(safest, finest);
  const isRound = Math.abs(near - safest) <= ROUNDING.error * finest && chanceAt(near) >= wanted;
  const first = trial(search, isRound ? near : safely(safest));
  if (first.chance < wanted || wanted === 1 || beyond(start)) return first;
  const values = Array.from({ length: MOST_DOUBLINGS }, (_, k) => start + stride * 2 ** k)
    .map((value) => roundTo(value, ROUNDING.ofBracket * Math.abs(value - start)))
    .filter((value) => !beyond(value));
  return furthest(search, first, Number.isFinite(end) ? [...values, safely(end)] : values);
}

/** The least of a term that adds `yields` to terminal wealth for each unit, from a problem in which it is 0. */
function leastPaid(
  { problem, wanted, chanceWith }: Hunt,
  key: 'wealth' | 'extra',
  yields: number,
  least: number,
): Trial {
  const { goal, floor = -Infinity } = problem;
  const inCash = cashOutcome(ledgerOf(problem, { [key]: 0 }));
  const [secure, lowest] = [goal, floor].map((level) => (level - inCash) / yields);
  const stride = (-FIRST_STRIDE * ledgerOf(problem, { [key]: secure }).unit) / yields;
  return searchMoney(wanted, (value) => chanceWith({ [key]: value }), secure, stride, Math.max(lowest, least));
}

function findContribution(hunt: Hunt): Answer {
  return leastPaid(hunt, 'extra', savedPerUnit(ledgerOf(hunt.problem)), -Infinity);
}

function findWealth(hunt: Hunt): Answer {
  const { unit, worth } = ledgerOf(hunt.problem);
  const { value } = leastPaid(hunt, 'wealth', unit / worth(0), 0);
  return { value, ...(value === 0 && { note: 'What is paid in later is enough, with nothing to start from.' }) };
}

function findGoal(hunt: Hunt): Answer {
  const { problem, wanted, chanceWith } = hunt;
  const ledger = ledgerOf(problem);
  requireSafeFloor(problem, ledger);
  const goal = Math.max(cashOutcome(ledger), 0);
  const stride = FIRST_STRIDE * ledgerOf(problem, { goal }).unit;
  const found = searchMoney(wanted, (value) => chanceWith({ goal: value }), goal, stride, Infinity);
  if (found.chance >= wanted) return { value: found.value, bound: 'most' };
  throw outOfReach(
    hunt,
    'goal',
    found.chance,
    'for a goal of 0, which is not running out',
    'Spend less or start with more.',
  );
}

/** Horizons are counted in months, or in trading periods where those are longer. */
function findYears(hunt: Hunt): Answer {
  const { problem, wanted, rebalance, chanceWith } = hunt;
  const { monthly } = FREQUENCIES;
  const perYear = typeof rebalance === 'number' ? monthly : Math.min(FREQUENCIES[rebalance], monthly);
  const chanceAt = (periods: number): number =>
    chanceWith({ horizon: periods / perYear, rebalance: tradingDates(rebalance, periods / perYear) });
  const search: Search = { wanted, chanceAt, round: (value) => Math.round(value) };
  const lastPayment = problem.payments.at(-1)?.time ?? 0;
  const fewest = Math.max(Math.ceil(lastPayment * perYear), 1);
  const ladder = HORIZONS.map((years) => years * perYear).filter((periods) => periods > fewest);
  const shortest = `The horizon cannot be shorter than ${lastPayment > 0 ? 'the time of the last payment' : 'that'}.`;
  const answer = ({ value }: Trial, note?: string): Answer => ({ value: value / perYear, ...(note && { note }) });

  const tried = [trial(search, fewest)];
  if (tried[0].chance >= wanted) {
    if (problem.at(0).contribution >= 0) return answer(tried[0], shortest);
    const longest = furthest(search, tried[0], ladder);
    const lasts = `The money lasts for ${MOST_YEARS} years or more. No longer horizon was tried.`;
    return { ...answer(longest, longest.value === ladder.at(-1) ? lasts : undefined), bound: 'most' };
  }
  for (const periods of ladder) {
    const next = trial(search, periods);
    if (next.chance >= wanted) return answer(narrow(search, next, tried[tried.length - 1]));
    tried.push(next);
  }
  const best = tried.reduce((most, each) => (each.chance > most.chance ? each : most));
  const where = best.chance > 0 ? `after ${count(Number(short(best.value / perYear, 4)), 'year')}` : 'at any length';
  const { floor } = problem;
  const held =
    floor === undefined ? '' : ` The floor of ${exactMoney(floor)} holds the plan back, and cash must secure it.`;
  const changes =
    problem.goal === 0
      ? 'Lower the chance, start with more, or spend less.'
      : `Lower the goal of ${money(problem.goal)} or the chance, start with more, or pay in more.`;
  const late = lastPayment > 0 ? ' To try horizons that end before the last payment, leave it out.' : '';
  const from = lastPayment > 0 ? `from ${short(lastPayment, 4)} ` : '';
  const remedy = changes + held + late;
  throw outOfReach(hunt, `horizon ${from}up to ${MOST_YEARS} years`, best.chance, where, remedy);
}

const SEARCHES: Record<Findable, { readonly standIn: number; find(hunt: Hunt): Answer }> = {
  contribution: { standIn: 0, find: findContribution },
  wealth: { standIn: 1, find: findWealth },
  goal: { standIn: 0, find: findGoal },
  years: { standIn: MOST_YEARS, find: findYears },
};

/** Solves for one term, so that the outlook on `draws` has the wanted chance. Each trial is the best plan for its terms. */
export function findTerm(
  market: EstimatedMarket,
  { find, chance: asked = DEFAULT_CHANCE, ...terms }: Partial<GoalPlanTerms> & FindTerms & { readonly find: Findable },
  draws: Draws,
  onProgress?: (done: number, total: number) => void,
): Omit<Found, 'chance' | 'withFee'> {
  requireChoice('find', find, FINDABLE);
  const wanted = requireNumber('chance', asked, 'above 0% and at most 100% (90% is 0.9)', (p) => p > 0 && p <= 1);
  const problem = goalProblem(market, { ...terms, [find]: SEARCHES[find].standIn } as GoalPlanTerms);
  const menu = menuOf(problem);
  const drawn = problem.driftError && new DrawnMenu(problem, menu, draws);
  let trials = 0;

  function chanceWith(changes: Changes): number {
    const ledger = ledgerOf(problem, changes);
    if (!securesFloor(ledger)) return 0;
    if (ledger.start >= 0) return 1;
    onProgress?.(trials, Math.max(++trials + 1, USUAL_TRIALS));
    const policy = policyOn(ledger, menu, problem.measure, 'fine');
    const figures = drawn ? outlookFigures(drawn, ledger, policy) : figuresOf(ledger, evolvePolicy(ledger, policy));
    // Only cash is certain, though every path of a sample may reach the goal.
    return Math.min(figures.chance, 1 - 1 / draws.paths);
  }

  const {
    value,
    note,
    bound = 'least',
  } = SEARCHES[find].find({ problem, wanted, rebalance: terms.rebalance ?? 'monthly', chanceWith });
  return { term: find, value: value + 0, bound, wanted, ...(note !== undefined && { note }) };
}
