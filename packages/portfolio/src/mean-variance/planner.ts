import { ConelqError, exactMoney, fieldError, moneyBelow, type PortfolioProblem } from '@conelq/model';
import { benchmarksOf, type Comparison } from '../benchmarks/benchmarks.ts';
import type { Frontier } from '../frontier/types.ts';
import { idlePolicy } from '../outlook/walk.ts';
import { cashAccount, type CashAccount } from '../plan/cash.ts';
import { contradictionIn } from '../plan/contradiction.ts';
import { once } from '../plan/lazy.ts';
import type { Plan } from '../plan/types.ts';
import { certainWealth } from '../wealth/certain.ts';
import type { Method, Strategies, Strategy } from './strategy.ts';

/** A target this close to the risk-free wealth, relative to it, differs from it by rounding alone. */
const SAME_AS_CASH = 1e-14;

/** Finds a problem's plan for any target, and does the work that targets share only once. */
export class Planner {
  readonly problem: PortfolioProblem;
  readonly cash: CashAccount;
  readonly method: ReturnType<Method>;
  readonly compare: (target: number) => Comparison;
  /** The last frontier and its options. Charts are redrawn at new widths, and it is the slowest part of them. */
  lastFrontier?: { readonly key: string; readonly frontier: Frontier };
  /** The plan for the problem's own target, which a frontier around that target needs again. */
  private readonly forOwnTarget = once(() => this.solveFor(this.problem.target));

  constructor(problem: PortfolioProblem, method: Method) {
    this.problem = problem;
    this.cash = cashAccount(problem);
    this.method = method(problem, this.cash);
    const { benchmarksNote, curve } = this.method;
    this.compare = benchmarksNote ? () => ({ benchmarksNote }) : benchmarksOf(problem, this.cash, curve);
  }

  /** The bound on reachable targets; infinity if there is none. */
  highestTarget(): number {
    return this.method.strategies()?.highestTarget() ?? this.cash.riskFreeWealth;
  }

  cashMeets(target: number): boolean {
    const { riskFreeWealth } = this.cash;
    return target <= riskFreeWealth + SAME_AS_CASH * Math.abs(riskFreeWealth);
  }

  /** The plan that the problem asks for, by its target or its λ. */
  own(): Strategy {
    const { lambda, target } = this.problem;
    if (lambda === undefined || this.cashMeets(lambda)) return this.forTarget(target);
    const { forLambda } = this.riskyStrategies(() => `λ = ${exactMoney(lambda)}`, 'lambda');
    if (forLambda) return requireFinite(forLambda(lambda));
    throw fieldError('UNSUPPORTED', 'lambda', 'does not go with a cap on leverage. Give a target or a goal.');
  }

  forTarget(target: number): Strategy {
    return target === this.problem.target ? this.forOwnTarget() : this.solveFor(target);
  }

  /** The strategies that reach a target above cash. Throws if there are none, and solves no grid. */
  strategiesFor(target: number): Strategies {
    const wish = (): string => `The target ${exactMoney(target)}`;
    const strategies = this.riskyStrategies(wish, 'target');
    if (target < strategies.highestTarget()) return strategies;
    throw new ConelqError(
      'UNREACHABLE_TARGET',
      `${wish()} cannot be reached with a leverage of at most ${this.problem.maxLeverage}: the highest reachable ` +
        `expected wealth is about ${moneyBelow(strategies.highestTarget())}. Lower the target, lengthen the horizon, ` +
        'pay in more or raise the cap on leverage.',
      { field: 'target', highestTarget: strategies.highestTarget() },
    );
  }

  forStd(std: number): Strategy {
    if (std === 0) return this.allCash();
    return requireFinite(this.riskyStrategies(() => `A standard deviation of ${exactMoney(std)}`, 'std').forStd(std));
  }

  private solveFor(target: number): Strategy {
    return this.cashMeets(target) ? this.allCash() : requireFinite(this.strategiesFor(target).forTarget(target));
  }

  /** The strategies, if any beats cash. Otherwise says why `wish` cannot be had. */
  private riskyStrategies(wish: () => string, field: string): Strategies {
    const strategies = this.method.strategies();
    const { riskFreeWealth } = this.cash;
    if (strategies && strategies.highestTarget() > riskFreeWealth) return strategies;
    const { drift, rate, rows } = this.problem.at(0);
    const found = contradictionIn(rows, this.problem.constraints, drift.length);
    const cause =
      (found && `these ${found.message}`) ??
      this.method.obstacle ??
      (drift.every((mu) => mu > rate)
        ? 'every asset beats the risk-free rate, but the constraints allow no holding that does'
        : 'no allowed holding is expected to earn more than the risk-free rate');
    throw new ConelqError(
      'UNREACHABLE_TARGET',
      `${wish()} cannot be reached: ${cause}, so the highest reachable expected wealth is that of cash, ` +
        `${moneyBelow(riskFreeWealth)}. Lower the ${field}, or change the market or the constraints.`,
      { field, highestTarget: riskFreeWealth, ...(found && { conflict: found.conflict }) },
    );
  }

  private allCash(): Strategy {
    const { cash, problem } = this;
    return {
      target: cash.riskFreeWealth,
      lambda: cash.riskFreeWealth,
      expectedPenalty: 0,
      control: () => problem.assets.map(() => 0),
      onDates: () => idlePolicy(),
      wealthAt: (t) => certainWealth(cash.discount(t) * (cash.riskFreeWealth - cash.pending(t))),
      ...this.method.inCash,
    };
  }
}

/** The planner that hangs on a mean-variance plan, so that later steps can use its work. */
export function plannerOf(plan: Plan | undefined): Planner | undefined {
  return (plan as { planner?: Planner } | undefined)?.planner;
}

function requireFinite(strategy: Strategy): Strategy {
  if (Number.isFinite(strategy.lambda + strategy.expectedPenalty)) return strategy;
  throw new ConelqError(
    'OVERFLOW',
    'The plan for this target is outside the range of double precision. State money in larger units, or lower the target.',
    { field: 'target' },
  );
}
