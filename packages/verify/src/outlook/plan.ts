// The outlook of a mean-variance plan, with or without a cap.
import type { Vector } from '@conelq/model';
import { reached } from '../figures/benchmarks.ts';
import { absent, type Reader } from '../figures/readers.ts';
import { cached } from '../kernels/memo.ts';
import { rising, scaled, spread, zeros } from '../kernels/vectors.ts';
import type { Trial } from '../numerical/trial.ts';
import type { PlanTrial } from '../plans/plan-trial.ts';
import { buyAndHold, constantMix } from '../plans/static-strategies.ts';
import { buyAndKeep, type DatedPolicy, followOnDates } from './paths.ts';
import { outlookReader } from './readers.ts';

/** A capped policy is read at this many even levels of wealth, and at the wealth of this many paths. */
const LEVELS = 32;

/** `below` for each unit of wealth under `origin`, and `above` for each unit over it. */
function kinked(origin: number, below: Vector, above: Vector): ReturnType<DatedPolicy> {
  return { origin, offsets: [-1, 0, 1], holdings: [below, zeros(below.length), above] };
}

/** `|z|·K`, which another check shows to be the plan's holdings. */
export function conePolicy({ plan, savings, gain, cashOnly, equation }: PlanTrial & Trial): DatedPolicy {
  const K = (t: number, branch: 'positive' | 'negative'): Vector =>
    cashOnly ? zeros(equation.size) : gain(t, branch).K;
  return (t) => kinked(savings.safeWealth(t, plan.lambda), K(t, 'negative'), K(t, 'positive'));
}

/** The plan's holdings from ruin to the safe wealth, and most closely where the paths are. */
export function cappedPolicy({ plan, savings, holdings, money }: PlanTrial): DatedPolicy {
  return (t, wealth) => {
    const safe = Math.max(0, savings.safeWealth(t, plan.lambda));
    const even = zeros(LEVELS + 1).map((_, i) => (safe * i) / LEVELS);
    const seen = spread(
      [...wealth.subarray(0, LEVELS ** 2)].sort((a, b) => a - b),
      LEVELS,
    );
    const offsets = rising([-money, ...even, ...seen.filter((x) => x > 0 && x < safe), safe + money]);
    return { origin: 0, offsets, holdings: offsets.map((x) => holdings(t, x)) };
  };
}

export function planOutlookReader(trial: PlanTrial, policy: DatedPolicy): Reader {
  const { problem, plan, savings, money, target } = trial;
  const { horizon, wealth, assets, driftError } = problem;
  if (!driftError) return absent(() => 'a market without a history or a driftError has no outlook');
  return outlookReader({
    money,
    horizon,
    marks: () => ({ target: problem.lambda === undefined ? problem.target : target(), paidIn: savings.paidIn }),
    stated: () => plan.outlook,
    plan: cached((dates: number) => followOnDates(trial, policy, dates)),
    benchmarks: {
      buyAndHold: () => buyAndKeep(trial, reached(trial, buyAndHold).holdings),
      constantMix(dates) {
        const table = kinked(0, zeros(assets.length), scaled(reached(trial, constantMix).holdings, 1 / wealth));
        return followOnDates(trial, () => table, dates)(horizon);
      },
    },
  });
}
