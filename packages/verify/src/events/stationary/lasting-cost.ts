import type { Vector } from '@conelq/model';
import type { Integral } from '../../riccati/integrate.ts';
import { among, resolvent } from '../flow/perron.ts';
import { flowsOf, type Loop, sizeOfObjective } from '../gain/loop.ts';
import { neutralRoot, type System } from '../system/system.ts';

/** `(shift - M)⁻¹·source` among some branches, and infinity on the others. Nothing if their flows outgrow the shift. */
export function lastingValues(
  loops: readonly Loop[],
  branches: readonly number[],
  shift: number,
  source: (branch: number) => number,
): Vector | undefined {
  const values = resolvent(among(flowsOf(loops), branches), shift, branches.map(source));
  return values && loops.map((_, branch) => values[branches.indexOf(branch)] ?? Infinity);
}

/** The cost per x² of keeping the gains of some branches for ever. It is infinite unless they stabilise the state. */
export function lastingCosts(system: System, loops: readonly Loop[], branches: readonly number[]): Integral[] {
  const shift = neutralRoot(system);
  const J = lastingValues(loops, branches, shift, (branch) => loops[branch].cost);
  const mass = J && lastingValues(loops, branches, shift, (branch) => sizeOfObjective(loops[branch], branch, J));
  return loops.map((_, branch) => ({ y: J?.[branch] ?? Infinity, mass: mass?.[branch] ?? 0 }));
}
