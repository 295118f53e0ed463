import { flatten, plain } from '../dense/kernels.ts';
import type { Matrix, Vector } from '../dense/vectors.ts';
import { ActiveSetSolver, type QpFailures } from './active-set.ts';
import { type Row, RowSet } from './row-set.ts';

/** A point with its multipliers, in the sign convention `Px + c + Σ multiplier·a = 0`. */
export interface PrimalDual {
  /** The variables. */
  readonly x: number[];
  /** One for each row; zero unless the row is active. */
  readonly multipliers: number[];
}

/** The optimum of a quadratic program. */
export interface QpSolution extends PrimalDual {
  /** Linearly independent rows that hold with equality and carry all the multipliers, in rising order. */
  readonly active: number[];
}

/**
 * `min ½x'Px + c'x` over rows `a'x ≤ limit`, for a positive definite P. Each solve starts from the last one's factors.
 */
export class QuadraticProgram {
  private readonly solver: ActiveSetSolver;

  constructor(P: Matrix, rows: readonly Row[], failures: QpFailures) {
    this.solver = new ActiveSetSolver(P.length, failures);
    flatten(P, this.solver.set.hessian);
    this.solver.load(new RowSet(rows, P.length));
  }

  /** The optimum for the linear term c. */
  minimise(c: Vector): QpSolution {
    const { solver } = this;
    solver.linear.set(c);
    solver.minimise();
    return { x: plain(solver.x), multipliers: plain(solver.multipliers), active: solver.set.list() };
  }

  /** The derivative of the last optimum as c moves along `dc`, for as long as its active set stays. */
  sensitivity(dc: Vector): PrimalDual {
    const { set } = this.solver;
    const x = new Float64Array(set.size);
    const multipliers = new Float64Array(set.rows.count);
    set.solve(Float64Array.from(dc), 0, x, multipliers);
    return { x: plain(x), multipliers: plain(multipliers) };
  }
}
