import { dotOver, vectorsOf, type WorkingSet } from '@conelq/numerics';
import { MOST_TERMS } from '../tolerances.ts';
import { firstCrossing } from './crossing.ts';
import type { GainSeries } from './gain-series.ts';

/** The end of a piece is looked for first up to this far in z past where straight margins would put it. */
const SEARCH_MARGIN = 0.004;

/** Where the active set stops being the optimal one, and the row that must then be held or released, if any. */
export interface Exit {
  readonly z: number;
  readonly row?: number;
}

/**
 * Finds where a series of the gain ends. Each row has a margin, which is its multiplier if it is held and else its
 * slack. A margin's terms are found one by one, only until the rest are too small to make it negative.
 */
export class ExitSearch {
  /** The first two terms of each row's margin. */
  private readonly levels: Float64Array;
  private readonly slopes: Float64Array;
  /** What the terms after each can add, for a slack and for a multiplier, per unit of the row's size. */
  private readonly slackRests: Float64Array;
  private readonly heldRests: Float64Array;
  private readonly polynomial: Float64Array;
  private readonly response: Float64Array;

  constructor(
    private readonly series: GainSeries,
    private readonly set: WorkingSet,
  ) {
    const [perRow, perTerm] = [vectorsOf(series.multipliers[0].length, 2), vectorsOf(MOST_TERMS, 3)];
    this.levels = perRow();
    this.slopes = perRow();
    this.slackRests = perTerm();
    this.heldRests = perTerm();
    this.polynomial = perTerm();
    this.response = new Float64Array(set.size);
  }

  /**
   * The first z on the way from `from` to `to` at which a margin turns negative. Undefined if one is so at the start,
   * or if the series converges too slowly.
   */
  find(from: number, to: number): Exit | undefined {
    this.findLeadingTerms();
    // Over a short range fewer rows are in doubt, and nearer the anchor fewer terms will do.
    const direction = Math.sign(to - from);
    for (let length = this.straightLength(from, direction) + SEARCH_MARGIN; ; length *= 2) {
      if (!(length < Math.abs(to - from))) return this.findWithin(from, to);
      const exit = this.findWithin(from, from + direction * length);
      if (!exit || exit.row !== undefined) return exit;
    }
  }

  /** How far z could go if each margin had its first two terms alone. */
  private straightLength(from: number, direction: number): number {
    const { levels, slopes } = this;
    let length = Infinity;
    for (let row = 0; row < levels.length; row++) {
      const fall = -direction * slopes[row];
      if (fall > 0 && !this.set.rows.equality[row])
        length = Math.min(length, (levels[row] + from * slopes[row]) / fall);
    }
    return Math.max(0, length);
  }

  private findLeadingTerms(): void {
    const { levels, slopes } = this;
    const { rows, held } = this.set;
    const { gains, multipliers } = this.series;
    const first = multipliers[0],
      second = multipliers[1];
    rows.multiply(gains[0], levels);
    rows.multiply(gains[1], slopes);
    for (let row = 0; row < rows.count; row++) {
      levels[row] = held[row] < 0 ? rows.limits[row] - levels[row] : first[row];
      slopes[row] = held[row] < 0 ? -slopes[row] : first[row] + second[row];
    }
  }

  private findWithin(from: number, to: number): Exit | undefined {
    const { series, set, levels, slopes, polynomial } = this;
    const { rows, held } = set;
    const window = Math.max(Math.abs(from), Math.abs(to));
    if (!series.cover(window)) return undefined;
    this.boundRests(window);
    let exit: Exit = { z: to };
    for (let row = 0; row < rows.count; row++) {
      const isHeld = held[row] >= 0;
      if (isHeld && rows.equality[row]) continue;
      const size = isHeld ? set.sizeAlong(row, series.scales) : rows.norms[row];
      const rests = isHeld ? this.heldRests : this.slackRests;
      // An equality that the held rows implied until one was released can be left on either side.
      const sides = rows.equality[row] ? 2 : 1;
      const least = sides > 1 ? -Infinity : levels[row] + Math.min(from * slopes[row], exit.z * slopes[row]);
      if (least >= size * rests[1] || this.staysPositive(row, least, size, rests, from, exit.z)) continue;
      // A closure over `row` would be allocated for every row, and not just for the few that come this far.
      const magnitudeOf = this.magnitudeOf.bind(this, row);
      for (let side = 0; side < sides; side++) {
        if (side > 0) for (let k = 0; k < series.count; k++) polynomial[k] = -polynomial[k];
        const z = firstCrossing(polynomial, series.count, window, from, exit.z, magnitudeOf);
        if (z === undefined) return undefined;
        if (z !== exit.z) exit = { z, row };
      }
    }
    return exit;
  }

  /** By Cauchy-Schwarz, a multiplier's term from the second on is at most twice the series' bound times the row's size. */
  private boundRests(window: number): void {
    const { slackRests, heldRests } = this;
    const { count, plainNorms } = this.series;
    const bound = 2 * this.series.bound();
    for (let k = 1, power = window * window; k < count - 1; k++, power *= window) {
      slackRests[k] = power * plainNorms[k + 1];
      heldRests[k] = power * bound;
    }
    slackRests[count - 1] = heldRests[count - 1] = 0;
    for (let k = count - 2; k >= 1; k--) {
      slackRests[k] += slackRests[k + 1];
      heldRests[k] += heldRests[k + 1];
    }
  }

  /** Goes on from the least that a margin's first two terms give. If it returns false, `polynomial` has all of them. */
  private staysPositive(
    row: number,
    least: number,
    size: number,
    rests: Float64Array,
    from: number,
    to: number,
  ): boolean {
    const { set, polynomial, response } = this;
    const { count, gains, forces, multipliers } = this.series;
    const isHeld = set.held[row] >= 0;
    if (isHeld) set.responseTo(row, response);
    polynomial[0] = this.levels[row];
    polynomial[1] = this.slopes[row];
    const passesZero = from * to < 0;
    for (let k = 2, atFrom = from, atTo = to, earlier = multipliers[1][row]; k < count; k++) {
      if (isHeld) {
        const multiplier = -dotOver(set.moving, response, gains[k]) - set.slopeAlong(row, forces[k]);
        polynomial[k] = multiplier + earlier;
        earlier = multiplier;
      } else polynomial[k] = -set.rows.value(row, gains[k]);
      atFrom *= from;
      atTo *= to;
      least += Math.min(polynomial[k] * atFrom, polynomial[k] * atTo, passesZero ? 0 : Infinity);
      if (least >= size * rests[k]) return true;
    }
    return false;
  }

  private magnitudeOf(row: number): number {
    const { set } = this;
    const { gains, forces } = this.series;
    return set.held[row] < 0 ? set.rows.magnitude(row, gains[0]) : set.multiplierMagnitude(row, forces[0], gains[0]);
  }
}
