import { ConelqError, count, type Row } from '@conelq/model';
import type { Sign } from '../../riccati/branch-problem.ts';
import { MOST_WALLS, STIFF } from '../tolerances.ts';
import type { Moves } from './moves.ts';

/** The row `side·y ≤ slack` for one move. The slack is a further variable, or zero if that side has no finite cost. */
interface Wall {
  readonly move: number;
  readonly side: Sign;
  readonly isHard: boolean;
}

/**
 * What each move costs per y² on either side of zero. Where one side is far dearer, its curvature would drown the
 * rest of Ω in rounding. Both sides then get the lower price, and the surcharge is put on a slack variable.
 */
export class Walls {
  /** The prices in Ω. */
  above = new Float64Array(0);
  below = new Float64Array(0);
  /** The walls that some gain has run into. It is replaced whenever it changes. */
  standing: readonly Wall[] = [];
  /** So many moves land on a dear side that they fill Ω by themselves. Only infinite prices then get walls. */
  isCrowded = false;
  private surchargeAbove = new Float64Array(0);
  private surchargeBelow = new Float64Array(0);
  private hasSurcharges = false;

  /** Empties `above` and `below`, for the caller to fill. */
  clear(moves: number): void {
    if (this.above.length !== moves) {
      [this.above, this.below] = [new Float64Array(moves), new Float64Array(moves)];
      [this.surchargeAbove, this.surchargeBelow] = [new Float64Array(moves), new Float64Array(moves)];
      this.standing = [];
    }
    for (let move = 0; move < moves; move++) this.above[move] = this.below[move] = 0;
  }

  /** Splits off the surcharges. A move that must land at zero may have any price, and gets `spare`. */
  split(spare: number): void {
    const { above, below, surchargeAbove, surchargeBelow } = this;
    this.hasSurcharges = false;
    for (let move = 0; move < above.length; move++) {
      const [lower, higher] = [Math.min(above[move], below[move]), Math.max(above[move], below[move])];
      const isStiff = higher === Infinity || (!this.isCrowded && lower > 0 && higher > STIFF * lower);
      const price = lower === Infinity ? spare : lower;
      surchargeAbove[move] = isStiff ? above[move] - price : 0;
      surchargeBelow[move] = isStiff ? below[move] - price : 0;
      if (isStiff) above[move] = below[move] = price;
      this.hasSurcharges ||= isStiff;
    }
    const stands = ({ move, side, isHard }: Wall): boolean =>
      this.surcharge(move, side) > 0 && isHard === (this.surcharge(move, side) === Infinity);
    if (!this.standing.every(stands)) this.standing = this.standing.filter(stands);
  }

  /** How many moves land on a side whose price in Ω is far above that of the other. */
  dearLandings(y: Float64Array): number {
    const { above, below } = this;
    const isDear = (landed: number, move: number): boolean =>
      landed > 0 ? above[move] > STIFF * below[move] : below[move] > STIFF * above[move];
    return y.reduce((found, landed, move) => found + Number(isDear(landed, move)), 0);
  }

  /** The price of each slack variable, in their order. */
  slackPrices(): number[] {
    return this.standing.filter(({ isHard }) => !isHard).map(({ move, side }) => this.surcharge(move, side));
  }

  /** A row for each standing wall, over the controls and then the slacks. */
  rows({ list, columns }: Moves, sign: Sign): Row[] {
    let slack = columns.length;
    return this.standing.map(({ move, side, isHard }) => ({
      indices: [...columns.keys(), ...(isHard ? [] : [slack++])],
      weights: [...list[move].f.map((entry) => side * entry), ...(isHard ? [] : [-1])],
      total: 0,
      limit: -side * sign * list[move].a,
      equality: false,
    }));
  }

  /** Raises walls for up to `most` of the moves that land furthest on a dear side. Tells whether there were any. */
  raise(y: Float64Array, most: number): boolean {
    if (!this.hasSurcharges) return false;
    const known = new Set(this.standing.map(({ move, side }) => side * (move + 1)));
    const crossed: Wall[] = [];
    y.forEach((landed, move) => {
      const side = landed < 0 ? -1 : 1;
      const surcharge = this.surcharge(move, side);
      if (landed === 0 || surcharge === 0 || known.has(side * (move + 1))) return;
      crossed.push({ move, side, isHard: surcharge === Infinity });
    });
    if (crossed.length === 0) return false;
    if (known.size >= MOST_WALLS) {
      const cause = `Over ${count(MOST_WALLS, 'event')} take the state to a side of zero that costs far more than the other.`;
      throw new ConelqError('NO_CONVERGENCE', `${cause} Use fewer events, or shorten the horizon.`);
    }
    crossed.sort((a, b) => Math.abs(y[b.move]) - Math.abs(y[a.move]));
    this.standing = [...this.standing, ...crossed.slice(0, most)];
    return true;
  }

  /** Takes y from the slack where a wall is pressed on, since `s·a + f'K` there is mostly rounding. */
  settle(y: Float64Array, slacks: Float64Array, multipliers: Float64Array): void {
    let slack = 0;
    this.standing.forEach(({ move, side, isHard }, k) => {
      const beyond = isHard ? 0 : Math.max(slacks[slack++], 0);
      if (multipliers[k] > 0 || side * y[move] > 0) y[move] = side * beyond;
    });
    // The others would only make the next search's QP larger.
    const pressed = this.standing.filter((_, k) => multipliers[k] > 0);
    if (pressed.length < this.standing.length) this.standing = pressed;
  }

  private surcharge(move: number, side: Sign): number {
    return (side > 0 ? this.surchargeAbove : this.surchargeBelow)[move];
  }
}
