// An outlook is a simulation. Where its paths are to hand, each figure is worked out again from them, and the paths are
// tested against the verifier's own. Figures from another simulation can only be held to its sampling error.
import { grouped, requireNumber } from '@conelq/model';
import type { Outlook, StrategyOutlook } from '@conelq/portfolio';
import { type Comparer, group, NO_CLAIM, number, type Reader, requireMap } from '../figures/readers.ts';
import { cached, memoised } from '../kernels/memo.ts';
import { type Finding, Inconclusive, worst } from '../run/check.ts';
import { CANCELLATION_FLOOR } from '../run/tolerances.ts';
import { requireLightTails, type Rivals, sameError, sameLaw, sameMoment, shareBelow } from './agreement.ts';
import type { Paths } from './paths.ts';
import { type Measured, QUANTILES, Sample } from './sample.ts';

/** Figures that do not say how many paths they come from are taken to have the usual number. */
const PATHS = { usual: 10_000, fewest: 1_000 };
/** Wealth that is short of a mark by this share of it may be counted on either side. */
const ROUNDING = 1e-9;
/** Two simulations agree on an amount to within this share of the money at stake. */
const SLACK = 1e-4;
/** A chance of fewer paths than this has no standard error to speak of. */
const FEWEST_EVENTS = 3;
const TAIL = QUANTILES.p05;

/** What a family knows of its plan's outlook. */
export interface OutlookEvidence {
  readonly money: number;
  /** The amounts that wealth is held against. */
  marks(): { readonly target: number; readonly paidIn: number };
  /** The outlook of the solution under test. */
  stated(): Partial<Outlook> | undefined;
  /** The verifier's own simulation of the plan. */
  plan(dates: number): Paths;
  /** And of each benchmark, to the horizon. */
  readonly benchmarks: Readonly<Record<string, (dates: number) => Sample>>;
  readonly horizon: number;
  /** The keys that each strategy has in this family alone. */
  more?(read: (statistic: Statistic, part: keyof Measured) => Reader): Record<string, Reader>;
}

export interface Statistic {
  readonly isChance?: true;
  of(sample: Sample, rounding?: number): Measured;
  against(rivals: Rivals, claimed: number): Finding;
  /** Throws if no simulation can tell the figure or its error. */
  require?(rivals: Rivals): void;
}

function statistics({ marks }: OutlookEvidence): Record<string, Statistic> {
  const moment = (of: Statistic['of']): Statistic => ({
    of,
    against: (rivals, claimed) => sameMoment(rivals, of(rivals.own), claimed),
    require: requireLightTails,
  });
  const below = (mark: () => number): Statistic => ({
    isChance: true,
    of: (sample, rounding = ROUNDING) => sample.below(mark() - rounding * Math.abs(mark())),
    against: (rivals, claimed) => shareBelow(rivals, mark(), claimed),
  });
  const quantiles = Object.entries(QUANTILES).map(([name, chance]): [string, Statistic] => [
    name,
    { of: (sample) => sample.quantile(chance), against: (rivals, level) => shareBelow(rivals, level, chance) },
  ]);
  return {
    mean: moment((sample) => sample.mean()),
    std: moment((sample) => sample.std()),
    ...Object.fromEntries(quantiles),
    expectedShortfall05: moment((sample) => sample.shortfall(TAIL)),
    probabilityBelowTarget: below(() => marks().target),
    probabilityOfLoss: below(() => marks().paidIn),
    probabilityBelowZero: below(() => 0),
  };
}

function statistical(field: string, findings: () => readonly Finding[]): Comparer {
  return { field, statistical: true, compare: (tolerance) => worst(findings(), tolerance) };
}

/** The keys of one strategy, given a reader for each statistic's value and error. */
function strategyParts(
  evidence: OutlookEvidence,
  read: (statistic: Statistic, part: keyof Measured) => Reader,
): Record<string, Reader> {
  const all = statistics(evidence);
  const each = (part: keyof Measured): Record<string, Reader> =>
    Object.fromEntries(Object.entries(all).map(([name, statistic]) => [name, read(statistic, part)]));
  const missing = all.probabilityBelowTarget;
  const reaching: Statistic = {
    isChance: true,
    of(sample, rounding) {
      const { value, error } = missing.of(sample, rounding);
      return { value: 1 - value, error };
    },
    against: (rivals, claimed) => missing.against(rivals, 1 - claimed),
  };
  return {
    chance: read(reaching, 'value'),
    terminalWealth: group({ ...each('value'), standardErrors: group(each('error')) }),
    outcomes: NO_CLAIM,
    ...evidence.more?.(read),
  };
}

function fromWitness(evidence: OutlookEvidence, witness: () => Sample): Record<string, Reader> {
  return strategyParts(
    evidence,
    ({ of, isChance }, part) =>
      (given, ...rest) =>
        number(() => {
          const ends = [0, ROUNDING].map((rounding) => of(witness(), rounding)[part]);
          const value = Math.max(Math.min(...ends), Math.min(Math.max(...ends), given as number));
          return { value, size: Math.max(Math.abs(value), CANCELLATION_FLOOR * (isChance ? 1 : evidence.money)) };
        })(given, ...rest),
  );
}

function bySimulation(evidence: OutlookEvidence, own: () => Sample, paths: number): Record<string, Reader> {
  return strategyParts(evidence, (statistic, part) => (given, field) => {
    const claimed = requireNumber(field, given);
    return [
      statistical(field, () => {
        requireEnough(paths);
        const rivals = { own: own(), paths, slack: SLACK * evidence.money };
        statistic.require?.(rivals);
        const floor = statistic.isChance ? FEWEST_EVENTS / paths : rivals.slack;
        return [
          part === 'value'
            ? statistic.against(rivals, claimed)
            : sameError(rivals, statistic.of(rivals.own), claimed, floor),
        ];
      }),
    ];
  });
}

function requireEnough(paths: number): void {
  if (paths < PATHS.fewest) throw new Inconclusive(`Fewer than ${grouped(PATHS.fewest)} paths say too little.`);
}

const witnessOf = memoised((run: StrategyOutlook) => {
  const outcomes = run.outcomes();
  requireEnough(outcomes.length);
  return new Sample(outcomes);
});

/** Whether figures name the stated outlook's own run, or are too like it to come from another. */
function isSameRun(given: Partial<Outlook>, stated: Partial<Outlook> | undefined): boolean {
  if (typeof stated?.outcomes !== 'function') return false;
  const named = (['seed', 'paths', 'rebalance'] as const).every((key) => given[key] === stated[key]);
  const [a, b] = [given.terminalWealth, stated.terminalWealth];
  return named || (!!b?.std && a?.mean === b.mean && a?.std === b.std);
}

function bandFindings({ plan, money, horizon }: OutlookEvidence, outlook: Outlook, dates: number): Finding[] {
  const bands = outlook.bands();
  return bands.times.flatMap((t, k) => {
    const rivals = { own: plan(dates)(Math.max(0, Math.min(t, horizon))), paths: bands.paths, slack: SLACK * money };
    return Object.entries(QUANTILES).map(([name, chance]) =>
      shareBelow(rivals, bands[name as keyof typeof QUANTILES][k], chance),
    );
  });
}

export function outlookReader(evidence: OutlookEvidence): Reader {
  const rivals = Object.entries(evidence.benchmarks).map(([name, simulate]) => [name, cached(simulate)] as const);
  const ends = cached((dates: number) => evidence.plan(dates)(evidence.horizon));
  return (content, field, others) => {
    const [given, stated] = [requireMap(field, content) as Partial<Outlook>, evidence.stated()];
    const whole = (key: 'paths' | 'rebalance', otherwise?: number): number =>
      requireNumber(
        `${field}.${key}`,
        given[key] ?? otherwise,
        'a whole number, 1 or more',
        (n) => n >= 1 && n % 1 === 0,
      );
    const same = isSameRun(given, stated);
    const paths = whole('paths', PATHS.usual);
    const dates = (same && stated?.rebalance) || whole('rebalance', stated?.rebalance);
    const strategy = (run: Partial<StrategyOutlook> | undefined, own: () => Sample, more = {}): Reader => {
      if (!same || typeof run?.outcomes !== 'function')
        return group({ ...bySimulation(evidence, own, paths), ...more });
      const witness = (): Sample => witnessOf(run as StrategyOutlook);
      return (part, path, rest) => [
        ...group({ ...fromWitness(evidence, witness), ...more })(part, path, rest),
        statistical(`${path}.outcomes`, () => sameLaw(own(), witness(), SLACK * evidence.money)),
      ];
    };
    const setting = (value: () => number | undefined): Reader =>
      same ? number(() => ({ value: value() ?? NaN, size: 1 })) : NO_CLAIM;
    const benchmarks = rivals.map(([name, simulate]) => [
      name,
      strategy(stated?.benchmarks?.[name], () => simulate(dates)),
    ]);
    const comparers = strategy(stated, () => ends(dates), {
      paths: setting(() => stated?.outcomes?.().length),
      seed: setting(() => stated?.seed),
      rebalance: setting(() => dates),
      benchmarks: group(Object.fromEntries(benchmarks)),
      warning: NO_CLAIM,
      bands: NO_CLAIM,
    })(given, field, others);
    if (typeof given.bands !== 'function') return comparers;
    return [...comparers, statistical(`${field}.bands`, () => bandFindings(evidence, given as Outlook, dates))];
  };
}
