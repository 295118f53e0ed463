// The verifier's own simulation of a plan that trades on even dates, when each path draws its error in the drifts once.
import { grouped, type Vector } from '@conelq/model';
import { absent, type Reader } from '../../figures/readers.ts';
import { lowerProduct } from '../../kernels/matrices.ts';
import { cached } from '../../kernels/memo.ts';
import { normals, uniforms } from '../../kernels/random.ts';
import { zeros } from '../../kernels/vectors.ts';
import type { Paths } from '../../outlook/paths.ts';
import { outlookReader } from '../../outlook/readers.ts';
import { Sample } from '../../outlook/sample.ts';
import { Inconclusive, NoSuchFigure } from '../../run/check.ts';
import { among } from '../flow/perron.ts';
import { eventsUntil } from '../paths/crowd.ts';
import { branchesOf, branchOf } from '../system/system.ts';
import { earnings, factorOf, marketCuts } from './prices.ts';
import type { EventsPlanTrial } from './trial.ts';

/** There are fewer paths for many dates or many assets. Work is counted in normal draws. */
const PATHS = { most: 10_000, fewest: 2_000, work: 5e6, mostWork: 1e9 };
/** What a step costs, each asset of a scenario, and each pair of assets in a diffusion. */
const WORK = { step: 2, scenario: 0.05, pair: 0.01 };
const STREAMS = { prices: 13, drifts: 14 };

function pathsFor(trial: EventsPlanTrial, held: number, dates: number): number {
  const { discrete, horizon } = trial.system;
  const work = discrete
    ? dates * (WORK.step + WORK.scenario * held)
    : (dates + marketCuts(trial).length + eventsUntil(trial, horizon)) * (WORK.step + held + WORK.pair * held * held);
  if (work * PATHS.fewest <= PATHS.mostWork)
    return Math.round(Math.max(PATHS.fewest, Math.min(PATHS.most, PATHS.work / work)));
  throw new Inconclusive(`A simulation of ${grouped(dates)} trading dates would take too long in this market.`);
}

/** Wealth is kept on the dates nearest to the `kept` times. */
function followOnDates(trial: EventsPlanTrial, dates: number, kept: Vector): Paths {
  const { problem, system, savings, plan, seed, cashOnly } = trial;
  const { horizon, driftError = [] } = problem;
  if (system.discrete && dates !== horizon) throw new NoSuchFigure('in discrete time a plan trades once in each step');
  // This gives up on too many dates before a gain is read on each.
  pathsFor(trial, 1, dates);
  const dateOf = (k: number): number => (k === dates ? horizon : (k * horizon) / dates);
  const indexOf = (t: number): number => Math.round((t * dates) / horizon);
  const gains = zeros(dates).map((_, k) => (cashOnly ? branchesOf(system).map(() => []) : trial.gains(dateOf(k)).K));
  const held = [...problem.assets.keys()].filter((i) => gains.some((ofDate) => ofDate.some((K) => K[i])));
  const [errors, random] = [factorOf(among(driftError, held)), uniforms(seed, STREAMS.drifts)];
  const futures = zeros(pathsFor(trial, held.length, dates)).map(() => ({
    regime: system.start,
    error: lowerProduct(errors, normals(held.length, random)),
  }));
  const [earning, wanted] = [earnings(trial, held, uniforms(seed, STREAMS.prices)), new Set(kept.map(indexOf))];
  let wealth = new Float64Array(futures.length).fill(problem.wealth);
  const history = new Map([[0, wealth]]);
  gains.forEach((whole, k) => {
    const [from, to] = [dateOf(k), dateOf(k + 1)];
    const [safe, interest] = [savings.safeWealth(from, plan.lambda), savings.discount(to) / savings.discount(from)];
    const flow = interest * savings.toCome(from) - savings.toCome(to);
    const [earn, K] = [earning(from, to, interest), whole.map((gain) => held.map((i) => gain[i]))];
    wealth = wealth.map((x, path) => {
      const future = futures[path];
      return x * interest + flow + Math.abs(x - safe) * earn(future, K[branchOf(future.regime, x - safe)]);
    });
    if (wanted.has(k + 1)) history.set(k + 1, wealth);
  });
  return (t) => {
    const found = history.get(indexOf(t));
    if (!found) throw new Inconclusive('That date was not simulated.');
    if (found.every(Number.isFinite)) return new Sample(found);
    throw new Inconclusive('The simulated wealth leaves the range of double precision.');
  };
}

export function eventsOutlookReader(trial: EventsPlanTrial): Reader {
  const { problem, plan, savings, money, target } = trial;
  const { horizon, driftError } = problem;
  if (!driftError) return absent(() => 'a market without a history or a driftError has no outlook');
  return outlookReader({
    money,
    horizon,
    marks: () => ({ target: problem.lambda === undefined ? problem.target : target(), paidIn: savings.paidIn }),
    stated: () => plan.outlook,
    plan: cached((dates: number) => followOnDates(trial, dates, [...(plan.outlook?.bands?.().times ?? []), horizon])),
    benchmarks: {},
  });
}
