import { fieldError, grouped, LIMITS, requireNumber, unexpected } from '@conelq/model';
import { arrays, listedSteps, RECORDED, runBlock, type Block, type Layout, type Walk } from './blocks.ts';
import { Outcomes, quantileOf, requireInRange, Tally } from './statistics.ts';
import type { Bands, SamplingOptions, SimulationRun } from './types.ts';

export const SAMPLING_KEYS = ['paths', 'seed', 'samplePaths', 'onProgress'] as const;

const DEFAULTS = { paths: 10_000, seed: 1, samplePaths: 5 };
/** A block is about this many draws' worth of work: some tens of milliseconds, far more than handing it to a thread. */
const BLOCK = { work: 2 ** 19, fewestPaths: 16, mostPaths: 2 ** 12 };

/** What all the blocks together have shown. */
export interface Findings {
  readonly run: Omit<SimulationRun, 'warnings'>;
  readonly outcomes: readonly Outcomes[];
  readonly averages: readonly Tally[];
  /** For each sample path, each series over the listed times. */
  readonly samplePaths: readonly number[][][];
  /** The quantiles of the first series. */
  readonly bands: Bands;
}

/** A random process, as far as an experiment needs to know it. */
export interface PathModel<Result> {
  /** The times from 0 to the end, between which it steps. */
  readonly grid: readonly number[];
  /** The work in one step of one path, in normal draws. */
  readonly work: number;
  readonly quantities: Layout['quantities'];
  readonly walk: Walk;
  conclude(findings: Findings): Result;
}

/** Takes the blocks in their order, and then gives the result. */
export interface Collector<Result> {
  add(block: Block): void;
  result(): Result;
}

/** Returns `value` if it is a whole number from `least` to the stated limit `most`. */
export function requireCount(field: string, value: unknown, least: number, most: number): number {
  const given = requireNumber(
    field,
    value,
    `a whole number, ${least} or more`,
    (n) => Number.isInteger(n) && n >= least,
  );
  if (given <= most) return given;
  throw fieldError('LIMIT_EXCEEDED', field, `is ${grouped(given)}, and the limit is ${grouped(most)}. Ask for fewer.`);
}

export function requireProgress({ onProgress }: Pick<SamplingOptions, 'onProgress'>): void {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw unexpected('onProgress', 'a function', onProgress);
}

/**
 * A simulation cut into blocks of paths. The cut depends on the model alone, and blocks are collected in order, so the
 * result is the same to the last bit on any number of threads.
 */
export class Experiment<Result> {
  readonly model: PathModel<Result>;
  readonly layout: Layout;
  readonly blocks: number;
  /** The whole run's work, in normal draws. */
  readonly work: number;
  private readonly samplePaths: number;

  constructor(model: PathModel<Result>, options: SamplingOptions) {
    const { paths = DEFAULTS.paths, seed = DEFAULTS.seed, samplePaths = DEFAULTS.samplePaths } = options;
    const steps = model.grid.length - 1;
    const fitting = Math.ceil(BLOCK.work / (steps * model.work));
    requireProgress(options);
    this.model = model;
    this.layout = {
      paths: requireCount('paths', paths, 2, LIMITS.paths),
      seed: requireNumber('seed', seed, 'a whole number', Number.isSafeInteger),
      blockSize: Math.min(Math.max(fitting, BLOCK.fewestPaths), BLOCK.mostPaths),
      quantities: model.quantities,
      slots: new Map(listedSteps(steps).map((step, slot) => [step, slot])),
    };
    this.blocks = Math.ceil(paths / this.layout.blockSize);
    this.work = paths * steps * model.work;
    this.samplePaths = Math.min(requireCount('samplePaths', samplePaths, 0, LIMITS.samplePaths), paths);
  }

  collector(onProgress?: SamplingOptions['onProgress']): Collector<Result> {
    const { paths, quantities, slots } = this.layout;
    const outcomes = arrays(quantities.outcomes, paths);
    const averages = Array.from({ length: quantities.averages }, () => new Tally());
    const series = Array.from({ length: quantities.series }, () => arrays(slots.size, Math.min(paths, RECORDED.paths)));
    let done = 0;
    return {
      add({ size, recorded, ...block }) {
        block.outcomes.forEach((values, i) => outcomes[i].set(values, done));
        block.averages.forEach((values, i) => averages[i].add(values));
        for (const [i, values] of recorded > 0 ? block.series.entries() : []) {
          series[i].forEach((atTime, k) => atTime.set(values.subarray(k * recorded, (k + 1) * recorded), done));
        }
        done += size;
        onProgress?.(done, paths);
      },
      result: () => this.model.conclude(this.findings(outcomes, averages, series)),
    };
  }

  /** Runs every block on this thread. */
  run(onProgress?: SamplingOptions['onProgress']): Result {
    const collector = this.collector(onProgress);
    for (let index = 0; index < this.blocks; index++) collector.add(runBlock(this.layout, this.model.walk, index));
    return collector.result();
  }

  private findings(outcomes: Float64Array[], averages: Tally[], series: Float64Array[][]): Findings {
    const { grid } = this.model;
    const { paths, seed, slots } = this.layout;
    const times = [...slots.keys()].map((step) => grid[step]);
    const pathOf = (path: number): number[][] => series.map((all) => all.map((atTime) => requireInRange(atTime[path])));
    const samplePaths = Array.from({ length: this.samplePaths }, (_, path) => pathOf(path));
    const sorted = series[0].map((atTime) => atTime.sort());
    const [p05, p25, median, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((probability) =>
      sorted.map((atTime) => requireInRange(quantileOf(atTime, probability))),
    );
    return {
      run: { kind: 'simulation', paths, seed, horizon: grid[grid.length - 1], times },
      outcomes: outcomes.map((values) => new Outcomes(values)),
      averages,
      samplePaths,
      bands: { paths: sorted[0].length, p05, p25, median, p75, p95 },
    };
  }
}
