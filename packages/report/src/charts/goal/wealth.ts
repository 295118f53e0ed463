import { count } from '@conelq/model';
import type { GoalPlan, GoalSimulation } from '@conelq/portfolio';
import { sum } from 'd3-array';
import { distinctCash, GOAL_BENCHMARKS, GOAL_STRATEGY_NAMES, sentences } from '../../document/words.ts';
import type { Axis } from '../../drawing/axis.ts';
import { graph, zip, type Layer } from '../../drawing/graph.ts';
import type { Drawing, Figure, Reason } from '../../drawing/sheet.ts';
import { REFERENCE, SERIES } from '../../drawing/style.ts';
import { fanLayers, quantileBands } from '../fan.ts';
import { namedCurves } from '../series.ts';
import { moneyAxis } from '../vocabulary.ts';

const MOST_TIMES = 61;

/** Some of a plan's trading dates and its horizon, with both sides of any large flow. */
export function someTimes({ times, problem }: GoalPlan): number[] {
  const stride = Math.ceil(times.length / MOST_TIMES);
  const nearPayment = (k: number): boolean =>
    problem.payments.some(({ time }) => time >= times[k] && time < (times[k + 2] ?? Infinity));
  return times.filter((_, k) => k % stride === 0 || k === times.length - 1 || nearPayment(k));
}

/** Quantiles of wealth: the outlook's if there is one, and else the model's. */
export function wealthBands(plan: GoalPlan): ReturnType<typeof quantileBands> & { readonly times: readonly number[] } {
  if (plan.outlook && plan.status !== 'secured') return plan.outlook.bands();
  const times = someTimes(plan);
  return { times, ...quantileBands(times.map((t) => plan.wealthAt(t))) };
}

function fan(time: Axis, bands: ReturnType<typeof wealthBands>, goal: number, floor?: number): Drawing {
  const { areas, median } = fanLayers(bands.times, bands);
  const floors: Layer[] =
    floor === undefined ? [] : [{ shape: 'horizontal', name: 'Floor at the end', pen: SERIES[1], at: floor }];
  return graph(time, moneyAxis('Wealth', { include: [0] }), [
    ...areas,
    median,
    { shape: 'horizontal', name: 'Goal', pen: REFERENCE, at: goal },
    ...floors,
  ]);
}

export function goalFan(plan: GoalPlan, time: Axis): Figure {
  const bands = wealthBands(plan);
  const basis = plan.outlook ? 'allowing for error in the estimates' : 'if the estimates are exact';
  return {
    caption:
      plan.status === 'secured'
        ? 'All of the wealth is in cash, so its path is certain.'
        : sentences(
            `Nine outcomes in ten lie in the outer band at each time, ${basis}.`,
            bands.p05.some((wealth) => wealth < 0) && 'Below zero is spending that the money did not cover.',
          ),
    drawing: fan(time, bands, plan.problem.goal, plan.problem.floor),
  };
}

export function simulatedGoalFan(run: GoalSimulation, time: Axis): Figure {
  return {
    caption: `Quantiles of the plan's wealth at each time, from the first ${count(run.bands.paths, 'path')}.`,
    drawing: fan(time, { ...run.bands, times: run.times }, run.target),
  };
}

export function goalPaths({ samplePaths: [path], times, seed, target }: GoalSimulation, time: Axis): Figure | Reason {
  if (!path) return 'The simulation kept no sample paths.';
  const lines = (['plan', ...GOAL_BENCHMARKS] as const).map((key, i): Layer => {
    return {
      shape: 'line',
      name: GOAL_STRATEGY_NAMES[key],
      pen: { ...SERIES[i], width: 1.5 },
      points: zip(times, path[key]),
    };
  });
  return {
    caption: `One simulated path of prices, with seed ${seed}. It shows how each strategy behaves, and not which is better.`,
    drawing: graph(time, moneyAxis('Wealth'), [
      ...lines,
      { shape: 'horizontal', name: 'Goal', pen: REFERENCE, at: target },
    ]),
  };
}

export function goalGlidePath(plan: GoalPlan, time: Axis): Figure | Reason {
  const { times, median } = wealthBands(plan);
  const points = zip(times, median).filter(([t, wealth]) => t < plan.horizon && wealth > 0);
  if (points.length < 2) return 'The plan has too few trading dates with money to invest.';
  const values = points.map(([t, wealth]) => {
    const shares = plan.control(t, wealth).map((held) => held / wealth);
    return [...shares, 1 - sum(shares)];
  });
  const names = [...plan.assets, distinctCash('Cash', plan.assets)];
  const { lines, rest, remark } = namedCurves(names, { at: points.map(([t]) => t), values });
  return {
    caption: sentences('What the plan holds at each time, if wealth is then at its median.', remark),
    drawing: graph(time, { name: 'Share of wealth', type: 'percent', include: [0] }, [...rest, ...lines]),
  };
}
