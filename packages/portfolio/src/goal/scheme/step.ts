import { search, type Grid } from './grid.ts';

/** The normal law is followed for this many deviations each way, which leaves out a chance of 4e-8. */
const REACH = 5.5;
/** With nodes at most this many deviations apart, the trapezoid rule integrates a normal density to 2e-7. */
const WIDEST_CELL = 1.1;
/** That is checked this many deviations to each side of the mean. */
const CHECKED_AT = 2;
/** From this deviation on, it is checked at the lower end of the reach as well. */
const WIDE_STEP = 0.1;
/** Gauss's three points serve up to this deviation, and up to this many cells in a deviation. */
const THREE_POINTS = { deviation: 0.2, cells: 1.5 };
/** Otherwise points are this many deviations apart for each unit of the grid's spacing. */
const POINT_SPACING = 2;

const TABLE_STEPS = 256;
/** `exp(-z²/2)/√(2π)` at z = k/TABLE_STEPS. Reading it is several times as fast as `Math.exp`. */
const DENSITY = Float64Array.from(
  { length: REACH * TABLE_STEPS + 2 },
  (_, k) => Math.exp(-((k / TABLE_STEPS) ** 2) / 2) / Math.sqrt(2 * Math.PI),
);

/**
 * A quadrature rule for one lognormal step of the stake. A step that spans several cells is summed over the nodes
 * themselves, which needs no interpolation and sees the jump at the goal. A shorter one takes points between them.
 */
export class Step {
  /** The first node with a positive stake. */
  firstFunded = 0;
  /** The node that `weights[0]` belongs to; or -1 if the weights belong to the gaps in `points`. */
  from = -1;
  count = 0;
  /** The sum of the weights. It is below 1 where the step reaches past the last node. */
  total = 1;
  readonly weights: Float64Array;
  readonly points: Float64Array;
  private safe = NaN;
  /** The logarithm of the stake at each node and at each wall, and each cell's length in it. */
  private readonly logs: Float64Array;
  private readonly logWalls: Float64Array;
  private readonly logWidths: Float64Array;

  constructor(private readonly grid: Grid) {
    const size = grid.nodes.length;
    const mostPoints = Math.ceil((2 * REACH) / (POINT_SPACING * grid.spacing)) + 2;
    this.weights = new Float64Array(Math.max(size, mostPoints));
    this.points = new Float64Array(mostPoints);
    this.logs = new Float64Array(size);
    this.logWalls = new Float64Array(grid.walls.length);
    this.logWidths = new Float64Array(size);
  }

  /** Moves to a date on which the stake is the gap plus `safe`. */
  open(safe: number): void {
    if (safe === this.safe) return;
    const { nodes, widths, walls } = this.grid;
    this.safe = safe;
    this.firstFunded = nodes.length;
    for (let j = nodes.length - 1; j >= 0 && nodes[j] + safe > 0; j--) {
      this.logs[j] = Math.log(nodes[j] + safe);
      this.logWidths[j] = widths[j] / (nodes[j] + safe);
      this.firstFunded = j;
    }
    for (let w = 0; w < walls.length; w++) this.logWalls[w] = Math.log(Math.max(walls[w] + safe, 0));
  }

  /** Sets the rule for a step from `gap`, at or just above the node `near`. Its mean factor is `exp(drift)`. */
  take(near: number, gap: number, drift: number, deviation: number): void {
    const { logs, logWidths, firstFunded } = this;
    const node = Math.min(Math.max(near, firstFunded), logs.length - 1);
    const start = this.grid.nodes[node] === gap ? logs[node] : Math.log(gap + this.safe);
    const mean = start + drift - (deviation * deviation) / 2;
    const widest = WIDEST_CELL * deviation;
    if (
      logWidths[node] <= widest &&
      // In the logarithm of the stake the cells grow without bound towards zero wealth, which a wide step can reach.
      (deviation < WIDE_STEP || logWidths[search(logs, mean - REACH * deviation, firstFunded + 1)] <= widest) &&
      logs[firstFunded] < mean - REACH * deviation &&
      logWidths[search(logs, mean - CHECKED_AT * deviation, firstFunded)] <= widest &&
      logWidths[search(logs, mean + CHECKED_AT * deviation, firstFunded)] <= widest
    ) {
      return this.overNodes(mean, deviation);
    }
    let wall = REACH;
    for (let w = 0; w < this.logWalls.length; w++) {
      const distance = (this.logWalls[w] - mean) / deviation;
      if (Math.abs(distance) < Math.abs(wall)) wall = distance;
    }
    const short = deviation <= THREE_POINTS.deviation && deviation <= THREE_POINTS.cells * logWidths[node];
    if (short && wall === REACH) this.overThreePoints(mean, deviation);
    else this.overManyPoints(mean, deviation, wall);
  }

  private overNodes(mean: number, deviation: number): void {
    const { logs, logWidths, weights } = this;
    const low = mean - REACH * deviation;
    const high = mean + REACH * deviation;
    const perLog = TABLE_STEPS / deviation;
    const height = 1 / deviation;
    let j = search(logs, low, this.firstFunded);
    if (logs[j] < low) j++;
    this.from = j;
    let count = 0;
    let total = 0;
    for (; j < logs.length && logs[j] <= high; j++) {
      const place = Math.abs(logs[j] - mean) * perLog;
      const k = place | 0;
      const weight = (DENSITY[k] + (place - k) * (DENSITY[k + 1] - DENSITY[k])) * logWidths[j] * height;
      weights[count++] = weight;
      total += weight;
    }
    this.count = count;
    this.total = total;
  }

  private overThreePoints(mean: number, deviation: number): void {
    const { points, weights, safe } = this;
    const middle = Math.exp(mean);
    const factor = Math.exp(Math.sqrt(3) * deviation);
    points[0] = middle / factor - safe;
    points[1] = middle - safe;
    points[2] = middle * factor - safe;
    weights[0] = weights[2] = 1 / 6;
    weights[1] = 2 / 3;
    this.from = -1;
    this.count = 3;
    this.total = 1;
  }

  /** The midpoint rule, with the end of a cell at the wall that is `wall` deviations from the mean. */
  private overManyPoints(mean: number, deviation: number, wall: number): void {
    const { points, weights, safe } = this;
    const spacing = POINT_SPACING * this.grid.spacing;
    const first = wall - (Math.floor((wall + REACH) / spacing + 0.5) - 0.5) * spacing;
    const factor = Math.exp(spacing * deviation);
    let stake = Math.exp(mean + first * deviation);
    let count = 0;
    let total = 0;
    for (let z = first; z <= REACH; z += spacing, stake *= factor) {
      points[count] = stake - safe;
      total += weights[count++] = Math.exp((-z * z) / 2);
    }
    for (let k = 0; k < count; k++) weights[k] /= total;
    this.from = -1;
    this.count = count;
    this.total = 1;
  }
}
