import { simulate, solve } from '@conelq/api';
import type { LqProblem, Plan, PortfolioProblem, StationarySolution } from '@conelq/api';
import { verify } from '@conelq/api/verify';
import { grouped } from '@conelq/model';
import { example } from '../examples.ts';
import { referencePage, table, template, type Generated } from '../markdown.ts';
import { figure } from './figures.ts';

/** As in section 6 of the paper, digit for digit. */
const PRINTED = {
  positive: { G: '0.7191', K: ['0.3815', '0.2032', '-0.2000'] },
  negative: { G: '1.2032', K: ['-0.2000', '-0.2000', '0.1689'] },
  lambda: '189.78',
};

const BRANCHES = [
  { side: 'positive', accent: '\\hat' },
  { side: 'negative', accent: '\\bar' },
] as const;

const TIGHT_BOUNDS = { lower: 0.2, upper: 0.8 };
const SIMULATION = { paths: 4_000, rebalance: 120, seed: 1 };
const ENCLOSURE_DECIMALS = 10;

type Values = Record<string, string>;

function comparison(rows: readonly (readonly [symbol: string, printed: string, computed: number])[]): string {
  const cells = rows.map(([symbol, printed, computed]) => {
    const decimals = printed.split('.')[1].length;
    const agrees = computed.toFixed(decimals) === printed;
    return [`$${symbol}$`, printed, computed.toFixed(decimals + 2), agrees ? 'yes' : '**no**'];
  });
  return table(['', 'Printed', 'Computed', 'Agrees'], cells);
}

async function example1Values(solution: StationarySolution, tight: StationarySolution): Promise<Values> {
  const { certificate } = await verify(solution, { suites: ['certificate'] });
  const outwards = (bound: number, round: (x: number) => number): string =>
    (round(bound * 10 ** ENCLOSURE_DECIMALS) / 10 ** ENCLOSURE_DECIMALS).toFixed(ENCLOSURE_DECIMALS);
  const branches = BRANCHES.map(({ side, accent }) => {
    const [branch, proved, unstable] = [solution[side], certificate?.[side], tight[side]];
    if (!branch.exists || !proved?.exists || unstable.exists) {
      throw new Error(`The ${side} branch of Example 1 is not as the paper and its page describe it.`);
    }
    const [lower, upper] = [outwards(proved.lower, Math.floor), outwards(proved.upper, Math.ceil)];
    const gains = branch.K.map((K, i) => [`${accent} K^\\ast_${i + 1}`, PRINTED[side].K[i], K] as const);
    return {
      rows: [[`${accent} G^\\ast`, PRINTED[side].G, branch.G] as const, ...gains],
      enclosure: `$${lower} \\le ${accent} G^\\ast \\le ${upper}$`,
      growth: unstable.minGrowthRate.toFixed(2),
    };
  });
  return {
    example1: comparison(branches.flatMap(({ rows }) => rows)),
    enclosures: branches.map(({ enclosure }) => enclosure).join(' and '),
    positiveGrowth: branches[0].growth,
    negativeGrowth: branches[1].growth,
  };
}

function example2Values(plan: Plan, unpenalised: Plan): Values {
  const { problem, terminalWealth, benchmarks } = plan;
  if (!benchmarks?.buyAndHold.reachable) throw new Error('Example 2 has lost its buy-and-hold benchmark.');
  const { G } = plan.at(0).negative;
  const rho = Math.exp(-problem.at(0).rate * problem.horizon);
  const [slope, intercept] = [1 - G * rho ** 2, problem.wealth * G * rho];
  const printedMean = slope * Number(PRINTED.lambda) + intercept;
  const printedPlan = solve(problem.withTarget(printedMean));
  const simulated = simulate(printedPlan, SIMULATION).terminalWealth;
  const outcome = (own: Plan): string[] => {
    const { mean, std } = own.terminalWealth;
    return [own.lambda, mean, std].map((value) => value.toFixed(2));
  };
  return {
    example2: comparison([['\\lambda^\\ast', PRINTED.lambda, plan.lambda]]),
    G: G.toFixed(6),
    rho: rho.toFixed(6),
    slope: slope.toFixed(6),
    intercept: intercept.toFixed(4),
    lambda: plan.lambda.toFixed(4),
    printedMean: printedMean.toFixed(2),
    outcomes: table(['$\\lambda$', 'Mean', 'Standard deviation'], [plan, printedPlan].map(outcome)),
    paths: grouped(SIMULATION.paths),
    dates: String(SIMULATION.rebalance),
    simulatedMean: `${simulated.mean.toFixed(1)} ± ${simulated.standardErrors.mean.toFixed(1)}`,
    unpenalised: unpenalised.lambda.toFixed(2),
    std: terminalWealth.std.toFixed(2),
    buyAndHoldStd: benchmarks.buyAndHold.std.toFixed(2),
  };
}

/** "Reproducing the paper", and the paper's six figures, three of which have two panels. */
export async function paperFiles(): Promise<Generated[]> {
  const finite = solve(await example<LqProblem<number>>('example1'));
  const stationary = solve(await example<LqProblem<'infinite'>>('example1-stationary'));
  const tight = solve(await example<LqProblem<'infinite'>>('example1-stationary', { constraints: TIGHT_BOUNDS }));
  const plan = solve(await example<PortfolioProblem>('example2'));
  const unpenalised = solve(await example<PortfolioProblem>('example2', { penalty: 0 }));
  const values = { ...(await example1Values(stationary, tight)), ...example2Values(plan, unpenalised) };
  return [
    await referencePage('paper', template('paper', values)),
    figure('paper-1a', finite, 'gains-positive'),
    figure('paper-1b', finite, 'gains-negative'),
    figure('paper-2', finite, 'cost-to-go'),
    figure('paper-3a', stationary, 'root'),
    figure('paper-3b', tight, 'root'),
    figure('paper-4a', plan, 'gains-positive', 'months'),
    figure('paper-4b', plan, 'gains-negative', 'months'),
    figure('paper-5', plan, 'wealth-paths', 'months'),
    figure('paper-6', plan, 'frontier', 'months'),
  ];
}
