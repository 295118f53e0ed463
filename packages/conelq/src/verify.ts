export { QUICK_SUITES, verify } from '@conelq/verify';
export type { Assumption, Certificate, Check, Solver, Subject, Suite } from '@conelq/verify';
export type { Verification, VerifyOptions } from '@conelq/verify';
