/** The tolerances and limits of the solver for events. */

// The gain at one G

/** An event takes the state to zero if it leaves less than this share of what it would leave without control. */
export const LANDS_AT_ZERO = 1e-13;
/** The search ends at a step that is this small a share of the gain. */
export const SMALLEST_STEP = 1e-13;
export const MOST_SIGN_CHANGES = 500;
/** Where one side of zero costs this many times the other, landing there is priced through a constraint. */
export const STIFF = 1e6;
export const MOST_WALLS = 1_000;
/** Events on a dear side are a crowd, which is priced in Ω after all, from this many for each control, or in all. */
export const CROWD = { perControl: 4, most: MOST_WALLS / 2 };
/** The events' curvature is summed afresh when this share of them has a new price, or one has fallen this many times. */
export const MOST_REPRICED = 0.1;
export const MOST_CANCELLED = 16;
/** With an indefinite cost, Ω is singular when a pivot is this small a share of its diagonal entry. */
export const SINGULAR = 1e-14;

// Integration in time

/** The error allowed anywhere inside one step. */
export const STEP_ERROR = 1e-11;
/** Definiteness is lost where steps that keep it are this small a share of the time to go. */
export const LAST_STEP = 1e-10;
/** G is next to a singular Ω if lowering it by this share gives one. */
export const NEARLY_SINGULAR = 1e-4;
/** A branch's part of a moment may be off by this share of the whole moment. */
export const MOMENT_ERROR = 1e-13;

// The infinite horizon

/** Policy iteration converges quadratically, so after G falls by this share it is exact to rounding. */
export const LAST_FALL = 1e-9;
/** In the search for a stabilising policy, G need only settle to this share. */
export const ROUGH_FALL = 1e-2;
/** Each round of that search keeps this share of the gap between its discount and the growth rate. */
export const GAP_KEPT = 1 / 16;
/** The growth rate is the least there is when the gap has closed to this share of the system's rates. */
export const CLOSED_GAP = 1e-12;
export const MOST_ROUNDS = 2_000;
