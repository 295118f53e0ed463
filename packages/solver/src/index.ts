export * from './normal.ts';
export * from './qp/quadratic-program.ts';
export * from './results.ts';
export type * from './solution.ts';
export * from './simulation/random.ts';
export type * from './simulation/types.ts';
