import type { Measure } from '@conelq/model';
import { exposure, NO_GAP, type Stages } from '../strategy/ledger.ts';
import type { Menu } from '../strategy/menu.ts';
import type { Strategy } from '../strategy/strategy.ts';
import { gridOf, safeRange, search, type Grid } from './grid.ts';
import { beats, LineSearch } from './line-search.ts';
import { highestGap } from './reach.ts';
import { Step } from './step.ts';
import { Values } from './values.ts';

/** The power p of each measure's loss, `(goal - x)₊^p`. */
export const POWERS: Readonly<Record<Measure, number>> = { chance: 0, shortfall: 1, 'squared-shortfall': 2 };

/** Nodes gather at the goal on this share of a step: of the boldest efficient mix, or of the mildest of a user's own. */
const NEAR_GOAL = { curve: 0.02, own: 0.5 };
/** The stake that this step is taken from is the last date's, and no less than this share of the largest. */
const LEAST_STAKE = 0.02;
/**
 * Very near the goal, bets that almost tie in their shortfall differ widely in their chance of crossing it, and the
 * grid would choose among them. So any miss also counts as a shortfall of this share of the stake, or of today's gap if
 * that is less. Nodes gather at the goal on `resolved` times that.
 */
const MISS = { ofStake: 1e-4, ofGap: 2e-3, resolved: 4 };
/** A plan for a shortfall closes in on the goal, so its law needs this share of the scale that its values do. */
const CLOSING_IN = 0.1;
/** The scan starts no higher than these shares of the top volatility, and of the one that suits a squared loss. */
const SCAN = { ofTop: 1 / 8, ofQuadratic: 1 };
/** A volatility that loses this many times what cash does ends the scan: more risk adds only to the downside. */
const OVERSHOT = 1.5;
/** On this many dates before the horizon, one step is a large part of all that is left. */
const LAST_DATES = 12;

/** The best strategy on one grid. */
export interface Policy extends Strategy {
  /** The grid's step. */
  readonly spacing: number;
  /** The finest scale on which the law under the policy changes near the goal. */
  readonly nearGoal: number;
  /** What any miss adds to the loss, so as to settle near ties in favour of reaching the goal. */
  readonly missCost: number;
  /** The least expected loss from today, with `missCost`. */
  readonly loss: number;
}

function lastStake(stages: Stages): number {
  return Math.max(stages.safe[stages.safe.length - 1], LEAST_STAKE * Math.abs(safeRange(stages)[1]));
}

function missCostOf(stages: Stages, { names }: Menu, measure: Measure): number {
  if (measure !== 'shortfall' || names || stages.start >= 0) return 0;
  return Math.min(MISS.ofStake * lastStake(stages), MISS.ofGap * -stages.start);
}

function scaleNearGoal(stages: Stages, { volatilities, last, names }: Menu): number {
  const stake = lastStake(stages);
  const volatility = names ? NEAR_GOAL.own * (volatilities.find(Boolean) ?? 0) : NEAR_GOAL.curve * volatilities[last];
  const share = Math.min(volatility * Math.sqrt(stages.period), NEAR_GOAL.curve * (names ? 10 : 0.25));
  return Math.min(share * stake || Infinity, stages.start < 0 && !names ? -stages.start : 1);
}

/** Bellman's equation on one date: the best mix at a gap, given the next date's values. */
class Chooser {
  /** The expected loss of the last choice. */
  loss = 0;
  readonly step: Step;
  private readonly line = new LineSearch((volatility) => this.lossAt(this.menu.placeOf(volatility), volatility));
  private readonly rootPeriod: number;
  private readonly sharpe: number;
  private near = 0;
  private gap = 0;
  private share = 0;

  constructor(
    private readonly stages: Stages,
    private readonly menu: Menu,
    private readonly ahead: Values,
    grid: Grid,
  ) {
    this.step = new Step(grid);
    this.rootPeriod = Math.sqrt(stages.period);
    this.sharpe = menu.last > 0 ? menu.driftAt(1) / menu.volatilityAt(1) : 0;
  }

  /** The best place at a gap beside the node `near`, where cash has the loss `inCash`; NaN if nothing may be held. */
  choose(date: number, near: number, gap: number, inCash: number): number {
    const { menu, line } = this;
    const stake = gap + this.stages.safe[date];
    const top = menu.volatilities[menu.last];
    this.share = exposure(this.stages, gap, stake);
    this.near = near;
    this.gap = gap;
    this.loss = inCash;
    if (this.share === 0 || top === 0) return NaN;
    if (menu.names) return this.chooseOwn(inCash);
    const bottom = Math.min(SCAN.ofTop * top, SCAN.ofQuadratic * this.sharpe * Math.min(-gap / stake, 1));
    // Today's choice is the one that a person acts on.
    line.careful = date === 0 || this.stages.safe.length - date <= LAST_DATES;
    const place = menu.placeOf(line.run(inCash, bottom, top, OVERSHOT * inCash));
    this.loss = line.least;
    return place;
  }

  private chooseOwn(inCash: number): number {
    const { volatilities } = this.menu;
    let best = 0;
    for (let place = 0; place < volatilities.length; place++) {
      const loss = volatilities[place] === 0 ? inCash : this.lossAt(place, volatilities[place]);
      if (place > 0 && !beats(loss, this.loss)) continue;
      best = place;
      this.loss = loss;
    }
    return best;
  }

  private lossAt(place: number, volatility: number): number {
    const { share, step, near } = this;
    const drift = share * this.menu.driftAt(place) * this.stages.period;
    step.take(near, this.gap, drift, share * volatility * this.rootPeriod);
    return this.ahead.after(step, near);
  }
}

/** Reads the places that were chosen at the first `size` nodes of each date. */
function tabulated({ nodes }: Grid, menu: Menu, places: Float32Array, size: number): Strategy['place'] {
  const gaps = nodes.slice(0, size);
  const { hasCash } = menu;
  const whole = menu.names !== undefined;
  return (date, gap) => {
    if (hasCash && gap >= -NO_GAP) return 0;
    const j = search(gaps, gap);
    const place = places[date * size + j];
    if (j === size - 1) return whole ? place : (place * gap) / gaps[j];
    const next = places[date * size + j + 1];
    const share = Math.max(gap - gaps[j], 0) / (gaps[j + 1] - gaps[j]);
    return whole ? (share > 0.5 ? next : place) : place + share * (next - place);
  };
}

/** The dynamic programme, from the horizon back to today. */
export function bestPolicy(stages: Stages, menu: Menu, measure: Measure, spacing: number): Policy {
  const missCost = missCostOf(stages, menu, measure);
  const power = POWERS[measure];
  const lossAt = (gap: number): number => (gap < 0 ? (power === 0 ? 1 : power === 1 ? missCost - gap : gap * gap) : 0);
  const nearGoal = Math.min(scaleNearGoal(stages, menu), MISS.resolved * missCost || Infinity);
  const highest = menu.hasCash ? 0 : highestGap(stages, menu);
  const grid = gridOf(stages, { spacing, foci: [{ at: 0, scale: nearGoal }], highest, wallAtGoal: true });
  const { nodes } = grid;
  const dates = stages.safe.length;
  // From the goal up, cash has no loss.
  const size = menu.hasCash ? grid.aboveGoal : nodes.length;
  const places = new Float32Array(dates * size);
  const ahead = new Values(grid, menu.hasCash ? lossAt : () => 1);
  const now = nodes.map(lossAt);
  const chooser = new Chooser(stages, menu, ahead, grid);

  for (let date = dates - 1; date >= 0; date--) {
    ahead.atNodes.set(now);
    ahead.fit();
    chooser.step.open(stages.safe[date]);
    // Where nothing may be held, a node repeats the choice above it, so that reading between nodes stays right.
    for (let j = size - 1, place = 0; j >= 0; j--) {
      const chosen = chooser.choose(date, j, nodes[j], now[j]);
      if (!Number.isNaN(chosen)) place = chosen;
      places[date * size + j] = place;
      now[j] = chooser.loss;
    }
  }

  const { start } = stages;
  const near = search(nodes, start);
  const secured = menu.hasCash && start >= 0;
  if (!secured) chooser.choose(0, near, start, ahead.at(start, near));
  const loss = secured ? 0 : chooser.loss;
  const finest = power > 0 && !menu.names ? CLOSING_IN * nearGoal : nearGoal;
  return { menu, place: tabulated(grid, menu, places, size), spacing, nearGoal: finest, missCost, loss };
}
