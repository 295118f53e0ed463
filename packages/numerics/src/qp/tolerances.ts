/** The QP's tolerances and limits. Each tolerance is relative to the size of the terms summed. */

/** A row is violated when it is off by more than this. */
export const FEASIBILITY = 1e-14;
/** A multiplier is negative when it is below zero by more than this. */
export const OPTIMALITY = 1e-14;
/** Each time one solve releases the same row again, `OPTIMALITY` widens by this factor for it, which breaks cycles. */
export const OPTIMALITY_WIDENING = 2;
/** How far `OPTIMALITY` can widen. */
export const WIDEST_OPTIMALITY = 1e-9;
/** An entry that elimination has cancelled down to this is zero. It decides which rows are linearly dependent. */
export const CANCELLATION = 1e-12;
/** Dependent rows whose limits disagree by less than this do not conflict. */
export const CONSISTENCY = 1e-12;
/** Coordinates are chosen afresh when a free one moves the scaled variables by more than this factor. */
export const LARGEST_GROWTH = 1e3;
/** They are also chosen afresh after this many exchanges, or as many as there are general rows held if that is more. */
export const EXCHANGES_BETWEEN_REBUILDS = 20;
/** And when the curvature along a variable has changed by this factor. */
export const CURVATURE_DRIFT = 2;
/** A KKT residual above this sends the iteration round again with fresh factors. */
export const KKT_TARGET = 1e-12;
/** A KKT residual that stays above this with fresh factors is a failure. */
export const KKT_LIMIT = 1e-8;
/** The iteration limit, for each variable and each row. */
export const ITERATIONS_PER_UNKNOWN = 50;
