// Which constraints hold with equality under the subject's own gain.
import { isMap, quote, requireNumber, short, unexpected, type Vector } from '@conelq/model';
import { largest, lastAtMost, rising } from '../kernels/vectors.ts';
import { claimedAt } from '../numerical/probes.ts';
import { place, type Trial } from '../numerical/trial.ts';
import type { Claimed } from '../qp/conditions.ts';
import { excesses } from '../qp/rows.ts';
import type { Branch, Equation } from '../riccati/equation.ts';
import { type Finding, NoSuchFigure } from '../run/check.ts';
import { examined, type Reader, requireList } from './readers.ts';

/**
 * An interval's ends need be right only to this share of the horizon, or of their distance from its ends. Where a gain
 * starts from zero, rounding decides what binds for the `least` share.
 */
const MARGIN = { horizon: 1e-5, ends: 1e-3, least: 1e-9 };
/** A row with less relative slack than this binds beyond doubt. */
const EXACT = 4 * Number.EPSILON;

/** One branch's gain through time, beside its constraints. */
export interface Bound extends Pick<Equation, 'horizon' | 'breaks' | 'constraints'> {
  readonly times: readonly number[];
  claimed(t: number): Claimed;
  place(t: number): string;
}

function boundOf(trial: Trial, branch: Branch): Bound {
  const { equation, times } = trial;
  return { ...equation, times, claimed: (t) => claimedAt(trial, t, branch), place: (t) => place(equation, t, branch) };
}

/** For each label, how far its rows are from binding, and whether one of them binds beyond doubt. */
function slacksAt(bound: Bound, t: number): Map<string, { slack: number; binds: boolean }> {
  const { x: K, size, rows } = bound.claimed(t);
  const [loose, strict] = [size, largest(K)].map((scale) => excesses(rows, K, scale));
  const found = new Map<string, { slack: number; binds: boolean }>();
  bound.constraints.forEach(({ label }, j) => {
    const { slack = Infinity, binds = false } = found.get(label) ?? {};
    found.set(label, { slack: Math.min(slack, Math.abs(loose[j])), binds: binds || Math.abs(strict[j]) <= EXACT });
  });
  return found;
}

/** `claims(label)` says whether a constraint is said to bind, or nothing if the time is too near a change to tell. */
function findingsAt(bound: Bound, t: number, claims: (label: string) => boolean | undefined): Finding[] {
  const where = (): string => bound.place(t);
  let furthest: Finding = { residual: 0 };
  for (const [label, { slack, binds }] of slacksAt(bound, t)) {
    const said = claims(label);
    if (said === false && binds) return [{ residual: 1, detail: `${label} binds at ${where()}, and is not listed` }];
    if (said && slack > furthest.residual)
      furthest = { residual: slack, detail: () => `the slack of ${label} at ${where()}` };
  }
  return [furthest];
}

function requireLabel({ constraints }: Bound, label: unknown): void {
  if (!constraints.some((known) => known.label === label))
    throw new NoSuchFigure(`the problem has no constraint ${quote(String(label))}`);
}

/** A list of the labels that bind on a stationary branch. */
export function bindingLabels(trial: Trial, branch: Branch): Reader {
  return labelsOn(boundOf(trial, branch));
}

export function labelsOn(bound: Bound): Reader {
  return examined((given, field) => {
    const labels = new Set(requireList(field, given));
    return () => {
      labels.forEach((label) => requireLabel(bound, label));
      return findingsAt(bound, 0, (label) => labels.has(label));
    };
  });
}

function intervalsByLabel(given: unknown, field: string): Map<unknown, Vector[]> {
  const found = new Map<unknown, Vector[]>();
  requireList(field, given).forEach((entry, i) => {
    const path = `${field}[${i}]`;
    if (!isMap(entry) || Object.keys(entry).length !== 2)
      throw unexpected(path, 'a constraint and its intervals', entry);
    const intervals = requireList(`${path}.intervals`, entry.intervals).map((pair) =>
      [0, 1].map((k) => requireNumber(`${path}.intervals`, requireList(`${path}.intervals`, pair)[k])),
    );
    found.set(entry.constraint, [...(found.get(entry.constraint) ?? []), ...intervals]);
  });
  return found;
}

/** A list of constraints, each with the intervals of time on which it binds. */
export function bindingIntervals(trial: Trial, branch: Branch): Reader {
  return intervalsOn(boundOf(trial, branch));
}

export function intervalsOn(bound: Bound): Reader {
  const T = bound.horizon;
  const margin = (edge: number): number =>
    edge <= 0 || edge >= T
      ? 0
      : Math.max(MARGIN.least * T, Math.min(MARGIN.horizon * T, MARGIN.ends * Math.min(edge, T - edge)));
  return examined((given, field) => {
    const listed = intervalsByLabel(given, field);
    const claimsAt = (t: number) => (label: string) => {
      const intervals = listed.get(label) ?? [];
      if (intervals.some((ends) => ends.some((edge) => Math.abs(t - edge) < margin(edge)))) return undefined;
      // A constraint may bind for an instant, as where a gain starts from zero at the horizon, without being listed.
      const instant = Math.min(t, T - t) <= MARGIN.least * T || isNear(bound.breaks, t, MARGIN.horizon * T);
      return intervals.some(([from, to]) => from <= t && t <= to) || (instant ? undefined : false);
    };
    return () => {
      for (const label of listed.keys()) requireLabel(bound, label);
      const all = [...listed.values()].flat();
      const stray = all.find(([from, to]) => !(from >= 0 && from <= to && to <= T));
      if (stray)
        throw new NoSuchFigure(`[${stray.map((edge) => short(edge)).join(', ')}] is not an interval of the horizon`);
      const beside = all.flat().flatMap((edge) => [edge - 2 * margin(edge), edge + 2 * margin(edge)]);
      const times = rising([...bound.times, ...beside, ...all.map(([from, to]) => (from + to) / 2)]);
      return times.filter((t) => t >= 0 && t <= T).flatMap((t) => findingsAt(bound, t, claimsAt(t)));
    };
  });
}

function isNear(times: Vector, t: number, distance: number): boolean {
  return times[lastAtMost(times, t + distance)] >= t - distance;
}

/** For a plan of cash alone, which no constraint holds back. */
export const NOTHING_BINDS: Reader = examined((given, field) => {
  const { length } = requireList(field, given);
  return () => [{ residual: length, detail: 'cash alone meets the target, so no constraint matters' }];
});
