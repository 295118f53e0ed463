import type { Stages } from '../strategy/ledger.ts';

/** Around zero wealth, nodes gather at this share of the wealth that cash would give. */
const LOW_WEALTH = 0.1;
/** Around a floor, they gather at this share of today's cushion, or of today's gap if the cushion is tiny. */
const NEAR_FLOOR = { cushion: 0.05, gap: 1e-3 };
/** No finer scale than this is resolved. */
const FINEST = 1e-9;
/** Nodes beyond each end, so that stencils fit. */
const MARGIN = 3;
const NEWTON = { steps: 60, tolerance: 1e-11 };

/** A gap around which nodes gather. Their spacing is even within `scale` of it, and then grows with the distance. */
export interface Focus {
  readonly at: number;
  readonly scale: number;
}

/** Gaps that are evenly spaced in `z(gap) = Σ asinh((gap - at)/scale)`. The goal and the floor lie midway between two. */
export interface Grid {
  /** The step in z. */
  readonly spacing: number;
  readonly nodes: Float64Array;
  /** `spacing / z'` at each node: the length of its cell, and its weight in the trapezoid rule. */
  readonly widths: Float64Array;
  /** The first node above the goal. */
  readonly aboveGoal: number;
  /** The gaps that no stencil reaches across, in rising order, because values and laws may jump there. */
  readonly walls: readonly number[];
  /** For each node, the number of walls below it. */
  readonly rooms: Uint8Array;
}

/** What a grid must resolve beyond zero wealth and the floor, which it always does. */
export interface GridNeeds {
  readonly spacing: number;
  readonly foci: readonly Focus[];
  readonly highest: number;
  /** Whether the strategy may stop at the goal. */
  readonly wallAtGoal: boolean;
}

/** The least and the greatest stake that has no gap. */
export function safeRange({ safe }: Stages): [least: number, most: number] {
  return [safe.reduce((a, b) => Math.min(a, b)), safe.reduce((a, b) => Math.max(a, b))];
}

function commonFoci(stages: Stages): Focus[] {
  const { start, floor } = stages;
  const [least, most] = safeRange(stages);
  const scale = Math.max((most - least) / 2, LOW_WEALTH * Math.abs(most + Math.min(start, 0)));
  const zeroWealth = { at: -(least + most) / 2, scale };
  if (!floor) return [zeroWealth];
  const near = Math.max(NEAR_FLOOR.cushion * Math.abs(start - floor.gap), NEAR_FLOOR.gap * Math.abs(start));
  return [zeroWealth, { at: floor.gap, scale: near }];
}

export function gridOf(stages: Stages, needs: GridNeeds): Grid {
  const foci = [...commonFoci(stages), ...needs.foci].map(({ at, scale }) => ({ at, scale: Math.max(scale, FINEST) }));
  const z = (gap: number): number => foci.reduce((total, { at, scale }) => total + Math.asinh((gap - at) / scale), 0);
  const density = (gap: number): number =>
    foci.reduce((total, { at, scale }) => total + 1 / Math.sqrt((gap - at) ** 2 + scale ** 2), 0);

  const origin = z(0);
  const floorGap = stages.floor?.gap ?? 0;
  const toFloor = Math.abs(z(floorGap) - origin);
  const floorApart = toFloor > needs.spacing / 2;
  const spacing = floorApart ? toFloor / Math.round(toFloor / needs.spacing) : needs.spacing;
  const cellsTo = (gap: number): number => Math.ceil(Math.abs(z(gap) - origin) / spacing) + MARGIN;
  const aboveGoal = cellsTo(Math.min(stages.start, -safeRange(stages)[1], 0));
  const nodes = new Float64Array(aboveGoal + cellsTo(Math.max(needs.highest, 0)));

  // Each node starts from its neighbour, from which Newton's method is less than one step of z away.
  const place = (j: number, neighbour: number): number => {
    let gap = neighbour;
    for (let step = 0, miss = Infinity; step < NEWTON.steps && Math.abs(miss) > NEWTON.tolerance; step++) {
      miss = origin + (j - aboveGoal + 0.5) * spacing - z(gap);
      gap += miss / density(gap);
    }
    return gap;
  };
  for (let j = aboveGoal, gap = 0; j < nodes.length; j++) nodes[j] = gap = place(j, gap);
  for (let j = aboveGoal - 1, gap = 0; j >= 0; j--) nodes[j] = gap = place(j, gap);

  const wallAtGoal = needs.wallAtGoal || (stages.floor && !floorApart);
  const walls = [...(floorApart ? [floorGap] : []), ...(wallAtGoal ? [0] : [])].sort((a, b) => a - b);
  const rooms = Uint8Array.from(nodes, (gap) => walls.filter((wall) => wall < gap).length);
  return { spacing, nodes, widths: nodes.map((gap) => spacing / density(gap)), aboveGoal, walls, rooms };
}

/** The cell from `nodes[j]` to `nodes[j + 1]` that holds a gap, or the nearest one, sought from the node `near`. */
export function cellOf(nodes: Float64Array, gap: number, near: number): number {
  const last = nodes.length - 2;
  let j = near > last ? last : near;
  while (j > 0 && nodes[j] > gap) j--;
  while (j < last && nodes[j + 1] <= gap) j++;
  return j;
}

/** The last position from `low` on at which a rising list is at most `value`; or else `low`. */
export function search(rising: Float64Array, value: number, low = 0): number {
  for (let high = rising.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
