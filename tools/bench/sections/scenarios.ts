import { grouped, type PortfolioFile } from '@conelq/model';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inFreshProcess } from '../processes.ts';
import { atMost, duration, type Goal, megabytes, printTable } from '../tables.ts';
import { scenarioPlan } from '../problems.ts';

const SIZES = [
  [653, 48],
  [6_530, 48],
  [65_300, 48],
  [6_530, 480],
];

/** Long-only plans over 120 steps, with every figure of their JSON. The real rows need the folder `CONELQ_DATA`. */
export function scenarios(): Goal[] {
  const rows = SIZES.map(([count, assets]) => {
    const { solved, seconds, memory } = inFreshProcess('scenarios', count, assets);
    return [`${grouped(count)} × ${assets}`, duration(solved), duration(seconds), megabytes(memory)];
  });
  printTable('Scenarios', ['Scenarios × assets', 'The plan', 'With its tails', 'Memory'], rows);
  const history = join(process.env.CONELQ_DATA ?? '', 'market/48_Industry_Portfolios.CSV');
  if (!process.env.CONELQ_DATA || !existsSync(history)) return [];
  const file: PortfolioFile = { ...scenarioPlan(0, 0), market: { rate: 0.0025, history } };
  const what = 'Plan on 653 rows of 48 industries, with tails and outlook';
  return [atMost(what, inFreshProcess('wholePlan', file).seconds, 2, duration)];
}
