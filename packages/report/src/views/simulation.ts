import { chance, count, percent, short } from '@conelq/model';
import type { PlanSimulation, SimulatedStrategy } from '@conelq/portfolio';
import type { LqSimulation, Spread } from '@conelq/solver';
import { statePaths } from '../charts/state.ts';
import { simulatedTerminalWealth } from '../charts/terminal.ts';
import { amountsFor, BENCHMARKS, STRATEGIES, timeAxis } from '../charts/vocabulary.ts';
import { pathsTitle, simulatedFan, wealthPaths } from '../charts/wealth.ts';
import type { Table } from '../types.ts';
import { sentences, type Context, type View } from '../view.ts';
import { keyOutcomes, OUTCOMES, outcomeText, TAKEN_AS_KNOWN } from './outcomes.ts';

const HEADER = ['Figure', 'Simulated', 'Standard error', 'Theory'];
const ERROR_DIGITS = 2;

function spreadTable(title: string, simulated: LqSimulation['cost'], exact: Partial<Spread>): Table {
  const rows = OUTCOMES.flatMap(([outcome, name]) => {
    if (!(outcome in simulated)) return [];
    const key = outcome as keyof Spread;
    const theory = exact[key] === undefined ? '' : short(exact[key]);
    return [[name, short(simulated[key]), short(simulated.standardErrors[key], ERROR_DIGITS), theory]];
  });
  return { title, header: HEADER, rows };
}

export function lqSimulationView(run: LqSimulation, context: Context): View {
  const { cost, exact, horizon } = run;
  const source = `The quantiles are those of the first ${count(run.bands.paths, 'path')}.`;
  const error = short(cost.standardErrors.mean, ERROR_DIGITS);
  return {
    subject: 'Simulation',
    charts: [{ id: 'paths', title: 'Sample paths', make: () => statePaths(run, run.bands, timeAxis(context), source) }],
    text: () => ({
      answer: sentences(
        `Over ${count(run.paths, 'path')} from x0 = ${short(run.x0)}, the cost up to t = ${short(horizon)}`,
        `has mean ${short(cost.mean)} ± ${error}. The theory gives ${short(exact.cost)}.`,
      ),
      numbers: [
        ['Mean cost', short(cost.mean)],
        ['Its standard error', error],
        ['Expected cost in theory', short(exact.cost)],
        ['Seed', String(run.seed)],
      ],
      warnings: run.warnings,
      after: [
        spreadTable('Cost of a path', cost, { mean: exact.cost }),
        spreadTable(`State at t = ${short(horizon)}`, run.terminalState, exact.terminalState),
      ],
    }),
  };
}

function strategyTable(run: PlanSimulation): Table {
  const amount = amountsFor(run);
  const others = BENCHMARKS.flatMap((name) => {
    const other = run.benchmarks?.[name];
    return other?.reachable ? [{ ...other, ...STRATEGIES[name] }] : [];
  });
  const strategies = [{ ...run, ...STRATEGIES.plan }, ...others];
  const row = (name: string, text: (strategy: SimulatedStrategy) => string): string[] => [
    name,
    ...strategies.map(text),
  ];
  const outcomes = OUTCOMES.map(([key, name]) =>
    row(name, (each) => outcomeText(key, each.terminalWealth[key], amount)),
  );
  return {
    title: others.length > 0 ? 'The strategies on the same prices' : 'Trading',
    caption: run.benchmarksNote,
    header: ['Figure', ...strategies.map(({ name }) => name)],
    rows: [
      ...(others.length > 0 ? outcomes : []),
      row('Chance of debt on the way', ({ trading }) => chance(trading.probabilityOfDebt)),
      row('Mean money traded', ({ trading }) => amount(trading.traded)),
      row('Mean trading costs', ({ trading }) => amount(trading.costs)),
    ],
  };
}

function planSimulationText(run: PlanSimulation): ReturnType<View['text']> {
  const { terminalWealth: end, exact } = run;
  const amount = amountsFor(run);
  const costs = run.tradingCost > 0 ? ` at a cost of ${short(100 * run.tradingCost)}%` : '';
  const stress =
    run.premiumScale !== 1 &&
    `Prices earn ${short(run.premiumScale)} times the return over cash that the plan assumes.`;
  const rows = OUTCOMES.map(([key, name]) => {
    const spread = end.standardErrors[key];
    const error = key.startsWith('probability') ? percent(spread, 2) : outcomeText('std', spread, amount);
    return [name, outcomeText(key, end[key], amount), error, outcomeText(key, exact.terminalWealth[key], amount)];
  });
  const caption = `The theory trades continuously and at no cost, in the plan's own market. The seed is ${run.seed}.`;
  return {
    answer: sentences(
      stress,
      `Over ${count(run.paths, 'path')}, trading on ${count(run.rebalance, 'date')}${costs}, the plan ends`,
      `with a mean of ${amount(end.mean)} ± ${outcomeText('std', end.standardErrors.mean, amount)}. Its target is ${amount(run.target)}.`,
    ),
    numbers: keyOutcomes(end, amount),
    warnings: [...run.warnings, TAKEN_AS_KNOWN],
    after: [{ title: 'Terminal wealth', caption, header: HEADER, rows }, strategyTable(run)],
  };
}

export function planSimulationView(run: PlanSimulation, context: Context): View {
  const time = timeAxis(context);
  return {
    subject: 'Simulation',
    charts: [
      { id: 'terminal-wealth', title: 'Distribution of terminal wealth', make: () => simulatedTerminalWealth(run) },
      { id: 'wealth-fan', title: 'Wealth over time', make: () => simulatedFan(run, time) },
      {
        id: 'wealth-paths',
        title: pathsTitle(run),
        make: () => wealthPaths(run, time),
      },
    ],
    text: () => planSimulationText(run),
  };
}
