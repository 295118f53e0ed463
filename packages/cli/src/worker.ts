import { parseProblem, type PortfolioFile, type PortfolioProblem } from '@conelq/model';
import { solvePortfolio, tradingWalk, type TradingSetup } from '@conelq/portfolio';
import { lqWalk, runBlock, type Block, type Layout, type LqSetup, type Walk } from '@conelq/solver';
import { Tinypool } from 'tinypool';

/** What a worker thread is given when it starts. */
export interface Job {
  readonly layout: Layout;
  readonly setup: LqSetup | TradingSetup;
  /** A capped policy is no plain data, so each thread solves its problem again, to the same last bit. */
  readonly cappedProblem?: PortfolioFile;
}

async function walkOf({ setup, cappedProblem }: Job): Promise<Walk> {
  if (setup.kind === 'lq') return lqWalk(setup);
  const problem = cappedProblem && ((await parseProblem(cappedProblem)) as PortfolioProblem);
  return tradingWalk(setup, problem && solvePortfolio(problem).control);
}

const job = Tinypool.workerData as Job;
const walk = await walkOf(job);

export default function run(index: number): Block {
  return runBlock(job.layout, walk, index);
}
