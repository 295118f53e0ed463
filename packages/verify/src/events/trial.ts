import type { Vector } from '@conelq/model';
import { cached, once } from '../kernels/memo.ts';
import { rising, spread, zeros } from '../kernels/vectors.ts';
import { dataTimes } from '../numerical/last-instant.ts';
import { denseTimes, requireVector } from '../numerical/trial.ts';
import type { Branch } from '../riccati/equation.ts';
import type { Integral } from '../riccati/integrate.ts';
import type { Setting } from '../run/options.ts';
import type { SubjectGain, SubjectLaw, SubjectState } from '../run/subject.ts';
import { costToGo, type Loops, type Moments, momentsFrom } from './flow/expectations.ts';
import { type Loop, loopOf } from './gain/loop.ts';
import { Objective } from './gain/objective.ts';
import { lastingCosts } from './stationary/lasting-cost.ts';
import { branchesOf, placeOf, regimeOf, sideOf, type System, termsAt } from './system/system.ts';

/** The most numbers of each kind that are kept from one check for the next. */
const MOST_KEPT = 4_000_000;
/** Methods are called on this many of a long run of steps, which leaves less than 0.25% of them between two. */
const MOST_STEPS_CALLED = 801;

/** One branch of an answer. Only on an infinite horizon may it lack a solution. */
export type StatedBranch = SubjectGain & {
  readonly exists?: boolean;
  readonly iterations?: readonly { readonly G: number }[];
};

type Sides = Partial<Record<Branch, StatedBranch>>;

/** An answer at one time: the starting regime's branches, and those of every regime if the problem names any. */
export type StatedBranches = Sides & { readonly regimes?: Readonly<Record<string, Sides>> };

/** The methods that a solution with events may have. */
export interface EventsLaw extends Pick<SubjectLaw, 'F'> {
  control?(t: number, x: number, regime?: string): Vector;
  costToGo?(t: number, x: number, regime?: string): number;
  stateAt?(t: number, x0: number): SubjectState;
}

/** A policy under test, with the verifier's own reading of the problem. */
export interface EventsTrial extends Setting {
  readonly system: System;
  /** The branches that the subject has a solution on. */
  solved(): readonly number[];
  /** Dense rising times from 0 to the horizon: every step in discrete time, and just 0 on an infinite horizon. */
  readonly times: readonly number[];
  /** Those at which methods are called. */
  readonly callTimes: readonly number[];
  /** The subject's answer, unchecked. */
  answer(t: number): StatedBranches;
  /** The subject's G of every branch, which is infinite where it has no solution, and its K. */
  gains(t: number): { readonly G: Vector; readonly K: readonly Vector[] };
  /** Whether a gain is chosen at this time, as it is but for the end of the last step. */
  decides(t: number): boolean;
  /** What a branch's gain should make least, given the subject's own G. */
  objective(t: number, branch: number): Objective;
  readonly loops: Loops;
  /** What the subject's policy costs per x² from each branch. */
  costs(t: number): readonly Integral[];
  /** The moments of the state under that policy, from ±1 on a branch. */
  moments(branch: number): (t: number) => Moments;
}

/** One branch of an answer, under its regime's name if it has one. */
export function branchIn({ regimes }: System, answer: StatedBranches | undefined, branch: number): StatedBranch {
  const [{ name }, side] = [regimes[regimeOf(branch)], sideOf(branch)];
  const found = (name ? answer?.regimes?.[name] : answer)?.[side];
  if (found) return found;
  throw new Error(`The answer has no ${name ? `regimes.${name}.` : ''}${side}.`);
}

function timesOf(system: System, random: () => number): number[] {
  if (system.discrete && system.horizon < Infinity) return [...zeros(system.horizon + 1).keys()];
  return denseTimes(system, random);
}

/** The system, with the data at the horizon read where the subject reads it. */
function asRead(system: System, answer: EventsTrial['answer']): System {
  const { horizon, discrete, regimes } = system;
  if (discrete || horizon === Infinity) return system;
  const timeOf = dataTimes(horizon, (time) => {
    const [last, G] = [answer(horizon), branchesOf(system).map((branch) => regimes[regimeOf(branch)].qT)];
    return branchesOf(system).map((branch) =>
      new Objective(system, termsAt(system, time, branch), branch, G).claim(branchIn(system, last, branch).K),
    );
  });
  return { ...system, regimes: regimes.map((regime) => ({ ...regime, at: (t) => regime.at(timeOf(t)) })) };
}

export function eventsTrial(stated: System, answer: EventsTrial['answer'], setting: Setting): EventsTrial {
  const system = asRead(stated, answer);
  const { horizon, discrete, size, knots, indefinite } = system;
  const [all, times] = [branchesOf(system), timesOf(system, setting.random)];
  const stops = rising([...times, ...knots]);
  const solvedIn = once(() =>
    horizon < Infinity ? all : all.filter((branch) => branchIn(system, answer(0), branch).exists !== false),
  );
  const gains = cached(
    (t: number) => {
      const [given, G, K] = [answer(t), all.map(() => Infinity), all.map((): Vector => [])];
      for (const branch of solvedIn()) {
        const stated = branchIn(system, given, branch);
        if (!Number.isFinite(stated.G)) throw new Error(`G is not a finite number at ${placeOf(system, t, branch)}.`);
        // K is copied, since a subject may use one list for every answer.
        [G[branch], K[branch]] = [stated.G, [...requireVector('K', stated.K, size)]];
      }
      return { G, K };
    },
    MOST_KEPT / (all.length * size),
  );
  const idle: Loop = { cost: 0, sizeOfCost: 0, sizeOfFlow: 0, flow: zeros(all.length), meanFlow: zeros(all.length) };
  const loopsAt = cached(
    (t: number) =>
      gains(t).K.map((K, branch) => (K.length ? loopOf(system, termsAt(system, t, branch), branch, K) : idle)),
    MOST_KEPT / (2 * all.length * (all.length + 20)),
  );
  const loops: Loops = (t) => loopsAt(horizon < Infinity ? t : 0);
  const costs = once(() =>
    horizon < Infinity
      ? cached(costToGo(system, loops, stops), MOST_KEPT / (10 * all.length))
      : once(() => lastingCosts(system, loops(0), solvedIn())),
  );
  return {
    ...setting,
    system,
    solved: solvedIn,
    times,
    callTimes: discrete ? rising([...spread(times, MOST_STEPS_CALLED), ...times.slice(-2)]) : times,
    answer,
    gains: (t) => gains(horizon < Infinity ? t : 0),
    decides: (t) => !discrete || t < horizon,
    objective(t, branch) {
      const { G } = gains(discrete && horizon < Infinity ? t + 1 : t);
      // A negative G fails another check. Here it would make the objective concave.
      return new Objective(
        system,
        termsAt(system, t, branch),
        branch,
        indefinite ? G : G.map((own) => Math.max(own, 0)),
      );
    },
    loops,
    costs: (t) => costs()(t),
    moments: cached((branch: number) => momentsFrom(system, loops, stops, branch)),
  };
}
