import type { LqProblem } from '@conelq/model';
import { type Figures, group, label, number, samples, statementReaders } from '../../figures/readers.ts';
import { Inconclusive, NoSuchFigure } from '../../run/check.ts';
import { branchOf } from '../system/system.ts';
import type { EventsTrial } from '../trial.ts';
import { bindingIntervals } from './binding.ts';
import { costAt, everyBranch, gainParts, onSteps, type Readers, settingReaders } from './branches.ts';
import { stationaryParts } from './stationary.ts';

function sharedReaders(problem: LqProblem, trial: EventsTrial): Readers {
  const { controls, x0 } = problem;
  const value = number(() => {
    if (x0 === undefined) throw new Inconclusive('The problem has no x0. Add it to the problem.');
    if (x0 === 0) return { value: 0 };
    const branch = branchOf(trial.system.start, x0);
    if (!trial.solved().includes(branch)) throw new NoSuchFigure("x0's branch has no solution");
    return costAt(trial, 0, branch, x0 * x0);
  });
  return { ...statementReaders(problem), ...settingReaders(trial.system), controls: label(controls), value };
}

export function finiteFigures(problem: LqProblem<number>, trial: EventsTrial): Figures {
  const { system } = trial;
  const at = (t: number): Readers => everyBranch(system, (branch) => gainParts(trial, problem.controls, t, branch));
  const readers = {
    ...sharedReaders(problem, trial),
    ...at(0),
    samples: onSteps(system, samples(problem.horizon, at)),
    binding: group({ positive: bindingIntervals(trial, 1), negative: bindingIntervals(trial, -1) }),
  };
  return { readers, example: 'positive.G' };
}

export function stationaryFigures(problem: LqProblem, trial: EventsTrial): Figures {
  const branches = everyBranch(trial.system, (branch) => stationaryParts(trial, problem.controls, branch));
  return { readers: { ...sharedReaders(problem, trial), ...branches }, example: 'positive.G' };
}
