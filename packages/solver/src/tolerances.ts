/** The tolerances and limits of the Riccati solver. Each tolerance is relative to the size of the terms summed. */

// The gain at one G

/** The range of G. It stops short of that of doubles so that G times a rate is still one. */
export const SMALLEST_G = 1e-300;
export const LARGEST_G = 1e300;
/** The gain at G = 0 is its limit from above, which is taken at this G. */
export const VANISHING_G = 1e-200;
/** In that limit, entries below this are the ones that vanish with G. */
export const VANISHING_GAIN = 1e-150;
/** Where R vanishes at the horizon too, the limit is taken this share of the horizon earlier. */
export const LEFT_LIMIT = 1e-8;
/** When one of G·DD' and R outweighs the other by this factor, its null space is given coordinates of its own. */
export const IMBALANCE = 1e4;
/** A pivot of a semidefinite matrix with unit diagonal is zero below this. */
export const RANK = 1e-13;
/** A constraint binds when its slack is below this. */
export const BINDING = 1e-11;
/** A user's gain may violate a constraint by this much. */
export const POLICY_FEASIBILITY = 1e-9;

// The gain as a series in G

/** The series leaves out the terms that are below this over the whole window. */
export const TRUNCATION = 1e-11;
/** A piece reaches at most the wide window from its anchor, in z. One that ends past the narrow one gets a new anchor. */
export const WIDE_WINDOW = 0.25;
export const NARROW_WINDOW = 0.04;
/** Enough terms for `TRUNCATION` on a wide window. */
export const MOST_TERMS = 28;
/** The most terms of a series in time. With more, a step's polynomial of degree 7 would not hold G as accurately. */
export const MOST_TIME_TERMS = 11;
/** No series in time is used on a stretch in which G, or a disturbance of it, changes by more e-foldings than this. */
export const STIFFEST = 100;
/** A piece ends where a slack or a multiplier has fallen this far below zero. */
export const MARGIN = 1e-13;
/** A piece may start with one this far below zero, which the truncation of the piece before accounts for. */
export const INHERITED_MARGIN = 1e-9;
/** The end of a piece is located to this distance in z. */
export const CROSSING = 1e-14;
/** Pieces shorter than this in z, this many in a row, mean that ties are being broken in circles. */
export const SHORT_PIECE = 1e-9;
export const MOST_SHORT_PIECES = 3;

// Integration in time

/** The error allowed anywhere inside one step. At the step's end it is far smaller. */
export const STEP_ERROR = 1e-10;
/** The same on a series, whose steps are cheap but are often cut short, so that such errors add up. */
export const SERIES_STEP_ERROR = 1e-11;
/** The integral of a rate counts as at least this large, since a rate that is really zero can be all rounding. */
export const SMALL_EXPONENT = 1e-6;
/** After a step this short, data that is `ratio` times as large as at each `distance` has a pole. */
export const SUSPECT_STEP = 1e-9;
export const POLE = [
  { distance: 1e-6, ratio: 100 },
  { distance: 1e-8, ratio: 3 },
];
/** G has settled when it is this close to a stable root of φ. */
export const SETTLED = 1e-14;
/** A piece over which G changes by less than this only breaks a tie, and does not show which constraints bind. */
export const TIE = 1e-7;
/** The time at which a constraint starts or stops binding is located to this share of a step. */
export const SWITCH_TIME = 1e-11;

// The infinite horizon

/** At this multiple of the G that balances the costs, the best gain minimises the growth rate alone. */
export const OVERWHELMING_G = 1e50;
/** Newton's method at worst halves G at each step, so this covers the range of doubles. */
export const MOST_NEWTON_STEPS = 2_200;
