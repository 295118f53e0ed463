import { type GoalProblem, short, type Vector } from '@conelq/model';
import type { GoalPlan } from '@conelq/portfolio';
import { scattered, uniforms } from '../kernels/random.ts';
import { scaled } from '../kernels/vectors.ts';
import { requireVector } from '../numerical/trial.ts';
import type { Finding } from '../run/check.ts';
import type { Setting } from '../run/options.ts';
import type { PlanSubject } from '../run/subject.ts';
import { type Account, accountOf, type Stages } from './account.ts';
import { type Choices, choicesOf } from './choices.ts';
import { type Law, lawOf } from './law.ts';
import { type Journey, Swarms } from './particles.ts';
import type { Rule } from './rule.ts';

/** Times between the dates are tried in this many equal parts of the horizon. */
const MOMENTS = 440;
export const STREAMS = { plan: 11, others: 12, prices: 13, drifts: 14 };
/** Holdings are judged against the wealth, or against this share of the money at stake, whose rounding is in a gap. */
const LEAST_WEALTH = 1e-4;

/** A goal plan under test. It needs only `control`; whatever else it has is examined. */
export type GoalSubject = PlanSubject & Partial<Pick<GoalPlan, 'benchmarks' | 'mixAt' | 'savingCurve' | 'holdings'>>;

export interface GoalTrial extends Setting {
  readonly problem: GoalProblem;
  readonly plan: GoalSubject;
  readonly account: Account;
  readonly choices: Choices;
  /** The plan's holdings. Each reading is held against the limits. */
  holdings(t: number, wealth: number): Vector;
  /** The worst of all those readings so far. */
  worstBreach(): Finding;
  readonly rule: Rule;
  readonly swarms: Swarms;
  /** Every date, and times scattered closely between them. */
  readonly moments: readonly number[];
  law(t?: number): Law;
}

/** The money that a mix applies to at time t: the wealth, or less of it near a floor. */
export function investable({ share, growth, wealthAt }: Account, t: number, wealth: number): number {
  return Math.max(0, wealth) * share((wealth - wealthAt(t, 0)) * growth(t), wealth * growth(t));
}

export function wealthSize({ money, growth }: Account, t: number, wealth: number): number {
  return Math.max(Math.abs(wealth), (LEAST_WEALTH * money) / growth(t));
}

/** A rule in the plan's market, with random numbers that are the same on every call, so that rules compare closely. */
export function journeyOf({ choices, seed }: GoalTrial, stages: Stages, rule: Rule): Journey {
  return { stages, market: choices.market, rule, random: uniforms(seed, STREAMS.others) };
}

export function goalTrial(problem: GoalProblem, plan: GoalSubject, setting: Setting): GoalTrial {
  const choices = choicesOf(problem);
  const account = accountOf(problem, choices.leverage);
  const { times, growth, wealthAt } = account;
  let worst: Finding = { residual: 0 };
  const holdings = (t: number, wealth: number): Vector => {
    const u = requireVector('The holdings', plan.control(t, wealth), problem.assets.length);
    const { residual, limit } = choices.breach(u, investable(account, t, wealth), wealthSize(account, t, wealth));
    const scaling = account.floor === undefined ? '' : ', as the floor scales it,';
    if (residual > worst.residual)
      worst = { residual, detail: `${limit}${scaling} at t = ${short(t)} with wealth ${short(wealth)}` };
    return u;
  };
  const rule: Rule = (date, gap) => scaled(holdings(times[date], wealthAt(times[date], gap)), growth(times[date]));
  const moments = [...times, ...scaled(scattered(MOMENTS, setting.random), problem.horizon)];
  const journey = { stages: account, market: choices.market, rule, random: uniforms(setting.seed, STREAMS.plan) };
  const swarms = new Swarms(journey);
  return {
    ...{ ...setting, problem, plan, account, choices, holdings, rule, swarms, moments },
    worstBreach: () => worst,
    law: (t = problem.horizon) => lawOf(account, swarms, t),
  };
}
