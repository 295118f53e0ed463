import { loadSolution, parseProblem, saveSolution, solve } from '@conelq/api';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/command.ts';
import { mismatches } from '../support/compare.ts';

const VERSION_1 = 'packages/conelq/test/fixtures/version-1';
const FIRST_RELEASE = 'test/fixtures/releases/0.1.0';

const read = (path) => readFileSync(join(ROOT, path));
const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => statSync(join(ROOT, path)).isFile())
    .sort();

// Users have files and programs like these. If a test of them fails, mend the library and never the record.
it.each([
  [VERSION_1, '456acf64f6c2a92fc7ced155e667abf49496dc3f8c8730b3b406877537944811'],
  [FIRST_RELEASE, 'bb6f0e8010ce90690039fefd7ff018530ab3df0bbea2b20553218399eeefffbc'],
])('%s is unchanged, byte for byte', (folder, digest) => {
  const hash = createHash('sha256');
  for (const path of filesIn(folder)) hash.update(path).update(read(path));
  expect(hash.digest('hex')).toBe(digest);
});

/** The figures that say what the answer is. The rest describe how it was reached, which a release may improve. */
function answer({ positive, negative, value, lambda, holdings, terminalWealth }) {
  if (lambda) return { lambda, holdings, terminalWealth: { mean: terminalWealth.mean, std: terminalWealth.std } };
  const branch = ({ G, K, exists }) => (exists === false ? { exists } : { G, K });
  return { positive: branch(positive), negative: branch(negative), value };
}

it.each([...filesIn(VERSION_1), ...filesIn(`${FIRST_RELEASE}/saved`)])('%s opens whole', async (path) => {
  const { problem, result } = JSON.parse(read(path).toString());
  const solution = await loadSolution(read(path));
  expect(saveSolution(solution).problem).toMatchObject(problem);
  expect(mismatches(solution, answer(result), problem)).toEqual([]);
});

it('a problem file from `plan --save-problem` gives the plan that was saved with it', async () => {
  const { problem, result } = JSON.parse(read(`${FIRST_RELEASE}/saved/plan-out-capped.json`).toString());
  const plan = solve(await parseProblem(read(`${FIRST_RELEASE}/plan-problem.yaml`)));
  expect(mismatches(plan, answer(result), problem)).toEqual([]);
});
