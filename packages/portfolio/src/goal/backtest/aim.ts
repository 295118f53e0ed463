import type { GoalProblem } from '@conelq/model';
import type { Calendar } from '../../backtest/calendar.ts';
import { windowOutlook } from '../../backtest/calibration.ts';
import type { Aim, Decided, Decision } from '../../backtest/strategies.ts';
import { windowsWhere } from '../../backtest/summary.ts';
import type { Draws } from '../../outlook/draws.ts';
import { goalDoubts } from '../advice/advise.ts';
import { DrawnMenu } from '../paths/follow.ts';
import { figuresOn } from '../paths/outlook.ts';
import { bestRivals, steadyRival } from '../plan/benchmarks.ts';
import { isHopeless } from '../plan/notes.ts';
import type { Evolution } from '../scheme/forward.ts';
import { figuresOf, lawAt } from '../scheme/law.ts';
import { evolvePolicy, policyOn } from '../scheme/solution.ts';
import { ledgerOf, type Ledger } from '../strategy/ledger.ts';
import { requireSafeFloor } from '../strategy/limits.ts';
import { Menu, menuOf } from '../strategy/menu.ts';
import { holdingsOf, type Strategy } from '../strategy/strategy.ts';
import { settledProblem, settleGoalTerms, type GoalPlanTerms, type SettledGoalTerms } from '../terms.ts';
import type { GoalStrategyName } from './types.ts';

/** One of the plan's dates, its flow, and the interest to it from the real date. */
type RealDate = Readonly<Record<'time' | 'flow' | 'carry', number>>;

/**
 * The plan's even dates fall between the history's. Money on the nearest real date is carried to the plan's at the
 * cash rate, so that what cash secures in the plan is secured on the real dates too.
 */
function realDates(
  problem: GoalProblem,
  ledger: Ledger,
  { horizon: periods, trades }: Calendar,
): Map<number, RealDate> {
  const { rate } = problem.at(0);
  return new Map(
    [...trades, periods].map((period, date) => {
      const time = ledger.times[date];
      return [
        period,
        { time, flow: ledger.flows[date], carry: Math.exp(rate * (time - (problem.horizon * period) / periods)) },
      ];
    }),
  );
}

function decide(problem: GoalProblem, calendar: Calendar, draws: Draws): Decided<GoalStrategyName> {
  const { assets, horizon, measure, maxLeverage } = problem;
  const [menu, ledger] = [menuOf(problem), ledgerOf(problem)];
  requireSafeFloor(problem, ledger);
  const dates = realDates(problem, ledger, calendar);
  const decision = ({ strategy, evolution }: { strategy: Strategy; evolution: Evolution }, own = ledger): Decision => ({
    promised: lawAt(own, evolution, horizon).mean,
    trader(account, _, period) {
      const { time = 0, carry = 1 } = dates.get(period) ?? {};
      account.trade(holdingsOf(own, strategy, time, account.wealth * carry), 1 / carry);
    },
  });

  const policy = policyOn(ledger, menu, measure, 'fine');
  const evolution = evolvePolicy(ledger, policy);
  const law = lawAt(ledger, evolution, horizon);
  const reachable = !isHopeless({ problem, ledger, menu, goal: figuresOf(ledger, evolution) });
  const rivals = bestRivals(ledger, menu, measure);
  const free = { ...ledger, floor: undefined };
  const equal = new Menu(menu.market, [assets.map(() => Math.min(maxLeverage, 1) / assets.length)]);
  const gaps = problem.driftError && new DrawnMenu(problem, menu, draws).follow(ledger, policy);
  return {
    reachable,
    promisedRisk: { std: law.std, p05: law.quantile(0.05) },
    ...windowOutlook(gaps && figuresOn(problem, ledger, gaps)),
    flows: Array.from({ length: calendar.horizon + 1 }, (_, period) => {
      const { flow = 0, carry = 1 } = dates.get(period) ?? {};
      return flow / carry;
    }),
    decisions: {
      plan: { reachable, ...decision({ strategy: policy, evolution }) },
      constantMix: decision(rivals.constantMix),
      glidePath: decision(rivals.glidePath),
      equalWeights: decision(steadyRival(free, equal), free),
    },
  };
}

/** A backtest of the plan for a goal, beside its two benchmarks and equal weights. */
export function goalAim(options: GoalPlanTerms): Aim<GoalStrategyName, SettledGoalTerms> {
  // The calendar checks the trading dates, since their default depends on the history.
  const asked = settleGoalTerms({ ...options, rebalance: 1 });
  /** Rounding the horizon to whole periods must not push a payment outside it. */
  const withinHorizon = ({ payments, years }: SettledGoalTerms): Pick<SettledGoalTerms, 'payments'> =>
    Array.isArray(payments)
      ? {
          payments: payments.map((each) =>
            each?.time > years && each.time <= asked.years ? { ...each, time: years } : each,
          ),
        }
      : {};
  return {
    terms: asked,
    decide(market, terms, calendar, draws) {
      const problem = settledProblem(market, { ...terms, ...withinHorizon(terms), rebalance: calendar.trades.size });
      return decide(problem, calendar, draws);
    },
    warnings: (terms, windows) => [
      ...goalDoubts(terms),
      ...windowsWhere(windows, ({ reachable }) => !reachable, 'the estimates made the goal hopeless.'),
      ...windowsWhere(windows, ({ strategies }) => strategies.plan.ruined, 'the plan ran out of money.'),
    ],
  };
}
