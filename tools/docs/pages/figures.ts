import { charts, type ChartId, type Reportable } from '@conelq/api/report';
import { frontier, type PortfolioProblem } from '@conelq/api';
import { example } from '../examples.ts';
import { MARK, type Generated } from '../markdown.ts';

/** Narrow enough that the text is still legible when a phone scales the figure down. */
const WIDTH = 460;

/** One of a result's charts, as a file of docs/figures. */
export function figure(name: string, result: Reportable, id: ChartId, timeUnit?: string): Generated {
  const [chart] = charts(result, { only: [id], width: WIDTH, timeUnit });
  if (!chart?.svg) throw new Error(`There is no chart ${id} for the figure ${name}. ${chart?.reason ?? ''}`);
  return { path: `docs/figures/${name}.svg`, text: `<!-- ${MARK} -->\n${chart.svg}\n` };
}

export async function readmeFigure(): Promise<Generated> {
  return figure('frontier', frontier(await example<PortfolioProblem>('three-assets')), 'frontier');
}
