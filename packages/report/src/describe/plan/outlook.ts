import { count, percent } from '@conelq/model';
import type { Outlook, Plan, StrategyOutlook, TerminalWealth } from '@conelq/portfolio';
import type { TableBlock } from '../../document/document.ts';
import type { Summary } from '../../document/types.ts';
import { amountsFor, BENCHMARKS, sentences, STRATEGY_NAMES, type Amount } from '../../document/words.ts';
import { outcomeText, TAKEN_AS_KNOWN } from './outcomes.ts';

export const IF_EXACT = 'if the estimates are exact';

const OUTLOOK_LIMITS =
  'Even the outlook leaves out costs and taxes, and real prices crash more often than its simulated ones.';
const EVENT_LIMITS =
  'The outlook allows for error in the drifts alone. It takes the rest of the market as known, and leaves out costs and taxes.';
export const MIDDLE = 'Middle outcome';
export const BAD = '1 case in 20 ends below';
type Figures = Pick<StrategyOutlook, 'chance' | 'terminalWealth'>;

/** A middle outcome of this many times the target is a swing of a plan that diverges, and no gain. */
const RUNAWAY = 1e3;
const FIGURES: readonly (readonly [key: keyof TerminalWealth, name: string])[] = [
  ['median', MIDDLE],
  ['p05', BAD],
  ['p95', '1 case in 20 ends above'],
  ['expectedShortfall05', 'Mean of the worst 5%'],
  ['mean', 'Mean'],
  ['std', 'Standard deviation'],
  ['probabilityBelowTarget', 'Chance of missing the target'],
  ['probabilityOfLoss', 'Chance of losing money'],
  ['probabilityBelowZero', 'Chance of ending in debt'],
];

/** A simulation cannot tell a small chance from none. */
export function roughly(share: number): string {
  if (share < 0.01) return '<1%';
  return share > 0.99 ? '>99%' : percent(share, 0);
}

/** The outlook in plain words, where `when` names the horizon. */
export function outlookText(
  { chance, terminalWealth: end }: Figures,
  target: number,
  amount: Amount,
  when: string,
): string {
  if (end.median > RUNAWAY * Math.abs(target) && end.p05 < 0) {
    const debt = roughly(end.probabilityBelowZero);
    return `Allowing for error in the estimates, the outcome ${when} is beyond any real amount, and a debt in ${debt} of cases.`;
  }
  return sentences(
    `Allowing for error in the estimates, the middle outcome ${when} is ${amount(end.median)}.`,
    `A bad one, which 1 case in 20 falls below, is ${amount(end.p05)}.`,
    `The chance of reaching the target of ${amount(target)} is ${roughly(chance)}.`,
  );
}

/** What the figures of a result leave out, given whether it has an outlook and, if not, why. `tails` marks a market with events. */
export function limitsOf(hasOutlook: boolean, outlookNote: string | undefined, tails?: 'simulated'): string {
  if (!hasOutlook) return outlookNote ?? TAKEN_AS_KNOWN;
  return tails ? EVENT_LIMITS : OUTLOOK_LIMITS;
}

export function outlookNumbers({ chance, terminalWealth: end }: Figures, amount: Amount): Summary['numbers'] {
  return [
    [MIDDLE, amount(end.median)],
    [BAD, amount(end.p05)],
    ['Chance of reaching the target', roughly(chance)],
    ['Chance of losing money', roughly(end.probabilityOfLoss)],
  ];
}

/** Each figure of the outlook with its sampling error, and then the model's own. */
export function outlookTable(
  { problem, time, terminalWealth: model }: Plan,
  outlook: Outlook,
  when: string,
): TableBlock {
  const amount = amountsFor(problem);
  const { terminalWealth: end, paths, seed, rebalance } = outlook;
  const shown = FIGURES.filter(([key]) => key !== 'probabilityBelowZero' || end[key] + model[key] > 0);
  const rows = shown.map(([key, name]) => {
    const [value, error] = [end[key], end.standardErrors[key]];
    const own = key.startsWith('probability')
      ? [roughly(value), error > 0 ? percent(error) : '']
      : [amount(value), amount(error)];
    return [name, ...own, outcomeText(key, model[key], amount)];
  });
  return {
    title: `What may come of it ${when}`,
    header: ['Figure', 'Outlook', 'Sampling error', 'If the estimates are exact'],
    rows,
    caption: sentences(
      `The outlook trades on ${count(rebalance, 'date')} in ${count(paths, 'simulated future')} (seed ${seed}),`,
      'each with its own random error in the drifts.',
      problem.outlookMarket &&
        `It uses ${time ? 'the estimator prior, which trusts' : 'the estimators prior and correlation, which trust'} the history less than this plan does.`,
    ),
  };
}

export function outlookBenchmarks({ problem }: Plan, outlook: Outlook): TableBlock {
  const amount = amountsFor(problem);
  const row = (name: string, { chance, terminalWealth: end }: StrategyOutlook): string[] => {
    return [name, amount(end.median), amount(end.p05), roughly(chance)];
  };
  const others = BENCHMARKS.flatMap((name) => {
    const other = outlook.benchmarks?.[name];
    return other ? [row(STRATEGY_NAMES[name], other)] : [];
  });
  return {
    title: 'Other ways to aim at the target, in the same futures',
    header: ['Strategy', MIDDLE, BAD, 'Chance of the target'],
    rows: others.length > 0 ? [row(STRATEGY_NAMES.plan, outlook), ...others] : [],
  };
}
