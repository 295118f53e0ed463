import type { GoalProblem, Measure } from '@conelq/model';
import type { Estimated } from '@conelq/solver';
import type { Frontier, FrontierPoint } from '../frontier/types.ts';
import type { Outlook, StrategyOutlook } from '../outlook/types.ts';
import type { ByAsset, GridError, Plan, ReachableBenchmark, UnreachableBenchmark } from '../plan/types.ts';
import type { PlanSimulation, SimulatedBenchmark } from '../simulation/types.ts';

/** How a strategy does against a goal. */
export interface GoalFigures {
  /** The chance of ending at or above the goal. */
  readonly chance: number;
  /** The expected shortfall `E[(goal - x(T))₊]`, in which reaching the goal counts as zero. */
  readonly shortfall: number;
  /** The root of `E[(goal - x(T))₊²]`. */
  readonly rmsShortfall: number;
}

/** A constant mix or a glide path, and how it does. */
export interface GoalBenchmark<Asset extends string = string> extends ReachableBenchmark<Asset> {
  /** Its figures in the model. */
  readonly goal: GoalFigures;
  /** Its expected terminal wealth. */
  readonly mean: number;
  /** Each asset's share of wealth on the first trading date, before a floor scales it. */
  readonly weights: ByAsset<Asset>;
  /** The same on the last trading date. */
  readonly finalWeights: ByAsset<Asset>;
  /** With the user's own mixes: the names of the first and the last. */
  readonly mixes?: readonly [first: string, last: string];
  /** Money in each asset, as the plan's own `control` gives it. */
  control(t: number, wealth: number): number[];
}

/** The best simple strategies by the plan's own measure, under its flows, limits and floor. */
export interface GoalBenchmarks<Asset extends string = string> {
  /** The same shares of wealth on every date. */
  readonly constantMix: GoalBenchmark<Asset>;
  /**
   * Shares that move in a straight line from one efficient mix to another. With the user's own mixes the volatility
   * moves in a straight line, and each date takes the mix that is nearest to it.
   */
  readonly glidePath: GoalBenchmark<Asset>;
  /** Never compared, since holdings that are left alone drift outside the limits. JSON leaves it out. */
  readonly buyAndHold: UnreachableBenchmark;
}

/** How a strategy does against a goal when its estimates are wrong. */
export interface GoalStrategyOutlook extends StrategyOutlook, GoalFigures {
  /** The sampling error of `chance`, `shortfall` and `rmsShortfall`. */
  readonly standardErrors: GoalFigures;
  /** With a floor: the chance of ending below it. */
  readonly probabilityBelowFloor?: number;
  /** The chance of ending within 1% of the goal or above it, as for the plan's own `nearChance`. */
  readonly nearChance: number;
}

/** The outlook of a goal plan. */
export interface GoalOutlook extends Outlook, GoalStrategyOutlook {
  /** The benchmarks, on the same draws. */
  readonly benchmarks: Readonly<Record<'constantMix' | 'glidePath', GoalStrategyOutlook>>;
}

/** The best plan for one contribution. */
export interface SavingPoint {
  /** Money paid in per unit of time; its mean over the horizon if it varies. */
  readonly contribution: number;
  /** Its figures in the model. */
  readonly goal: GoalFigures;
  /** Its figures under estimation error, if the plan has an outlook. */
  readonly outlook?: GoalFigures;
}

/**
 * The policy with the least `E[(goal - x(T))₊^p]` on real trading dates. On each date the flows come first. Wherever a
 * method takes or gives a wealth at time `t`, that is the money in the account then, with the flows of every date up
 * to `t` already in it. `lambda` is the goal.
 */
export interface GoalPlan<Asset extends string = string> extends Plan<Asset> {
  /** How the problem was solved. */
  readonly family: 'goal';
  /** The problem that was solved. */
  readonly problem: GoalProblem<Asset>;
  /** What the plan makes least. */
  readonly measure: Measure;
  /** The number of trading dates. They are evenly spaced, and the first is today. */
  readonly rebalance: number;
  /** The plan's figures in the model, whichever of them it optimises. */
  readonly goal: GoalFigures;
  /** `secured`: cash alone reaches the goal. `hopeless`: no allowed plan has a chance of 5% in the model. */
  readonly status: 'secured' | 'open' | 'hopeless';
  /** What to know before acting on the plan, such as that the goal is hopeless, as sentences. */
  readonly notes: readonly string[];
  /** Those of the `notes` that must be read before the odds. JSON leaves this out. */
  readonly graveNotes: readonly string[];
  /** Today's wealth with today's flows, which `holdings` and `cash` add up to. */
  readonly startingWealth: number;
  /** With the user's own mixes: the name of today's. */
  readonly mix?: string;
  /** With a floor: the chance of ending below it. */
  readonly probabilityBelowFloor?: number;
  /**
   * The chance of ending within 1% of the goal or above it. The two shortfall measures close in on the goal, and often
   * end just below it. For a goal of 0 the margin is 1% of the most that the plan ever needs to be safe.
   */
  readonly nearChance: number;
  /** The estimated error that the grid leaves in each figure. */
  readonly gridError: GridError & GoalFigures;
  /** The best constant mix and glide path. Computed when first read. */
  readonly benchmarks: GoalBenchmarks<Asset>;
  /** What may happen when the estimates are wrong. Computed when first read. */
  readonly outlook?: GoalOutlook;
  /** The trading dates, and then the horizon. */
  readonly times: readonly number[];
  /** The money that comes in at each of `times`. */
  readonly flows: readonly number[];
  /** With the user's own mixes: the name of the one to hold at time `t` with the given wealth. */
  mixAt(t: number, wealth: number): string | undefined;
  /** The best plans for some contributions around this one's, which is among them, in rising order. */
  savingCurve(): readonly SavingPoint[];
}

/** The best plan for one goal, which is its `target`. */
export interface GoalFrontierPoint extends FrontierPoint {
  /** Its figures in the model. */
  readonly goal: GoalFigures;
  /** Its figures under estimation error, if the problem has a `driftError`. */
  readonly outlook?: GoalFigures;
  /** The figures of the best constant mix and glide path for this goal, in the model. */
  readonly goalBenchmarks?: Readonly<Record<'constantMix' | 'glidePath', GoalFigures>>;
}

/** The chance and the shortfall against the goal. */
export interface GoalFrontier extends Frontier {
  /** What each plan makes least. No other frontier has this key. */
  readonly measure: Measure;
  /** The points, in the order asked for. */
  readonly points: readonly GoalFrontierPoint[];
}

/** A goal plan followed on simulated prices. Its `target` is the goal. */
export interface GoalSimulation extends PlanSimulation {
  /** The plan's figures on these paths. No other simulation has this key. */
  readonly goal: Estimated<GoalFigures>;
  /** With a floor: the share of paths that end below it. */
  readonly probabilityBelowFloor?: number;
  /** The plan's own `outlook`, which allows for error in the estimates as these paths do not. */
  readonly outlook?: GoalOutlook;
  /** The first price paths, at `times`: each strategy's wealth, and the plan's money in risky assets. */
  readonly samplePaths: readonly Readonly<
    Record<'plan' | 'invested' | 'constantMix' | 'glidePath', readonly number[]>
  >[];
  /** What the grid gives, with free trading in the plan's own market. */
  readonly exact: PlanSimulation['exact'] & { readonly goal: GoalFigures };
  /** The plan's benchmarks, on the same paths. JSON leaves `buyAndHold` out. */
  readonly benchmarks: Readonly<
    Record<'constantMix' | 'glidePath', SimulatedBenchmark & { readonly goal: Estimated<GoalFigures> }>
  > &
    Pick<GoalBenchmarks, 'buyAndHold'>;
}

/** The terms that can be solved for. */
export const FINDABLE = ['contribution', 'wealth', 'goal', 'years'] as const;

/** A term that can be solved for. */
export type Findable = (typeof FINDABLE)[number];

/** What a search for a term found. */
export interface Found {
  /** The term that was solved for. */
  readonly term: Findable;
  /**
   * The least contribution, wealth or years, or the greatest goal, that has the wanted chance. Where wealth starts above
   * the goal and is spent, it is the most years.
   */
  readonly value: number;
  /** Whether `value` is the least or the most that has the wanted chance. */
  readonly bound: 'least' | 'most';
  /** The chance that was asked for. */
  readonly wanted: number;
  /** The outlook's chance at `value`, or the model's if there is no outlook. */
  readonly chance: number;
  /** The odds at `value` if a fee that the plan does not expect takes the share `fee` of wealth each year. */
  readonly withFee: Readonly<Record<'fee' | 'chance' | 'nearChance' | 'shortfall', number>>;
  /** What to know about the value, such as that it is the end of the range that was searched. */
  readonly note?: string;
}
