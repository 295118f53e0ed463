// The keys of one branch, and those that say how an answer's branches are laid out.
import { requireNumber } from '@conelq/model';
import {
  examined,
  group,
  label,
  number,
  type Reader,
  requireList,
  requireMap,
  type Sized,
  vector,
} from '../../figures/readers.ts';
import { isDefinite } from '../../kernels/matrices.ts';
import { largest } from '../../kernels/vectors.ts';
import { sizeOfG } from '../checks/cost.ts';
import { multiplierFinding } from '../checks/methods.ts';
import { branchOf, type System } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';

export type Readers = Record<string, Reader>;

/** A figure that is exactly zero, as G is at a horizon with no terminal cost, has no size. That at time 0 stands in. */
export function costAt(trial: EventsTrial, t: number, branch: number, factor = 1): Sized<number> {
  const { y, mass } = trial.costs(t)[branch];
  return { value: factor * y, size: factor * sizeOfG(trial, mass === 0 ? 0 : t, branch) };
}

/** Where Ω is singular, another gain than the one that was examined may be optimal too. */
function gainReader(trial: EventsTrial, names: readonly string[], t: number, branch: number): Reader {
  return vector(names, () => {
    const [value, atStart] = [t, 0].map((time) => trial.gains(time).K[branch]);
    if (!trial.decides(t)) return { value, size: largest(atStart) };
    const objective = trial.objective(t, branch);
    const ambiguity = (): string | undefined =>
      isDefinite(objective.extremeCurvature(Math.min))
        ? undefined
        : 'Ω is singular there, so more than one gain may be optimal.';
    return { value, size: objective.claim(value).size || largest(atStart), ambiguity };
  });
}

export function gainParts(trial: EventsTrial, names: readonly string[], t: number, branch: number): Readers {
  return {
    G: number(() => costAt(trial, t, branch)),
    K: gainReader(trial, names, t, branch),
    multipliers: examined((given, field) => {
      const nu = requireList(field, given).map((entry, j) => requireNumber(`${field}[${j}]`, entry));
      return () => [multiplierFinding(trial, t, branch, nu)];
    }),
  };
}

export function bothSides(regime: number, partsOf: (branch: number) => Readers): Readers {
  return { positive: group(partsOf(branchOf(regime, 1))), negative: group(partsOf(branchOf(regime, -1))) };
}

/** The key `regimes`, if the problem names any. */
export function eachRegime({ regimes }: System, partsOf: (regime: number, name: string) => Readers): Readers {
  if (!regimes[0].name) return {};
  return { regimes: group(Object.fromEntries(regimes.map(({ name }, i) => [name, group(partsOf(i, name))]))) };
}

/** The starting regime's branches, and those of every regime. */
export function everyBranch(system: System, partsOf: (branch: number) => Readers): Readers {
  return { ...bothSides(system.start, partsOf), ...eachRegime(system, (regime) => bothSides(regime, partsOf)) };
}

export function settingReaders({ discrete, regimes, start }: System): Readers {
  return { time: label(discrete ? 'discrete' : 'continuous'), regime: label(regimes[start].name || undefined) };
}

/** `reader` of a list of samples, whose times must be whole numbers in discrete time. */
export function onSteps({ discrete }: System, reader: Reader): Reader {
  return (given, field, own) => {
    const comparers = reader(given, field, own);
    if (discrete)
      requireList(field, given).forEach((sample, i) =>
        requireNumber(`${field}[${i}].t`, requireMap(field, sample).t, 'a whole number of steps', Number.isInteger),
      );
    return comparers;
  };
}
