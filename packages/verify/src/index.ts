export type * from './result.ts';
export type * from './subject.ts';
