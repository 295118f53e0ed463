import { count, short } from '@conelq/model';
import type { LqSimulation, Spread } from '@conelq/solver';
import type { Document, TableBlock } from '../../document/document.ts';
import { sentences } from '../../document/words.ts';
import { inRegime, regimeColumn } from '../events/words.ts';
import { OUTCOMES } from '../plan/outcomes.ts';

export const SIMULATED_HEADER = ['Figure', 'Simulated', 'Standard error', 'Theory'];
const ERROR_DIGITS = 2;

function spreadTable(title: string, simulated: LqSimulation['cost'], exact: Partial<Spread>): TableBlock {
  const rows = OUTCOMES.flatMap(([outcome, name]) => {
    if (!(outcome in simulated)) return [];
    const key = outcome as keyof Spread;
    const theory = exact[key] === undefined ? '' : short(exact[key]);
    return [[name, short(simulated[key]), short(simulated.standardErrors[key], ERROR_DIGITS), theory]];
  });
  return { title, header: SIMULATED_HEADER, rows };
}

export function describeLqSimulation(run: LqSimulation): Document {
  const { cost, exact, horizon, times } = run;
  const source = `The quantiles are those of the first ${count(run.bands.paths, 'path')}.`;
  const error = short(cost.standardErrors.mean, ERROR_DIGITS);
  const steps = count(run.steps, run.gainsHeld || run.time ? 'step' : 'exact step');
  const column = regimeColumn(run);
  return {
    subject: 'Simulation',
    answer: sentences(
      `${count(run.paths, 'path')} from x0 = ${run.x0}${inRegime(run.regime)}, in ${steps}, with seed ${run.seed}.`,
      `The cost up to t = ${short(horizon)} has mean ${short(cost.mean)} ± ${error}. The theory gives ${short(exact.cost)}.`,
      exact.value !== exact.cost && `Without an end in time, the expected cost is ${short(exact.value)}.`,
    ),
    numbers: [
      ['Mean cost', short(cost.mean)],
      ['Its standard error', error],
      ['Expected cost in theory', short(exact.cost)],
      ['Seed', String(run.seed)],
    ],
    warnings: run.warnings,
    caveats: [
      run.gainsHeld && 'The gains and the data are held fixed within each step. More steps follow them more closely.',
    ],
    timeUnit: run.time && 'steps',
    blocks: [
      { id: 'paths', title: 'Sample paths', make: (draw) => draw.statePaths(run, run.bands, draw.time, source) },
      spreadTable('Cost of a path', cost, { mean: exact.cost }),
      spreadTable(`State at t = ${short(horizon)}`, run.terminalState, exact.terminalState),
    ],
    data: () => [
      ['path', 't', ...column('regime'), 'x', ...run.controls.map((name) => `u ${name}`)],
      ...run.samplePaths.flatMap(({ state, control, regime }, i) =>
        times.map((t, k) => [i + 1, t, ...column(regime?.[k]), state[k], ...control[k]]),
      ),
    ],
  };
}
