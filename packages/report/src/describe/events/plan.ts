import { count, grouped, percent, quote, short, type EventsPlanProblem } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { Block, Context, Document, Sentence, TableBlock } from '../../document/document.ts';
import { ranked } from '../../document/ranking.ts';
import { amountsFor, distinctCash, sentences } from '../../document/words.ts';
import { intervalsText } from '../lq.ts';
import { bindingTables } from '../plan/cone.ts';
import { describePlan } from '../plan/plan.ts';
import { boundSteps, regimeColumn } from './words.ts';

/** A table has a column for at most this many assets, the largest first. */
const MOST_ASSETS = 5;
const MOST_ROWS = 20;

const GAIN_MEANINGS = {
  negative: 'The plan holds K̄(t) times the distance from wealth up to the safe wealth.',
  positive: 'K̂(t) applies once a jump or a step has taken wealth above the safe wealth.',
};

/** All the assets in their order, or those with the largest `sizes`. */
function shownAssets(sizes: readonly number[]): number[] {
  return sizes.length <= MOST_ASSETS ? [...sizes.keys()] : ranked(sizes).slice(0, MOST_ASSETS);
}

function regimeHoldings(plan: Plan, { regimes, wealth }: EventsPlanProblem): TableBlock {
  const { assets } = plan;
  const amount = amountsFor(plan.problem);
  const held = regimes.length > 1 ? regimes.map(({ name }) => plan.control(0, wealth, name)) : [];
  const shown = shownAssets(assets.map((_, i) => Math.max(...held.map((own) => Math.abs(own[i])))));
  const others = assets.length > shown.length ? [count(assets.length - shown.length, 'other')] : [];
  const rows = held.map((own, k) => {
    const total = own.reduce((sum, value) => sum + value, 0);
    const rest = shown.reduce((left, i) => left - own[i], total);
    return [regimes[k].name, ...[...shown.map((i) => own[i]), ...others.map(() => rest), wealth - total].map(amount)];
  });
  return {
    title: 'What the plan would hold today in each regime',
    header: ['Regime', ...shown.map((i) => assets[i]), ...others, distinctCash('Cash', assets)],
    rows,
    mostRows: MOST_ROWS,
  };
}

function eventTable(plan: Plan, { regimes, assets, wealth }: EventsPlanProblem): Block {
  const column = regimeColumn(plan);
  const shown = shownAssets(plan.control(0, wealth).map(Math.abs));
  const rows = regimes.flatMap(({ name, at }) =>
    at(0).events.flatMap(({ kind, weight, f, next }) => {
      if (kind === 'scenario') return [];
      const returns = shown.map((i) => (kind === 'jump' ? percent(f[i]) : ''));
      return [
        [
          kind === 'jump' ? 'Jump' : 'Switch',
          ...column(name),
          ...column(regimes[next].name),
          short(weight, 3),
          ...returns,
        ],
      ];
    }),
  );
  return {
    title: 'Jumps and switches',
    only: 'page',
    caption: sentences(
      "The rates are today's, for one unit of time, and each asset's column has its return in a jump.",
      "An asset's drift counts its jumps, and its volatility does not.",
    ),
    header: ['Event', ...column('From'), ...column('To'), 'Rate', ...shown.map((i) => assets[i])],
    wordColumns: 1 + 2 * column().length,
    rows,
  };
}

function caveatsOf({ tails, regime }: Plan, { regimes, time }: EventsPlanProblem): Sentence[] {
  return [
    regimes.length > 1 &&
      `The plan starts in the regime ${quote(regime ?? '')}, and takes it that you always know which regime you are in.`,
    time === 'discrete' &&
      'The rate, the returns and the contribution are for one step, and the plan trades once in each.',
    tails &&
      `The model's mean and standard deviation are exact. Its quantiles and chances are simulated, from ${grouped(tails.paths)} paths with seed ${tails.seed}.`,
  ];
}

export function describeEventsPlan(plan: Plan, context: Context): Document {
  const problem = plan.problem as EventsPlanProblem;
  const { assets: names, binding = [] } = plan;
  const column = regimeColumn(plan);
  const bound = binding.map((each) => [
    each.constraint,
    ...column(each.regime),
    intervalsText(plan.time ? boundSteps(each) : each),
  ]);
  return describePlan(plan, context, {
    gains(draw, side) {
      const gainsAt = (t: number): number[][] =>
        problem.regimes.map(({ name }) => plan.gainAt(t, side, name || undefined));
      return draw.regimeGains(
        { problem, names, gainsAt },
        draw.time,
        'holding per unit of distance',
        GAIN_MEANINGS[side],
      );
    },
    charts: {
      'wealth-fan': (draw) => draw.eventsFan(plan, draw.time),
      'risky-share': (draw) => draw.eventsRiskyShare(plan, draw.time),
      'glide-path': (draw) => draw.eventsGlidePath(plan, draw.time),
    },
    caveats: caveatsOf(plan, problem),
    blocks: [
      regimeHoldings(plan, problem),
      eventTable(plan, problem),
      ...bindingTables([...column('Regime'), plan.time ? 'Steps' : 'Times'], bound),
    ],
  });
}
