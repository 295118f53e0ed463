export * from './errors.ts';
export * from './limits.ts';
export * from './messages.ts';
export * from './problem.ts';
export * from './file/format.ts';
