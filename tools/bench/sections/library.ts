import { grouped, type ProblemFile } from '@conelq/model';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { THREE_ASSETS } from '../built.ts';
import { cappedPlan, example1, factorMarket, penalisedPlan, priceFile, varyingProblem } from '../problems.ts';
import { inFreshProcess, inPython, scipyVersion } from '../processes.ts';
import { atMost, duration, figure, type Goal, megabytes, printTable, ratio, skipped } from '../tables.ts';

const threeAssets = (): ProblemFile => parse(readFileSync(THREE_ASSETS, 'utf8'));

export function horizon(): Goal[] {
  const [long, short] = inFreshProcess('solveEach', [example1(200), example1(2)]).seconds;
  return [atMost('Example 1: T = 200 against T = 2', long / short, 2, ratio)];
}

export function frontier(): Goal[] {
  return [50, 500].map((assets) => {
    const [whole, one] = inFreshProcess('frontier', penalisedPlan(factorMarket(assets)), 100).seconds;
    return atMost(`Frontier of 100 points against one solve, ${assets} assets`, whole / one, 1.2, ratio);
  });
}

export function capped(): Goal[] {
  const first = (file: ProblemFile): number => inFreshProcess('solve', file, 0).cold;
  return [
    atMost('Capped plan on 3 assets, first call', first(threeAssets()), 1, duration),
    atMost('Capped plan on 50 assets, first call', first(cappedPlan(factorMarket(50))), 2, duration),
  ];
}

export function prices(): Goal[] {
  const [columns, days] = [500, 5000];
  const folder = mkdtempSync(join(tmpdir(), 'conelq-bench-'));
  try {
    const path = join(folder, 'prices.csv');
    writeFileSync(path, priceFile(columns, days));
    const { seconds, memory, assets, observations } = inFreshProcess('readPrices', path);
    if (assets !== columns || observations !== days - 1) throw new Error('The price file was not read in full.');
    const what = `Estimate from ${columns} × ${grouped(days)} prices`;
    return [atMost(`${what}: time`, seconds, 3, duration), atMost(`${what}: memory`, memory, 1e9, megabytes)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function policy(): Goal[] {
  const cases: [name: string, file: ProblemFile, state: number][] = [
    ['Example 1', example1(), 1],
    ['50 assets', penalisedPlan(factorMarket(50)), 100],
    ['500 assets', penalisedPlan(factorMarket(500)), 100],
    ['3 assets, capped', threeAssets(), 100_000],
    ['50 controls, varying', varyingProblem(), 1],
  ];
  const rows = cases.map(([name, file, x]) => [name, ...inFreshProcess('control', file, x).seconds.map(duration)]);
  printTable('One call of control', ['Problem', 'At a new time', 'At the same time'], rows);
  return [];
}

export function growth(): Goal[] {
  const rows = [200, 500, 1000, 2000].map((assets) => {
    const { held, validation, warm, memory } = inFreshProcess('growth', assets);
    return [grouped(assets), grouped(held), duration(validation), duration(warm - validation), megabytes(memory)];
  });
  printTable('Growth', ['Assets', 'Held today', 'Validation', 'Solving', 'Peak memory'], rows);
  const { resident } = inFreshProcess('repeated', 200, 1000);
  return [atMost('Peak memory after 1,000 solves against after 500', resident[9] / resident[4], 1.1, ratio)];
}

/** Billions of operations a second at order 500, beside OpenBLAS on one thread. */
export function kernels(): Goal[] {
  if (!scipyVersion()) return skipped('kernels', 'SciPy');
  const order = 500;
  const ours = inFreshProcess('kernels', order);
  const theirs = inPython<typeof ours>({ order, seconds: 0.5 });
  const rows = (
    [
      ['Symmetric product', 'gram', order ** 3],
      ['Cholesky', 'factor', order ** 3 / 3],
      ['Two triangular solves', 'solve', 2 * order ** 2],
      ['Matrix times vector', 'product', 2 * order ** 2],
    ] as const
  ).map(([name, key, work]) => [name, figure(work / ours[key] / 1e9), figure(work / theirs[key] / 1e9)]);
  printTable('Kernels', ['GFLOP/s at order 500', 'conelq', 'OpenBLAS'], rows);
  return [];
}
