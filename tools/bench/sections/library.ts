import { grouped, type ProblemFile } from '@conelq/model';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { THREE_ASSETS } from '../built.ts';
import { marketsOfAbout } from '../markets.ts';
import { cappedPlan, example1, factorMarket, penalisedPlan, priceFile, varyingProblem } from '../problems.ts';
import { inFreshProcess } from '../processes.ts';
import { atMost, duration, type Goal, megabytes, printTable, ratio } from '../tables.ts';

const threeAssets = (): ProblemFile => parse(readFileSync(THREE_ASSETS, 'utf8'));

export function horizon(): Goal[] {
  const [long, short] = inFreshProcess('solveEach', [example1(200), example1(2)]).seconds;
  return [atMost('Example 1: T = 200 against T = 2', long / short, 2, ratio)];
}

export function frontier(): Goal[] {
  return [50, 500].map((assets) => {
    const [whole, one] = inFreshProcess('frontier', penalisedPlan(factorMarket(assets), false), 100).seconds;
    return atMost(`Frontier of 100 points against one solve, ${assets} assets`, whole / one, 1.2, ratio);
  });
}

export async function capped(): Promise<Goal[]> {
  const goal = (name: string, file: ProblemFile, bound: number): Goal => {
    const { validation, cold } = inFreshProcess('solve', file);
    return atMost(`Capped plan, first call, ${name}`, validation + cold, bound, duration);
  };
  const markets = [...(await marketsOfAbout(50))];
  return [goal('3 assets', threeAssets(), 1), ...markets.map(([name, market]) => goal(name, cappedPlan(market), 2))];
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
    ['50 assets', penalisedPlan(factorMarket(50), false), 100],
    ['500 assets', penalisedPlan(factorMarket(500), false), 100],
    ['3 assets, capped', threeAssets(), 100_000],
    ['50 controls, varying', varyingProblem(), 1],
  ];
  const rows = cases.map(([name, file, x]) => [name, ...inFreshProcess('control', file, x).seconds.map(duration)]);
  printTable('One call of control', ['Problem', 'At a new time', 'At the same time'], rows);
  return [];
}

export function growth(): Goal[] {
  const rows = [false, true].flatMap((spread) =>
    [50, 500, 2000].map((assets) => {
      const { held = 0, validation, cold, warm, memory } = inFreshProcess('growth', assets, spread);
      const name = `${grouped(assets)} assets${spread ? ', maxShare' : ''}`;
      return [name, grouped(held), ...[validation, cold, warm].map(duration), megabytes(memory)];
    }),
  );
  printTable('Growth', ['Problem', 'Assets held', 'Validation', 'First solve', 'Later solve', 'Memory'], rows);
  return [];
}
