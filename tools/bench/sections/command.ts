import { grouped } from '@conelq/model';
import { COMMAND, EXAMPLE_1, EXAMPLE_2 } from '../built.ts';
import { outputOf } from '../processes.ts';
import { atLeast, atMost, type Goal, ratio } from '../tables.ts';
import { fastest } from '../timing.ts';

const PATHS = 200_000;

const node = (...args: string[]): string => outputOf(process.execPath, args);

export function startup(): Goal[] {
  const [solving, idle] = fastest([() => node(COMMAND, 'solve', EXAMPLE_1), () => node('-e', '0')], 30);
  return [atMost('`conelq solve` on Example 1 against `node -e 0`', solving / idle, 4, ratio)];
}

export function threads(): Goal[] {
  const results = new Set<string>();
  const simulate = (workers: number) => () =>
    results.add(node(COMMAND, 'simulate', EXAMPLE_2, `--paths=${PATHS}`, `--workers=${workers}`, '--json'));
  const [one, two] = fastest([simulate(1), simulate(2)], 4);
  if (results.size > 1) throw new Error('The simulation depends on the number of threads.');
  return [atLeast(`\`conelq simulate\`, ${grouped(PATHS)} paths: two threads against one`, one / two, 1.6, ratio)];
}
