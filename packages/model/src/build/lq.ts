import { deepFreeze, type ExpressionCompiler } from '../coefficient/coefficient.ts';
import { coefficientReader, type Reader } from '../coefficient/reader.ts';
import { Dimension, vector } from '../coefficient/shapes.ts';
import type { LqFile } from '../file/format.ts';
import { checkLqRegime, type LqRegimeSpec, type LqSpec } from '../file/lq-schema.ts';
import { asFile, asStated } from '../file/snapshot.ts';
import { fieldError, requireNumber } from '../messages/messages.ts';
import type { LqData, LqProblem } from '../problem/base.ts';
import type { Regime } from '../problem/events.ts';
import { moveReader, regimeData, regimeDynamics, regimeRows, terminalWeight, type Stated } from './lq-regime.ts';
import { checkNames, numbered } from './names.ts';
import { castOf, eventsOf, listedEvents, requireRoom, withRegimes, type Cast } from './regimes.ts';
import { checkedOverTime } from './timeline.ts';

/** In discrete time the first scenario fixes the number of controls, as B does otherwise. */
function sizeByScenario(regimes: readonly Stated[], size: Dimension, read: Reader): void {
  const stray = regimes.find(({ own, shared }) => own.dynamics ?? shared.dynamics);
  if (stray) {
    const remedy = "Give scenarios in its place: [{ A, B }] makes x become A·x + B'u for certain.";
    throw fieldError(
      'UNSUPPORTED',
      `${stray.own.dynamics ? stray.path : ''}dynamics`,
      `needs continuous time. ${remedy}`,
    );
  }
  const [[first], field] = listedEvents(regimes[0], true);
  read(first.B, `${field}[0].B`, vector(size));
}

function regimesOf(
  spec: LqSpec,
  cast: Cast<LqRegimeSpec>,
  read: Reader,
  hasEvents: boolean,
): { controls: readonly string[]; regimes: Regime<LqData>[] } {
  if (spec.controls) checkNames(spec.controls, 'controls', 'control');
  const size = new Dimension('control', spec.controls?.length);
  if (read.isDiscrete) sizeByScenario(cast.regimes, size, read);
  else listedEvents(cast.regimes[0], false);
  const first = regimeDynamics(cast.regimes[0], { size, read });
  if (hasEvents) requireRoom(cast, size.size, read.isDiscrete);
  const columns = { names: spec.controls ?? numbered('u', size.size), size, read };
  const indefinite = spec.indefinite === true;
  const regimes = cast.regimes.map((regime, i) => {
    const dynamics = i === 0 ? first : regimeDynamics(regime, columns);
    const { constraints, rows } = regimeRows(regime, columns);
    const events = hasEvents ? eventsOf(cast, i, read, size.size, moveReader(columns)) : undefined;
    const data = regimeData(regime, columns, { ...dynamics, rows, events }, indefinite);
    const qT = terminalWeight(regime, read.horizon, indefinite);
    return { name: regime.name, qT, constraints, ...checkedOverTime(data, read.horizon) };
  });
  return { controls: columns.names, regimes };
}

/** The frozen problem that `spec` states. The DSL and problem files both end here. */
export function lqProblem(spec: LqSpec, compile?: ExpressionCompiler): LqProblem {
  const { horizon, x0, timeUnit, indefinite = false } = spec;
  const read = coefficientReader(spec, compile);
  const discount = read.fixed(spec.discount ?? 0, 'discount', (raw, field) =>
    requireNumber(field, raw, 'a rate of zero or more', (value) => value >= 0),
  );
  if (indefinite && horizon === 'infinite') {
    throw fieldError(
      'UNSUPPORTED',
      'indefinite',
      'needs a finite horizon. Give a long one, or a cost that is positive semidefinite.',
    );
  }
  const cast = castOf<LqRegimeSpec>(spec, '', checkLqRegime, read);
  const hasEvents = Boolean(read.isDiscrete || spec.regimes || spec.jumps?.length || discount || indefinite);
  const { controls, regimes } = regimesOf(spec, cast, read, hasEvents);
  const { name: _, qT, ...timeline } = regimes[cast.start];
  const span = horizon === 'infinite' ? 'stationary' : 'finite';
  return deepFreeze({
    kind: 'lq',
    family: hasEvents ? (`events-${span}` as const) : span,
    horizon,
    controls,
    ...(x0 !== undefined && { x0 }),
    ...(timeUnit && { timeUnit }),
    qT,
    ...(hasEvents ? { ...withRegimes(regimes, cast.start, read), discount, indefinite } : timeline),
    warnings: [...read.warnings],
    stated: () => asStated(spec, compile),
    toJSON: () => asFile<LqFile>(spec),
  });
}
