import type { EventsPlanProblem, Matrix } from '@conelq/model';
import { statedRows } from '../../content/constraints.ts';
import { type Content, contentOf } from '../../content/stated.ts';
import { gram } from '../../kernels/matrices.ts';
import { memoised } from '../../kernels/memo.ts';
import { zeros } from '../../kernels/vectors.ts';
import { lqTerms } from '../../riccati/equation.ts';
import { byName, derived, MATRIX, type OfTime, type Read, readerFor, SCALAR, square } from './coefficients.ts';
import { jumpsOf, partOf, regimesIn, scenariosOf, type StatedRegime } from './moves.ts';
import { type Calendar, calendarOf, type Regime, type System, timeline } from './system.ts';

/** A regime's own covariance or volatility replaces both of the shared ones. */
function covarianceOf({ own, shared }: StatedRegime, read: Read): OfTime<Matrix> {
  const { covariance, volatility } = (own.covariance ?? own.volatility) ? own : shared;
  return covariance ? read(covariance, MATRIX) : derived(read(volatility, MATRIX), gram);
}

function regimeFrom(problem: EventsPlanProblem, stated: StatedRegime, calendar: Calendar): Regime {
  const [{ assets, constraints }, { discrete, horizon }, content] = [problem, calendar, contentOf(problem)];
  const [read, none, named] = [readerFor(horizon), zeros(assets.length), byName(assets)];
  const inflation = read(stated.shared.inflation ?? 0, SCALAR)(0);
  const nominal = read(partOf(stated, 'rate') ?? 0, SCALAR);
  const rate = (t: number): number => nominal(t) - inflation;
  const effectOf = (event: Content) => {
    const returns = read(event.returns, named);
    return (t: number) => {
      if (!discrete) return { a: 1, f: returns(t) };
      const cash = Math.expm1(nominal(t));
      return { a: Math.exp(rate(t)), f: returns(t).map((gain) => (gain - cash) * Math.exp(-inflation)) };
    };
  };
  const moves = discrete ? scenariosOf(stated, read, effectOf) : jumpsOf(stated, read, assets.length, effectOf);
  // Views move every drift, which is a part of estimation and not of the plan.
  const drift = problem.views
    ? (t: number) => problem.at(t).drift.map((mu) => mu + inflation)
    : read(partOf(stated, 'drift') ?? none, named);
  const covariance = discrete ? undefined : covarianceOf(stated, read);
  const [R, D] = [read(content.penalty ?? 0, square(assets.length)), none.map(() => [])];
  const rowsAt = statedRows(content.constraints, assets, horizon);
  const parts = [stated.own, { ...stated.shared, regimes: undefined }, content.penalty, content.constraints];
  const at = timeline(calendar, parts, (t) => {
    const [rows, B] = [rowsAt(t), discrete ? none : drift(t).map((mu) => mu - nominal(t))];
    const terms = lqTerms({ A: rate(t), B, C: [], D, R: R(t), S: none, q: 0, rows }, rows);
    return { ...terms, DD: covariance?.(t) ?? terms.DD, moves: moves(t) };
  });
  return { name: stated.names[stated.index], qT: 1, constraints, at };
}

/** The problem of the gap z from wealth to the safe wealth: make `E[z(T)²]` plus the penalty least. */
export const marketSystem = memoised((problem: EventsPlanProblem): System => {
  const calendar = calendarOf(problem);
  const { stated, start } = regimesIn(contentOf(problem).market as Content);
  const regimes = stated.map((one) => regimeFrom(problem, one, calendar));
  return { ...calendar, size: problem.assets.length, discount: 0, indefinite: false, regimes, start };
});
