export type * from './plan.ts';
export type * from './frontier/types.ts';
