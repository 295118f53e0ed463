// What the compiler knows of regimes. A builder carries its facts as a union of texts: `has calm` once the regime is
// defined, and `uses calm` once something leads to it, so that the steps may come in any order.
import type { Unknown, Varying } from './type-errors.ts';

/** The regimes that have been defined; `string` until there are some. */
export type RegimesIn<Facts extends string> = [Facts & `has ${string}`] extends [never] ? string : After<'has', Facts>;

type After<Verb extends string, Facts> = Facts extends `${Verb} ${infer Name}` ? Name : never;

/** The regimes that a list of jumps or scenarios leads to. */
export type NextIn<Events> = Events extends readonly (infer Event)[]
  ? Event extends { readonly next: infer Name extends string }
    ? string extends Name
      ? never
      : Name
    : never
  : never;

type NamedBy<Regime> =
  | (Regime extends { readonly switchTo: infer To } ? keyof To : never)
  | (Regime extends { readonly jumps: infer Events } ? NextIn<Events> : never)
  | (Regime extends { readonly scenarios: infer Events } ? NextIn<Events> : never);

type KeysOfAny<Union> = Union extends unknown ? keyof Union : never;

/** A sentence for each regime that is named and not defined, and for each key that a regime cannot have. */
export type RegimesComplaint<Given, Facts extends string, Shape> =
  | Unknown<NamedBy<Given[keyof Given]> | After<'uses', Facts>, `${keyof Given & (string | number)}`, 'regime'>
  | Unknown<KeysOfAny<Given[keyof Given]>, keyof Shape, 'part of a regime'>;

/** The same for a list of jumps or scenarios. */
export type EventsComplaint<Given extends readonly unknown[], Facts extends string, Shape, Noun extends string> =
  | Unknown<NextIn<Given>, RegimesIn<Facts>, 'regime'>
  | Unknown<KeysOfAny<Given[number]>, keyof Shape, `part of a ${Noun}`>;

/** The facts once the regimes `Given` are defined. */
export type Defining<Given, Facts extends string> =
  Exclude<Facts, `has ${string}`> | `has ${keyof Given & (string | number)}`;

/** A problem whose regimes' names are known to the compiler, so that its solution's are too. */
export type WithRegimes<Problem, Facts extends string> = [Facts & `has ${string}`] extends [never]
  ? Problem
  : Problem & { readonly regimes: readonly { readonly name: RegimesIn<Facts> }[] };

/** Something that can happen at any moment. */
export interface Jump {
  /** How many are expected in a unit of time. */
  readonly rate: Varying<number>;
  /** The regime that it leads to. */
  readonly next?: string;
}

/** Something that can happen in one step of discrete time. */
export interface Scenario {
  /** Give it for all scenarios, or for none to make them equally likely. */
  readonly probability?: Varying<number>;
  /** The regime that it leads to, whatever `switchTo` says. */
  readonly next?: string;
}

/** What every regime may have. */
export interface Switching<OwnJump, OwnScenario> {
  /** The rate of a switch to each other regime, or in discrete time its probability. */
  readonly switchTo?: Readonly<Record<string, Varying<number>>>;
  /** These replace the shared jumps. */
  readonly jumps?: readonly OwnJump[];
  /** These replace the shared scenarios. */
  readonly scenarios?: readonly OwnScenario[];
}

/** `discrete`, if a problem or a market has scenarios in any regime. */
export function timeOf({ scenarios, regimes }: { scenarios?: unknown; regimes?: unknown }): 'discrete' | undefined {
  const owns = Object.values(regimes ?? {}) as ({ scenarios?: unknown } | null)[];
  return scenarios || owns.some((own) => own?.scenarios) ? 'discrete' : undefined;
}
