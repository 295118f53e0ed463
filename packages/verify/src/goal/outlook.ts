// A goal plan's outlook, against the verifier's own paths, each of which draws its drift once.
import { absent, group, type Reader } from '../figures/readers.ts';
import { once } from '../kernels/memo.ts';
import { normals, uniforms } from '../kernels/random.ts';
import { lastAtMost } from '../kernels/vectors.ts';
import { sameMoment, shareBelow } from '../outlook/agreement.ts';
import { driftErrors, type Paths } from '../outlook/paths.ts';
import { type OutlookEvidence, outlookReader, type Statistic } from '../outlook/readers.ts';
import { Sample } from '../outlook/sample.ts';
import { Inconclusive, NoSuchFigure } from '../run/check.ts';
import { type Account, NO_GAP } from './account.ts';
import { benchmarkOf, BENCHMARKS } from './benchmarks.ts';
import { type Rule, tabulate } from './rule.ts';
import { type GoalTrial, STREAMS } from './trial.ts';

const PATHS = { most: 20_000, least: 2_000, steps: 2e6 };
/** A rule's table follows the gaps of this many paths. */
const GUIDES = 512;
/** The mean of fewer misses than this has no reliable error. */
const FEWEST_MISSES = 20;

/** Follows a rule in the market of the outlook. `effort` scales the number of paths, and `straight` is for its tables. */
export function drawnPaths(
  { problem, choices, seed }: GoalTrial,
  account: Account,
  rule: Rule,
  { effort = 1, straight }: { effort?: number; straight?: number } = {},
): Paths {
  const { safe, period, start, times } = account;
  const paths = Math.round(Math.max(PATHS.least, effort * Math.min(PATHS.most, PATHS.steps / safe.length)));
  const [{ outlookMarket: other, driftError = [] }, { rate }] = [problem, problem.at(0)];
  const market = other ? { premium: other.drift.map((mu) => mu - rate), covariance: other.covariance } : choices.market;
  const { draws, loadingsOf } = driftErrors(driftError, paths, uniforms(seed, STREAMS.drifts));
  const [random, history] = [uniforms(seed, STREAMS.prices), [new Float64Array(paths).fill(start)]];
  safe.forEach((needed, date) => {
    const [gaps, shocks] = [history[date], normals(paths, random)];
    const range = [gaps.reduce((a, b) => Math.min(a, b)), gaps.reduce((a, b) => Math.max(a, b))];
    if (!Number.isFinite(range[0] + range[1]))
      throw new Inconclusive('The wealth leaves the range of double precision.');
    const table = tabulate({ stages: account, market, rule, straight }, date, gaps.slice(0, GUIDES).sort(), range);
    const [places, loadings] = [table.map(({ gap }) => gap), table.map(({ holdings }) => loadingsOf(holdings))];
    const next = gaps.map((gap, path) => {
      const stake = gap + needed;
      if (!(stake > 0)) return gap;
      const k = Math.min(table.length - 2, lastAtMost(places, gap));
      const along = (gap - places[k]) / (places[k + 1] - places[k]) || 0;
      let [drift, volatility] = [0, 0];
      for (let j = k; j <= k + 1; j++) {
        const weight = (j === k ? 1 - along : along) / stake;
        volatility += weight * table[j].volatility;
        drift += weight * table[j].drift;
        for (let f = 0; f < loadings[j].length; f++) drift += weight * loadings[j][f] * draws[f][path];
      }
      return (
        gap + stake * Math.expm1((drift - volatility ** 2 / 2) * period + volatility * Math.sqrt(period) * shocks[path])
      );
    });
    history.push(next);
  });
  return (t) => {
    const date = account.dateOf(t);
    return new Sample(history[date].map((gap) => account.wealthAt(times[date], gap)));
  };
}

function moreKeys({ goal, floor, nearGoal, money }: Account): OutlookEvidence['more'] {
  const share = (level: number, above: boolean): Statistic => ({
    isChance: true,
    of(sample, rounding = NO_GAP) {
      const { value, error } = sample.below(level - rounding * money);
      return { value: above ? 1 - value : value, error };
    },
    against: (rivals, claimed) => shareBelow(rivals, level, above ? 1 - claimed : claimed),
  });
  const lack = (power: number): Statistic => ({
    of: (sample) => sample.lack(goal, power),
    against: (rivals, claimed) => sameMoment(rivals, rivals.own.lack(goal, power), claimed),
    require({ own, slack }) {
      if (own.std().value > slack && own.below(goal).value * own.size < FEWEST_MISSES)
        throw new Inconclusive('The goal is missed too seldom for two simulations to agree on the shortfall.');
    },
  });
  const [chance, shortfall, rmsShortfall] = [share(goal, true), lack(1), lack(2)];
  return (read) => ({
    shortfall: read(shortfall, 'value'),
    rmsShortfall: read(rmsShortfall, 'value'),
    nearChance: read(share(nearGoal, true), 'value'),
    probabilityBelowFloor:
      floor === undefined ? absent(() => 'the problem has no floor') : read(share(floor, false), 'value'),
    standardErrors: group({
      chance: read(chance, 'error'),
      shortfall: read(shortfall, 'error'),
      rmsShortfall: read(rmsShortfall, 'error'),
    }),
  });
}

export function goalOutlookReader(trial: GoalTrial): Reader {
  const { problem, plan, account, rule } = trial;
  if (!problem.driftError) return absent(() => 'a market without a history or a driftError has no outlook');
  const onOwnDates = (ruleOf: () => Rule): ((dates: number) => Paths) => {
    const paths = once(() => drawnPaths(trial, account, ruleOf()));
    return (dates) => {
      if (dates === account.safe.length) return paths();
      throw new NoSuchFigure(`the plan trades on ${account.safe.length} dates, not ${dates}`);
    };
  };
  const benchmarks = BENCHMARKS.map((name) => {
    const paths = onOwnDates(() => benchmarkOf(trial)(name).rule);
    return [name, (dates: number) => paths(dates)(problem.horizon)];
  });
  return outlookReader({
    money: account.money,
    horizon: problem.horizon,
    marks: () => ({ target: account.goal, paidIn: account.paidIn }),
    stated: () => plan.outlook,
    plan: onOwnDates(() => rule),
    benchmarks: Object.fromEntries(benchmarks),
    more: moreKeys(account),
  });
}
