// The steps of `conelq plan --goal`, so that the figures and the report are the command's.
import { advise, LIMITS, type AdvisedGoalPlan } from '@conelq/api';
import { estimate, estimatorsFor, readHistory, type Estimate, type History, type PriceFile } from '@conelq/api/market';
import { charts, summaryHtml } from '@conelq/api/report';
import type { PlanJob, Step } from '../run/protocol.ts';
import { failureOf } from './failure.ts';
import { bytesOf, reportFile } from './files.ts';
import { lastResult } from './remember.ts';

const timeUnit = 'years';
/** A title names no more files than this. */
const MOST_NAMES = 12;

const contentsFor = lastResult<PriceFile[]>();
const historyFor = lastResult<History>();
const marketFor = lastResult<Estimate>();
const adviceFor = lastResult<AdvisedGoalPlan>();

async function contentsOf(files: readonly File[]): Promise<PriceFile[]> {
  const contents: PriceFile[] = [];
  let room: number = LIMITS.history.fileBytes;
  for (const file of files) {
    const bytes = await bytesOf(file, Math.max(room, 0));
    room -= bytes.length;
    contents.push({ name: file.name, bytes });
  }
  return contents;
}

function titleOf(files: readonly File[]): string {
  const names = files.slice(0, MOST_NAMES).map(({ name }) => name);
  return `Plan from ${names.join(', ')}${files.length > MOST_NAMES ? ` and ${files.length - MOST_NAMES} more` : ''}`;
}

/** A job as a series of steps, after any of which it can be dropped. */
export async function* planSteps(job: PlanJob): AsyncGenerator<Step> {
  const { files, filesVersion, options, terms } = job;
  const { rate } = terms;
  let history: History;
  let market: Estimate;
  try {
    yield { results: {}, next: 'Reading' };
    const contents = await contentsFor(filesVersion, () => contentsOf(files));
    history = await historyFor([filesVersion, options], () => readHistory(contents, options));
    const { summary, warnings, assets } = history;
    yield { results: { reading: { summary, warnings, assets } }, next: 'Estimating' };
    market = await marketFor([filesVersion, options, rate], () => estimate(history, { ...estimatorsFor(terms), rate }));
  } catch (error) {
    yield { results: { failure: { ...failureOf(error), inFiles: true } } };
    return;
  }
  const { summary, warnings, assets } = history;
  yield { results: { reading: { summary, assets, warnings: [...warnings, ...market.warnings] } }, next: 'Planning' };
  const advice = await adviceFor([filesVersion, options, terms], () => advise(market, terms, { warnings }));
  yield { results: { summary: summaryHtml(advice, { timeUnit }), doubts: advice.problem.warnings }, next: 'Drawing' };
  const drawn = charts(advice, { width: job.chartWidth, only: ['holdings', 'wealth-fan'], timeUnit });
  yield { results: { charts: drawn }, next: job.report ? 'Writing the report' : 'Drawing' };
  if (!job.report) return;
  const page = { title: titleOf(files), notes: [summary, ...warnings], timeUnit };
  yield { results: { report: reportFile('plan.html', advice, page) }, next: 'Writing the report' };
}
