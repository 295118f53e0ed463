// Jumps, switches and scenarios, rebuilt from the statement and not taken from the solver's events.
import type { Vector } from '@conelq/model';
import type { Content } from '../../content/stated.ts';
import { sum, zeros } from '../../kernels/vectors.ts';
import { type OfTime, type Read, SCALAR } from './coefficients.ts';

/** The state x becomes `a·x + f'u`. */
export interface Effect {
  readonly a: number;
  readonly f: Vector;
}

/** A regime that a move leads to, with the rate or the probability of that move and that regime together. */
export interface Way {
  readonly next: number;
  readonly weight: number;
}

export interface Move extends Effect {
  /** Only those with a weight above zero. */
  readonly ways: readonly Way[];
}

/** One regime's statement, in its place among the others. */
export interface StatedRegime {
  readonly index: number;
  readonly names: readonly string[];
  readonly own: Content;
  readonly shared: Content;
}

/** A part that a regime's own statement replaces whole. */
export function partOf({ own, shared }: StatedRegime, key: string): unknown {
  return own[key] === undefined ? shared[key] : own[key];
}

/** The regimes of a statement, which has one without a name if it states none. */
export function regimesIn(shared: Content): { stated: StatedRegime[]; start: number } {
  const listed = Object.entries((shared.regimes ?? { '': {} }) as Record<string, Content | null>);
  const names = listed.map(([name]) => name);
  return {
    stated: listed.map(([, own], index) => ({ index, names, own: own ?? {}, shared })),
    start: shared.regime === undefined ? 0 : names.indexOf(shared.regime as string),
  };
}

type EffectOf = (event: Content) => OfTime<Effect>;

function switchesOf({ own, names, index }: StatedRegime, read: Read): OfTime<Way[]> {
  const listed = Object.entries(own.switchTo ?? {}).map(([name, raw]) => ({
    next: names.indexOf(name),
    weightAt: read(raw, SCALAR),
  }));
  return (t) =>
    listed.filter(({ next }) => next !== index).map(({ next, weightAt }) => ({ next, weight: weightAt(t) }));
}

/** A jump or a scenario. */
interface Listed {
  readonly effectAt: OfTime<Effect>;
  readonly weightAt: OfTime<number>;
  readonly next?: number;
}

function listedIn(regime: StatedRegime, key: string, weight: string, read: Read, effectOf: EffectOf): Listed[] {
  return ((partOf(regime, key) ?? []) as Content[]).map((event) => ({
    effectAt: effectOf(event),
    weightAt: read(event[weight] ?? 1, SCALAR),
    next: event.next === undefined ? undefined : regime.names.indexOf(event.next as string),
  }));
}

function moveOf({ a, f }: Effect, ways: readonly Way[]): Move {
  return { a, f, ways: ways.filter(({ weight }) => weight > 0) };
}

const canHappen = ({ ways }: Move): boolean => ways.length > 0;

/** The moves of continuous time: each jump, and one move that leaves the state as it is for all the switches. */
export function jumpsOf(regime: StatedRegime, read: Read, size: number, effectOf: EffectOf): OfTime<Move[]> {
  const [jumps, switchesAt] = [listedIn(regime, 'jumps', 'rate', read, effectOf), switchesOf(regime, read)];
  const still = { a: 1, f: zeros(size) };
  return (t) =>
    [
      ...jumps.map(({ effectAt, weightAt, next = regime.index }) =>
        moveOf(effectAt(t), [{ next, weight: weightAt(t) }]),
      ),
      moveOf(still, switchesAt(t)),
    ].filter(canHappen);
}

/** The moves of discrete time. A scenario without a `next` of its own is followed by a switch, or by none. */
export function scenariosOf(regime: StatedRegime, read: Read, effectOf: EffectOf): OfTime<Move[]> {
  const [scenarios, switchesAt] = [
    listedIn(regime, 'scenarios', 'probability', read, effectOf),
    switchesOf(regime, read),
  ];
  return (t) => {
    const [chances, away] = [scenarios.map(({ weightAt }) => weightAt(t)), switchesAt(t)];
    const onward = [{ next: regime.index, weight: 1 - sum(away.map(({ weight }) => weight)) }, ...away];
    const total = sum(chances);
    return scenarios
      .map(({ effectAt, next }, j) => {
        const ways = next === undefined ? onward : [{ next, weight: 1 }];
        return moveOf(
          effectAt(t),
          ways.map((way) => ({ next: way.next, weight: (chances[j] / total) * way.weight })),
        );
      })
      .filter(canHappen);
  };
}
