/** The default tolerances of the numerical checks, all relative. */
export const TOLERANCES = {
  /** Conditions at one time, which involve no integration. */
  algebraic: 1e-9,
  /** Conditions that depend on G's path through time. */
  integrated: 1e-8,
  /** The mean and the variance of a plan under a cap on leverage, which comes from a grid. */
  grid: 1e-3,
  /** Its figures, against those of the verifier's own grid. */
  gridFigure: 2e-3,
  /** Its law of wealth at every time and chance. */
  gridLaw: 1e-2,
  /** Its holdings at every time and wealth, against the best. */
  policy: 2e-2,
  /** V against the limit of a first-order finite-difference scheme. */
  finiteDifference: 1e-2,
  /** The figures that an answer derives from its G and K, and those of a candidate. */
  figure: 1e-6,
  /** For simulations, in standard errors. A right answer is this far out once in 1.7 million runs. */
  standardErrors: 5,
} as const;

/**
 * A sum that cancels is known only to the rounding of its terms. So a residual is relative to the sum itself, or to
 * this share of its terms if that is larger.
 */
export const CANCELLATION_FLOOR = 1e-5;
