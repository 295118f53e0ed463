export {
  assertPassed,
  eventModels,
  lqModels,
  portfolioModels,
  QUICK_SUITES,
  verify,
  verifyRandomModels,
} from '@conelq/verify';
export type {
  Assumption,
  Certificate,
  Check,
  Saved,
  Solver,
  Subject,
  Suite,
  Verdict,
  Verification,
} from '@conelq/verify';
export type {
  EventModelOptions,
  LqModelOptions,
  PortfolioModelOptions,
  RandomModelOptions,
  VerifyOptions,
} from '@conelq/verify';
export { toJunit } from './junit.ts';
export { type CertificateFile, certify, recheck } from '@conelq/verify';
