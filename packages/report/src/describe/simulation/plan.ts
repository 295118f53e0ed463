import { count, percent, short } from '@conelq/model';
import type { PlanSimulation, SimulatedStrategy } from '@conelq/portfolio';
import type { Block, Context, Document, Sentence, TableBlock } from '../../document/document.ts';
import {
  amountsFor,
  atTime,
  BENCHMARKS,
  exactPercent,
  sentences,
  STRATEGY_NAMES,
  type Amount,
} from '../../document/words.ts';
import { regimeColumn } from '../events/words.ts';
import { namedOutcomes, OUTCOMES, outcomeText, pathsTitle } from '../plan/outcomes.ts';
import { limitsOf, outlookNumbers, outlookText } from '../plan/outlook.ts';
import { SIMULATED_HEADER } from './lq.ts';

/** A gap of more standard errors than this is taken for real. */
const SIGNIFICANT = 2;
const TRADING = [
  ['probabilityOfDebt', 'Chance of debt on the way'],
  ['traded', 'Mean money traded'],
  ['costs', 'Mean trading costs'],
] as const;
const PATH_COLUMNS = ['plan', 'invested', ...BENCHMARKS] as const;

/** Each figure of a strategy, with its name and standard error, written out. */
function figuresOf({ terminalWealth: end, trading }: SimulatedStrategy, amount: Amount): string[][] {
  const row = (key: string, name: string, value: number, error: number): string[] => [
    name,
    outcomeText(key, value, amount),
    key.startsWith('probability') ? percent(error, 2) : outcomeText('std', error, amount),
  ];
  return [
    ...OUTCOMES.map(([key, name]) => row(key, name, end[key], end.standardErrors[key])),
    ...TRADING.map(([key, name]) => row(key, name, trading[key], trading.standardErrors[key])),
  ];
}

function ownTable(run: PlanSimulation, amount: Amount): TableBlock {
  const theory = namedOutcomes(run.exact.terminalWealth, amount, OUTCOMES);
  return {
    title: 'Terminal wealth, if the drifts are known',
    caption: sentences(
      `The theory trades ${run.time ? 'in each step' : 'continuously'}, at no cost, in the market that the plan assumes.`,
      run.exact.tails && 'Its mean and deviation are exact, and its other figures are simulated too.',
    ),
    header: SIMULATED_HEADER,
    rows: figuresOf(run, amount).map((row, i) => [...row, theory[i]?.[1] ?? '']),
  };
}

/** The main figures of each strategy with their errors, and for a page all their figures. */
function comparison(run: PlanSimulation, amount: Amount): Block[] {
  const { benchmarks } = run;
  if (!benchmarks) return [];
  const strategies = [
    { ...run, name: STRATEGY_NAMES.plan, reachable: true as const, exact: run.exact.terminalWealth },
    ...BENCHMARKS.map((key) => ({ ...benchmarks[key], name: STRATEGY_NAMES[key] })),
  ];
  const main = strategies.map((each) => {
    if (!each.reachable) return [each.name, `at most ${amount(each.highestTarget)}`, 'out of reach', '', ''];
    const end = each.terminalWealth;
    const [mean, std, p05] = (['mean', 'std', 'p05'] as const).map(
      (key) => `${amount(end[key])} ± ${amount(end.standardErrors[key])}`,
    );
    return [each.name, mean, std, amount(each.exact.std), p05];
  });
  const reached = strategies.filter((each) => each.reachable);
  const figures = reached.map((each) => figuresOf(each, amount));
  return [
    {
      title: 'On the same prices (± one standard error)',
      header: ['Strategy', 'Mean', 'Deviation', 'In theory', '5% quantile'],
      rows: main,
    },
    {
      title: 'The strategies on the same prices',
      only: 'page',
      header: ['Figure', ...reached.map(({ name }) => name)],
      rows: reached.length > 1 ? figures[0].map(([name], i) => [name, ...figures.map((own) => own[i][1])]) : [],
    },
  ];
}

/** How far the simulation is from the theory, where that is more than sampling can explain. */
function gapFromTheory({ terminalWealth, exact }: PlanSimulation, amount: Amount): Sentence {
  if (exact.terminalWealth.std === 0) return undefined;
  const [mean, std] = (['mean', 'std'] as const).map((key) => {
    const gap = terminalWealth[key] - exact.terminalWealth[key];
    if (Math.abs(gap) <= SIGNIFICANT * terminalWealth.standardErrors[key]) return 'the same within sampling error';
    return `${amount(Math.abs(gap))} ${gap < 0 ? 'lower' : 'higher'}`;
  });
  return `Against the theory, the mean is ${mean} and the deviation ${mean === std ? 'too' : `is ${std}`}.`;
}

export function describePlanSimulation(run: PlanSimulation, context: Context): Document {
  const timeUnit = context.timeUnit ?? (run.time && 'steps');
  const when = atTime(run.horizon, timeUnit);
  const { terminalWealth: end, tradingCost, premiumScale, times, outlook } = run;
  const amount = amountsFor(run);
  const cost = tradingCost > 0 ? `a trading cost of ${exactPercent(tradingCost)}` : 'no trading cost';
  const mean = `${amount(end.mean)} ± ${outcomeText('std', end.standardErrors.mean, amount)}`;
  const column = regimeColumn({ regime: run.samplePaths[0]?.regime?.[0] });
  return {
    subject: 'Simulation',
    timeUnit,
    lead: [outlook?.warning],
    answer: sentences(
      outlook && outlookText(outlook, run.target, amount, when),
      outlook && `That is the plan's outlook, with ${count(outlook.rebalance, 'trading date')} and no costs.`,
      outlook && 'The simulation takes its drifts as known, and has',
      `${count(run.paths, 'price path')} with seed ${run.seed}, ${count(run.rebalance, 'trading date')} and ${cost}.`,
      premiumScale !== 1 && `Prices earn ${short(premiumScale)} times the return over cash that the plan assumes.`,
      `The plan ends ${when} with a mean of ${mean}, for a target of ${amount(run.target)}.`,
      gapFromTheory(run, amount),
    ),
    numbers: outlook ? outlookNumbers(outlook, amount) : namedOutcomes(end, amount),
    warnings: run.warnings,
    caveats: [run.benchmarksNote, limitsOf(outlook !== undefined, run.outlookNote, run.exact.tails)],
    blocks: [
      {
        id: 'terminal-wealth',
        title: 'Distribution of terminal wealth, if the drifts are known',
        make: (draw) => draw.simulatedTerminalWealth(run),
      },
      {
        id: 'wealth-fan',
        title: 'Wealth over time, if the drifts are known',
        make: (draw) => draw.simulatedFan(run, draw.time),
      },
      { id: 'wealth-paths', title: pathsTitle(run), make: (draw) => draw.wealthPaths(run, draw.time) },
      ownTable(run, amount),
      ...comparison(run, amount),
    ],
    data: () => [
      ['path', 't', ...PATH_COLUMNS, ...column('regime')],
      ...run.samplePaths.flatMap((path, i) =>
        times.map((t, k) => [i + 1, t, ...PATH_COLUMNS.map((key) => path[key]?.[k]), ...column(path.regime?.[k])]),
      ),
    ],
  };
}
