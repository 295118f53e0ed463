import { exposure, type Ledger } from './ledger.ts';
import type { Menu } from './menu.ts';

/** A rule that picks a mix on each trading date. A floor then scales that mix. */
export interface Strategy {
  readonly menu: Menu;
  /** Whether the place depends on the date alone. */
  readonly ignoresWealth?: boolean;
  place(date: number, gap: number): number;
}

/** What a strategy holds at time `t` with the given wealth: `amount` times the mix at `place`. */
export function positionAt(
  ledger: Ledger,
  strategy: Strategy,
  t: number,
  wealth: number,
): { place: number; amount: number } {
  const date = Math.min(ledger.dateOf(t), ledger.safe.length - 1);
  const worth = ledger.worth(t);
  const gap = (wealth - ledger.safeWealth(t)) / worth;
  return { place: strategy.place(date, gap), amount: wealth * exposure(ledger, gap, wealth / worth) };
}

/** Money in each asset at time `t` with the given wealth. */
export function holdingsOf(ledger: Ledger, strategy: Strategy, t: number, wealth: number): number[] {
  const { place, amount } = positionAt(ledger, strategy, t, wealth);
  return strategy.menu.holdingsAt(place, amount);
}

/** A strategy for the dates of `own`, as it is followed on those of `other`. */
export function onOtherDates(strategy: Strategy, own: Ledger, other: Ledger): Strategy {
  const dates = other.times.map((t) => Math.min(own.dateOf(t), own.safe.length - 1));
  const scale = other.unit / own.unit;
  return { menu: strategy.menu, place: (date, gap) => strategy.place(dates[date], gap * scale) };
}
