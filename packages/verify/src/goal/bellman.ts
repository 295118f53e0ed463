// The verifier's own dynamic programme. It carries two losses back from the horizon on one grid: the least, and that of
// the rule under test. The grid's error is much the same in both, so their difference is known better than either.
import { largest, lastAtMost } from '../kernels/vectors.ts';
import type { Stages } from './account.ts';
import { type Choices, type Exposure, exposureOf, weightsAt } from './choices.ts';
import { Ladder, lossAfter, lossAt, type LossCurve } from './loss-curve.ts';
import { type Rule, weightsRule } from './rule.ts';

/** The grid is even within this share of the money at stake from the goal, and geometric beyond. */
const FINEST = 5e-5;
/** Above the goal, the grid reaches this many times the money at stake. */
const HEADROOM = 50;
/** The volatilities that are tried fall by this factor, until a step is this share of the gap. */
const SCAN = { ratio: 3, least: 0.02 };
const GOLDEN_SECTIONS = 5;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The least expected loss from a date and a gap, and that of the rule. A loss counts money in units of that at stake. */
export interface Losses {
  readonly date: number;
  readonly gap: number;
  readonly least: number;
  readonly ofRule: number;
}

export interface Programme {
  readonly stages: Stages;
  readonly choices: Choices;
  readonly power: number;
  /** The grid's relative step. */
  readonly step: number;
  /** How many golden sections refine each choice. */
  readonly sections?: number;
  readonly rule?: Rule;
  visit?(losses: Losses): void;
}

/** The least of `lossOf` over the mixes, and the volatility that has it. `smallest` is the least that can matter. */
function chooser({ mixes, listed }: Choices, sections = GOLDEN_SECTIONS) {
  const all = mixes();
  const volatilities = Float64Array.from(all, ({ volatility }) => volatility);
  const top = volatilities[all.length - 1];
  const driftAt = (volatility: number): number => {
    const i = Math.min(all.length - 2, lastAtMost(volatilities, volatility));
    const along = (volatility - volatilities[i]) / (volatilities[i + 1] - volatilities[i]);
    return all[i].drift + along * (all[i + 1].drift - all[i].drift);
  };
  return (lossOf: (drift: number, volatility: number) => number, smallest: number): [number, number] => {
    let [least, best] = [Infinity, 0];
    const tried = (volatility: number, drift = driftAt(volatility)): number => {
      const loss = lossOf(drift, volatility);
      if (loss < least) [least, best] = [loss, volatility];
      return loss;
    };
    for (const { volatility, drift } of listed ? all : all.slice(0, 1)) tried(volatility, drift);
    if (listed || top === 0) return [least, best];
    for (let volatility = top; volatility === top || volatility >= smallest; volatility /= SCAN.ratio)
      tried(volatility);
    const centre = best || Math.min(top, smallest);
    let [low, high] = [Math.log(centre / SCAN.ratio), Math.log(Math.min(top, centre * SCAN.ratio))];
    let inner = low + GOLDEN * (high - low);
    let atInner = tried(Math.exp(inner));
    for (let section = 0; section < sections; section++) {
      const other = low + high - inner;
      const atOther = tried(Math.exp(other));
      const worse = atOther < atInner ? inner : other;
      if (atOther < atInner) [inner, atInner] = [other, atOther];
      [low, high] = worse < inner ? [worse, high] : [low, worse];
    }
    return [least, best];
  };
}

/** The losses from today, and a rule that has about the least. */
export function solveBackwards(programme: Programme): Losses & { best: Rule } {
  const { stages, choices, power, step, sections, rule, visit } = programme;
  const { safe, period, money, start, share } = stages;
  const scale = Math.min(FINEST * money, Math.abs(start) / 10 || Infinity);
  const below = new Ladder(scale, step, Math.max(largest(safe), -start));
  // From the goal up, cash has no loss. A rule that takes risks there still can have one.
  const above =
    rule || !choices.hasCash ? new Ladder(scale, choices.hasCash ? 4 * step : step, HEADROOM * money) : undefined;
  const [choose, root] = [chooser(choices, sections), Math.sqrt(period)];
  const end: LossCurve = { below: (distance) => (distance / money) ** power };
  let [leastAhead, ruleAhead] = [end, end];

  const at = (date: number, gap: number): Losses & { volatility: number } => {
    const stake = gap + safe[date];
    const factor = share(gap, stake);
    const after = (curve: LossCurve, { drift, volatility }: Exposure): number =>
      stake > 0
        ? lossAfter(curve, gap, stake, (drift * period) / stake, (volatility * root) / stake)
        : lossAt(curve, gap);
    const [found, volatility] =
      factor === 0 || (gap >= 0 && choices.hasCash)
        ? [lossAt(leastAhead, gap), 0]
        : choose(
            (drift, risk) => lossAfter(leastAhead, gap, stake, factor * drift * period, factor * risk * root),
            (SCAN.least * Math.abs(gap)) / (factor * stake * Math.sqrt(period * safe.length)),
          );
    const own = rule && exposureOf(choices.market, rule(date, gap));
    const least = own ? Math.min(found, after(leastAhead, own)) : found;
    const losses = { date, gap, least, ofRule: own ? after(ruleAhead, own) : least, volatility };
    visit?.(losses);
    return losses;
  };

  const chosen: Float32Array[][] = [];
  for (let date = safe.length - 1; date > 0; date--) {
    const sides = [below, above].map((ladder, i) => Array.from(ladder?.distances ?? [], (d) => at(date, i ? d : -d)));
    const curveOf = (key: 'least' | 'ofRule'): LossCurve => {
      const [lower, upper] = sides.map((side) => Float64Array.from(side, (losses) => losses[key]));
      return { below: below.curve(lower), above: upper.some((loss) => loss > 0) ? above?.curve(upper) : undefined };
    };
    [leastAhead, ruleAhead] = [curveOf('least'), curveOf('ofRule')];
    chosen[date] = sides.map((side) => Float32Array.from(side, ({ volatility }) => volatility));
  }
  const today = at(0, start);
  const volatilityAt = (date: number, gap: number): number => {
    const ladder = gap < 0 ? below : above;
    if (date === 0 || !ladder) return date === 0 ? today.volatility : 0;
    const [j, x, values] = [ladder.cellOf(Math.abs(gap)), ladder.distances, chosen[date][Number(gap >= 0)]];
    return (
      values[j] + Math.max(0, Math.min(1, (Math.abs(gap) - x[j]) / (x[j + 1] - x[j]))) * (values[j + 1] - values[j])
    );
  };
  return { ...today, best: weightsRule(stages, (date, gap) => weightsAt(choices, volatilityAt(date, gap))) };
}
