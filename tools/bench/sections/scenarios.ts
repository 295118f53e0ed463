import { grouped } from '@conelq/model';
import { dataFile, PRICE_FILES } from '../markets.ts';
import { inFreshProcess } from '../processes.ts';
import { atMost, duration, type Goal, megabytes, printTable, skipped } from '../tables.ts';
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
  const history = dataFile(PRICE_FILES.industries);
  if (!history) return skipped('the plan on real rows', 'its price file');
  const file = { ...scenarioPlan(0, 0), market: { rate: 0.0025, history } };
  const what = 'Plan on 653 rows of 48 industries, with tails and outlook';
  return [atMost(what, inFreshProcess('wholePlan', file).seconds, 2, duration)];
}
