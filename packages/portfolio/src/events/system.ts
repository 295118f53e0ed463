import type { EventsPlanProblem, PortfolioData, StateEvent, Vector, WithEvents } from '@conelq/model';
import { converted, type EventSystem, type RegimeData } from '@conelq/solver';
import type { CashAccount } from '../plan/cash.ts';
import { once } from '../plan/lazy.ts';

/** A step's events, in money that earns no interest. Those that share an f go on sharing it. */
function withoutInterest(events: readonly StateEvent[]): StateEvent[] {
  const divided = new Map<Vector, Vector>();
  return events.map((event) => {
    const f = divided.get(event.f) ?? event.f.map((entry) => entry / event.a);
    divided.set(event.f, f);
    return { ...event, a: 1, f };
  });
}

/** Whether the problem has a penalty on holdings at any time. One that varies is taken to. */
export function hasPenalty(problem: EventsPlanProblem): boolean {
  const first = problem.at(0).penalty;
  const varies = (t: number): boolean => problem.at(t).penalty !== first;
  return first.some((row, i) => row[i] > 0) || [...problem.breaks, problem.horizon].some(varies);
}

/**
 * The gap `z = x + P(t) - λρ(t)`, measured in money at the horizon: z/ρ earns no interest, and has the cost
 * `E[z(T)² + ∫u'Ru dt]`. Its gains are those of z, and its G is `Gρ²`, which lies between 0 and 1.
 */
export function gapSystem(problem: EventsPlanProblem, cash: CashAccount): EventSystem {
  const { time, start, horizon, assets, constantMarket } = problem;
  const isDiscrete = time === 'discrete';
  const nothing = once(() => assets.map(() => 0));
  const noDiffusion = once(() => assets.map(nothing));
  const isPenalised = hasPenalty(problem);
  const variation = isPenalised ? 'continuous' : constantMarket ? 'none' : problem.variation;

  const regimes = problem.regimes.map((regime) => {
    const eventsAt = converted((t) => regime.at(t).events, isDiscrete ? withoutInterest : (events) => events);
    const dataAt = ({ rate, drift, covariance, penalty, rows }: WithEvents<PortfolioData>, t: number): RegimeData => ({
      A: 0,
      B: isDiscrete ? nothing() : drift.map((mu) => mu - rate),
      DD: isDiscrete ? noDiffusion() : covariance,
      R: penalty,
      rows,
      events: eventsAt(t),
    });
    const plain = converted(regime.at, dataAt);
    const penalised = (t: number): RegimeData => {
      const [data, scale] = [plain(t), cash.discount(t) ** 2];
      return { ...data, R: data.R.map((row) => row.map((entry) => scale * entry)) };
    };
    return { ...regime, qT: 1, at: isPenalised ? penalised : plain };
  });
  const breaks = constantMarket ? [] : problem.breaks;
  return { time, start, regimes, horizon, variation, breaks, size: assets.length, discount: 0, indefinite: false };
}
