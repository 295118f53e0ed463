// A JavaScript function's features, from its values. It is read on a fine grid. A stretch is smooth if the quartic
// through five of its values predicts all the readings in it; one that is not is halved, down to a jump's very time.
import type { Features, OfTime } from '../coefficient/coefficient.ts';

/** The grid has the most cells, unless the functions give so many numbers that it would pass the budget. */
const CELLS = { most: 2 ** 15, least: 2 ** 8 };
const BUDGET = { numbers: 2 ** 27, calls: 2 ** 22, breaks: 100_000 };
/** The quartic's error that counts as none, relative to the size of the values. */
const SMOOTH = 1e-7;
/** Below the grid, an error of this share of a stretch's own range marks a jump, a kink or a pulse. */
const ROUGH = 0.02;
/** Stretches of fewer cells than this are left to the search below the grid. */
const FEWEST_CELLS = 8;
/** An integrator meets anything that is smooth over this share of the span without help. */
const BROAD = 1 / 128;
/** Where the quartic's nodes lie in a stretch, and where it is tried below the grid. Both keep off the ends. */
const NODES = [0.02447, 0.20611, 0.5, 0.79389, 0.97553];
const TRIALS = [0, 0.1, 0.35, 0.65, 0.9, 1];
/** What stands for a value that is no number, so that the edges of such a stretch show as jumps. */
const INVALID = -1e3 * Math.PI;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function eachNumber(value: unknown, take: (value: number) => void): void {
  if (typeof value === 'number') take(value);
  else if (Array.isArray(value) || value instanceof Float64Array) for (const part of value) eachNumber(part, take);
  else if (typeof value === 'object' && value !== null) eachNumber(Object.values(value), take);
}

/** All the functions' numbers as one, which moves when any of them does: each has its own scale and an irregular weight. */
class Signal {
  calls = 0;
  readonly weights: number[] = [];
  private readonly functions: readonly OfTime[];

  constructor(functions: readonly OfTime[], from: number, to: number) {
    this.functions = functions;
    const sizes: number[] = [];
    for (let look = 0; look < 16; look++) {
      let i = 0;
      this.read(from + (to - from) * ((look * GOLDEN) % 1), (value) => {
        sizes[i] = Math.max(sizes[i++] ?? 0, Number.isFinite(value) ? Math.abs(value) : 0);
      });
    }
    this.weights = sizes.map((size, i) => (1 + ((i * GOLDEN) % 1)) / (size || 1));
  }

  at(t: number): number {
    let [sum, i] = [0, 0];
    this.calls++;
    // An infinite bound is no bound.
    const isValid = this.read(
      t,
      (value) => (sum += (this.weights[i++] ?? 1) * (Math.abs(value) === Infinity ? 0 : value)),
    );
    return isValid && Number.isFinite(sum) ? sum : INVALID;
  }

  private read(t: number, take: (value: number) => void): boolean {
    try {
      for (const ofTime of this.functions) eachNumber(ofTime(t), take);
      return true;
    } catch {
      return false;
    }
  }
}

/** The quartic through the signal at the nodes of a stretch, as a function of the share of the way along it. */
function quarticOf(signal: Signal, low: number, high: number): { at: (share: number) => number; values: number[] } {
  const values = NODES.map((node) => signal.at(low + node * (high - low)));
  const c = [...values];
  for (let order = 1; order < c.length; order++) {
    for (let i = c.length - 1; i >= order; i--) c[i] = (c[i] - c[i - 1]) / (NODES[i] - NODES[i - order]);
  }
  const [a, b, d, e] = NODES;
  return { at: (x) => c[0] + (x - a) * (c[1] + (x - b) * (c[2] + (x - d) * (c[3] + (x - e) * c[4]))), values };
}

class Scan {
  readonly signal: Signal;
  readonly cells: number;
  breaks = 0;
  private readonly from: number;
  private readonly step: number;
  private readonly grid: Float64Array;
  /** The error that counts as none. */
  private readonly noise: number;

  constructor(functions: readonly OfTime[], from: number, to: number) {
    this.signal = new Signal(functions, from, to);
    const affordable = Math.floor(BUDGET.numbers / (this.signal.weights.length || 1));
    this.cells = Math.max(CELLS.least, Math.min(CELLS.most, affordable));
    [this.from, this.step] = [from, (to - from) / this.cells];
    this.grid = Float64Array.from({ length: this.cells + 1 }, (_, i) =>
      this.signal.at(Math.min(from + i * this.step, to)),
    );
    const sizes = this.grid.map(Math.abs).sort();
    // The usual size, or where the signal is mostly zero, a small part of the largest.
    this.noise = SMOOTH * Math.max(sizes[this.cells >> 1], Math.min(sizes[this.cells], 1));
  }

  get isSpent(): boolean {
    const calls = Math.min(BUDGET.calls, (2 * BUDGET.numbers) / (this.signal.weights.length || 1));
    return this.signal.calls > calls || this.breaks > BUDGET.breaks;
  }

  /** Halves a stretch until each part is smooth or only a few cells long, and tells `take` of each part in turn. */
  divide(low: number, high: number, take: (low: number, high: number, isSmooth: boolean) => void): void {
    const isSmooth = this.isSmooth(low, high);
    if (isSmooth || high - low < 2 * FEWEST_CELLS * this.step || this.isSpent) return take(low, high, isSmooth);
    const middle = this.timeOf(Math.round((low / 2 + high / 2 - this.from) / this.step));
    this.divide(low, middle, take);
    this.divide(middle, high, take);
  }

  /** The ends of the shortest stretches that are rough, which for a jump or a kink are one time. */
  pinpoint(low: number, high: number): number[] {
    const middle = low / 2 + high / 2;
    if (this.isSpent || !this.isRough(low, high)) return [];
    if (high - low <= NODES.length * Number.EPSILON * (high + this.step))
      return this.noted([this.firstAfter(low, high)]);
    const inner = [...this.pinpoint(low, middle), ...this.pinpoint(middle, high)];
    return inner.length ? inner : this.noted([low, middle, high]);
  }

  private noted(times: number[]): number[] {
    this.breaks += times.length;
    return times;
  }

  /** The first time that has the value from after a jump. */
  private firstAfter(low: number, high: number): number {
    const [before, after] = [this.signal.at(low), this.signal.at(high)];
    for (let middle = low / 2 + high / 2; low < middle && middle < high; middle = low / 2 + high / 2) {
      const value = this.signal.at(middle);
      if (Math.abs(value - before) < Math.abs(value - after)) low = middle;
      else high = middle;
    }
    return high;
  }

  private timeOf(cell: number): number {
    return this.from + cell * this.step;
  }

  /** The cells of the grid from `low` to `high`. */
  private cellsIn(low: number, high: number): [first: number, last: number] {
    let [first, last] = [
      Math.floor((low - this.from) / this.step),
      Math.min(Math.ceil((high - this.from) / this.step), this.cells),
    ];
    while (this.timeOf(first) < low) first++;
    while (this.timeOf(last) > high) last--;
    return [first, last];
  }

  private isSmooth(low: number, high: number): boolean {
    const { at, values } = quarticOf(this.signal, low, high);
    const tolerance = Math.max(this.noise, SMOOTH * Math.max(...values.map(Math.abs)));
    const [first, last] = this.cellsIn(low, high);
    for (let cell = first; cell <= last; cell++) {
      if (Math.abs(this.grid[cell] - at((this.timeOf(cell) - low) / (high - low))) > tolerance) return false;
    }
    return true;
  }

  private isRough(low: number, high: number): boolean {
    const { at, values } = quarticOf(this.signal, low, high);
    const tried = TRIALS.map((share) => [share, this.signal.at(share === 1 ? high : low + share * (high - low))]);
    const [first, last] = this.cellsIn(low, high);
    for (let cell = first; cell <= last; cell++)
      tried.push([(this.timeOf(cell) - low) / (high - low), this.grid[cell]]);
    const all = [...values, ...tried.map(([, value]) => value)];
    const error = Math.max(...tried.map(([share, value]) => Math.abs(value - at(share))));
    return error > Math.max(this.noise, ROUGH * (Math.max(...all) - Math.min(...all)));
  }
}

/** Finds the jumps and kinks first, and then cuts what lies between them until every part is smooth. */
export function scanFeatures(
  functions: readonly OfTime[],
  from: number,
  to: number,
  known: readonly number[],
): Features {
  const scan = new Scan(functions, from, to);
  const points = known.filter((t) => t > from && t < to);
  scan.divide(from, to, (low, high, isSmooth) => {
    if (!isSmooth) for (const t of scan.pinpoint(low, high)) points.push(t);
  });
  const knots = [...new Set([from, ...points, to])].sort((a, b) => a - b);
  const breaks = knots.slice(1).flatMap((end, i) => {
    const ends: number[] = [];
    let narrowest = Infinity;
    // A jump belongs to neither side.
    const margin = Math.min(2 * Number.EPSILON * end, (end - knots[i]) / 4);
    scan.divide(knots[i] + margin, end - margin, (low, high) => {
      ends.push(high);
      narrowest = Math.min(narrowest, high - low);
    });
    return [...(narrowest < BROAD * (to - from) ? ends.slice(0, -1) : []), end];
  });
  return { breaks, isComplete: !scan.isSpent && scan.cells === CELLS.most };
}
