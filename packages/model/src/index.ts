export * from './messages/errors.ts';
export * from './messages/figures.ts';
export * from './limits.ts';
export * from './messages/messages.ts';
export * from './messages/options.ts';
export * from './problem/base.ts';
export * from './problem/events.ts';
export * from './problem/families.ts';
export * from './problem/goal.ts';
export * from './file/format.ts';
export { flatDirection, requireCovariance } from './build/definiteness.ts';
export { Dimension, isMap, vector } from './coefficient/shapes.ts';
export type { Linear, Relation, Terms } from './dsl/linear.ts';
export { lq, type Cost, type Dynamics, type LqBuilder } from './dsl/lq.ts';
export { portfolio, type GroupLimits, type Market, type PortfolioBuilder } from './dsl/portfolio.ts';
export { checkFileSize, decodeDocument } from './file/decode.ts';
export { problemJsonSchema } from './file/json-schema.ts';
export {
  buildProblem,
  checkVersion,
  parseProblem,
  type HistoryLoader,
  type LoadedMarket,
  type LoadedRows,
} from './file/parse.ts';
export { EXPRESSION_FUNCTIONS } from './coefficient/expression.ts';
export { withViews } from './build/views.ts';
