import { count, listNames, short } from '@conelq/model';
import type { Binding, Branches, FiniteSolution, Gain, StableBranch, StationarySolution } from '@conelq/solver';
import { table } from '../terminal/table.ts';

const SIDES = [
  ['positive', 'x ≥ 0'],
  ['negative', 'x < 0'],
] as const;
const HEADER = ['', ...SIDES.map(([, label]) => label)];

/** Lists longer than this are cut short; `--json` has them whole. */
const MOST_LINES = 20;
const MOST_INTERVALS = 4;

function cut<Item>(items: readonly Item[], show: (shown: readonly Item[]) => string[]): string[] {
  const hidden = items.length - MOST_LINES;
  return [...show(items.slice(0, MOST_LINES)), ...(hidden > 0 ? [`  and ${hidden} more: see --json`] : [])];
}

function gainTable(controls: readonly string[], branches: Branches<Gain | undefined>, more: string[][] = []): string[] {
  const row = (label: string, pick: (gain: Gain) => number): string[] => [
    label,
    ...SIDES.map(([side]) => (branches[side] ? short(pick(branches[side])) : 'none')),
  ];
  const gains = controls.map((name, i) => row(`K  ${name}`, ({ K }) => K[i]));
  return cut(gains, (shown) => table([HEADER, row('G', ({ G }) => G), ...more, ...shown]));
}

/** One line for each constraint: `a + b ≤ 0.6|x| binds on [0, 0.03]`. */
export function bindingLines(binding: readonly Binding[]): string[] {
  return cut(binding, (shown) =>
    shown.map(({ constraint, intervals }) => {
      const spans = intervals.slice(0, MOST_INTERVALS).map(([from, to]) => `[${short(from, 4)}, ${short(to, 4)}]`);
      return `  ${constraint} binds on ${spans.join(', ')}${intervals.length > MOST_INTERVALS ? ', …' : ''}`;
    }),
  );
}

function heading({ controls, problem, value }: FiniteSolution | StationarySolution): string[] {
  const horizon = problem.horizon === 'infinite' ? 'an infinite horizon' : `horizon ${short(problem.horizon)}`;
  return [
    `Solved: ${count(controls.length, 'control')}, ${count(problem.constraints.length, 'constraint')}, ${horizon}.`,
    'The optimal control is u = |x|·K, and its expected cost is G·x².',
    ...(value === undefined ? [] : [`From x0 = ${problem.x0} the least cost is ${short(value)}.`]),
  ];
}

export function finiteSummary(solution: FiniteSolution): string[] {
  const { controls, samples = [], binding } = solution;
  return [
    ...heading(solution),
    ...[solution.at(0), ...samples.filter(({ t }) => t !== 0)].flatMap((sample) => {
      return ['', `At t = ${sample.t}`, ...gainTable(controls, sample)];
    }),
    ...SIDES.flatMap(([side, label]) =>
      binding[side].length ? ['', `For ${label}`, ...bindingLines(binding[side])] : [],
    ),
  ];
}

export function stationarySummary(solution: StationarySolution): string[] {
  const stable = (side: keyof Branches<unknown>): StableBranch | undefined =>
    solution[side].exists ? solution[side] : undefined;
  const branches = { positive: stable('positive'), negative: stable('negative') };
  const growth = SIDES.map(([side]) => (branches[side] ? short(branches[side].growthRate) : 'none'));
  const remarks = SIDES.flatMap(([side, label]) => {
    const branch = solution[side];
    if (branch.exists) return branch.binding.length ? [`Binding for ${label}: ${listNames(branch.binding)}.`] : [];
    const reason = `under every allowed gain E[x²] grows at a rate of at least ${short(branch.minGrowthRate)}`;
    return [`No stationary solution for ${label}: ${reason}.`];
  });
  if (!branches.positive && !branches.negative) return remarks;
  const gains = gainTable(solution.controls, branches, [['growth of E[x²]', ...growth]]);
  return [...heading(solution), '', ...gains, ...(remarks.length ? ['', ...remarks] : [])];
}
