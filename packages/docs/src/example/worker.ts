// Runs the home page's example as the reader has edited it, away from the page so that no edit can freeze that.
import { lq, portfolio, solve, type Problem } from '@conelq/api';
import { charts, type ChartId } from '@conelq/api/report';

export interface ExampleRequest {
  readonly code: string;
  readonly width: number;
}

export interface ExampleReply {
  readonly printed: string;
  readonly failed?: boolean;
  readonly svg?: string;
  readonly title?: string;
}

const PICTURES: ChartId[] = ['gains-positive', 'stationary-gains', 'wealth-fan'];

function run({ code, width }: ExampleRequest): ExampleReply {
  const lines: string[] = [];
  let solution: ReturnType<typeof solve> | undefined;
  const scope = {
    lq,
    portfolio,
    solve: (problem: Problem) => (solution = solve(problem)),
    console: {
      log: (...values: unknown[]) =>
        lines.push(values.map((value) => (typeof value === 'object' ? JSON.stringify(value) : value)).join(' ')),
    },
  };
  new Function(...Object.keys(scope), code.replace(/^import .*$/gm, ''))(...Object.values(scope));
  const chart = solution && charts(solution, { only: PICTURES, width }).find(({ svg }) => svg);
  return { printed: lines.join('\n'), svg: chart?.svg, title: chart?.title };
}

addEventListener('message', ({ data }: MessageEvent<ExampleRequest>) => {
  try {
    postMessage(run(data));
  } catch (error) {
    postMessage({
      printed: error instanceof Error ? error.message : String(error),
      failed: true,
    } satisfies ExampleReply);
  }
});
