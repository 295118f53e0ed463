import { ConelqError, parseProblem, type Problem } from '@conelq/api';
import type { CertificateFile, Saved, Suite, Verification, VerifyOptions } from '@conelq/api/verify';
import { Command, Option } from 'commander';
import { basename } from 'node:path';
import manifest from '../../../../package.json' with { type: 'json' };
import { writeWhole } from '../files/access.ts';
import { jsonText, openDocument, readProblem } from '../files/documents.ts';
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
  readonly certificate?: string;
  readonly recheck?: string;
}

interface Outcome {
  readonly result: Verification;
  readonly title: string;
  readonly notes?: readonly string[];
  /** What `--certificate` asks for. */
  readonly proof?: CertificateFile;
}

type Shared = Pick<VerifyOptions, 'tolerance' | 'seed' | 'suites' | 'onProgress'>;

async function onRandomModels({ candidate, certificate, models }: VerifyFlags, options: Shared): Promise<Outcome> {
  if (certificate !== undefined)
    throw new ConelqError('USAGE', '--certificate needs a problem: conelq verify FILE --certificate OUT.json.');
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
  const { certify, verify } = await import('@conelq/api/verify');
  // The certificate comes first, so that one which is out of reach is refused at once.
  const proofOf = async (problem: Problem | Saved['problem']): Promise<CertificateFile | undefined> =>
    flags.certificate === undefined ? undefined : certify('at' in problem ? problem : await parseProblem(problem));
  const title = `Verification of ${basename(file)}`;
  if (flags.candidate === undefined) {
    // What a saved solution says is the answer to examine, so it must not be replaced by solving again.
    const saved = await openDocument(file, (content) => isSaved(content) && content);
    if (saved && 'rows' in saved)
      throw new ConelqError('USAGE', `${file} is a certificate. Check it with conelq verify --recheck.`);
    if (saved) return { result: await verify(saved, options), proof: await proofOf(saved.problem), title };
  }
  const { problem, notes } = await readProblem(file);
  const proof = await proofOf(problem);
  if (flags.candidate === undefined) return { result: await verify(problem, options), proof, title, notes };
  // A saved solution keeps solve's keys under `result`.
  const candidate = await openDocument(flags.candidate, (content) =>
    'format' in content && content.result instanceof Object ? { ...content.result } : content,
  );
  const result = await verify(problem, { ...options, candidate });
  return { result, proof, title: `Verification of ${basename(flags.candidate)} against ${basename(file)}`, notes };
}

async function onCertificate(path: string, file: string | undefined): Promise<Outcome> {
  if (file !== undefined)
    throw new ConelqError(
      'USAGE',
      `--recheck takes no other file, since a certificate holds its problem. Drop ${file}.`,
    );
  const { recheck } = await import('@conelq/api/verify');
  return { result: await openDocument(path, recheck), title: `Recheck of ${basename(path)}` };
}

/** The result with the bounds that the certificate proves, and without their long witnesses. */
function withBounds(result: Verification, { positive, negative }: CertificateFile): Verification {
  const [first, second] = [positive, negative].map((branch) =>
    branch.exists
      ? { exists: branch.exists, lower: branch.lower, upper: branch.upper }
      : { exists: branch.exists, growthRateAtLeast: branch.growthRateAtLeast },
  );
  return { ...result, certificate: { positive: first, negative: second } };
}

async function run(file: string | undefined, flags: VerifyFlags): Promise<void> {
  const { tolerance, seed, suites } = flags;
  const {
    result: found,
    proof,
    title,
    notes,
  } = await withProgress('Verifying', (onProgress) => {
    const options = { tolerance, seed, suites, onProgress };
    if (flags.recheck !== undefined) return onCertificate(flags.recheck, file);
    return file === undefined ? onRandomModels(flags, options) : onFile(file, flags, options);
  });
  const result = proof ? withBounds(found, proof) : found;
  if (flags.certificate !== undefined) writeWhole(flags.certificate, jsonText(proof));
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
  const recheck = new Option('--recheck <file>', 'check a certificate in exact fractions, without solving').conflicts([
    'candidate',
    'certificate',
    'tolerance',
    'seed',
    'suites',
    'models',
  ]);
  const command = new Command('verify')
    .description("check a problem's solution, someone else's figures, or with no file the theorems on random models")
    .argument('[file]', 'the problem, in YAML or JSON, or a saved solution')
    .option('--candidate <file>', "check these figures, under any of the keys of `solve --json`, and not conelq's own")
    .option('--tolerance <error>', "the largest relative error that passes (default: each check's own)", numberOption)
    .option('--seed <number>', 'the same seed gives the same result (default: 1)', numberOption)
    .addOption(suites)
    .option('--models <number>', 'with no file, how many random models (default: 50)', integerOption(1))
    .option('--certificate <file>', 'write a proof of bounds on G in exact fractions, which anyone can recheck')
    .addOption(recheck)
    .option('--junit <file>', 'write the checks as JUnit XML');
  return withAction(addOutputOptions(command, { csv: 'the checks', report: true }), run, [
    'verify examples/example1-stationary.yaml --report evidence.html',
    'verify examples/example1-stationary.yaml --candidate examples/example1-candidate.json --tolerance 1e-3',
    'verify examples/example1-stationary.yaml --certificate proof.json',
    'verify --models 5 --seed 7 --suites hjb,optimality --junit checks.xml',
  ]);
}
