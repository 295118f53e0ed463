/** Times the built package, and prints the Markdown tables of docs/reference/performance.md. */
import { Argument, Command } from 'commander';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { compileJobs, scipyVersion, useCpuTime } from './processes.ts';
import { commands, startup, threads } from './sections/command.ts';
import { goalPlans } from './sections/goal.ts';
import { frontier, capped, growth, horizon, kernels, policy, prices } from './sections/library.ts';
import { peer } from './sections/peer.ts';
import { scenarios } from './sections/scenarios.ts';
import { printTable, type Goal } from './tables.ts';

const SECTIONS = {
  peer,
  commands,
  kernels,
  horizon,
  frontier,
  startup,
  threads,
  capped,
  goalPlans,
  prices,
  policy,
  growth,
  scenarios,
};
const WORKLOADS = Object.keys(SECTIONS);

const command = new Command('npm run bench --')
  .addArgument(new Argument('[workloads...]', 'what to time').choices(WORKLOADS).default(WORKLOADS, 'all'))
  .option('--cpu-time', 'for a busy machine: use CPU time, except for whole commands')
  .parse();
const chosen: string[] = command.processedArgs[0];
const options = command.opts<{ cpuTime?: boolean }>();
if (options.cpuTime) useCpuTime();
const scipy = scipyVersion();

const hardware = `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`${hardware}, ${process.platform}, Node ${process.version}, ${scipy ? `SciPy ${scipy}` : 'no SciPy'}`);

await compileJobs();
const goals: Goal[] = [];
for (const [name, section] of Object.entries(SECTIONS)) {
  if (!chosen.includes(name)) continue;
  console.error(`Timing ${name}`);
  goals.push(...(await section()));
}
if (goals.length > 0) {
  const rows = goals.map(({ what, bound, measured, isMet }) => [what, bound, measured, isMet ? 'yes' : 'no']);
  printTable('Goals', ['Measure', 'Goal', 'Measured', 'Met'], rows);
}
