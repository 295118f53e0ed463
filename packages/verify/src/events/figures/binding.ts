import { quote } from '@conelq/model';
import { type Bound, intervalsOn, labelsOn } from '../../figures/binding.ts';
import { absent, type Reader, requireList, requireMap } from '../../figures/readers.ts';
import { branchOf, placeOf, regimeOf } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';

/** In discrete time an interval runs to the end of its last step, so each step is looked at in its middle. */
function boundOf(trial: EventsTrial, branch: number): Bound {
  const { system, times, gains } = trial;
  const { horizon, breaks, discrete, regimes } = system;
  const dateOf = (t: number): number => (discrete ? Math.max(0, Math.min(Math.floor(t), horizon - 1)) : t);
  return {
    horizon,
    breaks,
    constraints: regimes[regimeOf(branch)].constraints,
    times: discrete ? times.slice(1).map((t) => t - 1 / 2) : times,
    claimed: (t) => trial.objective(dateOf(t), branch).claim(gains(dateOf(t)).K[branch]),
    place: (t) => placeOf(system, dateOf(t), branch),
  };
}

/** The labels that bind on a stationary branch. */
export function bindingLabels(trial: EventsTrial, branch: number): Reader {
  return labelsOn(boundOf(trial, branch));
}

/** The constraints that bind on one side of zero, each with its regime and its intervals of time. */
export function bindingIntervals(trial: EventsTrial, side: number): Reader {
  const names = trial.system.regimes.map(({ name }) => name);
  return (given, field, own) => {
    const entries = requireList(field, given).map((entry, i) => {
      const { regime = '', ...rest } = requireMap(`${field}[${i}]`, entry);
      return { regime: String(regime), rest };
    });
    const stray = entries.find(({ regime }) => !names.includes(regime));
    if (stray) return absent(() => `the problem has no regime ${quote(stray.regime)}`)(given, field, own);
    return names.flatMap((name, i) => {
      const listed = entries.filter(({ regime }) => regime === name).map(({ rest }) => rest);
      return intervalsOn(boundOf(trial, branchOf(i, side)))(listed, field, own);
    });
  };
}
