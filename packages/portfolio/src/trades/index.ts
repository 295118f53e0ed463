export { matchPositions } from './account.ts';
export { tradesTowards } from './trades.ts';
export type * from './types.ts';
