import { count, short } from '@conelq/model';
import type { Binding, FiniteSolution, Gain, LqSolution, StationarySolution } from '@conelq/solver';
import { costToGo, root } from '../charts/cost.ts';
import { gainsOverTime, stationaryGains } from '../charts/gains.ts';
import { controlByState, samplePaths } from '../charts/state.ts';
import { BRANCHES, timeAxis } from '../charts/vocabulary.ts';
import { leftToRight } from '../markup.ts';
import type { Table } from '../types.ts';
import { sentences, type ChartDraft, type Context, type Headline, type View } from '../view.ts';

const MOST_INTERVALS = 6;

export function intervalsText({ intervals }: Binding): string {
  const shown = intervals.slice(0, MOST_INTERVALS).map(([from, to]) => `[${short(from, 4)}, ${short(to, 4)}]`);
  const hidden = intervals.length - shown.length;
  return shown.join(', ') + (hidden > 0 ? ` and ${hidden} more` : '');
}

function stateCharts(solution: LqSolution, context: Context): ChartDraft[] {
  return [
    { id: 'control', title: 'The control as a function of the state', make: () => controlByState(solution) },
    { id: 'paths', title: 'Sample paths', make: () => samplePaths(solution, context) },
  ];
}

function gainTable(title: string, controls: readonly string[], gains: readonly (Gain | undefined)[]): Table {
  const row = (name: string, pick: (gain: Gain) => number): string[] => {
    return [name, ...gains.map((gain) => (gain ? short(pick(gain)) : 'none'))];
  };
  return {
    title,
    header: ['', ...BRANCHES.map(({ label }) => label)],
    rows: gains.some(Boolean)
      ? [row('G', ({ G }) => G), ...controls.map((name, i) => row(`K: ${name}`, ({ K }) => K[i]))]
      : [],
  };
}

function valueSentence({ value, problem }: LqSolution): string | undefined {
  if (value === undefined || problem.x0 === undefined) return undefined;
  return `From x0 = ${short(problem.x0)} the least expected cost is ${short(value)}.`;
}

/** What the optimal control costs on each branch that has a solution. */
function costText(solution: LqSolution): string {
  const costs = BRANCHES.flatMap(({ side, label }) => {
    const branch = solution[side];
    return 'G' in branch ? `${short(branch.G)}·x² from ${label}` : [];
  });
  return `has an expected cost of ${costs.join(', and ')}.`;
}

function sizes({ controls, problem }: LqSolution): Headline['numbers'] {
  return [
    ['Controls', String(controls.length)],
    ['Constraints', String(problem.constraints.length)],
  ];
}

export function finiteView(solution: FiniteSolution, context: Context): View {
  const { problem, controls, horizon } = solution;
  const time = timeAxis(context);
  const gains = BRANCHES.map(({ side, label, K }): ChartDraft => {
    const source = { problem, names: controls, K: (t: number) => solution.at(t)[side].K };
    const meaning = `For ${label} the optimal control is u = |x|·${K}(t).`;
    const make: ChartDraft['make'] = () => gainsOverTime(source, time, 'control per |x|', meaning);
    return { id: `gains-${side}`, title: `Gains for ${label}`, make };
  });
  const cost: ChartDraft = { id: 'cost-to-go', title: 'Cost to go', make: () => costToGo(solution, time) };
  return {
    subject: 'Finite-horizon solution',
    charts: [...gains, cost, ...stateCharts(solution, context)],
    text: () => ({
      answer: sentences(
        valueSentence(solution),
        `Up to the horizon ${short(horizon)}, the optimal control u = |x|·K(t) ${costText(solution)}`,
      ),
      numbers: [
        ...BRANCHES.map(({ side, label }) => [`G(0) for ${label}`, short(solution[side].G)] as const),
        ...sizes(solution),
      ],
      after: [
        ...[solution.at(0), ...(solution.samples ?? []).filter(({ t }) => t !== 0)].map(({ t, positive, negative }) =>
          gainTable(`G and K at t = ${short(t)}`, controls, [positive, negative]),
        ),
        {
          title: 'Constraints that bind',
          header: ['Constraint', 'Branch', 'Times'],
          wordColumns: 3,
          rows: BRANCHES.flatMap(({ side, label }) =>
            solution.binding[side].map((binding) => [leftToRight(binding.constraint), label, intervalsText(binding)]),
          ),
        },
      ],
    }),
  };
}

function stationaryText(solution: StationarySolution): ReturnType<View['text']> {
  const stable = BRANCHES.map(({ side }) => (solution[side].exists ? solution[side] : undefined));
  const missing = BRANCHES.filter((_, i) => !stable[i]).map(({ label }) => label);
  const numbers = BRANCHES.flatMap(({ side, label }): Headline['numbers'] => {
    const branch = solution[side];
    const [name, rate] = branch.exists ? ['Growth', branch.growthRate] : ['Least growth', branch.minGrowthRate];
    return [
      [`G for ${label}`, branch.exists ? short(branch.G) : 'none'],
      [`${name} of E[x²], ${label}`, short(rate)],
    ];
  });
  const law = `optimal control u = |x|·K ${costText(solution)}`;
  const lack = `There is no stationary solution for ${missing.join(' or ')}: no allowed gain makes E[x²] shrink.`;
  const binding = BRANCHES.flatMap(({ label }, i) =>
    (stable[i]?.binding ?? []).map((name) => [leftToRight(name), label]),
  );
  return {
    answer: missing.length
      ? sentences(lack, stable.some(Boolean) && `The ${law}`, valueSentence(solution))
      : sentences(valueSentence(solution), `On an infinite horizon the ${law}`),
    tone: missing.length ? 'bad' : undefined,
    numbers,
    warnings: missing.length ? ['For a solution, loosen the constraints or give a finite horizon.'] : [],
    after: [
      gainTable(`G and K for ${count(solution.controls.length, 'control')}`, solution.controls, stable),
      { title: 'Constraints that bind', header: ['Constraint', 'Branch'], wordColumns: 2, rows: binding },
    ],
  };
}

export function stationaryView(solution: StationarySolution, context: Context): View {
  return {
    subject: 'Stationary solution',
    charts: [
      { id: 'root', title: 'F(G) and its root', make: () => root(solution) },
      { id: 'stationary-gains', title: 'Stationary gains', make: () => stationaryGains(solution) },
      ...stateCharts(solution, context),
    ],
    text: () => stationaryText(solution),
  };
}
