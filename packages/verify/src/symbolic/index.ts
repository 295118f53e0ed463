export type { Proof } from './proof.ts';
export { NOTATION, PROOFS } from './proofs.ts';
export { prove } from './prove.ts';
