import { count, quote, short, type Events } from '@conelq/model';
import type { Binding, Branches } from '@conelq/solver';

/** The terminal has a table for at most this many regimes. A page has them all. */
export const MOST_REGIMES = 4;

/** Something with the branches of a starting regime, and of every regime if there are any. */
type ByRegime<Value> = Branches<Value> & { readonly regimes?: Readonly<Record<string, Branches<Value>>> };

/** Each regime's branches in the problem's order, or the only ones under an empty name. */
export function eachRegime<Value>(
  { regimes }: Pick<Events<unknown>, 'regimes'>,
  all: ByRegime<Value>,
): (Branches<Value> & { readonly name: string })[] {
  return regimes.map(({ name }) => {
    const { positive, negative } = all.regimes?.[name] ?? all;
    return { name, positive, negative };
  });
}

/** ` in the regime "storm"`, or nothing for a problem without regimes. */
export const inRegime = (name?: string): string => (name ? ` in the regime ${quote(name)}` : '');

/** `u1, storm`, or `u1` alone for a problem without regimes. */
export const withRegime = (label: string, name: string): string => (name ? `${label}, ${name}` : label);

/** A column for the regime, which a problem without regimes lacks. */
export function regimeColumn({ regime }: { readonly regime?: string }): (cell?: string) => string[] {
  return (cell = '') => (regime ? [cell] : []);
}

export function hiddenRegimes({ regimes }: Pick<Events<unknown>, 'regimes'>): string | false {
  const where = 'The JSON, the CSV file and the report have';
  return regimes.length > MOST_REGIMES && `${where} G and K for all ${count(regimes.length, 'regime')}.`;
}

/** `the horizon 2`, or `the end of 6 steps`. */
export function horizonText({ time, horizon }: Pick<Events<unknown>, 'time'> & { horizon: number }): string {
  return time === 'discrete' ? `the end of ${count(horizon, 'step')}` : `the horizon ${short(horizon)}`;
}

/** The steps in which a constraint binds, in discrete time: an interval runs to the end of its last step. */
export function boundSteps({ intervals, ...binding }: Binding): Binding {
  return { ...binding, intervals: intervals.map(([from, to]) => [from, to - 1]) };
}
