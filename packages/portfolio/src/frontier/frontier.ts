import { listNames, money, unexpected } from '@conelq/model';
import type { BenchmarkRisks, Benchmarks } from '../plan/types.ts';
import type { Planner } from '../mean-variance/planner.ts';
import { riskNoteOf } from '../mean-variance/risk-note.ts';
import type { Strategy } from '../mean-variance/strategy.ts';
import { Draws } from '../outlook/draws.ts';
import { prospectOf } from '../outlook/plan.ts';
import type { Frontier, FrontierOptions, FrontierPoint } from './types.ts';

const DEFAULT_POINTS = 11;
/** Past this many points, the outlook of each has fewer paths. */
const MANY = { points: 20, paths: 2_000 };
/** By default a capped frontier goes this share of the way from cash to the highest target, or to the problem's own. */
const SHARE_OF_HIGHEST = 0.95;
/** Two targets this close, relatively, differ by rounding alone. */
const SAME_TARGET = 1e-14;

/** The end of the default range, which has the problem's own target in its middle where it can. */
function defaultEnd({ problem, cash }: Planner, from: number, highest: number): number {
  const { target } = problem;
  const doubled = target > from ? 2 * target - from : from + (Math.abs(from) || Math.abs(cash.paidIn) || 1);
  const nearHighest = from + SHARE_OF_HIGHEST * (highest - from);
  return Math.min(doubled, Math.max(nearHighest, target < highest ? target : from));
}

function evenTargets(planner: Planner, options: FrontierOptions): number[] {
  const { riskFreeWealth } = planner.cash;
  const highest = planner.highestTarget();
  const { points = DEFAULT_POINTS } = options;
  const from = Math.max(options.from ?? riskFreeWealth, riskFreeWealth);
  // When nothing beats cash, the frontier is that one point.
  if (options.to === undefined && (highest === riskFreeWealth || from >= highest)) return [from];
  const { to = defaultEnd(planner, from, highest) } = options;
  if (to <= from) throw unexpected('to', `above the first target, ${money(from)}`, to);
  const own = planner.problem.target;
  const inner = Array.from({ length: points - 2 }, (_, i) => from + ((to - from) * (i + 1)) / (points - 1));
  return [from, ...inner.map((target) => (Math.abs(target - own) <= SAME_TARGET * Math.abs(own) ? own : target)), to];
}

/** How to find the plan at each point. A target out of reach is refused before any time goes into the others. */
function searchesOf(planner: Planner, options: FrontierOptions): (() => Strategy)[] {
  if (options.std !== undefined) return [options.std].flat().map((std) => () => planner.forStd(std));
  const targets = options.targets ?? evenTargets(planner, options);
  const highest = Math.max(...targets);
  if (!planner.cashMeets(highest)) planner.strategiesFor(highest);
  return targets.map((target) => () => planner.forTarget(target));
}

function withoutHoldings({ buyAndHold, constantMix }: Benchmarks): BenchmarkRisks {
  const risk = (benchmark: Benchmarks['buyAndHold']): BenchmarkRisks['buyAndHold'] =>
    benchmark.reachable
      ? { reachable: true, std: benchmark.std, p05: benchmark.p05, p05Method: benchmark.p05Method }
      : benchmark;
  return { buyAndHold: risk(buyAndHold), constantMix: risk(constantMix) };
}

/** The frontier lists cash in place of a target that cash exceeds. */
function belowCash({ targets, from }: FrontierOptions, riskFreeWealth: number): Pick<Frontier, 'warnings'> {
  const low = (targets ?? [from ?? Infinity]).filter((target) => target < riskFreeWealth).map(String);
  if (low.length === 0) return {};
  return { warnings: [`Cash alone gives ${money(riskFreeWealth)}, which is listed in place of ${listNames(low)}.`] };
}

export function plannerFrontier(planner: Planner, options: FrontierOptions): Frontier {
  const key = JSON.stringify(options);
  if (planner.lastFrontier?.key !== key) planner.lastFrontier = { key, frontier: trace(planner, options) };
  return structuredClone(planner.lastFrontier.frontier);
}

function trace(planner: Planner, options: FrontierOptions): Frontier {
  let benchmarksNote: string | undefined;
  let riskNote: string | undefined;
  let outlookNote: string | undefined;
  let isSimulated = false;
  const searches = searchesOf(planner, options);
  const draws = new Draws(searches.length > MANY.points ? { paths: MANY.paths } : {});

  function toPoint({ target, lambda, expectedPenalty, gridError, wealthAt, ...followed }: Strategy): FrontierPoint {
    const law = wealthAt(planner.problem.horizon);
    const prospect = options.outlook === false ? {} : prospectOf(planner.problem, { target, ...followed }, { draws });
    isSimulated ||= law.tails !== undefined;
    outlookNote ??= prospect.outlookNote;
    const outlook = prospect.outlook && {
      chance: prospect.outlook.chance,
      terminalWealth: prospect.outlook.terminalWealth,
    };
    const point = {
      target,
      std: law.std,
      p05: law.quantile(0.05),
      lambda,
      expectedPenalty,
      ...(outlook && { outlook }),
    };
    const comparison = options.benchmarks === false ? undefined : planner.compare(target);
    const benchmarks = comparison?.benchmarks && withoutHoldings(comparison.benchmarks);
    benchmarksNote ??= comparison?.benchmarksNote;
    if (!planner.cashMeets(target)) riskNote ??= riskNoteOf(law).riskNote;
    return gridError || benchmarks
      ? { ...point, ...(gridError && { gridError }), ...(benchmarks && { benchmarks }) }
      : point;
  }

  const points = searches.map((search, k, { length }) => {
    const point = toPoint(search());
    options.onProgress?.(k + 1, length);
    return point;
  });
  const highestTarget = planner.highestTarget();
  return {
    kind: 'frontier',
    wealth: planner.problem.wealth,
    horizon: planner.problem.horizon,
    riskFreeWealth: planner.cash.riskFreeWealth,
    ...(Number.isFinite(highestTarget) && { highestTarget }),
    ...(benchmarksNote !== undefined && { benchmarksNote }),
    ...(riskNote !== undefined && { riskNote }),
    ...(outlookNote !== undefined && { outlookNote }),
    ...(isSimulated ? { p05Method: 'simulated' as const } : {}),
    ...belowCash(options, planner.cash.riskFreeWealth),
    points,
  };
}
