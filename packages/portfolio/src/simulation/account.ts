import { requireNumber, type Vector } from '@conelq/model';

/** What every trade must respect. */
export interface TradingRules {
  /** The share of each purchase and sale that is lost. */
  readonly tradingCost: number;
  readonly maxLeverage?: number;
}

export function requireTradingCost(tradingCost: unknown = 0): number {
  const expected = 'from 0% to below 100% (0.1% is 0.001)';
  return requireNumber('tradingCost', tradingCost, expected, (share) => share >= 0 && share < 1);
}

/** Cash and holdings of one strategy on one price path. Between trades it keeps its units of each asset. */
export class Account {
  /** Money in each asset. */
  readonly held: Float64Array;
  wealth = 0;
  /** All purchases and sales so far. */
  traded = 0;
  private cash = 0;
  private readonly rules: TradingRules;

  constructor(assets: number, wealth: number, rules: TradingRules) {
    this.held = new Float64Array(assets);
    this.rules = rules;
    this.reopen(wealth);
  }

  /** Starts afresh, with `wealth` in cash. */
  reopen(wealth: number): void {
    this.held.fill(0);
    this.wealth = wealth;
    this.cash = wealth;
    this.traded = 0;
  }

  get invested(): number {
    return this.wealth - this.cash;
  }

  get costs(): number {
    return this.rules.tradingCost * this.traded;
  }

  /** Trades to `scale·wanted`, and pays for that from cash. Returns the scale that the cap allowed. */
  trade(wanted: Vector, scale = 1): number {
    const { held, rules } = this;
    const size = scale * this.shareWithinCap(wanted, scale);
    let traded = 0;
    let invested = 0;
    for (let i = 0; i < held.length; i++) {
      const amount = size * wanted[i];
      traded += Math.abs(amount - held[i]);
      invested += amount;
      held[i] = amount;
    }
    this.traded += traded;
    this.wealth -= rules.tradingCost * traded;
    this.cash = this.wealth - invested;
    return size;
  }

  /** Multiplies each holding by its `growth` and cash by `interest`, and then adds `paidIn`. */
  advance(growth: ArrayLike<number>, interest: number, paidIn: number): void {
    const { held } = this;
    let invested = 0;
    for (let i = 0; i < held.length; i++) invested += held[i] *= growth[i];
    this.cash = this.cash * interest + paidIn;
    this.wealth = this.cash + invested;
  }

  /**
   * The share s of long holdings u that keeps within the cap L once the cost c is paid. Taking s·u trades at most
   * (1 - s)·Σu more than taking u, so `s·Σu ≤ L·(wealth - c·traded - c·(1 - s)·Σu)` is enough.
   */
  private shareWithinCap(wanted: Vector, scale: number): number {
    const { maxLeverage: L, tradingCost: c } = this.rules;
    if (L === undefined) return 1;
    let traded = 0;
    let total = 0;
    for (let i = 0; i < wanted.length; i++) {
      traded += Math.abs(scale * wanted[i] - this.held[i]);
      total += scale * wanted[i];
    }
    const room = L * (this.wealth - c * traded);
    if (total <= room) return 1;
    return room > L * c * total ? (room - L * c * total) / (total - L * c * total) : 0;
  }
}
