import { count, money, short } from '@conelq/model';
import type { Plan } from '@conelq/portfolio';
import type { Check } from '@conelq/verify';

/** The branches, with the paper's names for their G and K. */
export const SIDES = [
  { side: 'positive', label: 'x ≥ 0', G: 'Ĝ', K: 'K̂' },
  { side: 'negative', label: 'x < 0', G: 'Ḡ', K: 'K̄' },
] as const;

export const STRATEGY_NAMES = {
  plan: 'Dynamic plan',
  constantMix: 'Constant mix',
  buyAndHold: 'Buy and hold',
  equalWeights: 'Equal weights',
} as const;
export const BENCHMARKS = ['constantMix', 'buyAndHold'] as const;
export const BACKTESTED = ['plan', ...BENCHMARKS, 'equalWeights'] as const;

export const GOAL_STRATEGY_NAMES = {
  plan: 'This plan',
  constantMix: 'Best constant mix',
  glidePath: 'Best glide path',
} as const;
export const GOAL_BENCHMARKS = ['constantMix', 'glidePath'] as const;

export const CERTAIN = 'The plan holds only cash, so its outcome is certain.';
export const NO_BRANCH = 'Neither branch has a stationary solution.';

/** The parts that apply, each once. */
export function applicable(parts: readonly (string | false | undefined)[] = []): string[] {
  return [...new Set(parts.filter((part): part is string => Boolean(part)))];
}

/** Sentences in a row, without those that do not apply. */
export function sentences(...parts: readonly (string | false | undefined)[]): string {
  return applicable(parts).join(' ');
}

export type Amount = (amount: number) => string;

/** Writes amounts with the decimals that suit a problem's wealth and target. */
export function amountsFor({ wealth, target }: { wealth: number; target: number }): Amount {
  return (amount) => money(amount, Math.max(Math.abs(wealth), Math.abs(target)));
}

/** The wealth that a plan's chances are measured against: its target, or its mean if λ was given in place of one. */
export function targetOf({ problem, terminalWealth }: Pick<Plan, 'problem' | 'terminalWealth'>): number {
  return problem.lambda === undefined ? problem.target : terminalWealth.mean;
}

/** A share as a percentage with no more digits than it has. */
export const exactPercent = (share: number, digits?: number): string => `${short(100 * share, digits)}%`;

export const inYears = (years: number): string => count(Number(short(years, 3)), 'year');

/** One of a unit of time that is given in the plural. */
export const singular = (unit: string): string => unit.replace(/s$/, '');

/** When a time comes, given the unit in the plural if it is known. */
export function atTime(time: number, unit?: string): string {
  if (!unit) return `at t = ${short(time)}`;
  return `after ${short(time, 4)} ${time === 1 ? singular(unit) : unit}`;
}

/** A name for the plan's own cash, which none of its assets has. */
export function distinctCash(name: string, assets: readonly string[]): string {
  const taken = assets.some((asset) => asset.trim().toLowerCase() === name.toLowerCase());
  return taken ? distinctCash(`${name} (risk-free)`, assets) : name;
}

/** The name of the cash in a plan, given its amount as it is shown. */
export function cashName(shown: string, assets: readonly string[] = []): string {
  return distinctCash(shown.startsWith('-') ? 'Cash (borrowed)' : 'Cash', assets);
}

/** A check's residual or tolerance. An infinite one may arrive as null, from JSON. */
export function residualText({ method }: Check, size: number): string {
  if (!Number.isFinite(size)) return 'infinite';
  if (method === 'statistical') return `${short(size, 2)} s.e.`;
  return size === 0 ? '0' : size.toExponential(1);
}
