// Readers that a goal plan and its benchmarks share.
import type { Vector } from '@conelq/model';
import { group, number, type Reader, vector } from '../figures/readers.ts';
import { largest } from '../kernels/vectors.ts';
import type { Figure, Law } from './law.ts';
import { type GoalTrial, wealthSize } from './trial.ts';

export function figureReader(figure: () => Figure): Reader {
  return (given, ...rest) => number(() => figure()(given as number))(given, ...rest);
}

export function goalReader(figures: () => Law['goal']): Reader {
  return group({
    chance: figureReader(() => figures().chance),
    shortfall: figureReader(() => figures().shortfall),
    rmsShortfall: figureReader(() => figures().rmsShortfall),
  });
}

export function holdingsReader({ problem, account }: GoalTrial, t: number, compute: () => Vector): Reader {
  return vector(problem.assets, () => {
    const value = compute();
    return { value, size: wealthSize(account, t, largest(value)) };
  });
}
