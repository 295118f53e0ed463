import { count, short } from '@conelq/model';
import type { Binding, FiniteSolution, Gain, LqSolution, StationarySolution } from '@conelq/solver';
import type { ChartBlock, ChartTools, Data, Document, TableBlock } from '../document/document.ts';
import { NO_BRANCH, sentences, SIDES } from '../document/words.ts';

const MOST_INTERVALS = 6;
const MOST_ROWS = 20;
/** Without `at`, the CSV lists the horizon in this many equal steps. */
export const CSV_STEPS = 100;

export function intervalsText({ intervals }: Binding): string {
  const shown = intervals.slice(0, MOST_INTERVALS).map(([from, to]) => `[${short(from, 4)}, ${short(to, 4)}]`);
  const hidden = intervals.length - shown.length;
  return shown.join(', ') + (hidden > 0 ? ` and ${hidden} more` : '');
}

export function bindingTable(columns: readonly string[], rows: TableBlock['rows']): TableBlock {
  const header = ['Constraint', ...columns];
  return {
    title: 'Constraints that bind',
    header,
    rows,
    wordColumns: header.length,
    formulas: true,
    mostRows: MOST_ROWS,
  };
}

export function gainTable(
  title: string,
  { controls }: LqSolution,
  gains: (Gain | undefined)[],
  more: string[][] = [],
): TableBlock {
  const row = (name: string, pick: (gain: Gain) => number): string[] => {
    return [name, ...gains.map((gain) => (gain ? short(pick(gain)) : 'none'))];
  };
  const rows = [row('G', ({ G }) => G), ...more, ...controls.map((name, i) => row(`K: ${name}`, ({ K }) => K[i]))];
  const header = ['', ...SIDES.map(({ label }) => label)];
  return { title, header, rows: gains.some(Boolean) ? rows : [], mostRows: 1 + more.length + MOST_ROWS };
}

/** `isSolved` tells whether a state's branch has a solution, and `when` names the time of the control that is drawn. */
export function stateCharts(
  solution: LqSolution,
  isSolved: (x: number) => boolean,
  when = '',
  paths = (draw: ChartTools, x0: number) => draw.samplePaths(solution, draw.simulateState(solution, x0), draw.time),
): ChartBlock[] {
  const start = solution.problem.x0 || 1;
  const sides = [-Math.abs(start), Math.abs(start)].filter(isSolved);
  const x0 = [start, 1, -1].find(isSolved);
  return [
    {
      id: 'control',
      title: 'The control as a function of the state',
      make: (draw) => (x0 ? draw.controlByState(solution, sides, when) : NO_BRANCH),
    },
    {
      id: 'paths',
      title: 'Sample paths',
      make: (draw) => (x0 ? paths(draw, x0) : NO_BRANCH),
    },
  ];
}

export function valueSentence({ value, problem }: LqSolution): string | undefined {
  if (value === undefined || problem.x0 === undefined) return undefined;
  return `From x0 = ${short(problem.x0)} the least expected cost is ${short(value)}.`;
}

/** What the optimal control costs on each branch that has a solution, and the size of the problem. */
function costText(solution: LqSolution): string {
  const costs = SIDES.flatMap(({ side, label }) => {
    const branch = solution[side];
    return 'G' in branch ? `${short(branch.G)}·x² from ${label}` : [];
  });
  const sizes = `${count(solution.controls.length, 'control')} and ${count(solution.problem.constraints.length, 'constraint')}`;
  return `has an expected cost of ${costs.join(', and ')}. The problem has ${sizes}.`;
}

export const gainColumns = ({ controls }: LqSolution): string[] => controls.map((name) => `K ${name}`);

function finiteData(solution: FiniteSolution): Data {
  const { horizon } = solution;
  const samples =
    solution.samples ?? Array.from({ length: CSV_STEPS + 1 }, (_, i) => solution.at(horizon * (i / CSV_STEPS)));
  const rows = SIDES.flatMap(({ side }) =>
    samples.map((sample) => [sample.t, side, sample[side].G, ...sample[side].K]),
  );
  return [['t', 'branch', 'G', ...gainColumns(solution)], ...rows];
}

export function describeFinite(solution: FiniteSolution): Document {
  const { problem, controls, horizon, samples = [] } = solution;
  const gains = SIDES.map(({ side, label, K }): ChartBlock => {
    const source = { problem, names: controls, K: (t: number) => solution.at(t)[side].K };
    const meaning = `For ${label} the optimal control is u = |x|·${K}(t).`;
    const make: ChartBlock['make'] = (draw) => draw.gainsOverTime(source, draw.time, 'control per |x|', meaning);
    return { id: `gains-${side}`, title: `Gains for ${label}`, make };
  });
  const binding = SIDES.flatMap(({ side, label }) =>
    solution.binding[side].map((each) => [each.constraint, label, intervalsText(each)]),
  );
  return {
    subject: 'Finite-horizon solution',
    answer: sentences(
      valueSentence(solution),
      `Up to the horizon ${short(horizon)}, the optimal control u = |x|·K(t) ${costText(solution)}`,
    ),
    numbers: [
      ...SIDES.map(({ side, label }) => [`G(0) for ${label}`, short(solution[side].G)] as const),
      ['Controls', String(controls.length)],
      ['Constraints', String(problem.constraints.length)],
    ],
    blocks: [
      ...gains,
      { id: 'cost-to-go', title: 'Cost to go', make: (draw) => draw.costToGo(solution, draw.time) },
      ...stateCharts(solution, () => true, ' at t = 0'),
      ...[solution.at(0), ...samples.filter(({ t }) => t !== 0)].map(({ t, positive, negative }) =>
        gainTable(`G and K at t = ${t}`, solution, [positive, negative]),
      ),
      bindingTable(['Branch', 'Times'], binding),
    ],
    data: () => finiteData(solution),
  };
}

function stationaryData(solution: StationarySolution): Data {
  const rows = SIDES.map(({ side }) => {
    const branch = solution[side];
    if (branch.exists) return [side, true, branch.growthRate, branch.G, ...branch.K];
    return [side, false, branch.minGrowthRate, undefined, ...solution.controls.map(() => undefined)];
  });
  return [['branch', 'exists', 'growthRate', 'G', ...gainColumns(solution)], ...rows];
}

export function describeStationary(solution: StationarySolution): Document {
  const stable = SIDES.map(({ side }) => (solution[side].exists ? solution[side] : undefined));
  const lacks = SIDES.flatMap(({ side, label }) => {
    const branch = solution[side];
    if (branch.exists) return [];
    const reason = `under every allowed gain E[x²] grows at a rate of at least ${short(branch.minGrowthRate)}`;
    return `There is no stationary solution for ${label}: ${reason}.`;
  });
  const law = `optimal control u = |x|·K ${costText(solution)}`;
  const growth = ['Growth of E[x²]', ...stable.map((branch) => (branch ? short(branch.growthRate) : 'none'))];
  const binding = SIDES.flatMap(({ label }, i) => stable[i]?.binding.map((name) => [name, label]) ?? []);
  return {
    subject: 'Stationary solution',
    answer: lacks.length
      ? sentences(...lacks, stable.some(Boolean) && `The ${law}`, valueSentence(solution))
      : sentences(valueSentence(solution), `On an infinite horizon the ${law}`),
    tone: lacks.length ? 'bad' : undefined,
    numbers: SIDES.flatMap(({ side, label }): [string, string][] => {
      const branch = solution[side];
      const [name, rate] = branch.exists ? ['Growth', branch.growthRate] : ['Least growth', branch.minGrowthRate];
      return [
        [`G for ${label}`, branch.exists ? short(branch.G) : 'none'],
        [`${name} of E[x²], ${label}`, short(rate)],
      ];
    }),
    caveats: [lacks.length > 0 && 'For a solution, loosen the constraints or give a finite horizon.'],
    blocks: [
      { id: 'root', title: 'F(G) and its root', make: (draw) => draw.root(solution) },
      { id: 'stationary-gains', title: 'Stationary gains', make: (draw) => draw.stationaryGains(solution) },
      ...stateCharts(solution, (x) => solution[x < 0 ? 'negative' : 'positive'].exists),
      gainTable(`G and K for ${count(solution.controls.length, 'control')}`, solution, stable, [growth]),
      bindingTable(['Branch'], binding),
    ],
    data: () => stationaryData(solution),
  };
}
