import { count, exactMoney, percent, short } from '@conelq/model';
import type { AdvisedPlan, Found, GoalOutlook, GoalPlan } from '@conelq/portfolio';
import type { Block, ChartBlock, Context, Document, Paragraph, Sentence } from '../../document/document.ts';
import { amountsFor, atTime, exactPercent, inYears, sentences, type Amount } from '../../document/words.ts';
import { everyHolding, holdingsData, holdingsTable } from '../plan/holdings.ts';
import { limitsOf } from '../plan/outlook.ts';
import { concentrationText, pastWinnersText } from './cautions.ts';
import { mixHeld } from './mix.ts';
import { modelTable, outlookTable, termsTable } from './tables.ts';
import { each, GAMBLES, gridChance, IF_EXACT, nearMiss, oddsOf, reaching } from './words.ts';
import { sampledChance, SHORTFALL_MEANING, WITH_ERROR } from './words.ts';

/** A plan, with what `advise` adds if it came from there. */
type Described = GoalPlan & Partial<Pick<AdvisedPlan, 'warnings' | 'estimate'>> & { readonly found?: Found };

/** With fewer misses than this, their average size is not known well enough to give. */
const LEAST_MISSES = 0.01;
/** Good outcomes that pass the goal by under this share of the range of outcomes have been given up for safety. */
const NEAR_TOP = 0.25;
/** A success by under this share of the goal is a narrow one. With a lower chance than the second, few count on any. */
const NARROW = { margin: 0.01, leastChance: 0.05 };
/** A fee that takes less than this from the chance is not worth a sentence. */
const FEE_MATTERS = 0.02;
const FRAGILE = 'successes are narrow, and a small fee or less interest can turn them into near misses.';
const NO_UPSIDE =
  'Good outcomes end just at the goal: the plan turns to cash once that is enough, and gives up any further gain.';
const AS_STATED = 'That holds as long as interest, inflation and your payments are as stated.';

const MONTHS = 12;

/** A search for years ends at a whole month, which a rounded decimal would fall short of. */
function timeText(time: number, unit = 'units of time'): string {
  if (unit !== 'years') return `${short(time, 4)} ${unit}`;
  const months = Math.round(MONTHS * time);
  const [whole, rest] = [Math.floor(months / MONTHS), months % MONTHS];
  return [whole > 0 && count(whole, 'year'), rest > 0 && count(rest, 'month')].filter(Boolean).join(' and ');
}

/** What a fee does to a value that was found, and how to allow for one. */
function feeText({ withFee, chance, term }: Found, goal: number, amount: Amount): Sentence {
  const { fee, nearChance, shortfall } = withFee;
  if (chance - withFee.chance < FEE_MATTERS) return undefined;
  const near = sampledChance(nearChance);
  const counting = near === sampledChance(withFee.chance) ? '' : ` (${near} counting ${nearMiss(goal)} as success)`;
  return (
    `That allows for no costs: an unplanned fee of ${exactPercent(fee)} a year would cut the chance to ` +
    `${sampledChance(withFee.chance)}${counting}, with an expected shortfall of ${amount(shortfall)}. ` +
    `To plan for your fees, add their yearly rate to --inflation. For a margin, ${term === 'goal' ? 'count on less than' : 'raise'} the goal.`
  );
}

function foundText({ term, value, wanted, bound }: Found, unit?: string): string {
  const sum = exactMoney(Math.abs(value));
  const deed = {
    contribution: value < 0 ? `take out at most ${sum} ${each(unit)}` : `pay in at least ${sum} ${each(unit)}`,
    wealth: `start with at least ${sum}`,
    goal: `set the goal at ${exactMoney(value)}`,
    years: `${bound === 'most' ? 'count on the money for at most' : 'allow at least'} ${timeText(value, unit)}`,
  };
  return `For a chance of ${exactPercent(wanted)}, ${deed[term]}.`;
}

function oddsText({ problem, horizon, goal, outlook, status }: GoalPlan, amount: Amount, unit?: string): string {
  const aim = `${reaching(problem.goal, amount)} ${atTime(horizon, unit)}`;
  if (status === 'secured') return `Hold cash: that alone makes sure of ${aim}, with no shortfall.`;
  return outlook ? oddsOf(WITH_ERROR, aim, outlook, amount, sampledChance) : oddsOf(IF_EXACT, aim, goal, amount);
}

/** The terminal wealth from which a success is not narrow. A goal of 0 takes its scale from the spending. */
function clearOfGoal(plan: GoalPlan): number {
  const { goal } = plan.problem;
  return goal + NARROW.margin * Math.abs(goal || plan.safeWealth(0));
}

/** Whether most successes end just above the goal, where the least friction undoes them. */
function succeedsNarrowly(plan: GoalPlan): boolean {
  const { chance } = plan.goal;
  const clear = 1 - plan.wealthAt(plan.horizon).probabilityBelow(clearOfGoal(plan));
  return chance >= NARROW.leastChance && clear < chance / 2;
}

/** A plan often ends a hair from its goal, and which side it lands on says little. */
function nearText(plan: Described): Sentence {
  const { problem, outlook, status } = plan;
  if (status === 'secured') return undefined;
  const odds = outlook ? sampledChance : gridChance;
  const near = odds((outlook ?? plan).nearChance);
  const differs = near !== odds((outlook ?? plan.goal).chance);
  const advice = differs ? `Trust that figure more: most ${FRAGILE}` : `Most ${FRAGILE} Put a margin in the goal.`;
  return sentences(
    differs && `Counting ${nearMiss(problem.goal)} as success, the chance is ${near}.`,
    !plan.found && succeedsNarrowly(plan) && advice,
  );
}

function samplingText({ paths, seed, standardErrors }: GoalOutlook, amount: Amount): string {
  const errors = `${percent(standardErrors.chance)} in the chance and ${amount(standardErrors.shortfall)} in the shortfall`;
  return `The outlook comes from ${count(paths, 'simulated future')} (seed ${seed}), with a standard error of ${errors}.`;
}

function outcomes(plan: GoalPlan, amount: Amount): Paragraph {
  const { problem, outlook } = plan;
  const { terminalWealth: end, probabilityBelowFloor } = outlook ?? plan;
  const { chance, shortfall } = outlook ?? plan.goal;
  const odds = outlook ? sampledChance : gridChance;
  const inDebt = end.p05 < 0;
  const stopsAtGoal = end.p95 < Math.max(problem.goal + NEAR_TOP * (end.p95 - end.p05), clearOfGoal(plan));
  return {
    title: `What may come of it${outlook ? '' : ', if the estimates are exact'}`,
    sentences: [
      `The middle outcome is ${amount(end.median)}. A bad one, which 1 case in 20 falls below, is ${amount(end.p05)}.`,
      inDebt && 'An amount below zero is spending that the money did not cover.',
      1 - chance >= LEAST_MISSES && `When the goal is missed, it is by ${amount(shortfall / (1 - chance))} on average.`,
      problem.goal > 0 &&
        end.probabilityBelowZero > 0 &&
        `The chance of running out is ${odds(end.probabilityBelowZero)}.`,
      probabilityBelowFloor !== undefined &&
        `The chance of ending below the floor is ${odds(probabilityBelowFloor)}: prices can jump between trading dates.`,
      plan.status === 'open' && stopsAtGoal && NO_UPSIDE,
    ],
  };
}

function gridText({ gridError }: GoalPlan, amount: Amount): string {
  const points = short(100 * Math.max(gridError.chance, 1e-4), 1);
  const shortfall =
    amount(gridError.shortfall) === amount(0) ? short(gridError.shortfall, 1) : amount(gridError.shortfall);
  return `Solved on a grid, which leaves errors of about ${points}% in the chance and ${shortfall} in the shortfall.`;
}

function sourceText({ estimate }: Described): Sentence {
  if (!estimate) return undefined;
  const { observations, periodsPerYear, from, to } = estimate;
  return `The estimates come from ${inYears(observations / periodsPerYear)} of history, ${from} to ${to}.`;
}

function goalCharts(plan: GoalPlan): ChartBlock[] {
  const { status } = plan;
  const risky = (id: ChartBlock['id'], title: string, make: ChartBlock['make']): ChartBlock => {
    return { id, title, make: status === 'secured' ? () => 'Cash alone reaches the goal.' : make };
  };
  return [
    { id: 'wealth-fan', title: 'Wealth over time', make: (draw) => draw.goalFan(plan, draw.time) },
    risky('risky-share', 'Share in risky assets, by time and wealth', (draw) => draw.goalShareMap(plan, draw.time)),
    risky('volatility-map', 'How bold the mix is, by time and wealth', (draw) => draw.volatilityMap(plan, draw.time)),
    risky('glide-path', 'The mix over time', (draw) => draw.goalGlidePath(plan, draw.time)),
    risky(
      'chance-by-saving',
      `The chance against the amount ${plan.problem.at(0).contribution < 0 ? 'spent' : 'saved'}`,
      (draw) => draw.chanceBySaving(plan),
    ),
  ];
}

function holdToday(plan: GoalPlan, amount: Amount): Block[] {
  const { startingWealth, flows, mix } = plan;
  const flow =
    flows[0] === 0
      ? ''
      : `, after ${flows[0] > 0 ? 'paying in' : 'taking out'} the first ${amount(Math.abs(flows[0]))}`;
  const title = `Hold ${mix === undefined ? '' : `${mixHeld(plan, mix, 0, startingWealth)} `}today${flow}`;
  return [
    { id: 'holdings', title, make: (draw) => draw.holdingsToday(plan, startingWealth) },
    { ...holdingsTable(title, plan, 0, startingWealth), only: 'terminal' },
  ];
}

export function describeGoal(plan: Described, { timeUnit, savedAs }: Context): Document {
  const { problem, outlook, status, notes, graveNotes, found, startingWealth, samples = [] } = plan;
  const amount = amountsFor(problem);
  const open = status !== 'secured';
  const { chance, shortfall } = outlook ?? plan.goal;
  const { median, p05 } = (outlook ?? plan).terminalWealth;
  const later = samples.map(({ t, mean }) =>
    holdingsTable(`At t = ${t}, with the mean wealth of ${amount(mean)}, hold`, plan, t, mean),
  );
  const save = savedAs === undefined ? 'Save the plan with --out plan.json, and ask' : 'Ask';
  return {
    subject: 'Goal plan',
    lead: [...graveNotes, outlook?.warning],
    answer: sentences(
      found && foundText(found, timeUnit),
      found?.note,
      oddsText(plan, amount, timeUnit),
      nearText(plan),
      found && feeText(found, problem.goal, amount),
    ),
    tone: status === 'hopeless' ? 'bad' : undefined,
    numbers: [
      [
        problem.goal === 0 ? 'Chance that it lasts' : 'Chance of the goal',
        open ? (outlook ? sampledChance : gridChance)(chance) : 'certain',
      ],
      ['Expected shortfall', amount(shortfall)],
      ['Middle outcome', amount(median)],
      ['1 in 20 ends below', amount(p05)],
    ],
    warnings: plan.warnings,
    caveats: [
      ...notes.filter((note) => !graveNotes.includes(note)),
      open && plan.measure === 'chance' && GAMBLES,
      concentrationText(plan),
      plan.estimate && pastWinnersText(plan),
      open ? limitsOf(outlook !== undefined, plan.outlookNote) : AS_STATED,
    ],
    blocks: [
      ...holdToday(plan, amount),
      ...(open ? [outcomes(plan, amount)] : []),
      ...goalCharts(plan),
      ...(open && outlook ? [outlookTable(outlook, amount)] : []),
      ...(open ? [modelTable(plan, amount)] : []),
      ...later,
      termsTable(plan, amount, timeUnit),
      everyHolding(plan, timeUnit, startingWealth),
      ...(open
        ? [
            {
              title: 'About the figures',
              sentences: [
                SHORTFALL_MEANING,
                sourceText(plan),
                outlook && samplingText(outlook, amount),
                gridText(plan, amount),
              ],
            },
          ]
        : []),
    ],
    advice: open
      ? [
          `What to hold changes with time and wealth. ${save} for the trades on each trading date:`,
          `  conelq policy ${savedAs ?? 'plan.json'} --time ${timeUnit?.toUpperCase() ?? 'TIME'}_GONE --holdings holdings.csv`,
          'That file lists what you hold, cash included, under the header asset,value or asset,shares,price.',
        ]
      : undefined,
    data: () => holdingsData(plan, startingWealth, plan.control(0, startingWealth), plan.cash),
  };
}
