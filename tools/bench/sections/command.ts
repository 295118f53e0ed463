import { grouped } from '@conelq/model';
import { COMMAND, EXAMPLE_1, EXAMPLE_2, PRICES } from '../built.ts';
import { dataFile, PRICE_FILES } from '../markets.ts';
import { outputOf } from '../processes.ts';
import { atLeast, atMost, duration, type Goal, printTable, ratio, skipped } from '../tables.ts';
import { fastest } from '../timing.ts';

const PATHS = 200_000;
const IDLE = ['-e', '0'];

const node = (...args: string[]): string => outputOf(process.execPath, args);
const nodeAsItIs = (...args: string[]): string => outputOf(process.execPath, args, undefined, process.env);

export function startup(): Goal[] {
  const [solving, idle] = fastest([() => node(COMMAND, 'solve', EXAMPLE_1), () => node(...IDLE)], 30);
  return [atMost('`conelq solve` on Example 1 against `node -e 0`', solving / idle, 4, ratio)];
}

/** Whole commands, as multiples of the time that Node takes to start. */
export function commands(): Goal[] {
  const terms = (aim: string, amount: number, years: number): string[] => [
    '--wealth',
    '100000',
    aim,
    String(amount),
    '--years',
    String(years),
  ];
  const [stocks, industries] = [dataFile(PRICE_FILES.stocks), dataFile(PRICE_FILES.industries)];
  const lines: [name: string, command: string, file: string | undefined, terms: string[], bound: number][] = [
    ['`plan --target` on 503 stocks', 'plan', stocks, terms('--target', 200_000, 10), 40],
    ['`plan --goal` on 503 stocks', 'plan', stocks, terms('--goal', 200_000, 10), 40],
    ['`plan --goal` on `examples/prices.csv`', 'plan', PRICES, terms('--goal', 200_000, 10), 20],
    ['`backtest` on 48 industries', 'backtest', industries, terms('--target', 150_000, 5), 80],
  ];
  const timed = lines.flatMap(([name, command, file, flags, bound]) => {
    if (!file) return skipped(name, 'its price file');
    const line = [COMMAND, command, file, ...flags];
    const [running, bare, runningAsItIs, usual] = fastest(
      [() => node(...line), () => node(...IDLE), () => nodeAsItIs(...line), () => nodeAsItIs(...IDLE)],
      5,
    );
    return [{ name, bound, running, overBare: running / bare, overUsual: runningAsItIs / usual }];
  });
  printTable(
    'Whole commands, against `node -e 0`',
    ['Command', 'Time', 'With no NODE_ variables', 'In this environment'],
    timed.map(({ name, running, overBare, overUsual }) => [name, duration(running), ratio(overBare), ratio(overUsual)]),
  );
  return timed.map(({ name, overUsual, bound }) => atMost(`${name}, in this environment`, overUsual, bound, ratio));
}

export function threads(): Goal[] {
  const results = new Set<string>();
  const simulate = (workers: number) => () =>
    results.add(node(COMMAND, 'simulate', EXAMPLE_2, `--paths=${PATHS}`, `--workers=${workers}`, '--json'));
  const [one, two] = fastest([simulate(1), simulate(2)], 4);
  if (results.size > 1) throw new Error('The simulation depends on the number of threads.');
  return [atLeast(`\`conelq simulate\`, ${grouped(PATHS)} paths: two threads against one`, one / two, 1.6, ratio)];
}
