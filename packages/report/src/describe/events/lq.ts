import { count, short, type EventsLqProblem, type Vector } from '@conelq/model';
import type { EventsFiniteSolution, EventsSolution, EventsStationarySolution, Sample } from '@conelq/solver';
import type { ChartBlock, Data, Document, Sentence, TableBlock } from '../../document/document.ts';
import { NO_BRANCH, sentences, SIDES } from '../../document/words.ts';
import { bindingTable, CSV_STEPS, gainColumns, gainTable, intervalsText, stateCharts, valueSentence } from '../lq.ts';
import { forEachRegime } from './regime-blocks.ts';
import { boundSteps, eachRegime, hiddenRegimes, horizonText } from './words.ts';
import { inRegime, regimeColumn } from './words.ts';

/** Quantiles of the state are drawn from this many paths. */
const FAN_PATHS = 2_000;

/** What the optimal control costs from the starting regime, on each branch that has a solution. */
function costText(solution: EventsSolution): string {
  const costs = SIDES.flatMap(({ side, label }) => {
    const branch = solution[side];
    return 'G' in branch ? `${short(branch.G)}·x² from ${label}` : [];
  });
  return `has an expected cost of ${costs.join(', and ')}${solution.regime ? `, starting${inRegime(solution.regime)}` : ''}.`;
}

function sizeText({ controls, regimes, constraints, time }: EventsLqProblem): string {
  const opening = `The problem has ${count(controls.length, 'control')}`;
  if (regimes.length > 1) return `${opening} and ${count(regimes.length, 'regime')}.`;
  const { length } = regimes[0].at(0).events;
  const events = length > 0 ? `, ${count(length, time === 'discrete' ? 'scenario' : 'jump')}` : '';
  return `${opening}${events} and ${count(constraints.length, 'constraint')}.`;
}

function caveatsOf({ problem }: EventsSolution): Sentence[] {
  const { discount, time, indefinite, horizon } = problem;
  const per = time === 'discrete' ? ' a step' : '';
  const meaning = horizon === 'infinite' ? 'so the state itself may grow' : 'and G(t) is valued at time t';
  return [
    discount !== 0 && `Costs are discounted at a rate of ${short(discount)}${per}, ${meaning}.`,
    indefinite && 'The cost is allowed to be indefinite, and the problem is well posed on the whole horizon.',
    hiddenRegimes(problem),
  ];
}

function eventCharts(solution: EventsSolution, isSolved: (x: number) => boolean, when: string): ChartBlock[] {
  const start = inRegime(solution.regime);
  return stateCharts(solution, isSolved, when + start, (draw, x0) => {
    const run = draw.simulateState(solution, x0, FAN_PATHS);
    const source = `The quantiles are simulated, from ${count(run.bands.paths, 'path')} with seed ${run.seed}`;
    return draw.statePaths(run, run.bands, draw.time, `${source}${start && ` that start${start}`}.`);
  });
}

function finiteData(solution: EventsFiniteSolution): Data {
  const { horizon, problem } = solution;
  const column = regimeColumn(solution);
  const steps = solution.time ? horizon : CSV_STEPS;
  const timeOf = (i: number): number => (solution.time ? i : horizon * (i / steps));
  const samples = solution.samples ?? Array.from({ length: steps + 1 }, (_, i) => solution.at(timeOf(i)));
  const listed = samples.map((sample) => eachRegime(problem, sample));
  const rows = problem.regimes.flatMap(({ name }, i) =>
    SIDES.flatMap(({ side }) =>
      samples.map(({ t }, k) => [t, ...column(name), side, listed[k][i][side].G, ...listed[k][i][side].K]),
    ),
  );
  return [['t', ...column('regime'), 'branch', 'G', ...gainColumns(solution)], ...rows];
}

export function describeEventsFinite(solution: EventsFiniteSolution): Document {
  const { problem, controls, samples = [] } = solution;
  const column = regimeColumn(solution);
  const gains = SIDES.map(({ side, label, K }): ChartBlock => {
    const gainsAt = (t: number): Vector[] => eachRegime(problem, solution.at(t)).map((regime) => regime[side].K);
    const meaning = `For ${label} the optimal control is u = |x|·${K}(t).`;
    const make: ChartBlock['make'] = (draw) =>
      draw.regimeGains({ problem, names: controls, gainsAt }, draw.time, 'control per |x|', meaning);
    return { id: `gains-${side}`, title: `Gains for ${label}`, make };
  });
  const tables = (sample: Sample): TableBlock[] =>
    eachRegime(problem, sample).map(({ name, positive, negative }) =>
      gainTable(`G and K at t = ${sample.t}${inRegime(name)}`, solution, [positive, negative]),
    );
  const binding = SIDES.flatMap(({ side, label }) =>
    solution.binding[side].map((each) => {
      return [each.constraint, ...column(each.regime), label, intervalsText(solution.time ? boundSteps(each) : each)];
    }),
  );
  return {
    subject: 'Finite-horizon solution',
    answer: sentences(
      valueSentence(solution),
      `Up to ${horizonText(problem)}, the optimal control u = |x|·K(t) ${costText(solution)}`,
      sizeText(problem),
    ),
    numbers: [
      ...SIDES.map(({ side, label }) => [`G(0) for ${label}`, short(solution[side].G)] as const),
      ['Controls', String(controls.length)],
      solution.regime
        ? ['Regimes', String(problem.regimes.length)]
        : ['Constraints', String(problem.constraints.length)],
    ],
    caveats: caveatsOf(solution),
    blocks: [
      ...gains,
      { id: 'cost-to-go', title: 'Cost to go', make: (draw) => draw.regimeCosts(solution, draw.time) },
      ...eventCharts(solution, () => true, ' at t = 0'),
      ...[solution.at(0), ...samples.filter(({ t }) => t !== 0)].flatMap((at) => forEachRegime(problem, tables(at))),
      bindingTable([...column('Regime'), 'Branch', solution.time ? 'Steps' : 'Times'], binding),
    ],
    data: () => finiteData(solution),
  };
}

function stationaryData(solution: EventsStationarySolution): Data {
  const column = regimeColumn(solution);
  const rows = eachRegime(solution.problem, solution).flatMap((regime) =>
    SIDES.map(({ side }) => {
      const [branch, place] = [regime[side], [...column(regime.name), side]];
      if (branch.exists) return [...place, true, branch.growthRate, branch.G, ...branch.K];
      return [...place, false, branch.minGrowthRate, undefined, ...solution.controls.map(() => undefined)];
    }),
  );
  return [[...column('regime'), 'branch', 'exists', 'growthRate', 'G', ...gainColumns(solution)], ...rows];
}

export function describeEventsStationary(solution: EventsStationarySolution): Document {
  const { problem, controls, time } = solution;
  const column = regimeColumn(solution);
  const regimes = eachRegime(problem, solution);
  const moment = problem.discount !== 0 ? 'discounted E[x²]' : 'E[x²]';
  const growthName = time ? `Factor of ${moment} a step` : `Growth of ${moment}`;
  // The least rate that a double holds stands for a state that is certain to reach zero.
  const growth = (rate: number): string => short(!time ? rate : Math.exp(rate) > Number.MIN_VALUE ? Math.exp(rate) : 0);
  const lacksIn = (regime: (typeof regimes)[number]): string[] =>
    SIDES.flatMap(({ side, label }) => {
      const branch = regime[side];
      if (branch.exists) return [];
      const least = growth(branch.minGrowthRate);
      const pace = time ? `by a factor of at least ${least} a step` : `at a rate of at least ${least}`;
      return `There is no stationary solution for ${label}${inRegime(regime.name)}: under every allowed control ${moment} grows ${pace}.`;
    });
  const lacks = lacksIn(regimes[problem.start]);
  const elsewhere = regimes.flatMap((regime, i) => (i === problem.start ? [] : lacksIn(regime)));
  const isSolved = (x: number): boolean => solution[x < 0 ? 'negative' : 'positive'].exists;
  const tables = regimes.map((regime) => {
    const stable = SIDES.map(({ side }) => (regime[side].exists ? regime[side] : undefined));
    const row = [growthName, ...stable.map((branch) => (branch ? growth(branch.growthRate) : 'none'))];
    return gainTable(
      `G and K${inRegime(regime.name) || ` for ${count(controls.length, 'control')}`}`,
      solution,
      stable,
      [row],
    );
  });
  const branches = regimes.flatMap(({ name, ...own }) =>
    SIDES.flatMap(({ side, label }) => (own[side].exists ? [{ regime: name, side, label, ...own[side] }] : [])),
  );
  const binding = branches.flatMap(({ regime, label, binding }) =>
    binding.map((name) => [name, ...column(regime), label]),
  );
  const law = [1, -1].some(isSolved) && `optimal control u = |x|·K ${costText(solution)} ${sizeText(problem)}`;
  const drawn = (make: ChartBlock['make']): ChartBlock['make'] => (branches.length > 0 ? make : () => NO_BRANCH);
  return {
    subject: 'Stationary solution',
    answer: lacks.length
      ? sentences(...lacks, law && `The ${law}`, valueSentence(solution))
      : sentences(valueSentence(solution), `On an infinite horizon the ${law}`),
    tone: lacks.length ? 'bad' : undefined,
    numbers: SIDES.flatMap(({ side, label }): [string, string][] => {
      const branch = solution[side];
      return [
        [`G for ${label}`, branch.exists ? short(branch.G) : 'none'],
        [
          `${growthName}, ${label}`,
          branch.exists ? growth(branch.growthRate) : `${growth(branch.minGrowthRate)} or more`,
        ],
      ];
    }),
    caveats: [
      ...elsewhere,
      lacks.length + elsewhere.length > 0 &&
        'For a solution, loosen the constraints, raise the discount or give a finite horizon.',
      ...caveatsOf(solution),
    ],
    blocks: [
      { id: 'cost-to-go', title: 'Cost to go', make: drawn((draw) => draw.branchCosts(branches)) },
      {
        id: 'stationary-gains',
        title: 'Stationary gains',
        make: drawn((draw) => draw.branchGains(controls, branches)),
      },
      ...eventCharts(solution, isSolved, ''),
      ...forEachRegime(problem, tables),
      bindingTable([...column('Regime'), 'Branch'], binding),
    ],
    data: () => stationaryData(solution),
  };
}
