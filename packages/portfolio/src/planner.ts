import { ConelqError, exactMoney, moneyBelow, type PortfolioProblem } from '@conelq/model';
import { benchmarksOf, type Comparison } from './benchmarks/benchmarks.ts';
import { cappedFamily } from './capped/family.ts';
import { cashAccount, type CashAccount } from './cash.ts';
import { marketToday, traceEfficientCurve } from './efficient/trace.ts';
import { once } from './lazy.ts';
import type { Strategy, StrategyFamily } from './strategy.ts';
import { uncappedFamily } from './uncapped/family.ts';
import { certainWealth } from './wealth/certain.ts';

/** A target this close to the risk-free wealth, relative to it, differs from it by rounding alone. */
const SAME_AS_CASH = 1e-14;

/** Finds a problem's plan for any target, and does the work that targets share only once. */
export class Planner {
  readonly problem: PortfolioProblem;
  readonly cash: CashAccount;
  /** Nothing if a cap leaves no way to beat cash. */
  readonly family: () => StrategyFamily | undefined;
  readonly compare: (target: number) => Comparison;
  /** The plan for the problem's own target, which a frontier around that target needs again. */
  private readonly own = once(() => this.solveFor(this.problem.target));

  constructor(problem: PortfolioProblem) {
    const cash = cashAccount(problem);
    const cap = problem.maxLeverage;
    const curve = once(() => (cap === undefined ? undefined : traceEfficientCurve(marketToday(problem), cap)));
    this.problem = problem;
    this.cash = cash;
    this.compare = benchmarksOf(problem, cash, curve);
    this.family = once(() => {
      if (cap === undefined) return uncappedFamily(problem, cash);
      const efficient = cash.riskFreeWealth > 0 ? curve() : undefined;
      return efficient && cappedFamily(problem, cash, efficient);
    });
  }

  /** The bound on reachable targets; infinity if there is none. */
  highestTarget(): number {
    return this.family()?.highestTarget() ?? this.cash.riskFreeWealth;
  }

  cashMeets(target: number): boolean {
    const { riskFreeWealth } = this.cash;
    return target <= riskFreeWealth + SAME_AS_CASH * Math.abs(riskFreeWealth);
  }

  forTarget(target: number): Strategy {
    return target === this.problem.target ? this.own() : this.solveFor(target);
  }

  /** The family that reaches a target above cash. Throws if there is none, and solves no grid. */
  familyFor(target: number): StrategyFamily {
    const wish = (): string => `The target ${exactMoney(target)}`;
    const family = this.riskyFamily(wish, 'target');
    if (target < family.highestTarget()) return family;
    throw new ConelqError(
      'UNREACHABLE_TARGET',
      `${wish()} cannot be reached with a leverage of at most ${this.problem.maxLeverage}: the highest reachable ` +
        `expected wealth is about ${moneyBelow(family.highestTarget())}. Lower the target, lengthen the horizon, ` +
        'pay in more or raise the cap on leverage.',
      { field: 'target', highestTarget: family.highestTarget() },
    );
  }

  forStd(std: number): Strategy {
    if (std === 0) return this.allCash();
    return requireFinite(this.riskyFamily(() => `A standard deviation of ${exactMoney(std)}`, 'std').forStd(std));
  }

  private solveFor(target: number): Strategy {
    return this.cashMeets(target) ? this.allCash() : requireFinite(this.familyFor(target).forTarget(target));
  }

  /** The family, if any of its plans beats cash. Otherwise says why `wish` cannot be had. */
  private riskyFamily(wish: () => string, field: string): StrategyFamily {
    const family = this.family();
    const { riskFreeWealth } = this.cash;
    if (family && family.highestTarget() > riskFreeWealth) return family;
    const { drift, rate } = this.problem.at(0);
    const cause =
      this.problem.maxLeverage !== undefined && riskFreeWealth === 0
        ? 'with no wealth and no contributions, the cap on leverage allows no holdings'
        : drift.every((mu) => mu > rate)
          ? 'every asset beats the risk-free rate, but the constraints allow no holding that does (limits on shares ' +
            'that cannot add up to 100% allow none at all)'
          : 'no allowed holding is expected to earn more than the risk-free rate';
    throw new ConelqError(
      'UNREACHABLE_TARGET',
      `${wish()} cannot be reached: ${cause}, so the highest reachable expected wealth is that of cash, ` +
        `${moneyBelow(riskFreeWealth)}. Lower the ${field}, or change the market or the constraints.`,
      { field, highestTarget: riskFreeWealth },
    );
  }

  private allCash(): Strategy {
    const { cash, problem } = this;
    return {
      target: cash.riskFreeWealth,
      lambda: cash.riskFreeWealth,
      expectedPenalty: 0,
      ...(problem.maxLeverage === undefined ? {} : { gridError: { lambda: 0, std: 0, holdings: 0 } }),
      control: () => problem.assets.map(() => 0),
      wealthAt: (t) => certainWealth(cash.discount(t) * (cash.riskFreeWealth - cash.pending(t))),
    };
  }
}

function requireFinite(strategy: Strategy): Strategy {
  if (Number.isFinite(strategy.lambda + strategy.expectedPenalty)) return strategy;
  throw new ConelqError(
    'OVERFLOW',
    'The plan for this target is outside the range of double precision. State money in larger units, or lower the target.',
    { field: 'target' },
  );
}
