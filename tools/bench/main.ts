/** Times the built package, and prints the Markdown tables of docs/reference/performance.md. */
import { Argument, Command } from 'commander';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { compileJobs, scipyVersion, useCpuTime } from './processes.ts';
import { startup, threads } from './sections/command.ts';
import { goalPlans } from './sections/goal.ts';
import { capped, frontier, growth, horizon, policy, prices } from './sections/library.ts';
import { againstPeers, RACES } from './sections/peers.ts';
import { scenarios } from './sections/scenarios.ts';
import { printTable } from './tables.ts';

const SECTIONS = { horizon, frontier, startup, threads, capped, prices, policy, growth, scenarios, goalPlans };
const WORKLOADS = [...RACES, ...Object.keys(SECTIONS)];

const command = new Command('npm run bench --')
  .addArgument(new Argument('[workloads...]', 'what to time').choices(WORKLOADS).default(WORKLOADS, 'all'))
  .option('--patience <seconds>', 'extrapolate a peer that would need longer than this for one solve', Number, 10)
  .option('--cpu-time', 'for a busy machine: use CPU time, except for startup and threads')
  .option('--no-scipy', 'leave out SciPy, as happens anyway when Python lacks it')
  .parse();
const chosen: string[] = command.processedArgs[0];
const options = command.opts<{ patience: number; scipy: boolean; cpuTime?: boolean }>();
if (options.cpuTime) useCpuTime();
const scipy = options.scipy ? scipyVersion() : undefined;

const hardware = `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`${hardware}, ${process.platform}, Node ${process.version}, ${scipy ? `SciPy ${scipy}` : 'no SciPy'}`);

await compileJobs();
const goals = await againstPeers(chosen, { ...options, scipy: scipy !== undefined });
for (const [name, section] of Object.entries(SECTIONS)) {
  if (!chosen.includes(name)) continue;
  console.error(`Timing ${name}`);
  goals.push(...(await section()));
}
if (goals.length > 0) {
  const rows = goals.map(({ what, bound, measured, isMet }) => [what, bound, measured, isMet ? 'yes' : 'no']);
  printTable('Goals', ['Measure', 'Goal', 'Measured', 'Met'], rows);
}
