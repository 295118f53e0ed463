import { ConelqError, parseProblem, solve, type Problem, type Solution } from '@conelq/api';
import { charts, summaryHtml, type Chart, type ChartId } from '@conelq/api/report';
import { QUICK_SUITES, verify } from '@conelq/api/verify';
import { baseName } from '../problem/file-name.ts';
import type { Failure, Job, Reply, Results } from '../run/protocol.ts';

type Step = Omit<Reply, 'id'>;

/** Each list is drawn in one step. The slow ones come after the checks, and the two frontiers share their work. */
const QUICK_CHARTS: readonly (readonly ChartId[])[] = [
  ['holdings', 'glide-path', 'wealth-fan', 'terminal-wealth', 'risky-share'],
  ['root', 'stationary-gains', 'gains-positive', 'gains-negative', 'cost-to-go', 'control'],
];
const SLOW_CHARTS: readonly (readonly ChartId[])[] = [
  ['paths', 'wealth-paths'],
  ['frontier', 'frontier-tail'],
];

function failureOf(error: unknown): Failure {
  if (error instanceof ConelqError) return { message: error.message, code: error.code, field: error.details.field };
  return { message: `Something unexpected went wrong: ${error instanceof Error ? error.message : String(error)}` };
}

async function bytesOf(files: readonly File[], path: string): Promise<Uint8Array> {
  const name = baseName(path);
  const unreadable = (message: string): ConelqError =>
    new ConelqError('UNREADABLE_FILE', message, { field: 'market.history' });
  const [file, twin] = files.filter((each) => each.name === name);
  if (!file) throw unreadable(`The problem names the price file ${name}. Choose that file, or drop it here.`);
  if (twin) throw unreadable(`Two of the files are called ${name}. Rename one of them.`);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw unreadable(`${name} cannot be read, or has changed since it was chosen. Choose it again.`);
  }
}

async function read({ text, files }: Job): Promise<{ problem: Problem } & Pick<Results, 'reading' | 'download'>> {
  let reading: Results['reading'];
  const paths = new Map<string, string>();
  const problem = await parseProblem(text, {
    readFile(path) {
      const other = paths.get(baseName(path)) ?? path;
      paths.set(baseName(path), path);
      if (other === path) return bytesOf(files, path);
      throw new ConelqError('UNSUPPORTED', `A browser cannot tell ${other} from ${path}. Rename one of them.`);
    },
    onHistory: (account) => (reading = account),
  });
  const [name, content] = reading ? ['problem.json', JSON.stringify(problem, null, 2)] : ['problem.yaml', text];
  return { problem, reading, download: { name, content: new Blob([content]) } };
}

async function* examine(solution: Solution, job: Job, timeUnit?: string): AsyncGenerator<Step> {
  let drawn: readonly Chart[] = [];
  function* draw(lists: readonly (readonly ChartId[])[]): Generator<Step> {
    for (const only of lists) {
      drawn = [...drawn, ...charts(solution, { width: job.chartWidth, only, timeUnit })];
      yield { results: { charts: drawn }, next: 'Drawing' };
    }
  }
  yield { results: { summary: summaryHtml(solution, { timeUnit }) }, next: 'Drawing' };
  yield* draw(QUICK_CHARTS);
  yield { results: {}, next: 'Checking' };
  const checks = await verify(solution, job.everyCheck ? {} : { suites: QUICK_SUITES }).then(
    (found) => ({ passed: found.passed, counts: found.counts, tables: summaryHtml(found).tables }),
    failureOf,
  );
  yield { results: { checks }, next: 'Drawing' };
  yield* draw(SLOW_CHARTS);
}

/** A job as a series of steps, after any of which it can be dropped. */
export async function* steps(job: Job): AsyncGenerator<Step> {
  try {
    yield { results: {}, next: 'Reading' };
    const { problem, reading, download } = await read(job);
    yield { results: { reading, download }, next: 'Solving' };
    yield* examine(solve(problem), job, reading && 'years');
    yield { results: {} };
  } catch (error) {
    yield { results: { failure: failureOf(error) } };
  }
}
