import { NOTHING_BINDS } from '../../figures/binding.ts';
import { holdingsReader } from '../../figures/holdings.ts';
import { planReaders } from '../../figures/plan.ts';
import { absent, type Figures, number, UNKNOWN } from '../../figures/readers.ts';
import { bindingIntervals } from '../figures/binding.ts';
import { bothSides, eachRegime, gainParts, onSteps, settingReaders } from '../figures/branches.ts';
import { eventsOutlookReader } from './outlook.ts';
import { tailsReader, terminalWealthReader } from './tails.ts';
import type { EventsPlanTrial } from './trial.ts';

export function planFigures(trial: EventsPlanTrial): Figures {
  const { problem, system, course, cashOnly, holdings } = trial;
  const { horizon, assets, wealth } = problem;
  const shared = planReaders(trial);
  const exact = {
    mean: number(() => course().figure(horizon, 'money', ({ mean }) => mean)),
    std: number(() => course().figure(horizon, 'deviation', ({ std }) => std)),
  };
  const risky = {
    terminalWealth: terminalWealthReader(trial, exact),
    tails: tailsReader(trial),
    binding: bindingIntervals(trial, -1),
  };
  const certain = {
    tails: absent(() => 'cash alone meets the target, so nothing is simulated'),
    binding: NOTHING_BINDS,
  };
  const readers = {
    ...shared,
    ...settingReaders(system),
    ...(cashOnly ? certain : risky),
    ...eachRegime(system, (regime, name) => ({
      ...bothSides(regime, (branch) => gainParts(trial, assets, 0, branch)),
      holdings: holdingsReader(trial, () => holdings(0, wealth, name)),
    })),
    samples: onSteps(system, shared.samples),
    outlook: eventsOutlookReader(trial),
    // The formulas for static strategies hold only in a market without events.
    benchmarks: UNKNOWN,
  };
  return { readers, example: 'lambda' };
}
