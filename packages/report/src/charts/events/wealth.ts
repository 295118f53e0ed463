import { count, type EventsPlanProblem } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import { min } from 'd3-array';
import { inRegime, withRegime } from '../../describe/events/words.ts';
import { amountsFor, CERTAIN, sentences, targetOf } from '../../document/words.ts';
import type { Axis } from '../../drawing/axis.ts';
import { graph, zip, type Layer } from '../../drawing/graph.ts';
import type { Figure, Reason } from '../../drawing/sheet.ts';
import { REFERENCE, SERIES } from '../../drawing/style.ts';
import { fanLayers } from '../fan.ts';
import { holdingsOverTime } from '../holdings.ts';
import { riskyShareMap } from '../risky-share.ts';
import { evenly } from '../sampling.ts';
import { moneyAxis } from '../vocabulary.ts';
import { targetDot } from '../wealth.ts';
import { stepOf } from './gains.ts';

/** The path of a plan that holds only cash is drawn in at most this many pieces. */
const CERTAIN_INTERVALS = 48;
const SURE = 'The outcome is certain in this market.';

function certainPath(plan: Plan, time: Axis): Figure {
  const even = evenly(0, plan.horizon, CERTAIN_INTERVALS);
  const times = plan.time ? [...new Set(even.map(Math.round))] : even;
  const points = times.map((t) => [t, plan.wealthAt(t).mean] as const);
  return {
    caption: plan.cashOnly ? CERTAIN : SURE,
    drawing: graph(time, moneyAxis('Wealth'), [
      { shape: 'line', name: 'Mean', pen: SERIES[0], points },
      targetDot(plan.horizon, targetOf(plan)),
    ]),
  };
}

export function eventsFan(plan: Plan, time: Axis): Figure {
  const { tails } = plan;
  if (!tails) return certainPath(plan, time);
  const bands = tails.bands();
  const { times } = bands;
  const { areas, median } = fanLayers(times, bands);
  const [means, safe] = [times.map((t) => plan.wealthAt(t).mean), times.map((t) => plan.safeWealth(t))];
  const lines: Layer[] = [
    { shape: 'line', name: 'Mean', pen: REFERENCE, points: zip(times, means) },
    { shape: 'line', name: 'Safe wealth', pen: SERIES[1], points: zip(times, safe) },
  ];
  return {
    caption: sentences(
      'Nine outcomes in ten lie in the outer band at each time.',
      `From the safe wealth, cash alone would end at λ = ${amountsFor(plan.problem)(plan.lambda)}, the most that the plan aims for.`,
      `The bands are simulated, from ${count(bands.paths, 'path')} with seed ${tails.seed}.`,
    ),
    drawing: graph(time, moneyAxis('Wealth'), [...areas, median, ...lines, targetDot(plan.horizon, targetOf(plan))]),
  };
}

/** In discrete time a plan holds nothing at the horizon, so its last step stands in. */
const lastTrade = ({ time, horizon }: Plan, t: number): number => (time ? stepOf(t, horizon) : t);

export function eventsRiskyShare(plan: Plan, time: Axis): Figure | Reason {
  if (!plan.tails) return SURE;
  const { times, median, p05 } = plan.tails.bands();
  const stepwise = {
    horizon: plan.horizon,
    safeWealth: (t: number) => plan.safeWealth(plan.time ? Math.floor(t) : t),
    control: (t: number, wealth: number) => plan.control(lastTrade(plan, t), wealth),
  };
  return riskyShareMap(stepwise, time, { times, median, lowest: min(p05) ?? 0 }, inRegime(plan.regime));
}

export function eventsGlidePath(plan: Plan, time: Axis): Figure | Reason {
  if (!plan.tails) return SURE;
  const { regimes } = plan.problem as EventsPlanProblem;
  const { times, median } = plan.tails.bands();
  const at = plan.time && times.length > 2 ? times.slice(0, -1) : times;
  const names = regimes.flatMap(({ name }) => plan.assets.map((asset) => withRegime(asset, name)));
  const held = at.map((t, k) =>
    regimes.flatMap(({ name }) => plan.control(lastTrade(plan, t), median[k], name || undefined)),
  );
  return holdingsOverTime(names, { at, values: held }, median, time);
}
