// Installs the package into an empty folder as a user would, from the `npm pack` tarball or, with --git, from this
// repository's last commit, and uses the command and each import there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = resolve(import.meta.dirname, '../..');
const EXAMPLES = 'node_modules/conelq/examples';
const MOST_PACKAGES = 110;
/** Nx forces colours on its tasks, and Node would then colour the numbers that a program prints. */
const ENVIRONMENT = { ...process.env, FORCE_COLOR: '0' };
const EXAMPLE_1 = /0\.7191.*1\.2032/;

const ENTRIES = `
import { readFileSync } from 'node:fs';
import { parseProblem, solve } from 'conelq';
import { estimate, readHistory } from 'conelq/market';
import { report } from 'conelq/report';
import { verify } from 'conelq/verify';

const problem = await parseProblem(readFileSync('${EXAMPLES}/example1-stationary.yaml'));
const history = await readHistory([{ name: 'prices.csv', bytes: readFileSync('${EXAMPLES}/prices.csv') }]);
const page: string = report(solve(problem));
console.log([(await verify(problem)).passed, estimate(history).drift.length > 1, page.includes('<svg')].join(' '));
`;

const folder = mkdtempSync(join(tmpdir(), 'conelq-install-'));
const run = (command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd: folder, env: ENVIRONMENT, encoding: 'utf8', stdio: 'pipe' });

/** Packs the build that is there, which `npm run check:package` has brought up to date. */
function packed(): string {
  execFileSync('npm', ['pack', '--ignore-scripts', '--loglevel=error', '--pack-destination', folder], {
    cwd: ROOT,
    stdio: 'ignore',
  });
  return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
}

function countPackages(): number {
  const { packages } = JSON.parse(readFileSync(join(folder, 'node_modules/.package-lock.json'), 'utf8'));
  const count = Object.keys(packages).length;
  assert.ok(count <= MOST_PACKAGES, `The install has ${count} packages, and may have ${MOST_PACKAGES}.`);
  return count;
}

function checkCommand(): void {
  const conelq = (...args: string[]): string => run(join(folder, 'node_modules/.bin/conelq'), ...args);
  assert.match(conelq('solve', `${EXAMPLES}/example1-stationary.yaml`), EXAMPLE_1);
  // Each of these loads libraries that the others do not.
  const terms = ['--wealth', '100', '--target', '180', '--years', '10', '--rate', '2%'];
  assert.match(conelq('plan', `${EXAMPLES}/prices.csv`, ...terms, '--report', 'plan.html'), /Stocks/);
  assert.match(readFileSync(join(folder, 'plan.html'), 'utf8'), /<svg/);
  assert.match(conelq('solve', join(ROOT, 'test/fixtures/cases/expressions.json'), '--json'), /"G"/);
  const simulate = (workers: string): string =>
    conelq('simulate', `${EXAMPLES}/example2.yaml`, '--paths', '20000', '--workers', workers, '--json');
  assert.equal(simulate('2'), simulate('1'));
}

function checkImports(): void {
  copyFileSync(join(folder, EXAMPLES, 'example1.ts'), join(folder, 'example1.ts'));
  writeFileSync(join(folder, 'entries.ts'), ENTRIES);
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  const nodeTypes = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  execFileSync(join(ROOT, 'node_modules/.bin/tsc'), [...options, ...nodeTypes, 'example1.ts', 'entries.ts'], {
    cwd: folder,
    stdio: 'inherit',
  });
  assert.match(run('node', 'example1.js'), EXAMPLE_1);
  assert.equal(run('node', 'entries.js'), 'true true true\n');
  assert.match(readFileSync(join(folder, 'node_modules/conelq/dist/problem.schema.json'), 'utf8'), /maxLeverage/);
}

try {
  const source = process.argv.includes('--git') ? `git+${pathToFileURL(ROOT).href}` : packed();
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error', source);
  const count = countPackages();
  checkCommand();
  checkImports();
  console.log(`Installed ${count} packages from ${source}: the command and the type-checked imports work.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
