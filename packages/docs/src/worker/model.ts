// The steps of `conelq solve` and `conelq verify`.
import { ConelqError, parseContent, parseProblem, solve, type Problem, type Solution } from '@conelq/api';
import { charts, summaryHtml, type Chart, type ChartId } from '@conelq/api/report';
import { verify } from '@conelq/api/verify';
import { baseName } from '../model/file-name.ts';
import type { ModelJob, Results, Step } from '../run/protocol.ts';
import { failureOf } from './failure.ts';
import { bytesOf, reportFile } from './files.ts';
import { lastResult } from './remember.ts';

interface Watch {
  readonly signal: AbortSignal;
  onProgress(doing: string): void;
}

type Opened = Pick<Results, 'reading' | 'problem'> & { readonly parsed: Problem };

/** Each list is drawn in one step, the quickest first. The two frontiers share their work. */
const CHART_STEPS: readonly (readonly ChartId[])[] = [
  ['holdings', 'glide-path', 'wealth-fan', 'terminal-wealth', 'risky-share', 'volatility-map'],
  ['root', 'stationary-gains', 'gains-positive', 'gains-negative', 'cost-to-go', 'control'],
  ['paths', 'wealth-paths', 'outlook-fan'],
  ['frontier', 'frontier-tail', 'chance-by-saving'],
];

const openedFor = lastResult<Opened>();
const solutionFor = lastResult<Solution>();
const chartsFor = CHART_STEPS.map(() => lastResult<Chart[]>());

function fileCalled(name: string, files: readonly File[]): File {
  const [file, twin] = files.filter((each) => each.name === name);
  if (file && !twin) return file;
  const message = file
    ? `Two of the files are called ${name}. Rename one of them.`
    : `The problem names the price file ${name}. Choose that file, or drop it here.`;
  throw new ConelqError('UNREADABLE_FILE', message, { field: 'market.history' });
}

async function open({ text, files }: ModelJob): Promise<Opened> {
  let reading: Results['reading'];
  const paths = new Map<string, string>();
  const parsed = await parseProblem(text, {
    readFile(path) {
      const other = paths.get(baseName(path)) ?? path;
      paths.set(baseName(path), path);
      if (other === path) return bytesOf(fileCalled(baseName(path), files));
      throw new ConelqError('UNSUPPORTED', `A browser cannot tell ${other} from ${path}. Rename one of them.`);
    },
    onHistory: (account) => (reading = account),
  });
  const [name, content] = reading ? ['problem.json', JSON.stringify(parsed, null, 2)] : ['problem.yaml', text];
  return { parsed, reading, problem: { name, content: new Blob([content]) } };
}

async function candidateIn(figures: string): Promise<object> {
  const content = await parseContent(figures);
  if (!(content instanceof Object) || Array.isArray(content))
    throw new ConelqError('UNREADABLE_FILE', 'Expected the figures as YAML or JSON, with keys and values.');
  // A saved solution keeps its figures under `result`.
  return 'format' in content && 'result' in content && content.result instanceof Object ? content.result : content;
}

/** Every suite runs, so the verdict is the one that the command gives. */
async function check(solution: Solution, figures: string, watch: Watch): Promise<Results['checks']> {
  const options = {
    signal: watch.signal,
    onProgress: (done: number, total: number) => watch.onProgress(`Verifying: step ${done} of ${total}`),
  };
  try {
    const found = figures.trim()
      ? await verify(solution.problem, { ...options, candidate: await candidateIn(figures) })
      : await verify(solution, options);
    return { verdict: found.verdict, ...summaryHtml(found) };
  } catch (error) {
    return failureOf(error);
  }
}

/** A job as a series of steps, after any of which it can be dropped. */
export async function* modelSteps(job: ModelJob, watch: Watch): AsyncGenerator<Step> {
  const input = [job.text, job.filesVersion];
  yield { results: {}, next: 'Reading' };
  const { parsed, reading, problem } = await openedFor(input, () => open(job));
  yield { results: { reading, problem, doubts: parsed.warnings }, next: 'Solving' };
  const solution = await solutionFor(input, () => solve(parsed));
  const timeUnit = parsed.timeUnit && `${parsed.timeUnit}s`;
  const next = job.report ? 'Writing the report' : job.verify ? 'Verifying' : 'Drawing';
  yield { results: { summary: summaryHtml(solution, { timeUnit }) }, next };
  if (job.report) {
    const notes = [...(reading ? [reading.summary, ...reading.warnings] : []), ...parsed.warnings];
    yield { results: { report: reportFile('report.html', solution, { notes, timeUnit }) }, next };
  }
  if (job.verify) yield { results: { checks: await check(solution, job.verify.figures, watch) }, next: 'Drawing' };
  for (const [i, only] of CHART_STEPS.entries()) {
    const options = { width: job.chartWidth, only, timeUnit };
    yield {
      results: { charts: await chartsFor[i]([input, options], () => charts(solution, options)) },
      next: 'Drawing',
    };
  }
}
