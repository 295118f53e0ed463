import { count, exactMoney, percent, short } from '@conelq/model';
import type { BacktestSummary, GoalBacktest, GoalStrategyName } from '@conelq/portfolio';
import type { Document, Sentence, TableBlock } from '../../document/document.ts';
import { amountsFor, exactPercent, inYears, sentences, STRATEGY_NAMES, type Amount } from '../../document/words.ts';
import { backtestData, calibrationTable, MOST_WINDOWS, walkAssumptions } from '../backtest.ts';
import { assumptionTable } from '../plan/terms.ts';
import { AIMS, sampledChance } from './words.ts';

const NAMES: Readonly<Record<GoalStrategyName, string>> = {
  plan: STRATEGY_NAMES.plan,
  constantMix: STRATEGY_NAMES.constantMix,
  glidePath: 'Glide path',
  equalWeights: STRATEGY_NAMES.equalWeights,
};
const STRATEGIES = Object.keys(NAMES) as GoalStrategyName[];

const meanOf = (values: readonly number[]): number => values.reduce((total, each) => total + each, 0) / values.length;

function meanShortfall({ windows, settings }: GoalBacktest, name: GoalStrategyName): number {
  return meanOf(windows.map(({ strategies }) => Math.max(settings.goal - strategies[name].realised, 0)));
}

function summaryTable(backtest: GoalBacktest, amount: Amount): TableBlock {
  const { summary, windows, assets, independentWindows, settings } = backtest;
  const row = (title: string, text: (each: BacktestSummary, name: GoalStrategyName) => string): string[] => {
    return [title, ...STRATEGIES.map((name) => text(summary[name], name))];
  };
  const overlap = independentWindows < windows.length ? `, or ${independentWindows} without overlap` : '';
  return {
    title: 'All windows',
    caption: sentences(
      `The test has ${count(assets.length, 'asset')} and ${count(windows.length, 'window')}${overlap}.`,
      "The constant mix and the glide path are the best under each window's estimates.",
      'Equal weights ignore the goal, the floor and the limits.',
    ),
    header: ['Figure', ...Object.values(NAMES)],
    rows: [
      row('Goal met', ({ targetMet }) => String(targetMet)),
      ...(settings.goal > 0 ? [row('Missed by under 1%', ({ nearMisses }) => String(nearMisses))] : []),
      row('Mean shortfall', (_, name) => amount(meanShortfall(backtest, name))),
      row('Worst', ({ realised }) => amount(realised.worst)),
      row('Median', ({ realised }) => amount(realised.median)),
      row('Best', ({ realised }) => amount(realised.best)),
      row('Ran out of money', ({ ruined }) => String(ruined)),
      row('Worst drawdown', ({ maxDrawdown }) => percent(maxDrawdown.worst)),
      row('Yearly turnover', ({ turnover }) => percent(turnover, 0)),
      row('Mean trading costs', ({ costs }) => amount(costs)),
    ],
  };
}

function windowTable({ windows }: GoalBacktest, amount: Amount): TableBlock {
  return {
    title: 'Terminal wealth in each window',
    caption: "The chance is that of the plan's outlook on the first date.",
    header: ['Window', 'Chance', ...Object.values(NAMES)],
    rows: windows.map(({ start, end, reachable, outlook, strategies }) => [
      { text: `${start} to ${end}`, remark: reachable ? undefined : 'hopeless' },
      outlook ? sampledChance(outlook.chance) : '',
      ...STRATEGIES.map((name) => amount(strategies[name].realised)),
    ]),
    mostRows: MOST_WINDOWS,
  };
}

function goalAssumptions({
  measure,
  floor,
  maxVolatility,
  maxWeight = {},
  payments = [],
}: GoalBacktest['settings']): string[][] {
  const caps = typeof maxWeight === 'number' ? [[undefined, maxWeight] as const] : Object.entries(maxWeight);
  return [
    [`the plan seeks ${AIMS[measure]}`, `--measure ${measure}`],
    ...payments.map(({ time, amount }) => [
      `${exactMoney(Math.abs(amount))} ${amount < 0 ? 'taken out' : 'paid in'} after ${inYears(time)}`,
      `--payment ${short(time)}=${amount}`,
    ]),
    ...(floor === undefined ? [] : [[`a floor of ${exactMoney(floor)}`, `--floor ${floor}`]]),
    ...caps.map(([asset, cap]) => [
      `at most ${exactPercent(cap)} of wealth in ${asset ?? 'one asset'}`,
      `--max-weight ${asset === undefined ? '' : `${asset}=`}${exactPercent(cap)}`,
    ]),
    ...(maxVolatility === undefined
      ? []
      : [
          [`a volatility of at most ${exactPercent(maxVolatility)}`, `--max-volatility ${exactPercent(maxVolatility)}`],
        ]),
  ];
}

/** The successes that the outlooks promised, without and with near misses. */
function expectedText({ windows, settings }: GoalBacktest): Sentence {
  const [met, near] = (['chance', 'nearChance'] as const).map((key) => {
    const chances = windows.flatMap(({ outlook }) => outlook?.[key] ?? []);
    return chances.length > 0 ? short(meanOf(chances) * windows.length, 2) : undefined;
  });
  const wider = near && near !== met && settings.goal > 0 ? `, or ${near} with near misses` : '';
  return met && `Its outlooks expected success in about ${met}${wider}.`;
}

export function describeGoalBacktest(backtest: GoalBacktest): Document {
  const { settings, windows, summary, independentWindows, outlookCalibration: score } = backtest;
  const { wealth, goal, contribution, years } = settings;
  const { targetMet, nearMisses, realised } = summary.plan;
  const amount = amountsFor(settings);
  const flow = `, with ${amount(Math.abs(contribution))} ${contribution > 0 ? 'paid in' : 'taken out'} each year`;
  const shortfall = amount(meanShortfall(backtest, 'plan'));
  return {
    subject: 'Backtest',
    answer: sentences(
      `Starting from ${amount(wealth)}${contribution === 0 ? '' : flow},`,
      `the plan ${goal === 0 ? 'had money left' : `met its goal of ${amount(goal)}`}`,
      `in ${targetMet} of ${count(windows.length, 'window')} of ${inYears(years)},`,
      `on the prices from ${windows[0].start} to ${windows[windows.length - 1].end}, with a mean shortfall of ${shortfall}.`,
      nearMisses > 0 && `In ${nearMisses} more it missed by under 1%.`,
      expectedText(backtest),
      score !== undefined &&
        score.windows > 0 &&
        `It ended below their 5% quantile in ${score.below} of ${score.windows}, where right odds would give about ${short(0.05 * score.windows, 2)}.`,
      `A constant mix succeeded in ${summary.constantMix.targetMet}, with a mean shortfall of ${amount(meanShortfall(backtest, 'constantMix'))}.`,
    ),
    numbers: [
      ['Goal met', `${targetMet} of ${windows.length}`],
      ['Mean shortfall', shortfall],
      ['Worst outcome', amount(realised.worst)],
      ['Independent windows', String(independentWindows)],
    ],
    warnings: backtest.warnings,
    blocks: [
      { id: 'outcomes', title: 'Terminal wealth by starting date', make: (draw) => draw.outcomes(backtest) },
      { id: 'calibration', title: 'How well the odds held', make: (draw) => draw.calibration(backtest) },
      { id: 'outlook-fan', title: 'The outlook and the outcome', make: (draw) => draw.outlooks(backtest) },
      { id: 'wealth-paths', title: "The plan's worst window", make: (draw) => draw.worstWindow(backtest) },
      summaryTable(backtest, amount),
      calibrationTable(backtest),
      windowTable(backtest, amount),
      assumptionTable(settings, [...goalAssumptions(settings), ...walkAssumptions(settings)]),
    ],
    data: () => backtestData(backtest),
  };
}
