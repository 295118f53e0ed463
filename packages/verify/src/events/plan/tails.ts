// A plan's quantiles and chances come from a simulation. Its outcomes are read back from the plan's own law of wealth and
// tested against the verifier's paths, and each figure is worked out again from them. Figures from another simulation can
// only be held to its sampling error.
import { grouped, requireNumber, short } from '@conelq/model';
import type { SimulatedTails } from '@conelq/portfolio';
import { type Comparer, group, label, NO_CLAIM, number, type Reader, requireMap } from '../../figures/readers.ts';
import { memoised, once } from '../../kernels/memo.ts';
import { uniforms } from '../../kernels/random.ts';
import { rising, zeros } from '../../kernels/vectors.ts';
import { type Measured, QUANTILES, type Sample } from '../../outlook/sample.ts';
import { USUAL_CHANCES } from '../../plans/methods.ts';
import { attempt, detailOf, type Finding, Inconclusive, worst } from '../../run/check.ts';
import type { Test } from '../../run/step.ts';
import { CANCELLATION_FLOOR, TOLERANCES } from '../../run/tolerances.ts';
import type { Readers } from '../figures/branches.ts';
import { eventsUntil } from '../paths/crowd.ts';
import { errorFinding, type Statistic, statistics } from './statistics.ts';
import type { EventsPlanTrial } from './trial.ts';
import {
  chanceBelow,
  type Comparison,
  comparisonAt,
  ROUNDING,
  sampleWith,
  shortfallFinding,
  wealthSamples,
} from './wealth.ts';

/** Figures that do not say how many paths they come from are taken to have the usual number. */
const PATHS = { own: 50_000, forBands: 10_000, usual: 10_000, fewest: 1_000, most: 1e6 };
/**
 * The law of wealth is asked for its tails at few times, since each costs the plan a simulation: at as many as `events`
 * on one path allow, within these limits. A time counts as `overhead` events more.
 */
const LAW_TIMES = { fewest: 3, most: 8, events: 300, overhead: 20 };
/** Two figures with a sampling error that agree to rounding come from the same simulation. */
const [SAME, FEWEST_SAME] = [1e-11, 2];

/** The horizon, and even times before it, which the seed moves. */
function lawTimes(trial: EventsPlanTrial): number[] {
  const [{ horizon, discrete }, { fewest, most, events, overhead }] = [trial.system, LAW_TIMES];
  const count = Math.max(fewest, Math.min(most, Math.floor(events / (overhead + eventsUntil(trial, horizon)))));
  const offset = 1 - uniforms(trial.seed)();
  const times = zeros(count - 1).map((_, i) => (horizon * (i + offset)) / (count - 1));
  return rising([...times, horizon].map((t) => Math.min(horizon, discrete ? Math.ceil(t) : t)));
}

const evidenceOf = memoised((trial: EventsPlanTrial) => {
  const [{ plan, problem }, times] = [trial, lawTimes(trial)];
  const samples = once(() => wealthSamples(trial, times, PATHS.own));
  const at = (t: number, paths: number): Comparison => {
    if (paths < PATHS.fewest) throw new Inconclusive(`Fewer than ${grouped(PATHS.fewest)} paths say too little.`);
    return comparisonAt(trial, t, samples()[times.indexOf(t)], paths);
  };
  const witness = once((): Sample | undefined => {
    const [law, paths = 0] = [plan.tails && plan.wealthAt?.(problem.horizon), plan.tails?.paths];
    if (!law || !(Number.isInteger(paths) && paths >= PATHS.fewest && paths <= PATHS.most)) return undefined;
    return sampleWith((chance) => law.quantile(chance), paths);
  });
  return { times, at, witness };
});

function statistical(field: string, findings: () => readonly Finding[]): Comparer {
  return { field, statistical: true, compare: (tolerance) => worst(findings(), tolerance) };
}

/** A reader for the value, or the standard error, of each simulated figure in `given`, and whether it is the plan's run. */
function simulatedParts(
  trial: EventsPlanTrial,
  given: Record<string, unknown>,
  part: keyof Measured,
  paths: number,
): { readers: Readers; isSameRun: boolean } {
  const [{ at, witness }, all] = [evidenceOf(trial), Object.entries(statistics(trial))];
  const comparison = (): Comparison => at(trial.problem.horizon, paths);
  const unitOf = ({ isChance }: Statistic): number => (isChance ? 1 : trial.money);
  const nearest = (statistic: Statistic, claimed: number): Measured => {
    const distance = (reading: Measured): number => Math.abs(reading[part] - claimed);
    return statistic.readings(witness() as Sample, comparison()).reduce((a, b) => (distance(b) < distance(a) ? b : a));
  };
  const agrees = ([name, statistic]: [string, Statistic]): boolean => {
    const claimed = given[name];
    if (typeof claimed !== 'number' || !witness()) return false;
    const [found, unit] = [nearest(statistic, claimed), unitOf(statistic)];
    return found.error > ROUNDING * unit && Math.abs(claimed - found[part]) <= SAME * unit;
  };
  const isSameRun = attempt(() => all.filter(agrees).length >= FEWEST_SAME) === true;
  const readerOf =
    (statistic: Statistic): Reader =>
    (figure, field, own) => {
      const claimed = requireNumber(field, figure);
      const bySimulation = statistical(field, () => [
        part === 'value' ? statistic.against(comparison(), claimed) : errorFinding(statistic, comparison(), claimed),
      ]);
      if (!isSameRun) return [bySimulation];
      const recomputed = number(() => {
        const value = nearest(statistic, claimed)[part];
        return { value, size: Math.max(Math.abs(value), CANCELLATION_FLOOR * unitOf(statistic)) };
      });
      return [...recomputed(figure, field, own), ...(part === 'value' ? [bySimulation] : [])];
    };
  return { readers: Object.fromEntries(all.map(([name, statistic]) => [name, readerOf(statistic)])), isSameRun };
}

/** The key `terminalWealth`, given the readers of its exact figures. */
export function terminalWealthReader(trial: EventsPlanTrial, exact: Readers): Reader {
  return (content, field, own) => {
    const given = requireMap(field, content);
    if (Object.keys(given).every((key) => Object.hasOwn(exact, key))) return group(exact)(given, field, own);
    const paths = Math.min(trial.plan.tails?.paths ?? PATHS.usual, PATHS.usual);
    return group({ ...simulatedParts(trial, given, 'value', paths).readers, ...exact })(given, field, own);
  };
}

function bandFindings(trial: EventsPlanTrial, tails: SimulatedTails): Finding[] {
  const bands = tails.bands();
  const samples = wealthSamples(trial, bands.times, PATHS.forBands);
  return bands.times.flatMap((t, k) => {
    const comparison = comparisonAt(trial, t, samples[k], bands.paths);
    return Object.entries(QUANTILES).map(([name, chance]) =>
      chanceBelow(comparison, bands[name as keyof typeof QUANTILES][k], chance),
    );
  });
}

/** The key `tails`, which says how the simulated figures were found. */
export function tailsReader(trial: EventsPlanTrial): Reader {
  return (content, field, own) => {
    const [given, stated] = [requireMap(field, content), trial.plan.tails];
    const isWhole = (n: number): boolean => n >= 1 && n % 1 === 0;
    const paths = requireNumber(`${field}.paths`, given.paths ?? PATHS.usual, 'a whole number, 1 or more', isWhole);
    const errors = requireMap(`${field}.standardErrors`, given.standardErrors ?? {});
    const { readers, isSameRun } = simulatedParts(trial, errors, 'error', paths);
    const setting = (key: 'paths' | 'seed'): Reader =>
      isSameRun ? number(() => ({ value: stated?.[key] ?? NaN, size: 1 })) : NO_CLAIM;
    const parts = { method: label('simulated'), paths: setting('paths'), seed: setting('seed'), bands: NO_CLAIM };
    const comparers = group({ ...parts, standardErrors: group(readers) })(given, field, own);
    if (typeof given.bands !== 'function') return comparers;
    return [...comparers, statistical(`${field}.bands`, () => bandFindings(trial, content as SimulatedTails))];
  };
}

/** The quantiles, chances and shortfalls of `wealthAt`, which is also where the plan's outcomes are read from. */
export const lawOfWealth: Test<EventsPlanTrial> = {
  name: 'Policy: the tails of wealth, by simulation',
  suite: 'figures',
  claims: ['wealthAt'],
  method: 'statistical',
  tolerance: TOLERANCES.standardErrors,
  measure(trial) {
    const [{ plan }, { times, at }] = [trial, evidenceOf(trial)];
    return times.flatMap((t) => {
      const [law, comparison] = [plan.wealthAt?.(t), at(t, plan.tails?.paths ?? PATHS.usual)];
      if (!law) return [];
      const levels = USUAL_CHANCES.map((chance) => comparison.own.quantile(chance).value);
      const findings = [
        ...USUAL_CHANCES.map((chance) => chanceBelow(comparison, law.quantile(chance), chance)),
        ...levels.map((level) => chanceBelow(comparison, level, law.probabilityBelow(level))),
        ...[QUANTILES.p05, QUANTILES.median].map((chance) =>
          shortfallFinding(comparison, chance, law.expectedShortfall(chance)),
        ),
      ];
      return findings.map((finding) => ({ ...finding, detail: `at t = ${short(t)}, ${detailOf(finding)}` }));
    });
  },
};
