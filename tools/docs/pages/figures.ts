import { advise, frontier, lq, solve, type PortfolioProblem } from '@conelq/api';
import { estimate, readHistory } from '@conelq/api/market';
import { charts, type ChartId, type Reportable } from '@conelq/api/report';
import { verify } from '@conelq/api/verify';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { example } from '../examples.ts';
import { MARK, type Generated } from '../markdown.ts';
import { ROOT } from '../root.ts';

/** Narrow enough that the text is still legible when a phone scales the figure down. */
const WIDTH = 460;

/** One of a result's charts, as a file of docs/figures. */
export function figure(name: string, result: Reportable, id: ChartId, timeUnit?: string): Generated {
  const [chart] = charts(result, { only: [id], width: WIDTH, timeUnit });
  if (!chart?.svg) throw new Error(`There is no chart ${id} for the figure ${name}. ${chart?.reason ?? ''}`);
  return { path: `docs/figures/${name}.svg`, text: `<!-- ${MARK} -->\n${chart.svg}\n` };
}

/** The models of the home page and the first tutorial. */
function modelFigures(): Generated[] {
  const home = lq()
    .controls('brake', 'trim')
    .dynamics({ A: 0.5, B: [-1, -0.6], C: 0.4 })
    .cost({ R: [1, 2], q: 1, qT: 0.1 });
  const first = home
    .controls('brake', 'boost')
    .dynamics({ B: [-1, 2], D: [[0.1], [0.3]] })
    .cost({ qT: 0.2 });
  const solution = solve(first.bounds(0, 0.8).horizon(2).build());
  return [
    figure('home', solve(home.bounds(0, 0.8).horizon(3).build()), 'gains-positive'),
    figure('first-gains', solution, 'gains-positive'),
    figure('first-cost', solution, 'cost-to-go'),
  ];
}

/** The plan of the tutorial on goals. */
async function goalFigures(): Promise<Generated[]> {
  const history = await readHistory([{ name: 'prices.csv', bytes: readFileSync(join(ROOT, 'examples/prices.csv')) }]);
  const market = estimate(history, { drift: 'prior', covariance: 'correlation', rate: 0.02 });
  const plan = advise(market, {
    wealth: 30_000,
    contribution: 12_000,
    goal: 450_000,
    years: 20,
    rate: 0.02,
    maxWeight: 0.6,
  });
  return [
    figure('goal-fan', plan, 'wealth-fan'),
    figure('goal-saving', plan, 'chance-by-saving'),
    figure('goal-map', plan, 'risky-share'),
  ];
}

/** The pictures of the README, the tutorials and the recipes. */
export async function manualFigures(): Promise<Generated[]> {
  const targets = frontier(await example<PortfolioProblem>('three-assets'));
  const candidate = JSON.parse(readFileSync(join(ROOT, 'examples/example1-candidate.json'), 'utf8'));
  const checked = await verify(await example('example1-stationary'), { candidate });
  return [
    ...modelFigures(),
    ...(await goalFigures()),
    figure('frontier', targets, 'frontier'),
    figure('frontier-tail', targets, 'frontier-tail'),
    figure('residuals', checked, 'residuals'),
  ];
}
