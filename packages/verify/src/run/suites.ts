/** A group of checks that can be run alone. */
export type Suite =
  | 'separation'
  | 'hjb'
  | 'optimality'
  | 'lemmas'
  | 'stability'
  | 'portfolio'
  | 'figures'
  | 'certificate'
  | 'direct'
  | 'proofs';

/** The numerical suites, which take milliseconds on a small problem and load no algebra system. */
export const QUICK_SUITES: readonly Suite[] = [
  'separation',
  'hjb',
  'optimality',
  'lemmas',
  'stability',
  'portfolio',
  'figures',
];

export const SUITES: readonly Suite[] = [...QUICK_SUITES, 'certificate', 'direct', 'proofs'];
