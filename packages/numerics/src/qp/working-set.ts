import { Cholesky } from '../dense/cholesky.ts';
import { IndexList, vectorsOf } from '../dense/kernels.ts';
import { Square } from '../dense/square.ts';
import { rowStart } from '../kernels/kernels.ts';
import { CURVATURE_DRIFT, EXCHANGES_BETWEEN_REBUILDS, LARGEST_GROWTH } from './tolerances.ts';
import { Coordinates } from './coordinates.ts';
import { RowSet } from './row-set.ts';

const NONE = -1;

/**
 * Independent rows held as equalities, with the factors that minimise `½x'Px + c'x` on them in O(n²). Each held row
 * fixes one coordinate; the Hessian is factored on the free coordinates alone.
 */
export class WorkingSet {
  /** P, row after row. Call `load` or `rebuild` after changing it. */
  readonly hessian: Float64Array;
  readonly square: Square;
  rows: RowSet;
  /** The row that holds each coordinate, or -1. */
  readonly holder: Int32Array;
  /** The coordinate that each row holds, or -1. */
  held = new Int32Array(0);
  /** How often the factors have been updated since they were built. */
  updates = 0;
  /** Whether some held row had a limit other than zero in the last `minimise`. */
  isShifted = false;
  private exchanges = 0;
  private readonly coordinates: Coordinates;
  private readonly factor: Cholesky;
  /** The free coordinates, in the order of the factor. */
  private readonly free: IndexList;
  /** A held row's `a'x` is this multiple of its coordinate. */
  private readonly unit: Float64Array;
  /** Roughly the root of the curvature along each coordinate. Pivots are compared in these units. */
  private readonly scale: Float64Array;
  /** The diagonal of P for which the coordinates were chosen. */
  private readonly builtFor: Float64Array;
  /** The variables that the free coordinates move, as of the last `minimise`. */
  readonly moving: IndexList;
  /** The held coordinates. */
  private readonly fixed: IndexList;
  private areListsCurrent = false;
  private readonly move: Float64Array;
  private readonly y: Float64Array;
  private readonly gradient: Float64Array;
  private readonly packed: Float64Array;

  constructor(readonly size: number) {
    const vector = vectorsOf(size, 7);
    this.square = new Square(size);
    this.hessian = this.square.entries;
    this.rows = new RowSet([], size);
    this.holder = new Int32Array(size).fill(NONE);
    this.coordinates = new Coordinates(size);
    this.factor = new Cholesky(size);
    this.free = new IndexList(size);
    this.fixed = new IndexList(size);
    this.moving = new IndexList(size);
    this.move = vector();
    this.unit = vector();
    this.scale = vector();
    this.builtFor = vector();
    this.y = vector();
    this.gradient = vector();
    this.packed = vector();
  }

  /** The held rows, in rising order. */
  list(): number[] {
    const list: number[] = [];
    for (let row = 0; row < this.held.length; row++) if (this.held[row] !== NONE) list.push(row);
    return list;
  }

  /** Takes up a new P and new rows, holding the same ones. The coordinates stay if they still suit both. */
  load(rows: RowSet): void {
    const { size, hessian, builtFor } = this;
    let stays = this.coordinates.basic.length > 0 && this.rows.hasWeightsOf(rows.source);
    for (let j = 0; stays && j < size; j++) {
      const change = hessian[j * size + j] / builtFor[j];
      stays = change < CURVATURE_DRIFT && change * CURVATURE_DRIFT > 1;
    }
    this.rows = rows;
    if (!stays) return this.rebuild();
    this.factorFrom(0);
    this.updates++;
  }

  /** Builds the factors afresh, holding as many of `wanted` as are independent. */
  rebuild(wanted: readonly number[] = this.list()): void {
    const { size, rows } = this;
    if (this.held.length !== rows.count) this.held = new Int32Array(rows.count);
    this.held.fill(NONE);
    this.holder.fill(NONE);
    this.coordinates.reset();
    for (let j = 0; j < size; j++) this.scale[j] = Math.sqrt((this.builtFor[j] = this.hessian[j * size + j]));
    for (const row of wanted) if (rows.bounded[row] >= 0) this.takeCoordinate(row);
    for (const row of wanted) if (rows.bounded[row] < 0) this.takeCoordinate(row);
    this.free.length = 0;
    for (let j = 0; j < size; j++) if (this.holder[j] === NONE) this.free.push(j);
    this.areListsCurrent = false;
    this.factorFrom(0);
    this.updates = this.exchanges = 0;
  }

  /** Holds a row. Returns false, and changes nothing, if it is a combination of the held rows: see `shareOf`. */
  hold(row: number): boolean {
    const isPlain = this.isPlainBound(row);
    const p = this.takeCoordinate(row);
    if (p === NONE) return false;
    const { free, packed } = this;
    const { weights } = this.coordinates;
    const position = free.items.indexOf(p);
    if (!isPlain) for (let i = 0; i < free.length; i++) packed[i] = weights[free.items[i]] / weights[p];
    this.factor.remove(position, isPlain ? undefined : packed);
    free.removeAt(position);
    this.updates++;
    this.areListsCurrent = false;
    return true;
  }

  /** After `hold` has refused a row: the multiple of a held row in the combination that makes it. */
  shareOf(heldRow: number): number {
    const p = this.held[heldRow];
    return this.coordinates.weights[p] / this.unit[p];
  }

  /** False for a variable that a plain bound pins. */
  canMove(j: number): boolean {
    return this.holder[j] === NONE || this.coordinates.isBasic[j] === 1;
  }

  /** Lets a held row go. */
  release(row: number): void {
    const p = this.held[row];
    this.held[row] = this.holder[p] = NONE;
    const isWorn = this.exchanges > Math.max(EXCHANGES_BETWEEN_REBUILDS, this.coordinates.basic.length);
    if (isWorn || this.growthAlong(p) > LARGEST_GROWTH) return this.rebuild();
    this.free.push(p);
    this.areListsCurrent = false;
    this.factorFrom(this.free.length - 1);
    this.updates++;
  }

  /** Minimises `½x'Px + c'x` with each held row at `reach` times its limit. */
  minimise(c: Float64Array, reach: 0 | 1, x: Float64Array): void {
    const { packed, gradient, coordinates } = this;
    const { items: free, length } = this.free;
    if (!this.areListsCurrent) this.updateLists();
    const isShifted = (this.isShifted = reach === 1 && this.moveToLimits(x));
    if (isShifted) {
      gradient.set(c);
      this.square.addProduct(x, gradient);
    } else x.fill(0);
    coordinates.pullBackFree(isShifted ? gradient : c, free, length, packed);
    this.factor.solve(packed);
    coordinates.moveFree(packed, free, length, x);
  }

  /** The same, and writes for each held row the multiplier in `Px + c + Σ multiplier·a = 0`. */
  solve(c: Float64Array, reach: 0 | 1, x: Float64Array, multipliers: Float64Array): void {
    const { holder, unit, gradient } = this;
    this.minimise(c, reach, x);
    gradient.set(c);
    // Where bounds hold a few variables at zero, their own rows give their multipliers.
    const isFew = !this.isShifted && this.coordinates.basic.length === 0 && this.fixed.length < this.free.length;
    if (isFew) this.square.addProductAtZeros(x, gradient);
    else this.square.addProduct(x, gradient);
    this.coordinates.pullBack(gradient);
    const { items, length } = this.fixed;
    for (let i = 0; i < length; i++) multipliers[holder[items[i]]] = -gradient[items[i]] / unit[items[i]];
  }

  /** Writes Pv at the `moving` variables, where v is the move of x that changes one held row by 1 and no other coordinate. */
  responseTo(row: number, out: Float64Array): void {
    const { hessian, size } = this;
    const p = this.held[row];
    const multiple = 1 / this.unit[p];
    if (this.coordinates.basic.length > 0) return this.curvatureAlong(p, multiple, out);
    const { items, length } = this.moving;
    for (let i = 0, from = p * size; i < length; i++) out[items[i]] = multiple * hessian[(from + items[i]) | 0];
  }

  /** `v'g` for that move. The row's multiplier is `-v'(Px + c)`. */
  slopeAlong(row: number, g: Float64Array): number {
    const p = this.held[row];
    return this.coordinates.slopeAlong(p, g) / this.unit[p];
  }

  /** `|v|'sizes` for that move. */
  sizeAlong(row: number, sizes: Float64Array): number {
    const p = this.held[row];
    return this.coordinates.sizeAlong(p, sizes) / Math.abs(this.unit[p]);
  }

  /** The size of the terms in a held row's multiplier at x, which its rounding error is proportional to. */
  multiplierMagnitude(row: number, c: Float64Array, x: Float64Array): number {
    const { size, hessian } = this;
    const { basic, isBasic, table } = this.coordinates;
    const p = this.held[row];
    const termsOf = (i: number): number => {
      let sum = Math.abs(c[i]);
      for (let j = 0; j < size; j++) sum += Math.abs(hessian[i * size + j] * x[j]);
      return sum;
    };
    let sum = isBasic[p] ? 0 : termsOf(p);
    for (let r = 0; r < basic.length; r++)
      if (table[r][p] !== 0) sum += Math.abs(table[r][p]) * termsOf(basic.items[r]);
    return sum / Math.abs(this.unit[p]);
  }

  /** Writes the x with each held row at its limit and each free coordinate at zero, unless that is zero. */
  private moveToLimits(x: Float64Array): boolean {
    const { holder, unit, y } = this;
    const { items, length } = this.fixed;
    let isShifted = false;
    y.fill(0);
    for (let i = 0; i < length; i++) {
      const p = items[i];
      y[p] = this.rows.limits[holder[p]] / unit[p];
      isShifted ||= y[p] !== 0;
    }
    if (isShifted) this.coordinates.toVariables(y, x);
    return isShifted;
  }

  /** Writes P times a multiple of column p of X. */
  private curvatureAlong(p: number, multiple: number, out: Float64Array): void {
    const { move } = this;
    const { basic, isBasic, table } = this.coordinates;
    move.fill(0);
    if (!isBasic[p]) move[p] = multiple;
    for (let r = 0; r < basic.length; r++) move[basic.items[r]] = multiple * table[r][p];
    this.square.addProduct(move, out.fill(0));
  }

  private updateLists(): void {
    const { holder, fixed, moving } = this;
    fixed.length = moving.length = 0;
    for (let j = 0; j < this.size; j++) {
      if (holder[j] !== NONE) fixed.push(j);
      if (this.canMove(j)) moving.push(j);
    }
    this.coordinates.restrictTo(this.free);
    this.areListsCurrent = true;
  }

  private isPlainBound(row: number): boolean {
    const j = this.rows.bounded[row];
    return j >= 0 && this.holder[j] === NONE && !this.coordinates.isBasic[j];
  }

  /** Gives a row the free coordinate that it weighs most, and returns it. Leaves the factor alone. */
  private takeCoordinate(row: number): number {
    const { coordinates, scale } = this;
    let p = this.rows.bounded[row];
    if (this.isPlainBound(row)) this.unit[p] = this.rows.boundWeight(row);
    else {
      this.rows.expand(row, this.gradient);
      coordinates.express(this.gradient);
      p = NONE;
      for (let j = 0, best = 0; j < this.size; j++) {
        const weight = Math.abs(coordinates.weights[j]) / scale[j];
        if (this.holder[j] === NONE && weight > best) [p, best] = [j, weight];
      }
      if (p === NONE) return NONE;
      coordinates.exchange(p);
      scale[p] /= Math.abs(coordinates.weights[p]);
      this.unit[p] = 1;
      this.exchanges++;
    }
    this.holder[p] = row;
    this.held[row] = p;
    return p;
  }

  /** The largest move of a scaled basic variable for a scaled unit of coordinate p. */
  private growthAlong(p: number): number {
    const { basic, table } = this.coordinates;
    let most = 0;
    for (let r = 0; r < basic.length; r++) {
      const variable = basic.items[r];
      most = Math.max(most, Math.abs(table[r][p]) * Math.sqrt(this.hessian[variable * this.size + variable]));
    }
    return most / this.scale[p];
  }

  /** Writes the rows of `X'PX` for the free coordinates from position `first` on, and factors them. */
  private factorFrom(first: number): void {
    const { size, hessian, factor, gradient, packed, coordinates } = this;
    const { items: free, length } = this.free;
    const { entries } = factor;
    if (!this.areListsCurrent) this.updateLists();
    if (this.square.isDiagonal && coordinates.basic.length === 0) {
      return factor.loadDiagonal(length, (i) => hessian[free[i] * (size + 1)]);
    }
    for (let i = first; i < length; i++) {
      const to = rowStart(i),
        from = (free[i] * size) | 0;
      if (coordinates.basic.length === 0) {
        for (let k = 0; k <= i; k++) entries[(to + k) | 0] = hessian[(from + free[k]) | 0];
        continue;
      }
      this.curvatureAlong(free[i], 1, gradient);
      coordinates.pullBackFree(gradient, free, i + 1, packed);
      for (let k = 0; k <= i; k++) entries[(to + k) | 0] = packed[k];
    }
    factor.size = length;
    factor.factorFrom(first);
  }
}
