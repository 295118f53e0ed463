// That a goal plan's holdings are allowed, and the best.
import { type Measure, short } from '@conelq/model';
import { memoised } from '../kernels/memo.ts';
import { irregular } from '../kernels/random.ts';
import { zeros } from '../kernels/vectors.ts';
import type { Finding } from '../run/check.ts';
import type { Test } from '../run/step.ts';
import { TOLERANCES } from '../run/tolerances.ts';
import type { Account } from './account.ts';
import { type Losses, solveBackwards } from './bellman.ts';
import { FIGURE_TOLERANCE, lossOf, readable, spreadSize } from './law.ts';
import type { Swarms } from './particles.ts';
import type { GoalTrial } from './trial.ts';

/** The grid's step, which is coarser with more dates than these. */
const GRID = { step: 0.06, dates: 240, coarsest: 0.12 };
/** A grid that cannot settle today's loss, as near a floor, is tried once more with this share of its step. */
const FINER = 1 / 3;
/** How much worse than the best a plan may be from any date and wealth, however unlikely. */
const EVERYWHERE = 2e-2;
/** The grid cannot rank policies within this many of its cells of having no wealth. */
const UNRESOLVED_CELLS = 2;
/** Wealth is tried up to this many powers of ten above and below the money at stake. */
const DECADES = 8;
const LEVELS = 8;

export const LOSS_NAMES: Readonly<Record<Measure, string>> = {
  chance: 'the chance of missing the goal',
  shortfall: 'the shortfall',
  'squared-shortfall': 'the root mean square shortfall',
};

/** The size against which a readable loss is judged. */
export const lossSize = ({ power, money }: Account, value: number): number =>
  power === 0 ? 1 : spreadSize(value, money);

/** The readable loss of the rule that `swarms` follow, as closely as a check with this tolerance needs it. */
export function followedLoss(account: Account, swarms: Swarms, tolerance: number): ReturnType<Swarms['estimate']> {
  const { power, money, safe } = account;
  return swarms.estimate(
    safe.length,
    (cloud) => lossOf(cloud, power, money),
    (value) => tolerance * lossSize(account, value),
    (loss) => readable(loss, power, money),
  );
}

function regretOf(account: Account, { least, ofRule }: Losses): number {
  const best = readable(least, account.power, account.money);
  return (readable(ofRule, account.power, account.money) - best) / lossSize(account, best);
}

function regretFinding(account: Account, losses: Losses): Finding {
  const { power, money, measure, times, wealthAt } = account;
  const [own, best] = [losses.ofRule, losses.least].map((loss) => short(readable(loss, power, money)));
  const place = `from t = ${short(times[losses.date])} with wealth ${short(wealthAt(times[losses.date], losses.gap))}`;
  return {
    residual: regretOf(account, losses),
    detail: `${place}, ${LOSS_NAMES[measure]} is ${own}, and the least is ${best}`,
  };
}

const stepOf = ({ safe }: Account): number =>
  Math.min(GRID.coarsest, GRID.step * Math.max(1, Math.sqrt(safe.length / GRID.dates)));

const regrets = memoised(({ account, choices, rule }: GoalTrial): { today: Losses; worst: Losses } => {
  const step = stepOf(account);
  let [worst, most]: [Losses | undefined, number] = [undefined, 0];
  const visit = (losses: Losses): void => {
    const stake = losses.gap + account.safe[losses.date];
    if (stake < -UNRESOLVED_CELLS * step * losses.gap) return;
    const regret = regretOf(account, losses);
    if (!(regret <= most)) [worst, most] = [losses, regret];
  };
  const today = solveBackwards({ stages: account, choices, power: account.power, step, rule, visit });
  return { today, worst: worst ?? today };
});

const bestToday: Test<GoalTrial> = {
  name: 'Goal plan: no allowed policy does better',
  suite: 'optimality',
  claims: ['control'],
  tolerance: FIGURE_TOLERANCE,
  measure(trial) {
    const { account, choices, rule, swarms } = trial;
    const { power, money } = account;
    const followed = followedLoss(account, swarms, FIGURE_TOLERANCE);
    // The grid is trusted as far as it gives the plan the loss that following the plan does.
    const doubtOf = ({ ofRule }: Losses): number =>
      Math.max(0, Math.abs(followed.value - readable(ofRule, power, money)) - followed.error) /
      lossSize(account, followed.value);
    let { today } = regrets(trial);
    if (doubtOf(today) > FIGURE_TOLERANCE)
      today = solveBackwards({ stages: account, choices, power, step: FINER * stepOf(account), rule });
    return [{ ...regretFinding(account, today), doubt: doubtOf(today) }];
  },
};

const bestEverywhere: Test<GoalTrial> = {
  name: 'Goal plan: near the best from every date and wealth',
  suite: 'optimality',
  claims: ['control'],
  tolerance: EVERYWHERE,
  measure: (trial) => [regretFinding(trial.account, regrets(trial).worst)],
};

const allowed: Test<GoalTrial> = {
  name: 'Goal plan: the holdings are allowed everywhere',
  suite: 'portfolio',
  claims: ['control'],
  tolerance: TOLERANCES.integrated,
  measure({ account, holdings, law, worstBreach }) {
    const { times, period, money, growth } = account;
    let turn = 0;
    const draw = (): number => irregular(++turn) - 1;
    times.forEach((date, k) => {
      for (const t of k + 1 < times.length ? [date, date + period * draw()] : [date]) {
        const levels = zeros(LEVELS).flatMap(() => [2 * draw(), 10 ** (DECADES * (2 * draw() - 1))]);
        for (const level of [0, -levels[1], ...levels]) holdings(t, (level * money) / growth(t));
      }
    });
    // Following the plan reads it closely where wealth goes.
    if (worstBreach().residual <= TOLERANCES.integrated) law().mean(0);
    return [worstBreach()];
  },
};

/** The limits come last, so that they cover every reading that the others made. */
export const POLICY_TESTS = [bestToday, bestEverywhere, allowed];
