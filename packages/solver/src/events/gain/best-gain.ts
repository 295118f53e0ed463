import { ConelqError, count, denseRow, type Row, type Vector } from '@conelq/model';
import { ActiveSetSolver, denseDot, findRoot, largest, plain, RowSet } from '@conelq/numerics';
import { qpFailures } from '../../gain/qp-failures.ts';
import { VANISHING_GAIN } from '../../tolerances.ts';
import { type EventSystem, type RegimeData, regimeOf, sideOf } from '../system.ts';
import { CROWD, MOST_SIGN_CHANGES, SMALLEST_STEP } from '../tolerances.ts';
import { closeLoop, type Loop } from './loop.ts';
import { Objective } from './objective.ts';

/** Ω is not positive definite on a branch, which only an indefinite cost allows. */
export class NotConvex extends Error {
  constructor(readonly branch: number) {
    super();
  }
}

/**
 * Finds one branch's best gain. The objective is convex and piecewise quadratic: fix the side on which each event
 * lands, solve that QP, go towards its answer while the objective falls, and repeat. Each search starts from the
 * last one's sides and active set, so most take a single QP.
 */
export class BestGain {
  private readonly objective: Objective;
  private qp: ActiveSetSolver;
  private rows: RowSet;
  /** What `qp` and `rows` were made from. */
  private posed: readonly unknown[] = [];
  /** The controls and then the slacks, and where the moves land under them. */
  private x: Float64Array;
  private y = new Float64Array(0);
  /** Where the moves land under the QP's answer, and the prices that the QP was given. */
  private aim = new Float64Array(0);
  private prices = new Float64Array(0);

  constructor(
    private readonly system: EventSystem,
    private readonly branch: number,
  ) {
    this.objective = new Objective(system, branch);
    this.qp = this.newSolver(system.size);
    this.rows = new RowSet([], system.size);
    this.x = new Float64Array(system.size);
  }

  /** The closed loop under the best gain, given the G of every branch. It avoids a branch whose G is infinite. */
  solve(data: RegimeData, G: Vector): Loop {
    const { objective, system, branch } = this;
    const { size } = system;
    objective.load(data, G);
    if (system.indefinite && !objective.isConvex()) throw new NotConvex(branch);
    const { moves, walls } = objective;
    if (this.y.length !== moves.list.length) {
      [this.y, this.aim, this.prices] = [0, 1, 2].map(() => new Float64Array(moves.list.length));
      moves.land(sideOf(branch), this.x, this.y);
    }
    this.search(data, G);
    if (walls.isCrowded && walls.dearLandings(this.y) <= size) {
      walls.isCrowded = false;
      objective.load(data, G);
      this.search(data, G);
    }
    if (walls.standing.length > 0) {
      walls.settle(this.y, this.x.subarray(size), this.qp.multipliers.subarray(data.rows.length));
    }
    const K = plain(this.x).slice(0, size);
    for (let i = 0; i < size; i++) if (Math.abs(K[i]) < VANISHING_GAIN) K[i] = 0;
    return closeLoop(system, data, branch, K, { moves, y: this.y });
  }

  /** The multiplier of each of the regime's constraints at the gain found last. */
  multipliers(): number[] {
    const { constraints } = this.system.regimes[regimeOf(this.branch)];
    return constraints.map((_, row) => (2 * this.qp.multipliers[row]) / this.objective.scale + 0);
  }

  /** Descends, and raises the walls that the gain runs into, until it runs into none. */
  private search(data: RegimeData, G: Vector): void {
    const { objective } = this;
    const { walls } = objective;
    const batch = this.system.size + 1;
    do {
      if (walls.slackPrices().length > Math.min(CROWD.perControl * batch, CROWD.most)) {
        walls.isCrowded = true;
        objective.load(data, G);
      }
      this.pose(data);
      this.descend();
    } while (walls.raise(this.y, batch));
  }

  private newSolver(variables: number): ActiveSetSolver {
    return new ActiveSetSolver(variables, qpFailures(this.system.regimes[regimeOf(this.branch)].constraints));
  }

  /** Gives the QP its rows, and a variable for each slack. */
  private pose({ rows }: RegimeData): void {
    const { walls, moves, scale } = this.objective;
    const { size } = this.system;
    const slackPrices = walls.slackPrices();
    const variables = size + slackPrices.length;
    const sources = [rows, walls.standing, walls.standing.length > 0 && moves];
    if (sources.some((source, i) => source !== this.posed[i])) {
      if (variables !== this.x.length) [this.qp, this.x] = [this.newSolver(variables), new Float64Array(variables)];
      // A weight on the sum of all the variables would count the slacks too.
      const own = variables > size ? rows.map((row) => withoutTotal(row, size)) : rows;
      this.rows = new RowSet([...own, ...walls.rows(moves, sideOf(this.branch))], variables);
      this.posed = sources;
    }
    slackPrices.forEach((price, k) => (this.qp.set.hessian[(size + k) * (variables + 1)] = scale * price));
  }

  private descend(): void {
    const { objective, qp, x, y, aim, prices } = this;
    for (let round = 0; round < MOST_SIGN_CHANGES; round++) {
      for (let move = 0; move < y.length; move++) prices[move] = this.priceAt(move, y[move]);
      objective.write(prices, qp.set.hessian, qp.linear, x.length);
      qp.load(this.rows);
      qp.minimise();
      objective.moves.land(sideOf(this.branch), qp.x, aim);
      const isExact = aim.every((landed, move) => landed === 0 || this.priceAt(move, landed) === prices[move]);
      // The first x comes from other data, and may not be allowed.
      const step = isExact || round === 0 ? undefined : qp.x.map((target, i) => target - x[i]);
      const isDone = isExact || (step && largest(step) <= SMALLEST_STEP * largest(x));
      const share = step && !isDone ? this.shareOf(step) : 1;
      for (let i = 0; i < x.length; i++) x[i] = (1 - share) * x[i] + share * qp.x[i];
      for (let move = 0; move < y.length; move++) y[move] = (1 - share) * y[move] + share * aim[move];
      if (isDone) return;
    }
    const what = `The search for the best gain did not settle in ${count(MOST_SIGN_CHANGES, 'round')}.`;
    throw new ConelqError('NO_CONVERGENCE', `${what} Rescale the controls to similar sizes.`);
  }

  /**
   * How much of the step to the QP's answer to take. At the share t the QP's own slope is at most `(t - 1)·step'Ω·step`,
   * and the moves that have changed sides add to it. The objective falls until the sum is zero.
   */
  private shareOf(step: Float64Array): number {
    const { y, aim, prices, qp, objective } = this;
    let curvature = 0;
    for (let i = 0; i < step.length; i++) {
      curvature += step[i] * denseDot(step, qp.set.hessian.subarray(i * step.length, (i + 1) * step.length));
    }
    const slopeAt = (share: number): number =>
      y.reduce(
        (slope, from, move) => {
          const landed = (1 - share) * from + share * aim[move];
          return slope + objective.scale * (this.priceAt(move, landed) - prices[move]) * landed * (aim[move] - from);
        },
        (share - 1) * curvature,
      );
    const last = slopeAt(1);
    if (last <= 0 || curvature <= 0) return 1;
    const guess = { at: curvature / (curvature + last), slope: curvature + last };
    return (findRoot(slopeAt, guess, { low: 0, high: 1 }) ?? guess).at;
  }

  private priceAt(move: number, landed: number): number {
    const { above, below } = this.objective.walls;
    return landed === 0 ? Math.max(above[move], below[move]) : landed > 0 ? above[move] : below[move];
  }
}

function withoutTotal(row: Row, size: number): Row {
  if (row.total === 0) return row;
  const weights = denseRow(row, size);
  return { ...row, indices: [...weights.keys()], weights, total: 0 };
}
