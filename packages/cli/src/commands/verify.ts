import { ConelqError } from '@conelq/api';
import type { Saved, Suite, Verification, VerifyOptions } from '@conelq/api/verify';
import { Command, Option } from 'commander';
import { basename } from 'node:path';
import manifest from '../../../../package.json' with { type: 'json' };
import { writeWhole } from '../files/access.ts';
import { openDocument, readProblem } from '../files/documents.ts';
import { integerOption, numberOption } from '../options.ts';
import { addOutputOptions, deliver, type OutputFlags } from '../output.ts';
import { withProgress } from '../terminal/progress.ts';
import { withAction } from './action.ts';

const EXIT = { refuted: 1, inconclusive: 4 };

interface VerifyFlags extends OutputFlags {
  readonly candidate?: string;
  readonly tolerance?: number;
  readonly seed?: number;
  readonly suites?: Suite[];
  readonly models?: number;
  readonly junit?: string;
}

interface Outcome {
  readonly result: Verification;
  readonly title: string;
  readonly notes?: readonly string[];
}

type Shared = Pick<VerifyOptions, 'tolerance' | 'seed' | 'suites' | 'onProgress'>;

async function onRandomModels({ candidate, models }: VerifyFlags, options: Shared): Promise<Outcome> {
  if (candidate !== undefined) {
    throw new ConelqError(
      'USAGE',
      '--candidate needs the problem that its figures are for: conelq verify FILE --candidate C.json.',
    );
  }
  const { verifyRandomModels } = await import('@conelq/api/verify');
  return {
    result: await verifyRandomModels({ ...options, models }),
    title: 'Verification of the theorems and the solvers',
  };
}

function isSaved(content: object): content is Saved {
  return 'format' in content && !('kind' in content);
}

async function onFile(file: string, flags: VerifyFlags, options: Shared): Promise<Outcome> {
  if (flags.models !== undefined)
    throw new ConelqError('USAGE', '--models is for random models. Drop it, or drop the file.');
  const { verify } = await import('@conelq/api/verify');
  const title = `Verification of ${basename(file)}`;
  if (flags.candidate === undefined) {
    // What a saved solution says is the answer to examine, so it must not be replaced by solving again.
    const saved = await openDocument(file, (content) => isSaved(content) && content);
    if (saved) return { result: await verify(saved, options), title };
  }
  const { problem, notes } = await readProblem(file);
  if (flags.candidate === undefined) return { result: await verify(problem, options), title, notes };
  // A saved solution keeps solve's keys under `result`.
  const candidate = await openDocument(flags.candidate, (content) =>
    'format' in content && content.result instanceof Object ? { ...content.result } : content,
  );
  const result = await verify(problem, { ...options, candidate });
  return { result, title: `Verification of ${basename(flags.candidate)} against ${basename(file)}`, notes };
}

async function run(file: string | undefined, flags: VerifyFlags): Promise<void> {
  const { tolerance, seed, suites } = flags;
  const { result, title, notes } = await withProgress('Verifying', (onProgress) => {
    const options = { tolerance, seed, suites, onProgress };
    return file === undefined ? onRandomModels(flags, options) : onFile(file, flags, options);
  });
  const { toJunit } = await import('@conelq/api/verify');
  if (flags.junit !== undefined) writeWhole(flags.junit, toJunit(result, { title }));
  // Set first, so that a reader who closes the pipe early cannot turn a failure into a success.
  if (!result.passed) process.exitCode = result.verdict === 'refuted' ? EXIT.refuted : EXIT.inconclusive;
  await deliver(flags, result, { title: `${title} by conelq ${manifest.version}`, notes });
}

export function verifyCommand(): Command {
  const suites = new Option(
    '--suites <names>',
    'run only these of separation, hjb, optimality, lemmas, stability, portfolio, figures, certificate, direct, proofs',
  )
    .argParser((text, earlier: string[] = []) => [...earlier, ...text.split(',').map((name) => name.trim())])
    .conflicts('candidate');
  const command = new Command('verify')
    .description("check a problem's solution, someone else's figures, or with no file the theorems on random models")
    .argument('[file]', 'the problem, in YAML or JSON, or a saved solution')
    .option('--candidate <file>', "check these figures, under any of the keys of `solve --json`, and not conelq's own")
    .option('--tolerance <error>', "the largest relative error that passes (default: each check's own)", numberOption)
    .option('--seed <number>', 'the same seed gives the same result (default: 1)', numberOption)
    .addOption(suites)
    .option('--models <number>', 'with no file, how many random models (default: 50)', integerOption(1))
    .option('--junit <file>', 'write the checks as JUnit XML');
  return withAction(addOutputOptions(command, { csv: 'the checks', report: true }), run, [
    'verify examples/example1-stationary.yaml --report evidence.html',
    'verify examples/example1-stationary.yaml --candidate examples/example1-candidate.json --tolerance 1e-3',
    'verify --models 5 --seed 7 --suites hjb,optimality --junit checks.xml',
  ]);
}
