import { isMap, isSeq } from 'yaml';
import { ProblemText } from './document.ts';
import type { Source } from './examples.ts';
import { baseName } from './file-name.ts';

const HISTORY = ['market', 'history'];

export const isProblemFile = ({ name }: File): boolean => /\.(ya?ml|json)$/i.test(name);

const FIRST_PLAN = new ProblemText(`# Time is in years. Set the wealth, target, horizon and rate to your own.
kind: portfolio
horizon: 10
wealth: 100000
target: 150000
market:
  rate: 0.02
constraints:
  longOnly: true
  maxLeverage: 1
`);

function namedFiles(problem: ProblemText): string[] {
  const history = problem.get(HISTORY);
  const files = isMap(history) ? history.get('files') : history;
  return (isSeq(files) ? files.items : files ? [files] : []).map((name) => baseName(String(name)));
}

/**
 * What the playground holds once the user has chosen `chosen`. A problem file replaces the problem. Price files that
 * the problem names are supplied to it; others become its market, or that of a new plan if it has no history.
 */
export async function withFiles(current: Source, chosen: readonly File[]): Promise<Source> {
  const problemFile = chosen.find(isProblemFile);
  const files = chosen.filter((file) => !isProblemFile(file));
  const names = files.map(({ name }) => name);
  const together = [...current.files.filter(({ name }) => !names.includes(name)), ...files];
  if (problemFile) return { problem: new ProblemText(await problemFile.text()), files: together };

  const named = namedFiles(current.problem);
  const missing = named.filter((name) => !current.files.some((file) => file.name === name));
  if (names.some((name) => missing.includes(name))) return { problem: current.problem, files: together };
  const terms = named.length > 0 ? current.problem.with(['market', 'assets'], undefined) : FIRST_PLAN;
  return { problem: terms.with(HISTORY, { files: names }), files };
}
