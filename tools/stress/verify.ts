// Checks conelq's solvers on many random models: `npm run stress:verify -- [models] [first seed] [suites]`.
// A failure ends its batch only, and is printed with its seed and its shrunk problem file.
import { type Check, type Suite, SUITES, verifyRandomModels } from '@conelq/verify';

const BATCH = 100;
const [wanted = 10_000, firstSeed = 1] = process.argv.slice(2, 4).map(Number);
const suites = (process.argv[4]?.split(',') as Suite[]) ?? SUITES.filter((suite) => suite !== 'proofs');

const totals = new Map<
  string,
  { passed: number; skipped: number; failed: number; 'worst residual/tolerance': number }
>();

function record({ name, status, models, residual = 0, tolerance }: Check): void {
  const total = totals.get(name) ?? { passed: 0, skipped: 0, failed: 0, 'worst residual/tolerance': 0 };
  total.passed += models?.passed ?? 0;
  total.skipped += models?.skipped ?? 0;
  total.failed += Number(status === 'failed');
  const share = Number((residual / (tolerance || 1)).toPrecision(2));
  total['worst residual/tolerance'] = Math.max(total['worst residual/tolerance'], share);
  totals.set(name, total);
}

let [done, failures, inconclusive] = [0, 0, 0];
for (let seed = firstSeed; done < wanted; seed++) {
  const {
    checks,
    models = 0,
    inconclusiveModels = 0,
  } = await verifyRandomModels({ models: Math.min(BATCH, wanted - done), seed, suites });
  checks.forEach(record);
  done += models;
  inconclusive += inconclusiveModels;
  for (const { name, unexamined, reason } of checks) {
    if (unexamined) console.log(`INCONCLUSIVE ${name}, seed ${seed}: ${reason}`);
  }
  const failed = checks.filter(({ status }) => status === 'failed');
  for (const { name, residual, detail, counterexample } of failed) {
    console.log(
      `FAILED ${name}, seed ${seed}, residual ${residual}: ${detail}\n${JSON.stringify(counterexample?.problem)}`,
    );
  }
  failures += Number(failed.length > 0);
  console.error(`${done} of ${wanted} models, ${failures} failed, ${inconclusive} inconclusive`);
}
console.table(Object.fromEntries(totals));
console.log(
  `${done} models, ${failures} failed, ${inconclusive} inconclusive, in ${Math.round(process.cpuUsage().user / 1e6)} s of CPU time`,
);
process.exitCode = Number(failures > 0);
