import type { EventsLqProblem } from '@conelq/model';
import { statedRows } from '../../content/constraints.ts';
import { type Content, contentOf } from '../../content/stated.ts';
import { memoised } from '../../kernels/memo.ts';
import { zeros } from '../../kernels/vectors.ts';
import { lqTerms } from '../../riccati/equation.ts';
import { LIST, MATRIX, readerFor, SCALAR, square } from './coefficients.ts';
import { jumpsOf, partOf, regimesIn, scenariosOf, type StatedRegime } from './moves.ts';
import { type Calendar, calendarOf, type Regime, type System, timeline } from './system.ts';

/** A coefficient of the dynamics or the cost, which a regime overrides key by key. */
function coefficientOf({ own, shared }: StatedRegime, section: 'dynamics' | 'cost', key: string): unknown {
  return Object(own[section])[key] ?? Object(shared[section])[key];
}

function regimeFrom(
  stated: StatedRegime,
  controls: readonly string[],
  calendar: Calendar,
): Omit<Regime, 'constraints'> {
  const [read, none] = [readerFor(calendar.horizon), zeros(controls.length)];
  const [dynamics, cost] = (['dynamics', 'cost'] as const).map(
    (part) => (key: string) => coefficientOf(stated, part, key),
  );
  const [A, q] = [dynamics('A'), cost('q')].map((raw) => read(raw ?? 0, SCALAR));
  const [B, S] = [dynamics('B'), cost('S')].map((raw) => read(raw ?? none, LIST));
  const R = read(cost('R') ?? 0, square(controls.length));
  const noises = dynamics('C') ? read(dynamics('C'), LIST)(0) : dynamics('D') ? read(dynamics('D'), MATRIX)(0)[0] : [];
  const quiet = zeros(noises.length);
  const [C, D] = [read(dynamics('C') ?? quiet, LIST), read(dynamics('D') ?? none.map(() => quiet), MATRIX)];
  const effectOf = (factor: string, loads: string, unit: number) => (event: Content) => {
    const [a, f] = [read(event[factor] ?? 0, SCALAR), read(event[loads] ?? none, LIST)];
    return (t: number) => ({ a: unit + a(t), f: f(t) });
  };
  const moves = calendar.discrete
    ? scenariosOf(stated, read, effectOf('A', 'B', 0))
    : jumpsOf(stated, read, controls.length, effectOf('E', 'F', 1));
  const rowsAt = statedRows(partOf(stated, 'constraints'), controls, calendar.horizon);
  const at = timeline(calendar, [stated.own, { ...stated.shared, regimes: undefined }], (t) => {
    const rows = rowsAt(t);
    return {
      ...lqTerms({ A: A(t), B: B(t), C: C(t), D: D(t), R: R(t), S: S(t), q: q(t), rows }, rows),
      moves: moves(t),
    };
  });
  return { name: stated.names[stated.index], qT: (cost('qT') ?? 0) as number, at };
}

/** A linear-quadratic problem with events, from its statement. Only the constraints' labels are the model's. */
export const lqSystem = memoised((problem: EventsLqProblem): System => {
  const [content, calendar] = [contentOf(problem), calendarOf(problem)];
  const { stated, start } = regimesIn(content);
  return {
    ...calendar,
    size: problem.controls.length,
    discount: readerFor(calendar.horizon)(content.discount ?? 0, SCALAR)(0),
    indefinite: content.indefinite === true,
    regimes: stated.map((one, i) => ({
      ...regimeFrom(one, problem.controls, calendar),
      constraints: problem.regimes[i].constraints,
    })),
    start,
  };
});
