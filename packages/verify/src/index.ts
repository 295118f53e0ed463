export type { RunOptions } from './options.ts';
export type * from './result.ts';
export type * from './subject.ts';
export { QUICK_SUITES, type Suite, SUITES } from './suites.ts';
export { NOTATION, type Proof, PROOFS } from './symbolic/index.ts';
export { verify, type VerifyOptions } from './verify.ts';
