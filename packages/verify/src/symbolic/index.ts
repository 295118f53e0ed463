import type { Step } from '../run/step.ts';
import type { Proof } from './proof.ts';

export type { Proof } from './proof.ts';
export { NOTATION, PROOFS } from './proofs.ts';

/** One step for each proof. algebrite is loaded by the first that runs. */
export function proofSteps(proofs: readonly Proof[]): Step[] {
  return proofs.map((proof) => ({
    name: proof.name,
    suite: 'proofs',
    run: async () => [(await import('./prove.ts')).prove(proof)],
  }));
}
