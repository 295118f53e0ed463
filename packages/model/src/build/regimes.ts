import { constant, derive, jointVariation, type Coefficient } from '../coefficient/coefficient.ts';
import type { Reader } from '../coefficient/reader.ts';
import type { Shape } from '../coefficient/shapes.ts';
import { LIMITS } from '../limits.ts';
import { count, fieldError, quote, requireNumber, short } from '../messages/messages.ts';
import type { Timeline, Vector } from '../problem/base.ts';
import type { Events, Regime, StateEvent } from '../problem/events.ts';
import { checkNames, indexOfName } from './names.ts';

/** Probabilities may miss a sum of 1 by this much, as thirds written to nine digits do. */
const ROUNDING = 1e-8;

/** A jump or a scenario, as it is stated. */
export interface StatedEvent {
  readonly rate?: unknown;
  readonly probability?: unknown;
  readonly next?: string;
  readonly [effect: string]: unknown;
}

interface Parts {
  readonly jumps?: readonly StatedEvent[];
  readonly scenarios?: readonly StatedEvent[];
  readonly switchTo?: Readonly<Record<string, unknown>>;
}

/** One regime's statement, beside the one that all regimes share. Each path is empty or ends in a dot. */
export interface StatedRegime<Own> {
  readonly name: string;
  readonly own: Own;
  readonly path: string;
  readonly shared: Own;
  readonly sharedPath: string;
}

/** The regimes of a problem, which has one with no name if it states none. */
export interface Cast<Own> {
  readonly regimes: readonly StatedRegime<Own>[];
  readonly start: number;
}

/** What an event does to the state. */
export type Move = Pick<StateEvent, 'a' | 'f'>;

/** A regime's own value of `key` if it has one, or else the shared one, with where it is stated. */
export function partOf<Own extends object, Key extends keyof Own & string>(
  { own, path, shared, sharedPath }: StatedRegime<Own>,
  key: Key,
): [raw: Own[Key], field: string] {
  return own[key] === undefined ? [shared[key], sharedPath + key] : [own[key], path + key];
}

/** `check` validates one regime, since zod passes over a key such as `__proto__`. */
export function castOf<Own>(
  shared: Own & { regimes?: Readonly<Record<string, Own | null>>; regime?: string },
  sharedPath: string,
  check: (value: unknown, root: string) => Own,
  { warnings }: Reader,
): Cast<Own> {
  const { regimes, regime } = shared;
  const [field, startField] = [`${sharedPath}regimes`, `${sharedPath}regime`];
  if (regimes === undefined) {
    if (regime === undefined)
      return { regimes: [{ name: '', own: shared, path: sharedPath, shared, sharedPath }], start: 0 };
    throw fieldError('MISSING_FIELD', field, `is missing: ${startField} names one of them.`);
  }
  const names = Object.keys(regimes);
  if (names.length > LIMITS.regimes) {
    const found = `has ${count(names.length, 'regime')}, past the limit of ${LIMITS.regimes}.`;
    throw fieldError('LIMIT_EXCEEDED', field, found);
  }
  checkNames(names, field, 'regime');
  if (regime === undefined && names.length > 1 && /^\d+$/.test(names[0])) {
    warnings.add(
      `Names that are numbers have no order, so the problem starts in ${quote(names[0])}. Set ${startField}.`,
    );
  }
  return {
    regimes: names.map((name) => {
      const own = check(regimes[name] ?? {}, `${field}.${name}`);
      return { name, own, path: `${field}.${name}.`, shared, sharedPath };
    }),
    start: regime === undefined ? 0 : indexOfName(regime, names, startField, 'regime'),
  };
}

/** Refuses more regimes and events than can be held for this many controls, before any is read. */
export function requireRoom({ regimes }: Cast<Parts>, size: number, isDiscrete: boolean): void {
  const events = regimes.reduce((sum, regime) => {
    const listed = partOf(regime, isDiscrete ? 'scenarios' : 'jumps')[0]?.length ?? 0;
    const switches = Object.keys(regime.own.switchTo ?? {}).length;
    return sum + (isDiscrete ? listed * (1 + switches) : listed + switches);
  }, 0);
  const field = partOf(regimes[0], isDiscrete ? 'scenarios' : 'jumps')[1];
  if (events > LIMITS.events) {
    const found = `and the switches between regimes make ${count(events, 'event')}`;
    throw fieldError('LIMIT_EXCEEDED', field, `${found}, past the limit of ${count(LIMITS.events, 'event')}.`);
  }
  if ((events + regimes.length * size) * size <= LIMITS.eventEntries) return;
  const found = `${count(regimes.length, 'regime')} and ${count(events, 'event')} for ${count(size, 'control')}`;
  const limit = `(events + regimes·controls)·controls is past the limit of ${count(LIMITS.eventEntries, 'number')}`;
  throw fieldError('LIMIT_EXCEEDED', field, `is too large: with ${found}, ${limit}.`);
}

const rate: Shape<number> = (raw, field) => requireNumber(field, raw, 'a rate of zero or more', (value) => value >= 0);

const probability: Shape<number> = (raw, field) =>
  requireNumber(field, raw, 'a probability from 0 to 1', (value) => value >= 0 && value <= 1);

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

function probabilities(scenarios: readonly StatedEvent[], field: string, read: Reader): Coefficient<Vector> {
  const missing = scenarios.findIndex((scenario) => scenario.probability === undefined);
  if (scenarios.every((scenario) => scenario.probability === undefined)) {
    return constant(scenarios.map(() => 1 / scenarios.length));
  }
  if (missing >= 0) {
    const remedy = 'Give one for every scenario, or for none to make them equally likely.';
    throw fieldError('MISSING_FIELD', `${field}[${missing}].probability`, `is missing. ${remedy}`);
  }
  const given = scenarios.map((scenario, j) => read(scenario.probability, `${field}[${j}].probability`, probability));
  return derive(given, (now) => {
    const sum = total(now);
    if (Math.abs(sum - 1) <= ROUNDING) return now.map((value) => value / sum);
    throw fieldError(
      'INVALID_VALUE',
      field,
      `must have probabilities that sum to 1, but they sum to ${short(sum, 10)}.`,
    );
  });
}

type Switch = readonly [next: number, weight: number];

/** In discrete time, a regime lasts with the probability that its switches leave over. */
function withStaying(switches: readonly Switch[], self: number, field: string): Switch[] {
  const away = switches.filter(([next]) => next !== self);
  const sum = total(switches.map(([, weight]) => weight));
  const isWhole = away.length < switches.length;
  if (sum > 1 + ROUNDING || (isWhole && sum < 1 - ROUNDING)) {
    const expected = isWhole ? 'to 1, since the regime itself is among them' : 'to at most 1';
    throw fieldError(
      'INVALID_VALUE',
      field,
      `must have probabilities that sum ${expected}, but they sum to ${short(sum, 10)}.`,
    );
  }
  return [[self, Math.max(1 - total(away.map(([, weight]) => weight)), 0)], ...away];
}

/** The list of events that suits the problem's kind of time. The other list must be absent. */
export function listedEvents(
  regime: StatedRegime<Parts>,
  isDiscrete: boolean,
): [events: readonly StatedEvent[], field: string] {
  const [[jumps, jumpsField], [scenarios, field]] = [partOf(regime, 'jumps'), partOf(regime, 'scenarios')];
  if (!isDiscrete) {
    if (scenarios === undefined) return [jumps ?? [], jumpsField];
    throw fieldError('UNSUPPORTED', field, 'need discrete time. Set time: discrete, or state them as jumps.');
  }
  if (jumps?.length) throw fieldError('UNSUPPORTED', jumpsField, 'need continuous time. State them as scenarios.');
  if (scenarios?.length) return [scenarios, field];
  const own = scenarios ? field : `${regime.path}scenarios`;
  throw fieldError('MISSING_FIELD', own, 'is missing or empty: discrete time needs at least one scenario.');
}

/** All that can happen in one regime. `moveOf` reads what a jump or scenario does, and `size` counts the controls. */
export function eventsOf(
  { regimes }: Cast<Parts>,
  self: number,
  read: Reader,
  size: number,
  moveOf: (event: StatedEvent, field: string) => Coefficient<Move>,
): Coefficient<StateEvent[]> {
  const names = regimes.map(({ name }) => name);
  const nextOf = (name: string, field: string): number => {
    if (names[0] !== '') return indexOfName(name, names, field, 'regime');
    throw fieldError('UNKNOWN_NAME', field, `names the regime ${quote(name)}, but the problem has no regimes.`);
  };
  const [listed, field] = listedEvents(regimes[self], read.isDiscrete);
  const moves = derive(
    listed.map((event, j) => moveOf(event, `${field}[${j}]`)),
    (now) => now,
  );
  const nexts = listed.map(({ next }, j) => (next === undefined ? undefined : nextOf(next, `${field}[${j}].next`)));
  const switchField = `${regimes[self].path}switchTo`;
  const switches = derive(
    Object.entries(regimes[self].own.switchTo ?? {}).map(([name, raw]) => {
      const next = nextOf(name, switchField);
      const weight = read(raw, `${switchField}.${name}`, read.isDiscrete ? probability : rate);
      return derive([weight], ([now]): Switch => [next, now]);
    }),
    (now) => (read.isDiscrete ? withStaying(now, self, switchField) : now),
  );

  if (read.isDiscrete) {
    return derive([moves, probabilities(listed, field, read), switches], ([now, chances, onward]) =>
      now.flatMap((move, j) => {
        const ways: readonly Switch[] = nexts[j] === undefined ? onward : [[nexts[j], 1]];
        return ways.map(([next, weight]) => ({
          kind: 'scenario' as const,
          weight: chances[j] * weight,
          ...move,
          next,
        }));
      }),
    );
  }
  const rates = derive(
    listed.map((jump, j) => read(jump.rate, `${field}[${j}].rate`, rate)),
    (now) => now,
  );
  const still = new Array<number>(size).fill(0);
  return derive([moves, rates, switches], ([now, weights, onward]) => [
    ...now.map((move, j) => ({ kind: 'jump' as const, weight: weights[j], ...move, next: nexts[j] ?? self })),
    ...onward.map(([next, weight]) => ({ kind: 'switch' as const, weight, a: 1, f: still, next })),
  ]);
}

/** A row `√weight·f` for each event that the control moves, side by side: their Gram matrix is `Σ weight·ff'`. */
export function eventLoadings(events: readonly StateEvent[], size: number): number[][] {
  const felt = events.filter(({ kind, weight }) => kind !== 'switch' && weight > 0);
  return Array.from({ length: size }, (_, i) => felt.map(({ weight, f }) => Math.sqrt(weight) * f[i]));
}

/** The members of a problem with events: the starting regime's data, and a timeline that covers all the regimes. */
export function withRegimes<Data>(
  regimes: readonly Regime<Data>[],
  start: number,
  read: Reader,
): Events<Data> & Timeline<Data> {
  const joint = jointVariation(regimes);
  const { constraints, at } = regimes[start];
  return { time: read.isDiscrete ? 'discrete' : 'continuous', regimes, start, ...joint, constraints, at };
}
